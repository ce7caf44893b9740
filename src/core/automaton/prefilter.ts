// The tables behind kernel/assembly/prefilter.ts.
import { concatenate, NO_BYTES } from '../text/byte-queue.js';
import { asciiKind } from '../text/character.js';
import { KIND_DIGIT, KIND_OTHER, SPACE } from '../text/constants.js';
import type { Folder } from '../text/folder.js';
import { withRoom } from '../text/growable.js';
import { NODE_FIRST_CHILD, NODE_WORDS, OPENS_WORDS, SLOT_WORDS, WHOLE_WORD } from './format.js';
import { listSpellings } from './letters.js';
import { firstSorts, markOpenPatterns, type OpenPatterns } from './open-patterns.js';
import type { PatternSet } from './pattern-set.js';
import { hashOf, hashOfKey, Sieve, topOfProduct } from './sieve.js';
import { bytesOf, type Shape, type Tables } from './tables.js';
import type { Trie } from './trie.js';
import { listKeys } from './word-keys.js';

export interface Prefilter {
  shape: OpenPatterns['shape'] &
    Pick<
      Shape,
      'hasFilter' | 'keyShift' | 'slotCount' | 'startsWithPunctuation' | 'startsWithDigit' | 'hasPackedSieve'
    >;
  sections: OpenPatterns['sections'] & Pick<Tables['sections'], 'keySieve' | 'slots' | 'standIns'>;
}

const NO_PREFILTER: Prefilter = {
  shape: {
    hasFilter: 0,
    keyShift: 0,
    slotCount: 0,
    gramSpan: 0,
    opensAt: 0,
    openingShift: 0,
    trigramShift: 0,
    startsWithPunctuation: 0,
    startsWithDigit: 0,
    hasPackedSieve: 0,
  },
  sections: {
    keySieve: NO_BYTES,
    slots: NO_BYTES,
    gramMarks: NO_BYTES,
    openingSieve: NO_BYTES,
    trigramMarks: NO_BYTES,
    standIns: NO_BYTES,
  },
};

const SLOTS_PER_KEY = 1.8;
const MANY_KEYS = 8000;

const wholeHashOf = (keys: Int32Array, key: number): number =>
  hashOf(keys[key] ^ (keys[key + 2] << 1), keys[key + 1] ^ (keys[key + 3] << 1));
const shortHashOf = (keys: Int32Array, key: number): number => hashOf(keys[key], keys[key + 1] & 0xffffff);

/** A sieve of short keys is followed by one of whole keys, for the words that pass it. */
const sievesOf = (keys: Int32Array, isPacked: boolean): Sieve[] =>
  (isPacked ? [wholeHashOf] : [shortHashOf, wholeHashOf]).map((hashAt): Sieve => {
    const sieve = new Sieve(keys.length / SLOT_WORDS, isPacked);
    for (let key = 0; key < keys.length; key += SLOT_WORDS) sieve.mark(hashAt(keys, key));
    return sieve;
  });

/** Probing never wraps round: the table runs on past `slotCount`, and ends in an empty slot. */
function placeKeys(keys: Int32Array, slotCount: number): Int32Array {
  let slots = new Int32Array((slotCount + 64) * SLOT_WORDS);
  for (let key = 0; key < keys.length; key += SLOT_WORDS) {
    let slot = topOfProduct(hashOfKey(keys, key), slotCount) * SLOT_WORDS;
    while (slots[slot] !== 0) slot += SLOT_WORDS;
    slots = withRoom(slots, slot + SLOT_WORDS * 2);
    for (let word = 0; word < SLOT_WORDS; word++) slots[slot + word] = keys[key + word];
  }
  return slots;
}

export function buildPrefilter(trie: Trie, set: PatternSet, alphabet: Int32Array, folder: Folder): Prefilter {
  const firstSymbols = [...trie.labels.subarray(1, trie.nodes[NODE_WORDS + NODE_FIRST_CHILD])];
  const firstCodes = firstSymbols.map((symbol) => alphabet[symbol]);
  const { roots, standIns } = listSpellings(set, alphabet, folder);
  const open = markOpenPatterns(set, alphabet, roots);
  if (open === undefined || firstCodes.some((code) => code < SPACE)) return NO_PREFILTER;

  const areAllWords = set.flags.subarray(0, set.count).every((flags) => (flags & WHOLE_WORD) === WHOLE_WORD);
  const keys = listKeys(trie, roots, areAllWords);
  const keyCount = keys.length / SLOT_WORDS;
  // Seven bytes are quicker to hash, but say too little among very many keys.
  const isPacked = keyCount > MANY_KEYS;
  const sieves = sievesOf(keys, isPacked);
  // A word that has a complex character has no key, but the kernel must still know where words start.
  const hasWords = firstSymbols.some((symbol) => firstSorts(roots[symbol]) & OPENS_WORDS);
  const slotCount = hasWords ? Math.ceil(keyCount * SLOTS_PER_KEY) + 1024 : 0;
  const startsWith = (kind: number): number =>
    Number(firstCodes.some((code) => code < 0x80 && asciiKind(code) === kind));
  return {
    shape: {
      ...open.shape,
      hasFilter: 1,
      keyShift: sieves[0].shift,
      slotCount,
      startsWithPunctuation: startsWith(KIND_OTHER),
      startsWithDigit: startsWith(KIND_DIGIT),
      hasPackedSieve: Number(isPacked),
    },
    sections: {
      ...open.sections,
      keySieve: concatenate(
        sieves.map(({ bytes }) => bytes),
        (length) => new Uint8Array(length),
      ),
      slots: bytesOf(placeKeys(keys, slotCount)),
      standIns: bytesOf(standIns),
    },
  };
}
