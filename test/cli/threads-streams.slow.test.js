import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { lacks, sandbox, until } from '../support/command.js';

const BYTES = 8e6;
/** Workers start only once masking is the slow step. Fuzzy terms and globs make it so on any machine. */
const DICTIONARY = ['Mira Voss', 'Voss Mira', 'oak==>a longer text', 'glob:*user x*', 'fuzzy:Hugnog Tree'].join('\n');
const FLAGS = '-d d.txt --detect all';

/**
 * Each worker notes when it has started and when it has masked a piece, or with DIE it dies of the piece.
 * The main thread's first write waits for that start, which would otherwise race a short input.
 */
const SPY = `
const fs = require('fs');
const threads = require('worker_threads');
if (threads.isMainThread) {
  const { Worker } = threads;
  const write = fs.writeSync;
  let isStarting = false;
  threads.Worker = class extends Worker { constructor(...args) { super(...args); isStarting = true; } };
  fs.writeSync = (...args) => {
    while (isStarting && !fs.existsSync('started')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    return write(...args);
  };
} else {
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (message, ...rest) {
    const isPiece = message?.result?.bytesIn > 0;
    if (isPiece && process.env.DIE) process.exit(9);
    if (isPiece) fs.appendFileSync('pieces', '.');
    else if (message?.taskId !== undefined) fs.writeFileSync('started', '');
    return postMessage.call(this, message, ...rest);
  };
}`;

const filled = (piece) => {
  const pieces = [];
  for (let length = 0; length < BYTES; length += pieces.at(-1).length) pieces.push(piece(pieces.length));
  return pieces.join('');
};
const line = (n) =>
  `${n} oak superuser x${n % 7} at 10.1.${n % 250}.7 saw Hugnig Tree and Mira${n % 3 ? '\n' : ' '}Voss.\n`;
const base64 = (text) => Buffer.from(text).toString('base64').replace(/.{76}/g, '$&\n');
/** Encoded text that is dense with matches takes long. */
const sparse = (n, length) => line(n) + 'and so on, '.repeat(length / 11) + line(n + 1);
const key = (n) => `-----BEGIN PRIVATE KEY-----\n${base64(sparse(n, 2400))}\n-----END PRIVATE KEY-----\n`;
const log = filled(line);
const latin1 = (...texts) => Buffer.from(texts.join(''), 'latin1');

function boxWith(files) {
  const box = sandbox({ 'd.txt': DICTIONARY, 'spy.cjs': SPY, ...files });
  return { ...box, spy: { NODE_OPTIONS: `--require ${box.at('spy.cjs')}` } };
}

/** Runs the script, in which MASK is the command, with one thread and with three. Returns the second run. */
function expectSame(box, script, usesWorkers = true) {
  const [one, many] = [1, 3].map((jobs) => {
    const command = `NODE_OPTIONS='${box.spy.NODE_OPTIONS}' maskpipe ${FLAGS} -j${jobs} --stats ${jobs}.json`;
    return box.shell(script.replace('MASK', command));
  });
  expect([many.status, many.stderr]).toEqual([one.status, one.stderr]);
  expect(many.bytes.equals(one.bytes)).toBe(true);
  expect(box.json('3.json')).toEqual(box.json('1.json'));
  expect(box.json('1.json').replacements).toBeGreaterThan(100);
  expect(box.list().includes('pieces')).toBe(usesWorkers);
  return many;
}

test.each([
  ['phrases over line breaks', () => log, ''],
  ['private keys', () => filled((n) => key(n) + line(n)), ''],
  ['wrapped base64', () => filled((n) => `${base64(sparse(n, 6000))}\n\n${line(n)}`), ''],
  ['a long stretch with no cut', () => `${log.slice(0, 6e6)}${'Mira\nVoss\n'.repeat(1e6)}${log.slice(0, 3e6)}`, ''],
  [
    'JSON Lines',
    () => filled((n) => `${JSON.stringify({ text: line(n), token: `t${n}` })}\n`),
    '--format json --fields token',
  ],
  ['pseudonyms', () => log, '--mask pseudonym'],
])('a pipe on threads gives the bytes and counts of one thread: %s', (_, text, flags) => {
  expect(expectSame(boxWith({ in: text() }), `cat in | MASK ${flags}`).status).toBe(0);
});

test('a late warning has the offset that one thread gives, and fails a strict run', () => {
  const box = boxWith({ in: latin1(log, 'caf\xe9\n', log.slice(0, 3e6), '\xe9\n') });
  const warning = `offset ${log.length + 3}: some bytes are not valid`;
  expect(expectSame(box, 'cat in | MASK').stderr).toContain(warning);
  const strict = box.run(`${FLAGS} -j2 --strict -o out`, box.bytes('in'), box.spy);
  expect(strict).toMatchObject({ status: 2, stderr: expect.stringContaining(warning) });
  expect(box.list()).not.toContain('out');
});

test('UTF-16 on a pipe stays on one thread', () => {
  expectSame(boxWith({ in: Buffer.from(`\ufeff${log.slice(0, 4e6)}`, 'utf16le') }), 'cat in | MASK', false);
});

test('a .gz is spread over threads', () => {
  expect(expectSame(boxWith({ 'in.gz': gzipSync(log) }), 'MASK in.gz').status).toBe(0);
});

test('a .gz that is cut short fails after the same text', () => {
  const packed = gzipSync(log);
  expect(expectSame(boxWith({ 'in.gz': packed.subarray(0, -9000) }), 'MASK in.gz').status).toBe(2);
});

test.skipIf(lacks('tar', 'zip')).each(['tar -cf', 'zip -q'])('the members of an archive are spread: %s', (pack) => {
  const box = boxWith({ 'a.log': log, 'b.txt': line(1), 'c.log.gz': gzipSync(log.slice(0, 3e6)) });
  const name = `in.${pack.slice(0, 3)}`;
  box.shell(`${pack} ${name} a.log b.txt c.log.gz`);
  expect(expectSame(box, `MASK ${name}`).status).toBe(0);
});

test('after a flood, each line comes out while the pipe stays open, and a signal ends the run', async () => {
  const box = boxWith({});
  const run = box.start(`${FLAGS} -j2 --stats s.json`, box.spy);
  let tail = '';
  run.child.stdout.removeAllListeners('data').on('data', (chunk) => (tail = (tail + chunk).slice(-99)));
  while (!box.list().includes('pieces'))
    if (!run.child.stdin.write(log.slice(0, 4e6))) await once(run.child.stdin, 'drain');
  for (const n of [1, 2, 3]) {
    run.child.stdin.write(`\nMira Voss, ${n}.\n`);
    await until(() => tail.endsWith(`---------, ${n}.\n`));
  }
  run.child.kill('SIGTERM');
  expect(await run.ended).toMatchObject({ signal: 'SIGTERM' });
  expect(box.json('s.json').complete).toBe(false);
});

test('a slow pipe starts no worker', async () => {
  const box = boxWith({});
  const run = box.start(`${FLAGS} -j2`, box.spy);
  for (let n = 0; n < 50; n++) {
    run.child.stdin.write(`Mira Voss, ${n}. ${'etc. '.repeat(99)}\n`);
    await until(() => run.stdout.includes(`---------, ${n}.`));
  }
  run.child.stdin.end();
  expect(await run.ended).toMatchObject({ status: 0 });
  expect(box.list()).not.toContain('started');
});

test('a closed pipe ends a run on threads quietly', () => {
  const box = boxWith({ in: log });
  const run = box.shell(
    `while cat in; do :; done | NODE_OPTIONS='${box.spy.NODE_OPTIONS}' maskpipe ${FLAGS} -j2 | head -c 9000000 | wc -c`,
  );
  expect([run.stdout.trim(), run.stderr]).toEqual(['9000000', '']);
  expect(box.list()).toContain('pieces');
});

test('a worker that dies fails the run of a stream', () => {
  const box = boxWith({ 'in.gz': gzipSync(log) });
  const run = box.run(`${FLAGS} -j2 in.gz -o out`, '', { ...box.spy, DIE: '1' });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining('a worker thread died') });
  expect(box.list()).not.toContain('out');
});
