import { spawn, spawnSync } from 'node:child_process';
import path from 'node:path';
import readline from 'node:readline';
import AhoCorasick from 'modern-ahocorasick';
import { timed } from './measure.js';
import { dataFile } from './workloads.js';

const fill = (text) => '-'.repeat(text.length);
let hasHyperscan;

function buildHyperscan() {
  const built =
    spawnSync('cc', ['-O2', '-o', dataFile('hyperscan'), path.join(import.meta.dirname, 'hyperscan.c'), '-lhs'])
      .status === 0;
  if (!built) console.error('Hyperscan is left out; to add it, run: apt-get install gcc libhyperscan-dev');
  return built;
}

/** A Hyperscan process that makes one pass each time it is asked. The terms are `literals` or `regexes`. */
export function hyperscan({ terms, text }, kind = 'literals') {
  hasHyperscan ??= buildHyperscan();
  if (!hasHyperscan) return undefined;
  const peer = spawn(dataFile('hyperscan'), [
    dataFile('terms.txt', terms.join('\n')),
    dataFile('text.bin', text),
    kind,
  ]);
  const times = readline.createInterface(peer.stdout)[Symbol.asyncIterator]();
  return {
    async run() {
      peer.stdin.write('\n');
      return Number((await times.next()).value);
    },
    close: () => peer.stdin.end(),
  };
}

export function ripgrep(termsFile, input) {
  if (spawnSync('rg', ['--version']).status === 0)
    return ['rg', '-Fwi', '-a', '--passthru', '-r', '-----', '-f', termsFile, input];
  console.error('ripgrep is left out; to add it, run: apt-get install ripgrep');
  return undefined;
}

export function oneRegExp(terms) {
  const escaped = terms.toSorted((a, b) => b.length - a.length).map((term) => term.replace(/[^\p{L}\p{N} ]/gu, '\\$&'));
  const pattern = new RegExp(`\\b(?:${escaped.join('|')})\\b`, 'gi');
  return (text) => text.replace(pattern, fill);
}

export function modernAhoCorasick(terms) {
  const matcher = new AhoCorasick(terms);
  return (text) => matcher.replace(text, ({ pattern }) => fill(pattern));
}

/** A slow peer gets the first part of the text, and its time is scaled to the whole. */
export function onFirstPart(mask, text, bytes) {
  const part = text.toString('utf8', 0, bytes);
  return async () => ((await timed(() => mask(part))) * text.length) / bytes;
}
