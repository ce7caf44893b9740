// Counts candidates in bounded memory.
import { hashOf } from './hashed-words.js';

export interface Place {
  readonly file: string;
  /** It is 0 in a file's name, and in a binary file. */
  readonly line: number;
}

/** Some whole lines of what would remain. */
export interface Passage {
  readonly text: string;
  placeOf(index: number): Place;
}

export interface Candidate {
  readonly term: string;
  readonly place: Place;
  count: number;
  /** The sum of what its sightings say for it. */
  evidence: number;
}

const MOST_CANDIDATES = 50_000;
/** The table is at most half full. */
const SLOT_BITS: number = Math.ceil(Math.log2(MOST_CANDIDATES * 2));
export const LONGEST_CANDIDATE = 254;

/** A slice would keep its whole passage in memory. */
export const detached = (text: string): string => Buffer.from(text).toString();

const bestFirst = (left: Candidate, right: Candidate): number =>
  right.evidence - left.evidence || right.count - left.count;

/** When it is full it forgets its weaker half, so from then on a count is a lower bound. */
export class Candidates {
  hasForgotten = false;
  private list: Candidate[] = [];
  /** A hash, and a place in the list plus one, in each slot. A Map is slow with keys that are new strings. */
  private readonly slots: Int32Array = new Int32Array(2 << SLOT_BITS);

  add(term: string, passage: Passage, index: number, evidence = 1): void {
    if (term.length > LONGEST_CANDIDATE) return;
    const hash = hashOf(term);
    const number = this.slots[this.slotOf(term, hash) + 1];
    if (number !== 0) {
      const known = this.list[number - 1];
      known.count++;
      known.evidence += evidence;
      return;
    }
    if (this.list.length === MOST_CANDIDATES) this.forget();
    this.insert({ term: detached(term), place: passage.placeOf(index), count: 1, evidence }, hash);
  }

  all(): Candidate[] {
    return [...this.list];
  }

  private slotOf(term: string, hash: number): number {
    const { slots, list } = this;
    let slot = (hash >>> (32 - SLOT_BITS)) * 2;
    while (slots[slot + 1] !== 0 && (slots[slot] !== hash || list[slots[slot + 1] - 1].term !== term))
      slot = (slot + 2) & (slots.length - 1);
    return slot;
  }

  private insert(candidate: Candidate, hash: number): void {
    const slot = this.slotOf(candidate.term, hash);
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.list.push(candidate);
  }

  private forget(): void {
    const kept = this.list.sort(bestFirst).slice(0, MOST_CANDIDATES / 2);
    this.list = [];
    this.slots.fill(0);
    for (const each of kept) this.insert(each, hashOf(each.term));
    this.hasForgotten = true;
  }
}

/** Joins those whose terms differ only in case, as a dictionary would, and sorts them. */
export function merged(candidates: Iterable<Candidate>): Candidate[] {
  const byKey = new Map<string, Candidate>();
  for (const each of candidates) {
    const known = byKey.get(each.term.toLowerCase());
    if (known === undefined) byKey.set(each.term.toLowerCase(), { ...each });
    else {
      known.count += each.count;
      known.evidence += each.evidence;
    }
  }
  return [...byKey.values()].sort(bestFirst);
}
