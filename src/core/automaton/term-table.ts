// The tables behind kernel/assembly/term-table.ts. A trie takes over 100 bytes for a title, and this table under 20.

import { SPACE } from '../text/constants.js';
import {
  FIRST_WIDE,
  HASH_FOURTH,
  HASH_HIGH,
  HASH_LOW,
  HASH_SEED,
  HASH_TURN,
  PREFIX_STEP,
  TERM_SLOT_WORDS,
  WIDE_PREFIX_STEP,
} from './format.js';

const SLOTS_PER_TERM = 1.25;
const MOVED = -1;

function stir(hash: number, code: number, factor: number): number {
  const product = Math.imul(hash ^ code, factor);
  return (product << HASH_TURN) | (product >>> (32 - HASH_TURN));
}

/** Two of sixteen bits. */
const marksOf = (hash: number): number => (1 << (hash & 15)) | (1 << ((hash >> 4) & 15));

export class TermTable {
  readonly slots: Int32Array;
  readonly slotCount: number;
  /** A Bloom filter with one word for a lookup: its low half for whole terms, and its high half for their prefixes. */
  readonly marks: Int32Array;
  readonly markShift: number;
  /** The hashes of the term that was last looked up. */
  private second = 0;
  private third = 0;

  constructor(mostTerms: number) {
    this.slotCount = Math.ceil(mostTerms * SLOTS_PER_TERM) + 16;
    this.slots = new Int32Array(this.slotCount * TERM_SLOT_WORDS);
    this.markShift = 32 - Math.max(4, Math.floor(Math.log2(mostTerms + 1)));
    this.marks = new Int32Array(2 ** (32 - this.markShift));
  }

  /** The slot that holds this folded text, or the empty one that would. With `marksPrefixes` it is about to be added. */
  find(codes: Int32Array, length: number, marksPrefixes: boolean): number {
    const { slots, marks, markShift } = this;
    let first = HASH_SEED;
    let second = HASH_SEED;
    let third = HASH_SEED;
    for (let depth = 1; depth <= length; depth++) {
      const code = codes[depth - 1];
      first = stir(first, code, HASH_HIGH);
      second = stir(second, code, HASH_LOW);
      third = stir(third, code, HASH_FOURTH);
      if (!marksPrefixes || depth === length) continue;
      if (codes[depth] === SPACE || depth % PREFIX_STEP === 0 || (code >= FIRST_WIDE && depth % WIDE_PREFIX_STEP === 0))
        marks[Math.imul(second, HASH_HIGH) >>> markShift] |= marksOf(third) << 16;
    }
    this.second = second;
    this.third = third;
    let slot = ((Math.imul(first, HASH_LOW) >>> 0) % this.slotCount) * TERM_SLOT_WORDS;
    while (slots[slot + 2] !== 0 && (slots[slot] !== second || slots[slot + 1] !== third))
      slot = (slot + TERM_SLOT_WORDS) % slots.length;
    return slot;
  }

  isEmpty(slot: number): boolean {
    return this.slots[slot + 2] === 0;
  }

  /** Undefined if it is empty, or its term has been moved. */
  entryIn(slot: number): number | undefined {
    return this.slots[slot + 2] > 0 ? this.slots[slot + 2] - 1 : undefined;
  }

  /** Takes the slot that was last found. */
  put(slot: number, entry: number): void {
    const { slots, second, third } = this;
    slots[slot] = second;
    slots[slot + 1] = third;
    slots[slot + 2] = entry + 1;
    this.marks[Math.imul(second, HASH_HIGH) >>> this.markShift] |= marksOf(third);
  }

  /** The slot stays taken, so that those after it are still found. */
  remove(slot: number): void {
    this.slots[slot + 2] = MOVED;
  }
}
