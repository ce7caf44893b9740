// Decoding passes over a short run of base64 that has no padding and no capital inside, for nearly all of those are
// words. The few terms whose base64 is such a run are listed in that form too.
import { encoder } from '../text/utf8.js';

const CAPITALS = 26;
const bytes: Uint8Array = new Uint8Array(16);

export function wordLikeBase64(term: string): string | undefined {
  // The second character comes from the first two bytes, and rules out most terms at once.
  const [first, second] = [term.charCodeAt(0), term.charCodeAt(1)];
  if (term.length > 9 || ((first | second) < 0x80 && (((first & 3) << 4) | (second >> 4)) < CAPITALS)) return undefined;
  const { written } = encoder.encodeInto(term, bytes);
  if (written !== 6 && written !== 9) return undefined;
  const base64 = btoa(String.fromCharCode(...bytes.subarray(0, written)));
  return /^.[^A-Z]+$/.test(base64) ? base64 : undefined;
}
