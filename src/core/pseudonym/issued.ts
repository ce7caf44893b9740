// A slot has the first three words of an HMAC, whose first 48 bits are the pseudonym's digits, and a category's number.
const SLOT_WORDS = 4;
const CATEGORY = 3;
const FEWEST_SLOTS = 1 << 2;
/** Past this many it starts again, so that memory stays flat. */
const MOST_ISSUED = 200_000;
const MOST_LOAD = 0.8;

/** The pseudonyms given lately, to notice when two names get the same one. */
export class IssuedPseudonyms {
  private slots: Int32Array = new Int32Array(FEWEST_SLOTS * SLOT_WORDS);
  private count = 0;

  /** Returns false if another HMAC has given the same pseudonym. No category has the number 0. */
  add(digest: Int32Array, category: number): boolean {
    const { slots } = this;
    const at = this.placeOf(digest[0], digest[1], category);
    if (slots[at + CATEGORY] !== 0) return slots[at + 1] === digest[1] && slots[at + 2] === digest[2];
    for (let word = 0; word < CATEGORY; word++) slots[at + word] = digest[word];
    slots[at + CATEGORY] = category;
    if (++this.count === MOST_ISSUED) {
      slots.fill(0);
      this.count = 0;
    } else if (this.count * SLOT_WORDS > slots.length * MOST_LOAD) this.grow();
    return true;
  }

  /** Of the pseudonym's slot, or of an empty one. */
  private placeOf(first: number, second: number, category: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let at = Math.imul(first, SLOT_WORDS) & mask;
    for (; slots[at + CATEGORY] !== 0; at = (at + SLOT_WORDS) & mask)
      if (slots[at] === first && slots[at + 1] >> 16 === second >> 16 && slots[at + CATEGORY] === category) break;
    return at;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 4);
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from + CATEGORY] === 0) continue;
      const to = this.placeOf(old[from], old[from + 1], old[from + CATEGORY]);
      for (let word = 0; word < SLOT_WORDS; word++) this.slots[to + word] = old[from + word];
    }
  }
}
