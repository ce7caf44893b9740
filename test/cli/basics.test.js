import { gunzipSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';

test('a file is masked, with a private sidecar beside it', () => {
  const box = sandbox({ 'd.txt': 'ash\nelm\n', 'in.log': 'ash ASH oak' });
  expect(box.run('-d d.txt in.log -o out.log')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(box.text('out.log')).toBe('--- --- oak');
  expect(box.json('out.log.stats.json')).toMatchObject({
    complete: true,
    termsTotal: 2,
    terms: [{ term: 'ash', count: 2 }],
    files: [{ path: 'in.log', bytesIn: 11 }],
  });
  expect(box.mode('out.log.stats.json')).toBe(0o600);
});

test.each([
  ['-d nope.txt', /nope\.txt.*check the path/],
  ['-d empty.txt', /empty\.txt.*no terms/],
  ['-q', /nothing to look for/],
  ['-t ash --match exact', /--match must be one of word/],
  ['-t ash --encoding klingon', /klingon/],
  ['-t ash --tokn=hunter2', /^[^2]*--tokn[^2]*$/],
  ['-t ash nope.log', /nope\.log/],
  ['-d builtin:nope', /builtin:countries/],
  ['--secret-env NOT_SET_ANYWHERE', /NOT_SET_ANYWHERE/],
  ['-t ash --columns name', /no column "name"/],
])('%s gives one line, exit 2 and no output', (args, message) => {
  const { status, stdout, stderr } = sandbox({ 'empty.txt': '# nobody\n' }).run(args, 'ash\n');
  expect({ status, stdout, lines: stderr.split('\n').length }).toEqual({ status: 2, stdout: '', lines: 2 });
  expect(stderr).toMatch(message);
});

test.each([
  ['utf16-le', '\ufeffa Ольга é\r\n', []],
  ['utf16-be', 'a word for Ольга\n', []],
  ['windows-1251', 'для Ольга и', ['--encoding', 'windows-1251']],
  ['shift_jis', '表 Ольга ソ\\', ['--encoding', 'shift_jis']],
  ['gb18030', '青 🦊Ольга', ['--encoding', 'gb18030']],
])('%s comes out as it went in, but for the match', (encoding, text, flags) => {
  const { bytes } = sandbox().run(['-t', 'ольга', ...flags], iconv.encode(text, encoding));
  expect(bytes).toEqual(iconv.encode(text.replace('Ольга', '-----'), encoding));
});

test('stray bytes are matched as Windows-1252, kept, counted and reported', () => {
  const box = sandbox();
  const { bytes, stderr } = box.run('-t José --stats s.json', Buffer.from('Jos\xe9 caf\xe9', 'latin1'));
  expect(bytes.toString('latin1')).toBe('---- caf\xe9');
  expect(stderr).toMatch(/--encoding/);
  expect(box.json('s.json').invalidBytes).toBe(2);
});

test('a mask that the encoding lacks is an error', () => {
  expect(sandbox().run('-t ash --encoding latin1 --mask-char █', 'ash')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('lacks'),
  });
});

test('gzip is read by content and written by name', () => {
  const box = sandbox({ packed: Buffer.concat([gzipSync('ash a'), gzipSync('sh')]) });
  box.run('-t ash packed -o out.gz');
  expect(String(gunzipSync(box.bytes('out.gz')))).toBe('--- ---');
});

test.each([
  ['%PDF-1.7', /PDF/],
  ['PK\x03\x04', /ZIP/],
  ['\x28\xb5\x2f\xfd', /zstd/],
  ['\xfd7zXZ\0', /xz/],
  ['BZh91AY', /bzip2/],
])('a container is refused by name (%#)', (opening, name) => {
  expect(sandbox().run('-t ash', Buffer.from(`${opening} ash`, 'latin1'))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(name),
  });
});

test('a secret shows in no output, sidecar or message, even as part of a path', () => {
  const box = sandbox({ 'tulip77x.log': 'is tulip77x\n' });
  const runs = ['--stats s.json', '--check', '--preview -d d.txt'].map((flags) => {
    box.write('d.txt', 'regex:is .*');
    return box.run(`--secret-env TOKEN tulip77x.log ${flags}`, '', { TOKEN: 'tulip77x' });
  });
  expect(runs[0].stdout).toBe('is [SECRET]\n');
  expect(JSON.stringify(runs.map(({ stdout, stderr }) => stdout + stderr)) + box.text('s.json')).not.toContain('tulip');
  expect(box.json('s.json').terms).toEqual([{ term: 'TOKEN', category: 'secret', count: 1 }]);
});

test('--check gives places and no text', () => {
  const box = sandbox({
    'd.csv': 'term,category\nelm,\ntulip,plant\n',
    'src/a.txt': 'x\r\né tulip\relm',
    'src/b.json': Buffer.from('\ufeff["\\u00e9 \\u0065lm"]', 'utf16le'),
  });
  expect(box.run('-d d.csv --check src')).toMatchObject({
    status: 1,
    stdout: 'src/a.txt:2:3: d.csv:3 (plant)\nsrc/a.txt:3:1: d.csv:2\nsrc/b.json:1:10: d.csv:2\n',
  });
  expect(JSON.parse(box.run('-d d.csv --check --json', 'a tulip').stdout)).toEqual({
    file: '(standard input)',
    line: 1,
    column: 3,
    source: 'd.csv:3',
    category: 'plant',
  });
  expect(box.run('-d d.csv --check', 'rose')).toMatchObject({ status: 0, stdout: '' });
  expect(box.list()).toEqual(['d.csv', 'src']);
});

test('--preview shows matching lines, as harmless text', () => {
  const box = sandbox({ 'a.log': `none\nan ash\x07 and \x1b[1mMira\r\nVoss\n${'x'.repeat(900)} ash` });
  expect(box.run(['-t', 'ash', '-t', 'Mira Voss', '--preview', 'a.log']).stdout).toBe(
    `a.log:2: an «ash»\\u0007 and «Mira»\na.log:3: «Voss»\na.log:4: ${'x'.repeat(200)}…${'x'.repeat(199)} «ash»\n`,
  );
  expect(box.list()).toEqual(['a.log']);
});
