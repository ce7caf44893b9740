// Globs. The automaton finds a literal piece of each (its anchor), and near those places a trie of all the globs is
// followed through the text, in every state that it can be in at once.
import { anchorOf } from '../automaton/glob-anchor.js';
import { entryError, type ValidEntry } from '../dictionary/entry.js';
import { RESULT_HORIZON } from '../kernel/layout.js';
import { asciiKind } from '../text/character.js';
import { KIND_OTHER, LONGEST_RUN, SPACE } from '../text/constants.js';
import { BARRIER, SPACE_UNIT, type UnitNames } from './unit-names.js';
import { AFTER_EDGE, IS_INNER, IS_UNSPACED, KIND_MASK, MAY_START, Units } from './units.js';
import { characterAt, type Matcher, type Window } from './window.js';

/** In bytes of text. */
export const LONGEST_GLOB_MATCH = LONGEST_RUN;
const LONGEST_GLOB = 250;
/** Most matches are over within this many bytes of their anchor. */
const FIRST_READING = 24;

// Wildcards are edges with these ids. The wide ones belong to globs in scripts without spaces, and match those too.
const [ONE, RUN, WIDE_ONE, WIDE_RUN] = [-1, -2, -3, -4];

interface State {
  readonly next: Map<number, State>;
  /** RUN or WIDE_RUN, if one leads here and so may repeat. */
  readonly repeats: number;
  hasWildcards: boolean;
  entry: number;
  /** The step in which it was last made active. */
  seen: number;
}

const newState = (repeats: number): State => ({ next: new Map(), repeats, hasWildcards: false, entry: -1, seen: 0 });

export class GlobMatcher implements Matcher {
  private readonly root: State = newState(0);
  private readonly names: UnitNames;
  private readonly units: Units;
  private isAnyUnanchored = false;
  private isAnyAnchorInside = false;
  private step = 0;
  private active: State[] = [];
  private activeCount = 0;
  private spare: State[] = [];

  constructor(names: UnitNames, lineBuffered: boolean) {
    this.names = names;
    this.units = new Units(names, lineBuffered);
  }

  add(entry: ValidEntry, index: number): void {
    if (entry.term.length > LONGEST_GLOB)
      throw entryError(entry, index, `a glob may have up to ${LONGEST_GLOB} characters; shorten it`);
    const { text, before } = anchorOf(entry.term);
    const [one, run] = this.names.hasUnspaced(entry.term) ? [WIDE_ONE, WIDE_RUN] : [ONE, RUN];
    const [question, star] = this.names.learn('?*');
    const ids = this.names.learn(entry.term.replace(/\*+/g, '*'));
    if (ids.length === 0) throw entryError(entry, index, 'the term has no visible character; remove the entry');
    let state = this.root;
    for (const id of ids.map((each) => (each === question ? one : each === star ? run : each))) {
      state.hasWildcards ||= id < 0;
      if (!state.next.has(id)) state.next.set(id, newState(id === run ? run : 0));
      state = state.next.get(id) as State;
    }
    if (state.entry < 0) state.entry = index;
    this.isAnyUnanchored ||= this.names.learn(text).length === 0;
    this.isAnyAnchorInside ||= before !== '';
  }

  scan(window: Window): void {
    const { bytes, from, limit, anchorStarts } = window;
    if (this.isAnyUnanchored) {
      this.tryStarts(window, from, limit);
      return;
    }
    // An anchor that is still arriving may belong to a glob that starts earlier in its word.
    const pending = Math.min(limit, window.words[RESULT_HORIZON]);
    let triedTo = from;
    const tryAround = (anchor: number): void => {
      if (anchor < triedTo) return;
      this.tryStarts(window, this.isAnyAnchorInside ? this.wordStart(window, anchor, triedTo) : anchor, anchor);
      triedTo = anchor + 1;
    };
    for (let index = 0; index < pending - from; index += 32) {
      for (let bits = window.words[(anchorStarts + (index >> 3)) >> 2]; bits !== 0; bits &= bits - 1) {
        const anchor = from + index + 31 - Math.clz32(bits & -bits);
        if (anchor < pending && bytes[anchor] !== 0) tryAround(anchor);
      }
    }
    if (!window.isLast && this.isAnyAnchorInside) tryAround(pending);
  }

  /** A place from which reading reaches every start in the anchor's run of letters and digits. */
  private wordStart(window: Window, anchor: number, floor: number): number {
    const { bytes, calls } = window;
    const stop = Math.max(floor, anchor - LONGEST_GLOB_MATCH);
    let at = anchor;
    for (; at > stop; at--) {
      const byte = bytes[at - 1];
      const endsRun = byte < 0x80 && asciiKind(byte) === KIND_OTHER && byte !== 0x1b;
      if (endsRun && (byte < SPACE || calls.csiAround(at - 1) === 0)) return at;
    }
    return Math.max(window.from, characterAt(window, at));
  }

  /** Tries each start from `first` to `last`, both addresses. */
  private tryStarts(window: Window, first: number, last: number): void {
    const { units } = this;
    for (const reading of [FIRST_READING, LONGEST_GLOB_MATCH + 1]) {
      units.read(window, first, last + reading);
      let isEnough = true;
      for (let start = 0; start < units.count && units.starts[start] <= last; start++) {
        if ((units.traits[start] & MAY_START) === 0 || units.ids[start] === SPACE_UNIT || !this.follow(window, start))
          continue;
        if (units.isOpen) window.calls.holdFrom(units.starts[start]);
        else isEnough &&= units.readTo >= window.limit;
      }
      if (units.isOpen && units.readTo <= last) window.calls.holdFrom(units.readTo);
      if (isEnough) return;
    }
  }

  /** Records the longest match from a unit. Returns whether one could go on past the units that were read. */
  private follow({ calls }: Window, start: number): boolean {
    const { ids, traits, starts, ends, count } = this.units;
    const stop = starts[start] + LONGEST_GLOB_MATCH;
    this.step++;
    this.activeCount = 0;
    this.activate(this.root);
    for (let at = start, next = start + 1; at < count; at = next++) {
      if (ids[at] === BARRIER || ends[at] > stop) return false;
      while (traits[next] & IS_INNER) next++;
      this.advance(at, next);
      if (this.activeCount === 0) return false;
      if ((traits[next] & AFTER_EDGE) === 0 || ids[at] === SPACE_UNIT) continue;
      for (let index = 0; index < this.activeCount; index++)
        if (this.active[index].entry >= 0) calls.addHit(starts[start], ends[at], this.active[index].entry);
    }
    return this.units.readTo <= stop;
  }

  /** Takes one character, which is the units from `at` up to `next`. */
  private advance(at: number, next: number): void {
    const { ids, traits } = this.units;
    const { active: before, activeCount } = this;
    const isSpaced = (traits[at] & KIND_MASK) !== KIND_OTHER;
    const isWide = isSpaced || (traits[at] & IS_UNSPACED) !== 0;
    this.active = this.spare;
    this.spare = before;
    this.activeCount = 0;
    this.step++;
    for (let index = 0; index < activeCount; index++) {
      const state = before[index];
      let literal: State | undefined = state;
      for (let unit = at; unit < next; unit++) literal = literal?.next.get(ids[unit]);
      this.activate(literal);
      if (state.repeats === RUN ? isSpaced : state.repeats === WIDE_RUN && isWide) this.activate(state);
      if (state.hasWildcards && isSpaced) this.activate(state.next.get(ONE));
      if (state.hasWildcards && isWide) this.activate(state.next.get(WIDE_ONE));
    }
  }

  private activate(state: State | undefined): void {
    if (state === undefined || state.seen === this.step) return;
    state.seen = this.step;
    this.active[this.activeCount++] = state;
    if (!state.hasWildcards) return;
    this.activate(state.next.get(RUN));
    this.activate(state.next.get(WIDE_RUN));
  }
}
