// Mistakes and odd inputs that would let a term through: each must be masked, or at least spoken of.
import { expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { sandbox } from '../support/command.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['d.txt', 'Name,Email\nnora,n@example.org\n', /d.txt:1: .*name the file .csv/],
  ['d.jsonl', '{"term":"nora"}\n{"term":"ann"}\n', /d.jsonl:1: .*one JSON array/],
  ['d.txt', 'ann\nRegex:no+ra\n', /d.txt:2: .*one prefix/],
  ['d.txt', 'case:prefix:no\n', /d.txt:1: .*one prefix/],
  ['d.csv', 'term\nprefix:no\n', /d.csv:2: .*literally/],
  ['d.txt', 'Lee, Ann\nVoss, Mira\nliteral:regex:a\n', /^$/],
])('a dictionary %s of %j says %s', (name, contents, message) => {
  expect(sandbox({ [name]: contents }).run(['-d', name], 'nora\n').stderr).toMatch(message);
});

test.each([
  ['UTF-16 after UTF-8', Buffer.concat([Buffer.from('plain\n'.repeat(60_000)), utf16('hello nora\r\n')])],
  ['UTF-32 with no BOM', Buffer.from([...'hello nora\n'].join('\0\0\0').concat('\0\0\0'))],
])('%s is warned of', (_, log) => {
  expect(sandbox({ log }).run('-t nora log -o out').stderr).toMatch(/log: .*UTF-16 or UTF-32/);
});

test('the library warns of UTF-16 without a BOM', () => {
  const warnings = [];
  const masker = compile(['nora'], { onWarning: (message) => warnings.push(message) });
  masker.scanner().write(utf16('\ufeffhello nora'));
  expect(warnings).toEqual([]);
  masker.scanner().write(utf16('hello nora'));
  expect(warnings).toEqual([expect.stringContaining('"encoding"')]);
});

test('under --columns, a broken row is warned of, and its extra cells are masked', () => {
  const run = (text) => sandbox().run('-t nora --columns note', `id,note\n${text}\n`);
  expect(run('nora,called, asked for nora')).toMatchObject({
    stdout: 'id,note\nnora,called, asked for ----\n',
    stderr: expect.stringMatching(/line 2: .*more cells/),
  });
  expect(run('"Big,nora\n"Other" one,x').stderr).toMatch(/line 3: .*closing quote/);
});

test('a secret inside a longer match or term shows nowhere', () => {
  const box = sandbox({ 'd.txt': 'secret:hunter22\nhunter22 is the password\nmy hunter22\n' });
  const run = box.run('-d d.txt --keep-first 8 --stats s.json', 'hunter22 is the password');
  expect(run.stdout).toBe('-'.repeat(24));
  expect(box.json('s.json').terms).toEqual([{ term: 'd.txt:2', count: 1 }]);
  expect(box.run('report s.json -d d.txt').stdout).not.toContain('hunter');
});

test('a token given in place of its variable is not shown', () => {
  const { status, stderr } = sandbox().run('--secret-env ghp_hunter2hunter2');
  expect([status, stderr]).toEqual([2, expect.not.stringContaining('hunter')]);
});

test('a match over the end of a cut-off JSON record keeps the line break', () => {
  expect(compile(['Ann Lee'], { format: 'json' }).mask('{"a":"see Ann\nLee called"}')).toBe(
    '{"a":"see ---\n--- called"}',
  );
});
