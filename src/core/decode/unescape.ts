import { PASS_ESCAPES, RESULT_DECODED_END, STATE_CURSOR, STATE_IS_ACTIVE } from '../kernel/decode-layout.js';
import type { Kernel } from '../kernel/kernel.js';
import { decodeLeniently, encoder } from '../text/utf8.js';

const MOST_ROUNDS = 3;

function unescapeOnce(kernel: Kernel, text: string): string {
  const bytes = encoder.encode(text);
  const input = kernel.loadLayer(bytes, 0);
  if ((kernel.markEscapes(input, input, input + bytes.length, true, 0) & (1 << PASS_ESCAPES)) === 0) return text;
  // One stretch, which may not end before the text does.
  kernel.memory.words[STATE_CURSOR] = input;
  kernel.memory.words.set([1, 0, bytes.length + 1, 0], STATE_IS_ACTIVE);
  const decoded: number[] = [];
  for (let isFull = 1; isFull !== 0; ) {
    isFull = kernel.calls.decode(PASS_ESCAPES, 0);
    const { bytes: memory, words } = kernel.memory;
    for (const byte of memory.subarray(kernel.decodedText, words[RESULT_DECODED_END])) decoded.push(byte);
  }
  return decodeLeniently(Uint8Array.from(decoded));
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
