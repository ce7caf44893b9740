// What sqlite3 dumps is masked, and loaded again.
import { execFileSync } from 'node:child_process';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { lacks, sandbox } from '../support/command.js';

const sqlite = (input) => execFileSync('sqlite3', ['-bail', ':memory:'], { input, encoding: 'utf8' });
const SCRIPT = `
CREATE TABLE globex (id integer PRIMARY KEY, globex text, [initec] text, card int, note blob);
CREATE TABLE "initec" (id int REFERENCES Globex(id));
CREATE INDEX globex_by ON globex(INITEC);
CREATE TRIGGER copy AFTER INSERT ON globex BEGIN INSERT INTO initec VALUES (new.id); END;
INSERT INTO globex VALUES (1, 'C:\\', 'to' || char(10) || 'Initec', 4111111111111111, CAST('sent by Globex' AS blob));
INSERT INTO globex VALUES (2, 'Globex''s', NULL, 5555555555554444, NULL);
.dump
`;
const FIND = '-t globex -t initec --detect card';

test.skipIf(lacks('sqlite3')).each(['--mask fill', '--mask label', '--mask pseudonym', '--mask label --no-brackets'])(
  'a dump on a pipe loads after %s',
  (flags) => {
    const box = sandbox();
    const { stdout, stderr } = box.run(`${FIND} ${flags} --strict`, sqlite(SCRIPT));
    expect(stderr).toBe('');
    const again = sqlite(`${stdout}.dump\n`);
    expect(again.match(/^INSERT/gm)).toHaveLength(4);
    expect(box.run(`${FIND} --check`, again).status).toBe(0);
  },
);

test.skipIf(lacks('sqlite3')).each(['fts3', 'fts4', 'fts5'])('the index of %s is never called clean', (module) => {
  const box = sandbox();
  const table = `CREATE VIRTUAL TABLE "a b" USING ${module}(x);`;
  const dump = sqlite(`${table} INSERT INTO "a b" VALUES ('Globex gave');\n.dump\n`);
  const { stdout, stderr } = box.run('-t globex', dump);
  expect(stderr).toMatch(/line \d+: a full-text index/);
  expect(box.run('-t globex --strict --check', stdout).stderr).toMatch(/full-text index/);
  expect(box.run('-t globex --strict', sqlite(`${table}\n.dump\n`)).status).toBe(0);
});

test.skipIf(lacks('sqlite3'))('a restored dump holds the same numbers', () => {
  const box = sandbox({ 'a.sql': sqlite(SCRIPT) });
  box.run(`${FIND} --mask pseudonym --vault v a.sql -o b.sql`);
  const { stdout } = box.run('restore --vault v b.sql');
  expect(sqlite(`${stdout}SELECT quote(card) FROM globex;`)).toBe('4111111111111111\n5555555555554444\n');
});

test.each(['sql', 'text'])(
  'restore escapes a quote, and takes the brackets off a name that was masked as %s',
  (format) => {
    const script = (name) => `CREATE TABLE ${name} (a text);\nINSERT INTO ${name} VALUES ('O''Quill');\n`;
    const box = sandbox({ 'a.sql': script('globex') });
    box.run(`-t globex -t O'Quill --mask pseudonym --vault v --format ${format} a.sql -o b.sql`);
    expect(box.run('restore --vault v b.sql').stdout).toBe(script(format === 'sql' ? '"globex"' : 'globex'));
  },
);

test('a dump is known by its first lines, and is not split', () => {
  const dump = (card) => `-- MySQL dump 10.13\n${`INSERT INTO t VALUES (${card});\n`.repeat(3)}`;
  const card = '4111111111111111';
  const box = sandbox({ 'in/backup': dump(card), 'in/b.gz': gzipSync(dump(card)) });
  box.run('--detect card in --out-dir out -j2');
  expect([box.text('out/backup'), String(gunzipSync(box.bytes('out/b.gz')))]).toEqual([dump(0), dump(0)]);
  expect(box.run('--detect card in/backup --part 1/2').stdout).toBe(dump(0));
  expect(box.run('--detect card in/backup --format text').stdout).toBe(dump('-'.repeat(16)));
});
