import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { finished } from 'node:stream/promises';
import { dataFile } from './workloads.js';

const CHUNK = 65_536;
const RUN_UP = 16e6;
export const COMMAND = [process.execPath, path.join(import.meta.dirname, '../bin/maskpipe.js')];

export async function timed(action) {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
}

/** Runs the contestants in turn, round after round, and gives the best time of each. Noise only ever adds time. */
export async function race(contestants, rounds = 9) {
  const best = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contestants))
      if (run) best[name] = Math.min(best[name] ?? Infinity, await run());
  }
  return best;
}

export async function throughStream(masker, text, onData = () => {}) {
  const stream = masker.stream().on('data', onData);
  for (let at = 0; at < text.length; at += CHUNK) {
    if (!stream.write(text.subarray(at, at + CHUNK))) await new Promise((resolve) => stream.once('drain', resolve));
  }
  await finished(stream.end());
  return stream.stats();
}

/** A pass that follows another process, or the start of one, is up to three times slower, so each has a run-up. */
export const streaming = (masker, text) => async () => {
  await throughStream(masker, text.subarray(0, RUN_UP));
  return timed(() => throughStream(masker, text));
};

/** Seconds that a command takes, with its standard output going to a file if one is named. */
export function runCommand([command, ...args], output) {
  const fd = output === undefined ? 'ignore' : fs.openSync(output, 'w');
  const start = performance.now();
  const { status, stderr } = spawnSync(command, args, { stdio: ['ignore', fd, 'pipe'] });
  const seconds = (performance.now() - start) / 1000;
  if (output !== undefined) fs.closeSync(fd);
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  return seconds;
}

/** As `runCommand`, with the peak resident memory in MB from GNU time. */
export function runMeasured(command) {
  if (!fs.existsSync('/usr/bin/time')) throw new Error('GNU time is missing; run: apt-get install time');
  const report = dataFile('time.txt');
  const seconds = runCommand(['/usr/bin/time', '-f', '%M', '-o', report, ...command]);
  return { seconds, megabytes: Math.round(Number(fs.readFileSync(report, 'utf8')) / 1000) };
}

export function writeRepeated(name, piece, size) {
  const fd = fs.openSync(dataFile(name), 'w');
  for (let left = size; left > 0; ) left -= fs.writeSync(fd, piece, 0, Math.min(left, piece.length));
  fs.fsyncSync(fd);
  fs.closeSync(fd);
  return dataFile(name);
}

export const rate = (bytes, seconds) =>
  seconds === undefined ? '' : (bytes / seconds / 1e6).toFixed(bytes / seconds < 1e7 ? 1 : 0);

/** How many times faster `ours` is, against the ratio that is aimed at. */
export function ratio(ours, theirs, target) {
  if (theirs === undefined) return '';
  const times = theirs / ours;
  const aim = target === undefined ? '' : ` (${times >= target ? 'aim' : 'MISSES'} ${target})`;
  return `${times.toFixed(times < 10 ? 2 : 0)}${aim}`;
}

export function table(title, ...columns) {
  const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n## ${title}\n`);
  row(...columns);
  row(...columns.map(() => '---'));
  return row;
}
