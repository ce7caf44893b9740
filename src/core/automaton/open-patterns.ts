// The tables for the patterns that the filter cannot look up as words: those that may start or end inside one, and those
// in a script without spaces. See kernel/assembly/open-patterns.ts.
import { SPACE } from '../text/constants.js';
import {
  GRAM_BYTES,
  GRAM_TABLE_BITS,
  HASH_HIGH,
  HASH_LOW,
  KEY_BYTES,
  NEEDS_START_EDGE,
  OPENS_ANYWHERE,
  OPENS_BRIEFLY,
  OPENS_UNSPACED,
  OPENS_WORDS,
  SYMBOL_SPACE,
  TRIGRAM_BYTES,
  WHOLE_WORD,
} from './format.js';
import type { Spelling } from './letters.js';
import { MAY_BE_CUT, type PatternSet, SHORTEST_CUT } from './pattern-set.js';
import type { Shape, Tables } from './tables.js';

export interface OpenPatterns {
  shape: Pick<Shape, 'gramSpan' | 'opensAt' | 'trigramShift'>;
  sections: Pick<Tables['sections'], 'gramMarks' | 'trigramRows'>;
}

const SHORTEST_GRAM_SPAN = 6;
const LONGEST_GRAM_SPAN = 24;
const ROWS_PER_PATTERN = 12;

const endOf = (set: PatternSet, pattern: number): number =>
  Math.min(set.starts[pattern + 1], set.flags[pattern] & MAY_BE_CUT ? set.starts[pattern] + SHORTEST_CUT : Infinity);

/** How many of the pattern's first symbols a text can spell only as that many visible ASCII bytes. */
function plainLength(set: PatternSet, pattern: number, alphabet: Int32Array, roots: readonly Spelling[]): number {
  const [start, end] = [set.starts[pattern], endOf(set, pattern)];
  let at = start;
  for (; at < end && at - start < LONGEST_GRAM_SPAN; at++) {
    const { letters, longer } = roots[set.symbols[at]];
    const code = alphabet[set.symbols[at]];
    if (code <= SPACE || code >= 0x80 || letters.length > 1 || longer?.has(set.symbols[at + 1])) break;
  }
  return at - start;
}

function markGrams(set: PatternSet, alphabet: Int32Array, patterns: readonly number[], span: number): Uint8Array {
  const marks = new Uint8Array(span === 0 ? 0 : 1 << (GRAM_TABLE_BITS - 3));
  for (const pattern of patterns) {
    for (let index = 0, gram = 0; index < span; index++) {
      gram = (gram >>> 8) | (alphabet[set.symbols[set.starts[pattern] + index]] << 24);
      const mark = Math.imul(gram, HASH_HIGH) >>> (32 - GRAM_TABLE_BITS);
      if (index >= GRAM_BYTES - 1) marks[mark >> 3] |= 1 << (mark & 7);
    }
  }
  return marks;
}

/**
 * Each trigram of a pattern's opening, with all before it, picks a row of 64 bits. The row has a bit for each trigram that
 * comes next, and the row beside it a bit if an opening ends there. First trigrams have the first half of the rows to
 * themselves. Also gives the length of the shortest opening.
 */
function markTrigrams(
  set: PatternSet,
  roots: readonly Spelling[],
  patterns: readonly number[],
  shift: number,
): [rows: Uint8Array, shortest: number] {
  const half = 8 * 2 ** (32 - shift);
  const rows = new Uint8Array(patterns.length === 0 ? 0 : half * 2);
  const opening = new Uint8Array((KEY_BYTES + 1) * TRIGRAM_BYTES);
  const trigram = (at: number): number => opening[at] | (opening[at + 1] << 8) | (opening[at + 2] << 16);
  let shortest = Infinity;

  function setBit(row: number, bit: number): void {
    rows[row + (bit >> 3)] |= 1 << (bit & 7);
  }

  /** Where an odd character must follow, the filter walks from any start whose row has a bit. */
  function mark(length: number, isEnd: boolean): void {
    if (isEnd) shortest = Math.min(shortest, length);
    for (let at = 0, hash = 0; at + TRIGRAM_BYTES <= length; at += TRIGRAM_BYTES) {
      hash = Math.imul(trigram(at) + (hash >>> 8), HASH_HIGH);
      const row = (hash >>> shift) * 8 + (at === 0 ? 0 : half);
      const endsHere = isEnd && at + TRIGRAM_BYTES * 2 > length;
      if (endsHere) setBit(row ^ 8, (hash >>> (shift - 6)) & 63);
      if (endsHere && at === 0) rows.fill(0xff, row, row + 8);
      if (!endsHere) setBit(row, Math.imul(trigram(at + TRIGRAM_BYTES), HASH_LOW) >>> 26);
    }
  }

  /** Goes through each way to spell the symbols from `first` on. White space may have any length, so it is the end. */
  function spell(first: number, end: number, length: number): void {
    const isEnd = first >= end || set.symbols[first] === SYMBOL_SPACE;
    let spelling: Spelling | undefined = isEnd ? undefined : roots[set.symbols[first]];
    if (spelling === undefined || spelling.letters.length === 0) mark(length, isEnd);
    for (let next = first + 1; spelling !== undefined; spelling = spelling.longer?.get(set.symbols[next++])) {
      for (const letter of spelling.letters) {
        for (let index = 0; index < letter.length; index++) opening[length + index] = letter.bytes >> (index * 8);
        spell(next, end, length + letter.length);
      }
    }
  }

  for (const pattern of patterns)
    spell(set.starts[pattern], Math.min(endOf(set, pattern), set.starts[pattern] + KEY_BYTES), 0);
  return [rows, shortest];
}

/** Which sorts of character a text could begin this spelling with. */
function firstSorts({ letters, longer }: Spelling): number {
  const own = letters.reduce((sorts, { isUnspaced }) => sorts | (isUnspaced ? OPENS_UNSPACED : OPENS_WORDS), 0);
  return [...(longer?.values() ?? [])].reduce((sorts, next) => sorts | firstSorts(next), own);
}

/** Undefined if some pattern is too short for them. */
export function markOpenPatterns(
  set: PatternSet,
  alphabet: Int32Array,
  roots: readonly Spelling[],
): OpenPatterns | undefined {
  const sortsBySymbol = roots.map(firstSorts);
  const [sampled, others]: number[][] = [[], []];
  let [gramSpan, opensAt] = [LONGEST_GRAM_SPAN, 0];
  for (let pattern = 0; pattern < set.count; pattern++) {
    const [flags, sorts] = [set.flags[pattern], sortsBySymbol[set.symbols[set.starts[pattern]]]];
    const isWord = (flags & WHOLE_WORD) === WHOLE_WORD;
    if (isWord && (sorts & OPENS_UNSPACED) === 0) continue;
    const plain = plainLength(set, pattern, alphabet, roots);
    (plain >= SHORTEST_GRAM_SPAN ? sampled : others).push(pattern);
    if (plain >= SHORTEST_GRAM_SPAN) gramSpan = Math.min(gramSpan, plain);
    else opensAt |= sorts & OPENS_WORDS && (flags & NEEDS_START_EDGE) === 0 ? OPENS_ANYWHERE : sorts;
  }
  if (sampled.length === 0) gramSpan = 0;
  const trigramShift = 32 - Math.min(Math.max(Math.ceil(Math.log2(others.length * ROWS_PER_PATTERN)), 10), 21);
  const [trigramRows, shortest] = markTrigrams(set, roots, others, trigramShift);
  if (shortest < TRIGRAM_BYTES) return undefined;
  if (shortest < TRIGRAM_BYTES * 2) opensAt |= OPENS_BRIEFLY;
  return {
    shape: { gramSpan, opensAt, trigramShift },
    sections: { gramMarks: markGrams(set, alphabet, sampled, gramSpan), trigramRows },
  };
}
