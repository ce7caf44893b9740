// The tables behind kernel/assembly/sketch.ts and sketch-filter.ts.
import { combiningRank } from '../text/combining-class.js';
import {
  HASH_HIGH,
  HASH_LOW,
  HASH_THIRD,
  NEEDS_END_EDGE,
  SKETCH_ADDS,
  SKETCH_KEY_BYTES,
  SKETCH_OPENINGS_BYTES,
  SKETCH_SKIPS,
  SYMBOL_NONE,
  SYMBOL_SPACE,
  TAG_OPEN,
  TAG_OPENING,
  TAG_WORD,
} from './format.js';
import type { PatternSet } from './pattern-set.js';
import { bytesOf, type Shape, type Tables } from './tables.js';

/** A secret that is cut short has this many symbols, so no key may say more. */
const MOST_SYMBOLS = 12;
const BITS_PER_PATTERN = 64;

/** For each symbol, a value of seven bits, and what is done with it. */
function sketchSymbols(alphabet: Int32Array): Uint16Array {
  return Uint16Array.from(alphabet, (code, symbol) => {
    if (symbol === SYMBOL_NONE) return 0;
    const value = 1 + ((symbol - 1) % 127);
    // Marks that may come in any order are summed if they are accents, and left out if they are a script's own.
    if (code < 0x300 || !/\p{M}/u.test(String.fromCodePoint(code)) || combiningRank(String.fromCodePoint(code)) === 0)
      return value;
    return code < 0x370 ? SKETCH_ADDS | value : SKETCH_SKIPS;
  });
}

/** Writes the sketch of a pattern's opening, up to its first space. Returns its length, negated if that is not all of it. */
function keyOf({ symbols, starts }: PatternSet, pattern: number, values: Uint16Array, key: Uint8Array): number {
  const [start, end] = [starts[pattern], starts[pattern + 1]];
  let length = 0;
  for (let at = start; at < end; at++) {
    const value = values[symbols[at]];
    // Accents may yet be added to the last byte.
    if (at - start === MOST_SYMBOLS) return -Math.max(0, length - 1);
    if (value & SKETCH_ADDS) key[length - 1] = (key[length - 1] + value) & 0x7f;
    if (value > 0x7f) continue;
    if (length === SKETCH_KEY_BYTES) return -length;
    key[length++] = value;
    if (symbols[at] === SYMBOL_SPACE) return -length;
  }
  return length;
}

export interface SketchFilter {
  shape: Pick<Shape, 'sketchShift'>;
  sections: Pick<Tables['sections'], 'sketchValues' | 'sketchOpenings' | 'sketchMarks'>;
}

/**
 * `sketchOpenings` gives, for each two bytes, the length of the shortest key that begins with them. `sketchMarks` has a
 * bit for each key cut to that length, and one for each whole key.
 */
export function buildSketchFilter(set: PatternSet, alphabet: Int32Array): SketchFilter {
  const values = sketchSymbols(alphabet);
  const bits = Math.min(
    30,
    Math.max(16, Math.ceil(Math.log2(set.count * (set.count < 100_000 ? BITS_PER_PATTERN : 16) + 1))),
  );
  const [openings, marks] = [new Uint8Array(SKETCH_OPENINGS_BYTES), new Uint8Array(2 ** (bits - 3))];
  const key = new Uint8Array(SKETCH_KEY_BYTES);
  const words = new Int32Array(key.buffer);
  let isUsable = true;

  function mark(length: number, tag: number): void {
    for (let at = length; at < SKETCH_KEY_BYTES; at++) key[at] = 0;
    const hash =
      Math.imul(words[0] + Math.imul(words[1], HASH_LOW) + Math.imul(tag, HASH_THIRD), HASH_HIGH) >>> (32 - bits);
    marks[hash >>> 3] |= 1 << (hash & 7);
  }

  for (let pattern = 0; pattern < set.count; pattern++) {
    const signed = keyOf(set, pattern, values, key);
    const length = Math.abs(signed);
    isUsable &&= length > 0;
    for (let second = length > 1 ? key[1] : 0; second <= (length > 1 ? key[1] : 0x7f); second++)
      openings[key[0] | (second << 8)] = Math.min(openings[key[0] | (second << 8)] || length, length);
    mark(length, signed > 0 && set.flags[pattern] & NEEDS_END_EDGE ? TAG_WORD : TAG_OPEN);
  }
  for (let pattern = 0; pattern < set.count; pattern++) {
    const length = Math.abs(keyOf(set, pattern, values, key));
    mark(length > 1 ? openings[key[0] | (key[1] << 8)] : 1, TAG_OPENING);
  }
  return {
    shape: { sketchShift: isUsable ? 32 - bits : 0 },
    sections: { sketchValues: bytesOf(values), sketchOpenings: openings, sketchMarks: marks },
  };
}
