import fs from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';

test('a tree is mirrored, with hidden files, counts by file, and warnings for links and names', () => {
  const box = sandbox({ 'logs/a.log': 'ash', 'logs/sub/.ash.log': 'ash ash', outside: 'ash' });
  fs.symlinkSync('../outside', box.at('logs/link'));
  const { status, stderr } = box.run('-t ash logs --out-dir clean');
  expect([status, box.list('clean'), box.text('clean/sub/.ash.log')]).toEqual([0, ['a.log', 'sub'], '--- ---']);
  expect(box.json('clean.stats.json').files.map(({ replacements }) => replacements)).toEqual([1, 2]);
  expect(stderr).toMatch(/link: skipped.*\n.*\.ash\.log: the file's name holds a term/);
});

test.each(['1', '2'])('one file that fails leaves the others masked, on %s threads', (jobs) => {
  const box = sandbox({ 'in/a': 'ash', 'in/b.pdf': '%PDF-1.7', 'in/c': 'ash', 'in/d': 'ash', 'in/e': 'x'.repeat(99) });
  expect(box.run(`-t ash in --out-dir out -j ${jobs}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('b.pdf'),
  });
  expect(box.list('out')).toEqual(['a', 'c', 'd', 'e']);
  expect(box.json('out.stats.json')).toMatchObject({ complete: false, replacements: 3 });
});

test('--hide-terms names places', () => {
  const box = sandbox({ 'd.txt': 'elm\ntulip\n', 'tulip.log': 'tulip' });
  box.run('-d d.txt tulip.log --hide-terms --stats s.json');
  expect(box.json('s.json').terms).toEqual([{ term: 'd.txt:2', count: 1 }]);
  expect(box.text('s.json')).not.toContain('tulip');
});

test('an output is no more readable than its input', () => {
  const box = sandbox({ in: 'ash' });
  fs.chmodSync(box.at('in'), 0o600);
  box.run('-t ash in -o out');
  expect(box.mode('out')).toBe(0o600);
});

test('--in-place keeps the mode, leaves clean files alone, and warns of hard links', () => {
  const box = sandbox({ a: 'ash', clean: 'oak' });
  fs.chmodSync(box.at('a'), 0o754);
  fs.linkSync(box.at('a'), box.at('twin'));
  const { ino, mtimeMs } = fs.statSync(box.at('clean'));
  expect(box.run('-t ash --in-place a clean').stderr).toMatch(/hard links/);
  expect([box.text('a'), box.mode('a'), box.list()]).toEqual(['---', 0o754, ['a', 'clean', 'twin']]);
  expect(fs.statSync(box.at('clean'))).toMatchObject({ ino, mtimeMs });
});

test.each([
  'in/a -o ./in/a',
  'in/a -o link',
  'in/a -o d.txt',
  'in/a -o out --stats in/a',
  'in/a -o out --stats out',
  'in/a other/a --out-dir out',
  'in --out-dir in/out',
  'in/a --mask pseudonym --vault v -o v',
])('%s is refused before anything is written', (args) => {
  const box = sandbox({ 'd.txt': 'ash', 'in/a': 'ash', 'other/a': 'ash' });
  fs.symlinkSync('in/a', box.at('link'));
  expect(box.run(`-d d.txt ${args}`).status).toBe(2);
  expect([box.list(), box.list('in'), box.text('in/a'), box.text('d.txt')]).toEqual([
    ['d.txt', 'in', 'link', 'other'],
    ['a'],
    'ash',
    'ash',
  ]);
});

test('-o onto a FIFO writes into it', () => {
  const box = sandbox({ in: 'ash' });
  expect(box.shell('mkfifo pipe; cat pipe & maskpipe -t ash in -o pipe; wait; test -p pipe')).toMatchObject({
    status: 0,
    stdout: '---',
  });
});
