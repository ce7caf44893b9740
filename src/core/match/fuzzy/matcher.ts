// Whole words that are within an edit or two of a term.

import type { Kernel } from '../../kernel/kernel.js';
import { RANK_DISTANCE_SHIFT } from '../../kernel/layout.js';
import { ESC, KIND_OTHER, SPACE } from '../../text/constants.js';
import { BARRIER, SPACE_UNIT, type UnitNames } from '../unit-names.js';
import { AFTER_EDGE, KIND_MASK, MAY_START, Units } from '../units.js';
import { characterAt, type Matcher, type Window } from '../window.js';
import { NearFilter } from './near-filter.js';
import { type FuzzyTerm, type OnNear, spacesIn, TermSet } from './term-set.js';

const [SHORTEST_WITH_ONE_EDIT, SHORTEST_WITH_TWO_EDITS] = [5, 9];

/** Candidates this close, in bytes, are read as one stretch. */
const CLOSE = 16;

/** A match between two addresses. */
interface Near {
  readonly term: FuzzyTerm;
  readonly start: number;
  readonly end: number;
  readonly distance: number;
}

export class FuzzyMatcher implements Matcher {
  private readonly units: Units;
  private readonly filter: NearFilter;
  private readonly sets: TermSet[];
  private readonly longest: number;
  /** Whether some term begins with each unit. */
  private readonly opensTerm: Uint8Array = new Uint8Array(0x10000);
  private readonly nears: Near[] = [];
  private start = 0;

  /** Takes the text and the entry of each term. */
  constructor(terms: readonly [string, number][], names: UnitNames, lineBuffered: boolean, kernel: Kernel) {
    this.filter = new NearFilter(kernel, terms.length);
    const byEdits: FuzzyTerm[][] = [[], [], []];
    for (const [text, entry] of terms) {
      const ids = names.learn(text);
      const edits = ids.length < SHORTEST_WITH_ONE_EDIT ? 0 : ids.length < SHORTEST_WITH_TWO_EDITS ? 1 : 2;
      byEdits[edits].push({ units: ids.map((id) => String.fromCharCode(id)).join(''), entry });
      this.opensTerm[ids[0]] = 1;
      if (edits > 0) this.filter.add(names.split(text), edits);
    }
    this.sets = [1, 2].filter((edits) => byEdits[edits].length > 0).map((edits) => new TermSet(byEdits[edits], edits));
    this.longest = Math.max(...this.sets.map(({ longest }) => longest));
    this.units = new Units(names, lineBuffered);
  }

  scan(window: Window): void {
    const { nears } = this;
    const { bytes, calls, from } = window;
    if (this.sets.length === 0) return;
    nears.length = 0;
    const candidates = this.filter.candidates(window);
    for (let index = 0; index < candidates.length; index++) {
      const first = candidates[index];
      let last = first;
      for (; ; last = Math.max(last, candidates[++index])) {
        // A word may start right after a colour code.
        if (bytes[last] === ESC) last = calls.csiEnd(last) || last;
        if (index + 1 === candidates.length || candidates[index + 1] > last + CLOSE) break;
      }
      this.searchStretch(window, Math.max(from, characterAt(window, first)), last);
    }
    nears.sort((left, right) => left.start - right.start);
    nears.forEach(({ term, start, end, distance }, index) => {
      // The automaton has found the exact ones, and knows which of two spellings they are.
      if (distance > 0 && !this.holdsCloser(index))
        calls.addHit(start, end, term.entry | (distance << RANK_DISTANCE_SHIFT));
    });
  }

  /** Tries each start from `first` to `last`, both addresses. */
  private searchStretch(window: Window, first: number, last: number): void {
    const { units } = this;
    const { bytes } = window;
    let end = last;
    while (end - last < this.longest && bytes[end] > SPACE) end++;
    // Without phrases, nothing past the next space matters.
    if (bytes[end] === SPACE && end > last && !this.filter.hasPhrases) units.read(window, first, end);
    else units.read(window, first, last + 1, this.longest);
    if (units.isOpen && units.readTo <= last) window.calls.holdFrom(units.readTo);
    for (const set of this.sets) {
      const held = this.searchSet(set, last);
      if (held !== Infinity) window.calls.holdFrom(held);
    }
  }

  /** Returns the address of the first start that more text could make a match of. */
  private searchSet(set: TermSet, last: number): number {
    const { ids, traits, starts, count, isOpen } = this.units;
    const { shortest, longest, mostSpaces } = set;
    let held = Infinity;
    for (let start = 0; start < count && starts[start] <= last; start++) {
      const trait = traits[start];
      if ((trait & MAY_START) === 0 || ((trait & KIND_MASK) === KIND_OTHER && this.opensTerm[ids[start]] === 0))
        continue;
      // A match has no more words than its term, so most starts are too near a space to need a lookup.
      const stop = start + longest;
      let end = start;
      for (let spaces = 0; end < stop && ids[end] !== BARRIER; end++)
        if (ids[end] === SPACE_UNIT && ++spaces > mostSpaces) break;
      if (end === count && isOpen && held === Infinity && set.couldGoOn(ids, start, end - start)) held = starts[start];
      this.start = start;
      if (end - start >= shortest) set.search(ids, start, end - start, this.onNear);
    }
    return held;
  }

  /** A match begins and ends with a letter or digit, or as its term does, so that it takes in no punctuation. */
  private readonly onNear: OnNear = (term: FuzzyTerm, length: number, distance: number): void => {
    const { ids, traits, starts, ends } = this.units;
    const { start } = this;
    const end = start + length;
    const suits = (unit: number, index: number): boolean =>
      (traits[unit] & KIND_MASK) !== KIND_OTHER || ids[unit] === term.units.charCodeAt(index);
    if ((traits[end] & AFTER_EDGE) === 0 || !suits(start, 0) || !suits(end - 1, term.units.length - 1)) return;
    let spaces = 0;
    for (let unit = start; unit < end; unit++) if (ids[unit] === SPACE_UNIT) spaces++;
    if (spaces === 0 || spaces <= spacesIn(term.units))
      this.nears.push({ term, start: starts[start], end: ends[end - 1], distance });
  };

  /** `1Washington` is one edit from the term, but the term itself is inside it, and that is the match. */
  private holdsCloser(index: number): boolean {
    const { nears } = this;
    const outer = nears[index];
    let other = index;
    while (other > 0 && nears[other - 1].start === outer.start) other--;
    for (; other < nears.length && nears[other].start < outer.end; other++) {
      const { term, end, distance } = nears[other];
      if (term === outer.term && end <= outer.end && distance < outer.distance) return true;
    }
    return false;
  }
}
