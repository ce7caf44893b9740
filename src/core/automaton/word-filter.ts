// The tables behind kernel/assembly/filter.ts.
import { NO_BYTES } from '../text/byte-queue.js';
import { asciiKind, type Folding } from '../text/character.js';
import { KIND_OTHER, SPACE } from '../text/constants.js';
import {
  GRAM_BYTES,
  GRAM_TABLE_BITS,
  HASH_FOURTH,
  HASH_HIGH,
  HASH_LOW,
  HASH_THIRD,
  MARK_BYTE_SHIFT,
  NODE_FIRST_CHILD,
  NODE_WORDS,
  SLOT_WORDS,
  WHOLE_WORD,
} from './format.js';
import { withRoom } from './growable.js';
import { homeScriptOf, NO_HOME } from './home-script.js';
import type { PatternSet } from './pattern-set.js';
import { bytesOf, type Shape, type Tables } from './tables.js';
import type { Trie } from './trie.js';
import { listKeys } from './word-keys.js';

export interface WordFilter {
  shape: Pick<Shape, 'markMask' | 'slotCount' | 'gramSpan' | 'homeLead' | 'startsWithPunctuation' | 'marksWholeKeys'>;
  sections: Pick<Tables['sections'], 'keyMarks' | 'slots' | 'gramMarks' | 'homeCodes'>;
}

export const NO_WORD_FILTER: WordFilter = {
  shape: { markMask: 0, slotCount: 0, gramSpan: 0, homeLead: 0, startsWithPunctuation: 0, marksWholeKeys: 0 },
  sections: { keyMarks: NO_BYTES, slots: NO_BYTES, gramMarks: NO_BYTES, homeCodes: NO_BYTES },
};

const SHORTEST_GRAM_SPAN = 6;
const LONGEST_GRAM_SPAN = 24;
const SLOTS_PER_KEY = 1.8;
const MANY_KEYS = 20_000;

/** The top half of the 64-bit product that the kernel hashes by. */
function hashOf(low: number, high: number): number {
  const unsigned = low >>> 0;
  const carried = Math.floor(((unsigned & 0xffff) * HASH_LOW) / 0x10000);
  const carry = Math.floor(((unsigned >>> 16) * HASH_LOW + carried) / 0x10000);
  return (carry + Math.imul(low, HASH_HIGH) + Math.imul(high, HASH_LOW)) >>> 0;
}

function markKeys(keys: Int32Array, areWhole: boolean): Uint8Array {
  // A few hundred bits for each key while that fits the nearest cache, and then as few as are of use.
  const countBits = Math.ceil(Math.log2(keys.length / SLOT_WORDS + 1));
  const marks = new Uint8Array(1 << Math.min(Math.max(Math.min(countBits + 5, 14), countBits + 1), 23));
  for (let key = 0; key < keys.length; key += SLOT_WORDS) {
    const hash = areWhole
      ? hashOf(keys[key] ^ (keys[key + 2] << 1), keys[key + 1] ^ (keys[key + 3] << 1))
      : hashOf(keys[key], keys[key + 1] & 0xffffff);
    marks[(hash >>> (MARK_BYTE_SHIFT - 32)) & (marks.length - 1)] |= 1 << (hash >>> 29);
  }
  return marks;
}

/** Probing never wraps round: the table runs on past `slotCount`, and ends in an empty slot. */
function placeKeys(keys: Int32Array, slotCount: number): Int32Array {
  let slots = new Int32Array((slotCount + 64) * SLOT_WORDS);
  for (let key = 0; key < keys.length; key += SLOT_WORDS) {
    const hash =
      Math.imul(keys[key], HASH_HIGH) +
      Math.imul(keys[key + 1], HASH_LOW) +
      Math.imul(keys[key + 2], HASH_THIRD) +
      Math.imul(keys[key + 3], HASH_FOURTH);
    // The product is taken in halves, as a double cannot hold all of it.
    const carried = Math.floor(((hash & 0xffff) * slotCount) / 0x10000);
    let slot = Math.floor(((hash >>> 16) * slotCount + carried) / 0x10000) * SLOT_WORDS;
    while (slots[slot] !== 0) slot += SLOT_WORDS;
    slots = withRoom(slots, slot + SLOT_WORDS * 2);
    for (let word = 0; word < SLOT_WORDS; word++) slots[slot + word] = keys[key + word];
  }
  return slots;
}

/** The patterns that do not end at a word edge, and the number of plain ASCII symbols that all of them begin with. */
function listOpenPatterns(set: PatternSet, alphabet: Int32Array): { open: number[]; span: number } {
  const open: number[] = [];
  let span = LONGEST_GRAM_SPAN;
  for (let pattern = 0; pattern < set.count && span >= SHORTEST_GRAM_SPAN; pattern++) {
    if ((set.flags[pattern] & WHOLE_WORD) === WHOLE_WORD) continue;
    open.push(pattern);
    const start = set.starts[pattern];
    const length = set.starts[pattern + 1] - start;
    const isPlain = (at: number): boolean => alphabet[set.symbols[at]] > SPACE && alphabet[set.symbols[at]] < 0x80;
    let plain = 0;
    while (plain < Math.min(span, length) && isPlain(start + plain)) plain++;
    span = plain;
  }
  return { open, span: open.length === 0 ? 0 : span };
}

function markGrams(set: PatternSet, alphabet: Int32Array, open: number[], span: number): Uint8Array {
  const marks = new Uint8Array(span === 0 ? 0 : 1 << (GRAM_TABLE_BITS - 3));
  for (const pattern of open) {
    for (let index = 0, gram = 0; index < span; index++) {
      gram = (gram >>> 8) | (alphabet[set.symbols[set.starts[pattern] + index]] << 24);
      const mark = Math.imul(gram, HASH_HIGH) >>> (32 - GRAM_TABLE_BITS);
      if (index >= GRAM_BYTES - 1) marks[mark >> 3] |= 1 << (mark & 7);
    }
  }
  return marks;
}

export function buildWordFilter(trie: Trie, set: PatternSet, alphabet: Int32Array, folding: Folding): WordFilter {
  const firstCodes = [...trie.labels.subarray(1, trie.nodes[NODE_WORDS + NODE_FIRST_CHILD])].map(
    (label) => alphabet[label],
  );
  const { open, span } = listOpenPatterns(set, alphabet);
  if ((open.length > 0 && span < SHORTEST_GRAM_SPAN) || firstCodes.some((code) => code < SPACE)) return NO_WORD_FILTER;

  // Samples are read as ASCII, which the codes of home letters are not.
  const home = span === 0 ? homeScriptOf(set, alphabet, folding) : NO_HOME;
  const keys = listKeys(trie, alphabet, home, span > 0);
  // Seven bytes are quicker to hash, but say too little when they are three letters, or one of very many keys.
  const areWhole = home !== NO_HOME || keys.length > MANY_KEYS * SLOT_WORDS;
  const keyMarks = markKeys(keys, areWhole);
  const slotCount = Math.ceil((keys.length / SLOT_WORDS) * SLOTS_PER_KEY) + 1024;
  const startsWithPunctuation = Number(firstCodes.some((code) => code < 0x80 && asciiKind(code) === KIND_OTHER));
  return {
    shape: {
      markMask: keyMarks.length - 1,
      slotCount,
      gramSpan: span,
      homeLead: home.lead,
      startsWithPunctuation,
      marksWholeKeys: Number(areWhole),
    },
    sections: {
      keyMarks,
      slots: bytesOf(placeKeys(keys, slotCount)),
      gramMarks: markGrams(set, alphabet, open, span),
      homeCodes: home.codes,
    },
  };
}
