// The tables behind kernel/assembly/filter.ts.
import { NO_BYTES } from '../text/byte-queue.js';
import { asciiKind } from '../text/character.js';
import { KIND_OTHER, SPACE } from '../text/constants.js';
import type { Folder } from '../text/folder.js';
import {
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
import { listSpellings } from './letters.js';
import { markOpenPatterns, type OpenPatterns } from './open-patterns.js';
import type { PatternSet } from './pattern-set.js';
import { bytesOf, type Shape, type Tables } from './tables.js';
import type { Trie } from './trie.js';
import { listKeys } from './word-keys.js';

export interface Filter {
  shape: OpenPatterns['shape'] &
    Pick<Shape, 'hasFilter' | 'markMask' | 'slotCount' | 'startsWithPunctuation' | 'marksWholeKeys'>;
  sections: OpenPatterns['sections'] & Pick<Tables['sections'], 'keyMarks' | 'slots' | 'standIns'>;
}

export const NO_FILTER: Filter = {
  shape: {
    hasFilter: 0,
    markMask: 0,
    slotCount: 0,
    gramSpan: 0,
    opensAt: 0,
    trigramShift: 0,
    startsWithPunctuation: 0,
    marksWholeKeys: 0,
  },
  sections: { keyMarks: NO_BYTES, slots: NO_BYTES, gramMarks: NO_BYTES, trigramRows: NO_BYTES, standIns: NO_BYTES },
};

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

export function buildFilter(trie: Trie, set: PatternSet, alphabet: Int32Array, folder: Folder): Filter {
  const firstCodes = [...trie.labels.subarray(1, trie.nodes[NODE_WORDS + NODE_FIRST_CHILD])].map(
    (label) => alphabet[label],
  );
  const { roots, standIns } = listSpellings(set, alphabet, folder);
  const open = markOpenPatterns(set, alphabet, roots);
  if (open === undefined || firstCodes.some((code) => code < SPACE)) return NO_FILTER;

  const areAllWords = set.flags.subarray(0, set.count).every((flags) => (flags & WHOLE_WORD) === WHOLE_WORD);
  const keys = listKeys(trie, roots, areAllWords);
  const keyCount = keys.length / SLOT_WORDS;
  // Seven bytes are quicker to hash, but say too little when they are three letters, or one of very many keys.
  const wideCount = firstCodes.filter((code) => code >= 0x80).length;
  const areWhole = wideCount * 2 > firstCodes.length || keyCount > MANY_KEYS;
  const keyMarks = markKeys(keys, areWhole);
  const slotCount = keyCount === 0 ? 0 : Math.ceil(keyCount * SLOTS_PER_KEY) + 1024;
  return {
    shape: {
      ...open.shape,
      hasFilter: 1,
      markMask: keyMarks.length - 1,
      slotCount,
      startsWithPunctuation: Number(firstCodes.some((code) => code < 0x80 && asciiKind(code) === KIND_OTHER)),
      marksWholeKeys: Number(areWhole),
    },
    sections: { ...open.sections, keyMarks, slots: bytesOf(placeKeys(keys, slotCount)), standIns: bytesOf(standIns) },
  };
}
