import { setTimeout as delay } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sandbox, until } from '../support/command.js';

const LINES = 'ash and other words\n'.repeat(500_000);
const MASKED = LINES.replaceAll('ash', '---');
const hasTemporary = (box) => box.list().some((name) => name.endsWith('.tmp'));

test('a full disk is an error, and the old file stays', () => {
  const box = sandbox({ in: LINES });
  expect(box.run('-t ash in -o /dev/full')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the disk is full'),
  });
  expect(box.shell("trap '' XFSZ; ulimit -f 100; maskpipe -t ash --in-place in").status).toBe(2);
  expect([box.list(), box.text('in') === LINES]).toEqual([['in'], true]);
});

test.each(['1', '2'])('a closed pipe ends the run quietly, on %s threads', (jobs) => {
  const box = sandbox({ in: LINES });
  expect(box.shell(`set -o pipefail; maskpipe -t ash in -j ${jobs} --stats s.json | head -c 3`)).toMatchObject({
    status: 0,
    stdout: '---',
    stderr: '',
  });
  expect(box.json('s.json').complete).toBe(false);
});

test('SIGKILL during --in-place leaves the old file or the new', async () => {
  for (const wait of [0, 20, 60]) {
    const box = sandbox({ in: LINES });
    const { child, ended } = box.start('-t ash --in-place in');
    await until(() => hasTemporary(box) || child.exitCode !== null);
    await delay(wait);
    child.kill('SIGKILL');
    await ended;
    expect([LINES, MASKED].includes(box.text('in'))).toBe(true);
  }
});

test('truncated gzip is an error that leaves no file, and releases no held text', () => {
  const box = sandbox({ 'a.gz': gzipSync('oak tulip', { level: 0 }).subarray(0, -9) });
  expect(box.run('-t tulip a.gz -o out --no-stats')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a\.gz.*cut short/),
  });
  expect(box.list()).toEqual(['a.gz']);
  expect(box.run('-t tulip a.gz').stdout).not.toContain('tul');
});

test('a slow consumer holds up the input, and gets every byte', async () => {
  const run = sandbox().start('-t ash');
  run.child.stdout.pause();
  run.child.stdin.end(LINES);
  await delay(1500);
  expect(run.child.stdin.writableFinished).toBe(false);
  run.child.stdout.resume();
  expect(await run.ended).toMatchObject({ status: 0 });
  expect(run.stdout === MASKED).toBe(true);
});

test('a term that arrives in two writes seconds apart is masked, and the text before it is not held', async () => {
  const run = sandbox().start('-t tulip');
  run.child.stdin.write('a tu');
  await until(() => run.stdout !== '');
  await delay(2000);
  expect(run.stdout).toBe('a ');
  run.child.stdin.end('lip');
  await run.ended;
  expect(run.stdout).toBe('a -----');
});

test.each(['SIGINT', 'SIGTERM'])('%s writes an incomplete sidecar and releases no held text', async (signal) => {
  const box = sandbox();
  const run = box.start('-t tulip --stats s.json');
  run.child.stdin.write('tulip tuli');
  await until(() => run.stdout !== '');
  run.child.kill(signal);
  expect(await run.ended).toMatchObject({ signal });
  expect(run.stdout).toBe('----- ');
  expect(box.json('s.json')).toMatchObject({ complete: false, replacements: 1 });
});

test.each(['1', '2'])('a signal removes the unfinished output, on %s threads', async (jobs) => {
  const box = sandbox({ in: LINES.repeat(3), 'd.txt': 'regex:\\w{3,}' });
  const run = box.start(`-d d.txt in -o out -j ${jobs}`);
  await until(() => hasTemporary(box));
  await delay(300);
  run.child.kill('SIGTERM');
  expect(await run.ended).toMatchObject({ signal: 'SIGTERM' });
  expect([box.list(), run.stderr]).toEqual([['d.txt', 'in', 'out.stats.json'], '']);
});

test.each([
  ['one file', 'in/a -o out/a'],
  ['a tree', 'in --out-dir out'],
])('a worker that dies fails the run of %s', (_, args) => {
  const dying =
    "if (!require('worker_threads').isMainThread) { const fs = require('fs'), read = fs.readSync; fs.readSync = (...args) => args[1].length > 2e5 ? process.exit(9) : read(...args); }";
  const box = sandbox({
    'dying.cjs': dying,
    'out/.keep': '',
    ...Object.fromEntries([...'abcde'].map((name) => [`in/${name}`, LINES.slice(0, 1e6)])),
  });
  const run = box.run(`-t ash -j 2 --stats s.json ${args}`, '', { NODE_OPTIONS: `--require ${box.at('dying.cjs')}` });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining('a worker thread died') });
  expect([box.list('out'), box.json('s.json').complete]).toEqual([['.keep'], false]);
});
