import { HASH_HIGH, HASH_LOW } from '../format.js';
import { CONTRACTIONS_ROOT, LINK_WORDS, NODE_FLAG_BITS } from './format.js';

const FEWEST_BITS = 10;
const MOST_LOAD = 0.5;

/** Writes the table that format.ts describes. */
export class Links {
  slots: Int32Array = new Int32Array(LINK_WORDS << FEWEST_BITS);
  /** Takes a hash to a slot. */
  shift: number = 32 - FEWEST_BITS;
  /** The code points of all words. */
  readonly codes: Set<number> = new Set();
  private count = 0;
  private lastNode: number = CONTRACTIONS_ROOT;

  /** 0 if there is no such link. */
  get(first: number, second: number): number {
    return this.slots[this.placeOf(first, second) + 2];
  }

  set(first: number, second: number, value: number): void {
    const { slots } = this;
    const at = this.placeOf(first, second);
    if (slots[at] === 0) this.count++;
    slots[at] = first;
    slots[at + 1] = second;
    slots[at + 2] = value;
    if (this.count * LINK_WORDS > slots.length * MOST_LOAD) this.grow();
  }

  newNode(): number {
    return ++this.lastNode;
  }

  /** Returns the node at which the word ends, which gets the flag. */
  addWord(root: number, codes: Int32Array, length: number, flag: number): number {
    let node = root;
    for (let index = 0; index < length; index++) {
      const known = this.get(node, codes[index]);
      const link = (known || this.newNode() << NODE_FLAG_BITS) | (index === length - 1 ? flag : 0);
      if (link !== known) this.set(node, codes[index], link);
      if (known === 0) this.codes.add(codes[index]);
      node = link >> NODE_FLAG_BITS;
    }
    return node;
  }

  /** Of the link's slot, or of an empty one. */
  private placeOf(first: number, second: number): number {
    const { slots, shift } = this;
    let slot = Math.imul(Math.imul(first, HASH_HIGH) ^ second, HASH_LOW) >>> shift;
    for (; ; slot = (slot + 1) & (-1 >>> shift)) {
      const at = slot * LINK_WORDS;
      if (slots[at] === 0 || (slots[at] === first && slots[at + 1] === second)) return at;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    this.shift--;
    this.count = 0;
    for (let at = 0; at < old.length; at += LINK_WORDS) if (old[at] !== 0) this.set(old[at], old[at + 1], old[at + 2]);
  }
}
