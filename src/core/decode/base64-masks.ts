// Base64 is masked in place. Two bytes share a character, and so may two matches.
import { type Hit, SPAN_FIELDS, type Spelling } from './spelling.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const VALUES: Int8Array = new Int8Array(0x80).map((_, code) => {
  const char = String.fromCharCode(code);
  return ALPHABET.indexOf(char === '-' ? '+' : char === '_' ? '/' : char);
});

/** The byte that fills base64. Others could need the two characters in which the alphabets differ, or be too long. */
export function fillByteOf(maskChar: string): number {
  return /^[ !#$(-.0-9:;@-NP-Z^a-np-z|]$/.test(maskChar) ? maskChar.charCodeAt(0) : 0x2d;
}

/** The character for a value, in the alphabet of `original` if it is that one. */
const characterOf = (value: number, original: number): number =>
  value === VALUES[original] ? original : ALPHABET.charCodeAt(value);

/** Adds to the spans the two characters that hold a byte. The first has `phase` bits of the byte before. */
export function writeByte(
  spans: number[],
  bytes: Uint8Array,
  first: number,
  second: number,
  phase: number,
  byte: number,
): void {
  const [before, after] = [bytes[first], bytes[second]];
  const isBegun = spans[spans.length - SPAN_FIELDS] === first;
  const known = (VALUES[isBegun ? (spans.pop() as number) : before] << 6) | VALUES[after];
  const bits = (known & ~(0xff << (4 - phase))) | (byte << (4 - phase));
  if (!isBegun) spans.push(first, first + 1);
  spans.push(characterOf(bits >> 6, before), second, second + 1, characterOf(bits & 0x3f, after));
}

/** Gives the last character of `hit` the changes of both hits. */
function share(hit: Hit, next: Hit, bytes: Uint8Array): void {
  const [own, other] = [(hit.spelling as Spelling).spans, (next.spelling as Spelling).spans];
  const last = own.length - SPAN_FIELDS;
  let index = 0;
  while (other[index] < own[last]) index += SPAN_FIELDS;
  const original = bytes[own[last]];
  const values = [original, own[last + 2], other[index + 2]].map((byte) => VALUES[byte] ?? -1);
  if (other[index] !== own[last] || values.includes(-1)) return;
  const changes = (values[1] ^ values[0]) | (values[2] ^ values[0]);
  own[last + 2] = other[index + 2] = characterOf(values[0] ^ changes, original);
}

/**
 * Lets hits that share a character of base64 agree on it. One that reaches past the horizon may share one with a hit
 * that is not known yet, so this returns a horizon that holds it back.
 */
export function shareCharacters(all: readonly Hit[], horizon: number, bytes: Uint8Array): number {
  const hits = all.filter(({ spelling }) => spelling?.isInPlace).sort((left, right) => left.start - right.start);
  hits.forEach((hit, index) => {
    let yields = false;
    for (let next = index + 1; next < hits.length && hits[next].start < hit.end; next++) {
      if (hits[next].end <= hit.end) continue;
      share(hit, hits[next], bytes);
      yields ||= hits[next].start === hit.end - 1;
    }
    // Matches that only touch must not overlap, or --overlap longest would drop one.
    const { spans } = hit.spelling as Spelling;
    if (yields && spans.at(-2) === hit.end && spans.length > SPAN_FIELDS) {
      spans.length -= SPAN_FIELDS;
      hit.end = spans[spans.length - 2];
    }
  });
  return Math.min(horizon, hits.find(({ end }) => end > horizon)?.start ?? horizon);
}
