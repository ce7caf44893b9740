import { ESCAPES } from '../kernel/decode-layout.js';
import type { Kernel } from '../kernel/kernel.js';
import { decodeLeniently, encoder } from '../text/utf8.js';
import { decodePlanned } from './readings.js';

const MOST_ROUNDS = 3;

function unescapeOnce(kernel: Kernel, text: string): string {
  const bytes = encoder.encode(text);
  kernel.reserve(bytes.length);
  kernel.memory.bytes.set(bytes, kernel.input);
  kernel.calls.planWhole(kernel.input, kernel.input + bytes.length, true, ESCAPES);
  const [decoded] = decodePlanned(kernel, 1 << ESCAPES, 0);
  // A stretch ends in NUL.
  return decoded === undefined ? text : decodeLeniently(kernel.memory.bytes, decoded.start, decoded.end - 1);
}

/** The text after each round of decoding that changes it. */
export function unescapeRounds(kernel: Kernel, text: string): string[] {
  const rounds = [text];
  while (rounds.length <= MOST_ROUNDS) {
    const next = unescapeOnce(kernel, rounds[rounds.length - 1]);
    if (rounds.includes(next) || next.includes('\0')) break;
    rounds.push(next);
  }
  return rounds.slice(1);
}
