import assert from 'node:assert/strict';
import { oracle } from '../test/support/oracle.js';
import { throughStream } from './measure.js';
import { seeded } from './workloads.js';

const linesOf = (bytes) => bytes.toString('latin1').split('\n');
const squeezed = (text) =>
  text
    .normalize('NFKD')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]|[\u0621-\u06d5]/gu, '');

/** Checks the output of a timed configuration against the oracle, on runs of lines all through it. */
export async function verify(masker, { text, terms }, options = {}) {
  const pieces = [];
  const stats = await throughStream(masker, text, (piece) => pieces.push(piece));
  const [before, after] = [linesOf(text), linesOf(Buffer.concat(pieces))];
  assert.equal(after.length, before.length, 'the number of lines changed');
  const changed = [...before.keys()].filter((line) => before[line] !== after[line] && line > 2);
  assert(changed.length > 0 && stats.replacements >= changed.length / 2, 'too little was masked or counted');
  const random = seeded(11);
  const wanted = terms.map(squeezed);
  for (let trial = 0; trial < 60; trial++) {
    const line = trial % 2 === 0 ? changed[random(changed.length)] : 2 + random(before.length - 8);
    const bytes = Buffer.from(before.slice(line - 2, line + 5).join('\n'), 'latin1');
    // The oracle is slow, so it is spared the terms that cannot occur.
    const shown = String(bytes).replace(/\p{Cc}\[[\d;]*m/gu, '');
    const plain = squeezed(shown + shown.replaceAll('%20', ' '));
    const present = terms.filter((_, index) => plain.includes(wanted[index]));
    assert.deepEqual(
      after.slice(line, line + 3),
      linesOf(oracle(present, options, bytes).output).slice(2, 5),
      `line ${line + 1} is wrong`,
    );
  }
  return stats;
}
