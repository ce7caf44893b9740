// Words that are remembered by their hashes, in tables of a fixed size.

export const EMPTY_HASH: number = 0x811c9dc5 | 0;
/** A step of FNV-1a. */
export const hashWith = (hash: number, code: number): number => Math.imul(hash ^ code, 0x01000193);

export function hashOf(word: string): number {
  let hash = EMPTY_HASH;
  for (let at = 0; at < word.length; at++) hash = hashWith(hash, word.charCodeAt(at));
  return hash;
}

const SLOT_BITS = 20;
const MOST_WORDS: number = 2 ** SLOT_BITS / 2;

/** Once it is full it takes no new word, which can only add to the suggestions. */
export class WordCounts {
  /** A hash and its count in each slot. */
  private readonly slots: Int32Array = new Int32Array(2 << SLOT_BITS);
  private size = 0;

  add(hash: number): void {
    const { slots } = this;
    const slot = this.slotOf(hash);
    if (slots[slot + 1] === 0) {
      if (this.size === MOST_WORDS) return;
      this.size++;
      slots[slot] = hash;
    }
    if (slots[slot + 1] < 2 ** 30) slots[slot + 1]++;
  }

  countOf(word: string): number {
    return this.slots[this.slotOf(hashOf(word)) + 1];
  }

  private slotOf(hash: number): number {
    const { slots } = this;
    let slot = (hash >>> (32 - SLOT_BITS)) * 2;
    while (slots[slot + 1] !== 0 && slots[slot] !== hash) slot = (slot + 2) & (slots.length - 1);
    return slot;
  }
}

const FILTER_BITS = 27;
const SPREADERS: readonly number[] = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35];
const bitOf = (hash: number, spreader: number): number => Math.imul(hash, spreader) >>> (32 - FILTER_BITS);

/** A Bloom filter. However full it is, it never denies a word that it was given. */
export class WordFilter {
  private readonly bits: Uint8Array = new Uint8Array(2 ** FILTER_BITS / 8);

  add(word: string): void {
    const hash = hashOf(word);
    for (const spreader of SPREADERS) {
      const bit = bitOf(hash, spreader);
      this.bits[bit >>> 3] |= 1 << (bit & 7);
    }
  }

  has(word: string): boolean {
    const hash = hashOf(word);
    return SPREADERS.map((each) => bitOf(hash, each)).every((bit) => (this.bits[bit >>> 3] >> (bit & 7)) & 1);
  }
}
