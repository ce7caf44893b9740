// Each way in which terms may be missed names its file, is kept in the sidecar, and fails under --strict.
import fs from 'node:fs';
import { deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { KEY, lacks, sandbox } from '../support/command.js';

const latin1 = (text) => Buffer.from(text, 'latin1');

test.each([
  ['a.txt', latin1('\xc8\xe2\xe0\xed'), '', /not valid.*--encoding/],
  ['a.txt', 'x \x1b$B;3ED\x1b(B\n', '', /ISO-2022/],
  ['a.png', latin1('\x89PNG\r\n\x1a\n\xff'), '', /^(?!.*--encoding).*an image/s],
  ['a.csv', 'a,b\nnora\n', '--columns b', /line 2: .*fewer cells/],
  ['a.tsv', 'a\tb\n"x\tnora\ny\tnora\nz"\tn\n', '--columns b', /line 2: .*whole rows/],
  ['a.json.1', '{"pw":"x"}', '-d regex.txt', /regex.txt:1 spans a key/],
  ['a.sql', 'COPY t (id, pw) FROM stdin;\n', '--fields pw', /column of an SQL dump/],
  ['nora.txt', 'x', '', /name holds a term/],
])('%s of %j', (name, contents, flags, message) => {
  const box = sandbox({ [`in/${name}`]: contents, 'in/fine': 'x', 'regex.txt': 'regex:"pw":\\s*"\\w+"' });
  const run = (more) => box.run(`-t nora in ${more} ${flags}`.trim());
  expect(run('--out-dir out').stderr).toMatch(new RegExp(`in/${name}: `));
  expect(box.json('out.stats.json').files.flatMap(({ warnings = [] }) => warnings)).toEqual([
    expect.stringMatching(message),
  ]);
  for (const format of ['table', 'html'])
    expect(box.run(`report out.stats.json --format ${format}`).stdout).toContain('may have been missed');
  expect([run('--out-dir strict --strict').status, box.list('strict')]).toEqual([2, ['fine']]);
});

test.each(['-j1', '-j2'])('many files with one warning are summed up, under %s', (jobs) => {
  const box = sandbox(Object.fromEntries(Array.from({ length: 25 }, (_, index) => [`in/${index}`, latin1('\xe9')])));
  const lines = box.run(`-t nora in --out-dir out ${jobs}`).stderr.trim().split('\n');
  expect([lines.length, lines.at(-1)]).toEqual([21, expect.stringContaining('5 more files')]);
  expect(box.json('out.stats.json').files.filter(({ warnings }) => warnings)).toHaveLength(25);
});

test.each([
  ['d.txt', '- nora\n', /d.txt:1: .*no YAML/],
  ['d.txt', 'ann\nnora # CEO\n', /d.txt:2: the comment/],
  ['d.tsv', 'term\tnote\nann\t"x\nnora\ty"\n', /d.tsv:2: .*stray quote/],
])('the list %s of %j is in the sidecar and fails a strict run', (name, contents, message) => {
  const box = sandbox({ [name]: contents });
  box.run(`-d ${name} --stats s.json`, 'x');
  expect(box.json('s.json').warnings).toEqual([expect.stringMatching(message)]);
  expect(box.run(`-d ${name} --strict`, 'x')).toMatchObject({ status: 2, stdout: '' });
});

test('the library warns, or under strict throws', () => {
  const warnings = [];
  compile(['regex:a+'], { onWarning: (message) => warnings.push(message) })
    .scanner()
    .write(gzipSync('a'));
  expect(warnings).toEqual([expect.stringContaining('taken literally'), expect.stringContaining('gzip')]);
  expect(() => compile(['a'], { strict: true }).scanner().write(latin1('\xe9 x\n'))).toThrow(
    expect.objectContaining({ code: 'TERMS_MAY_BE_MISSED' }),
  );
});

test('the report says when the run was, and how it was set', () => {
  const box = sandbox();
  box.run('-t nora --mask label --no-decode --stats s.json', 'nora');
  fs.utimesSync(box.at('s.json'), 0, new Date('2031-02-03T04:05:06Z'));
  expect(box.run('report s.json').stdout).toContain(
    'Written: 2031-02-03 04:05 UTC\nSettings: --no-decode --mask label',
  );
});

test.each([0, 1, 5, 6, 9])('zlib of level %i is refused', (level) => {
  expect(sandbox().run('-t nora', deflateSync('blob 4\0nora', { level }))).toMatchObject({ status: 2, stdout: '' });
});

test('a key, vault or list in the tree is left out', () => {
  const box = sandbox({ 'in/key': KEY, 'in/d.txt': 'nora', 'in/a': 'nora' });
  const flags = '-d in/d.txt --mask pseudonym --key-file in/key --vault in/v in';
  box.run(`${flags} --out-dir first`);
  expect(box.run(`${flags} --out-dir out`).stderr.match(/left out/g)).toHaveLength(3);
  expect(box.list('out')).toEqual(['a']);
});

test('columns of terms repeat and join, and one that no list has is named', () => {
  const box = sandbox({ 'a.csv': 'First,Last,a+b\nAnn,Lee,C\n', 'b.json': '[{"host":"db"}]' });
  const columns = ['p=first+last', 'a+b', 'host', 'typo'].flatMap((column) => ['--term-column', column]);
  expect(box.run(['-d', 'a.csv', '-d', 'b.json', '--mask', 'label', ...columns], 'Ann Lee, Ann, C, db')).toMatchObject({
    stdout: '[P], Ann, [REDACTED], [REDACTED]',
    stderr: expect.stringMatching(/^[^\n]*no column "typo"[^\n]*\n$/),
  });
});

test.each([
  ['--encoding latin1 --encoding koi8-r', /--encoding is given twice/],
  ['--mask label --keep-first 2', /--keep-first has no effect/],
])('%s is warned of', (flags, message) => {
  expect(sandbox().run(`-t nora ${flags}`, 'x').stderr).toMatch(message);
});

test.each([
  ['euc-kr', '\xc9\xa1Ann', 'Ann'],
  ['gbk', '\x81 Ann', 'Ann'],
  ['euc-jp', '\xa9\xa1Ann', 'Ann'],
  ['iso-8859-1', 'O\x92Q', "O'Q"],
  ['shift_jis', 'a\x81\x7cb\x81\x60', 'a\u2212b\u301c'],
])('%s is read as browsers read it', (encoding, text, term) => {
  expect(sandbox().run(['-t', term, '--encoding', encoding], latin1(text)).stdout).toMatch(/---$/);
});

test.skipIf(lacks('setfacl'))('an access control list does not open the output to the group', () => {
  const box = sandbox({ a: 'nora' });
  box.shell('chmod 600 a && setfacl -m u:1:r a && maskpipe -t nora a -o b');
  expect([box.mode('a'), box.mode('b')]).toEqual([0o640, 0o600]);
});

test('restore takes pseudonyms as a model writes them, and counts those it does not know', () => {
  const box = sandbox({ 'd.csv': 'term,category\nAnn,first name\n' });
  const name = box.run('-d d.csv --mask pseudonym --vault v', 'Ann').stdout;
  const forms = [name.slice(1, -1), name.replace(/[[\]_]/g, '\\$&'), name.toLowerCase(), `[see ${name.slice(1)}`];
  expect(box.run('restore --vault v', `${forms.join(', ')} [HOST_0123456789ab]`)).toMatchObject({
    stdout: 'Ann, Ann, Ann, [see Ann] [HOST_0123456789ab]',
    stderr: expect.stringMatching(/does not know.*: 1;/),
  });
});
