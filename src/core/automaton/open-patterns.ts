// The tables for the patterns that the prefilter cannot look up as words: those that may start or end inside one, and those
// in a script without spaces. See kernel/assembly/open-patterns.ts.
import { SPACE } from '../text/constants.js';
import {
  ENDS,
  GOES_ON,
  GRAM_BYTES,
  GRAM_TABLE_BITS,
  HASH_HIGH,
  KEY_BYTES,
  NEEDS_START_EDGE,
  OPENS_ANYWHERE,
  OPENS_AT_LENGTH,
  OPENS_BRIEFLY,
  OPENS_UNSPACED,
  OPENS_WORDS,
  SYMBOL_SPACE,
  TRIGRAM_BYTES,
  WHOLE_WORD,
} from './format.js';
import type { Spelling } from './letters.js';
import { MAY_BE_CUT, type PatternSet } from './pattern-set.js';
import { hashOf, Sieve } from './sieve.js';
import type { Shape, Tables } from './tables.js';

export interface OpenPatterns {
  shape: Pick<Shape, 'gramSpan' | 'opensAt' | 'openingShift' | 'trigramShift'>;
  sections: Pick<Tables['sections'], 'gramMarks' | 'openingSieve' | 'trigramMarks'>;
}

const SHORTEST_GRAM_SPAN = 6;
const LONGEST_GRAM_SPAN = 24;
const MARK_BYTES_PER_PATTERN = 128;

const endOf = (set: PatternSet, pattern: number): number =>
  Math.min(
    set.starts[pattern + 1],
    set.flags[pattern] & MAY_BE_CUT ? set.starts[pattern] + set.shortestCut(pattern) : Infinity,
  );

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
 * Calls `take` with each way in which a text can spell a pattern's first symbols, up to any white space, whose length
 * varies. Where they go on with a character that is complex, it is not their end.
 */
function spellOpenings(
  set: PatternSet,
  roots: readonly Spelling[],
  patterns: readonly number[],
  take: (opening: Uint8Array, length: number, isEnd: boolean) => void,
): void {
  const opening = new Uint8Array(KEY_BYTES * TRIGRAM_BYTES);

  function spell(first: number, end: number, length: number): void {
    const isEnd = first >= end || set.symbols[first] === SYMBOL_SPACE;
    let spelling: Spelling | undefined = isEnd ? undefined : roots[set.symbols[first]];
    if (spelling === undefined || spelling.letters.length === 0) take(opening, length, isEnd);
    for (let next = first + 1; spelling !== undefined; spelling = spelling.longer?.get(set.symbols[next++])) {
      for (const letter of spelling.letters) {
        for (let index = 0; index < letter.length; index++) opening[length + index] = letter.bytes >> (index * 8);
        spell(next, end, length + letter.length);
      }
    }
  }

  for (const pattern of patterns)
    spell(set.starts[pattern], Math.min(endOf(set, pattern), set.starts[pattern] + KEY_BYTES), 0);
}

const trigramAt = (bytes: Uint8Array, at: number): number => bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);

/** Each trigram is hashed with all before it. A byte has the marks of four hashes. */
function markTrigrams(marks: Uint8Array, shift: number, opening: Uint8Array, length: number, isEnd: boolean): void {
  for (let at = 0, hash = 0; at + TRIGRAM_BYTES <= length; at += TRIGRAM_BYTES) {
    hash = Math.imul(trigramAt(opening, at) + (hash >>> 8), HASH_HIGH);
    const mark = isEnd && at + TRIGRAM_BYTES * 2 > length ? ENDS : GOES_ON;
    marks[hash >>> shift] |= mark << ((hash >>> (shift - 3)) & 6);
  }
}

/** Which sorts of character a text could begin this spelling with. */
export function firstSorts({ letters, longer }: Spelling): number {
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
  const trigramShift = 32 - Math.min(Math.ceil(Math.log2(others.length * MARK_BYTES_PER_PATTERN + 2)), 25);
  const [sieve, trigramMarks] = [new Sieve(others.length), new Uint8Array(2 ** (32 - trigramShift))];
  let isUsable = true;
  spellOpenings(set, roots, others, (opening: Uint8Array, length: number, isEnd: boolean): void => {
    markTrigrams(trigramMarks, trigramShift, opening, length, isEnd);
    const isBrief = length < TRIGRAM_BYTES * 2;
    if (isBrief && !isEnd) return;
    isUsable &&= length >= TRIGRAM_BYTES;
    opensAt |= isBrief ? OPENS_BRIEFLY : OPENS_AT_LENGTH;
    const [first, second] = [trigramAt(opening, 0), isBrief ? 0 : trigramAt(opening, TRIGRAM_BYTES)];
    sieve.mark(hashOf(first | (second << 24), second >> 8));
  });
  if (!isUsable) return undefined;
  return {
    shape: { gramSpan, opensAt, openingShift: sieve.shift, trigramShift },
    sections: { gramMarks: markGrams(set, alphabet, sampled, gramSpan), openingSieve: sieve.bytes, trigramMarks },
  };
}
