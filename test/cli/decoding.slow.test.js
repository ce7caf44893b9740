import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from '../support/command.js';

const fixture = (name) => path.join(ROOT, 'test/fixtures/spellings', name);

test('--check finds an encoded term, unless decoding is off', () => {
  const check = (...flags) => sandbox().run(['-t', 'Mira Voss', '--check', ...flags], 'q=Mira%20Voss');
  expect(check()).toMatchObject({ status: 1, stdout: expect.stringMatching(/:1:3:/) });
  expect(check('--no-decode')).toMatchObject({ status: 0, stdout: '' });
});

test.each([
  ['gzip', gzipSync('Mira Voss wrote this')],
  ['PDF', Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n1 0 obj', 'latin1')],
  ['image', Buffer.from(`\x89PNG\r\n\x1a\n\0\0\0\rIHDR${'\x01\x9c\xf0'.repeat(30)}`, 'latin1')],
])('base64 of %s gets a warning', (name, bytes) => {
  const text = `data: ${bytes.toString('base64')}\n`;
  expect(sandbox().run('-t Mira', text)).toMatchObject({ stdout: text, stderr: expect.stringContaining(name) });
});

test.each(['%25', '\\\\', '&amp;', 'QUFB', '=3D', '<b>'])('endless %s passes unchanged', (unit) => {
  const text = unit.repeat(300_000);
  expect(sandbox().run(['-t', 'Mira Voss', '-t', 'A-b'], text).stdout === text).toBe(true);
});

test('an optional variable may be empty', () => {
  const flags = '--optional-secret-env A,B,C';
  expect(sandbox().run(flags, 'x tulip77x', { A: '', B: 'tulip77x' })).toMatchObject({
    status: 0,
    stdout: 'x [SECRET]',
  });
});

// The files were written by a71203f, for which each of these spellings was a text of its own.
test.each(['names.txt', 'names.mpd'])('spellings that are now one text keep their pseudonyms, from %s', (list) => {
  const box = sandbox();
  box.write('v', box.bytes(fixture('names.vault')));
  const flags = ['-d', fixture(list), '--mask', 'pseudonym', '--vault', 'v', '--stats', 's'];
  expect(box.run(flags, box.bytes(fixture('in.txt'))).stdout).toBe(box.text(fixture('masked.txt')));
  const { fingerprint, terms } = box.json(fixture('stats.json'));
  expect(box.json('s').fingerprint).toBe(fingerprint);
  expect(box.json('s').terms.map(({ term, count }) => [term, count])).toEqual(
    terms.map(({ term, count }) => [term, count]),
  );
  expect(box.run(['restore', '--vault', 'v', fixture('masked.txt')]).stdout).toMatch(
    /^Γιώργος, Γιώργος, Семен и Семён/,
  );
});
