// The beginnings of all patterns, by their last few characters, so that the kernel can look back from an escape and tell
// whether a term may run into it. See kernel/assembly/decode/relevance.ts.

import { asciiKind } from '../text/character.js';
import { KIND_LETTER, SPACE } from '../text/constants.js';
import {
  ANY_CODE,
  ENDS_WORD,
  HASH_HIGH,
  NEEDS_START_EDGE,
  PAIR_BITS_BYTES,
  PREFIX_AT_EDGE,
  PREFIX_DEPTH,
  PREFIX_GOES_ON,
  PREFIX_IS_ENOUGH,
} from './format.js';
import type { PatternSet } from './pattern-set.js';

const MARKS_PER_CHARACTER = 64;
const [FEWEST_BITS, MOST_BITS] = [12, 20];
/** Past this many characters nearly every mark is set, so all are. */
const MOST_MARKED = 2 ** 24;

const isLetter = (code: number): boolean => code < 0x80 && asciiKind(code) === KIND_LETTER;

export class Prefixes {
  readonly bytes: Uint8Array;
  readonly shift: number;
  /** Of any one pattern. */
  mostSpaces = 0;
  private marked = 0;
  private hasAnyEnding = false;

  /** It is sized for this many characters of patterns. */
  constructor(characters: number) {
    const bits = Math.ceil(Math.log2(characters * MARKS_PER_CHARACTER + 1));
    this.shift = 32 - Math.max(FEWEST_BITS, Math.min(MOST_BITS, bits));
    this.bytes = new Uint8Array(PAIR_BITS_BYTES + 2 ** (32 - this.shift));
  }

  /** Takes folded code points. */
  add(codes: Int32Array, length: number, needsEdge = true): void {
    const { bytes } = this;
    const isMarked = this.marked <= MOST_MARKED;
    let spaces = 0;
    for (let at = 1; at < length; at++) {
      if (codes[at] === SPACE) {
        spaces++;
        this.markEnding(codes, at, needsEdge);
      }
      const pair = (codes[at - 1] << 7) | codes[at];
      if ((codes[at - 1] | codes[at]) < 0x80) bytes[pair >> 3] |= 1 << (pair & 7);
      if (!isMarked) continue;
      this.mark(codes, at, codes[at], needsEdge);
      this.mark(codes, at, ANY_CODE, needsEdge);
    }
    this.mostSpaces = Math.max(this.mostSpaces, spaces);
    this.marked += length;
    if (isMarked && this.marked > MOST_MARKED) bytes.fill(PREFIX_IS_ENOUGH | ENDS_WORD, PAIR_BITS_BYTES);
  }

  addAll({ symbols, starts, flags, count, longest }: PatternSet, alphabet: Int32Array, splitsCase: boolean): void {
    const codes = new Int32Array(longest);
    for (let pattern = 0; pattern < count; pattern++) {
      const length = starts[pattern + 1] - starts[pattern];
      for (let at = 0; at < length; at++) codes[at] = alphabet[symbols[starts[pattern] + at]];
      this.add(codes, length, (flags[pattern] & NEEDS_START_EDGE) !== 0 && !splitsCase);
    }
  }

  private markEnding(codes: Int32Array, end: number, needsEdge: boolean): void {
    let [ending, count] = [0, 0];
    for (; count < Math.min(4, end) && isLetter(codes[end - count - 1]); count++)
      ending |= (codes[end - count - 1] | 0x20) << (24 - count * 8);
    this.bytes[PAIR_BITS_BYTES + (Math.imul(ending, HASH_HIGH) >>> this.shift)] |= ending === 0 ? 0 : ENDS_WORD;
    // A short first word that may begin inside another has no ending of its own.
    if (count !== end || count === 4 || needsEdge || this.hasAnyEnding) return;
    for (let at = PAIR_BITS_BYTES; at < this.bytes.length; at++) this.bytes[at] |= ENDS_WORD;
    this.hasAnyEnding = true;
  }

  /** Marks `code` after each of the last few characters before `end`. */
  private mark(codes: Int32Array, end: number, code: number, needsEdge: boolean): void {
    let hash = Math.imul(code, HASH_HIGH);
    for (let depth = 1; depth <= Math.min(end, PREFIX_DEPTH); depth++) {
      hash = Math.imul(((hash << 5) | (hash >>> 27)) ^ codes[end - depth], HASH_HIGH);
      const atStart = needsEdge ? PREFIX_AT_EDGE : PREFIX_IS_ENOUGH;
      const mark = depth === end ? atStart : depth === PREFIX_DEPTH ? PREFIX_IS_ENOUGH : PREFIX_GOES_ON;
      this.bytes[PAIR_BITS_BYTES + (hash >>> this.shift)] |= mark;
    }
  }
}
