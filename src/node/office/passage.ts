// Joins the texts of many nodes into one, so that a term is found however it is split, and shares each mask out again.
import { firstAfter } from '../../core/document/piece.js';
import type { Finding } from '../files/context.js';
import type { Search } from './search.js';

/** The marks of a piece. They decide in which readings it is. */
export const [INSERTED, DELETED] = [1, 2];
/** A space that stands for what may or may not end a word, such as the mark of a footnote. */
export const SEAM = 4;
/** What stands for a space in a name, as `_` does. */
export const JOINER = 8;
/** A space after each deletion. */
export const DELETION_END = 16;

/** No match crosses it. */
export const BARRIER = '\0\n';

interface Reading {
  /** It differs from the first only if some piece has one of these marks. */
  readonly needs: number;
  has(marks: number): boolean;
}

const without = (needs: number, left: number): Reading => ({ needs, has: (marks) => (marks & left) === 0 });
const READINGS: readonly Reading[] = [
  // With the changes accepted, rejected, and all shown.
  without(0, DELETED | SEAM | DELETION_END),
  without(INSERTED | DELETED, INSERTED | SEAM | DELETION_END),
  without(DELETED, SEAM | DELETION_END),
  without(SEAM, DELETED | JOINER | DELETION_END),
  // What was inserted and then deleted may be a word in no other reading.
  { needs: DELETED, has: (marks) => (marks & (DELETED | DELETION_END)) !== 0 && (marks & SEAM) === 0 },
];

export interface Change {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A text that masks can be written into. */
export class Slot {
  readonly text: string;
  /** In the order in which they were found. */
  changes: Change[] | undefined;
  /** Makes a mask legal here. */
  fit: ((mask: string) => string) | undefined;
  private changed: Uint8Array | undefined;

  constructor(text: string) {
    this.text = text;
  }

  get masked(): string {
    let [masked, at] = ['', 0];
    for (const { start, end, text } of this.inOrder()) {
      masked += this.text.slice(at, start) + text;
      at = end;
    }
    return masked + this.text.slice(at);
  }

  inOrder(): readonly Change[] {
    return this.changes?.sort((a, b) => a.start - b.start) ?? [];
  }

  change(start: number, end: number, text: string): void {
    this.changes ??= [];
    this.changes.push({ start, end, text });
    this.changed ??= new Uint8Array(this.text.length);
    this.changed.fill(1, start, end);
  }

  /** The stretches of a range that no change has taken. */
  unchanged(start: number, end: number): [start: number, end: number][] {
    const { changed } = this;
    if (changed === undefined) return [[start, end]];
    const free: [number, number][] = [];
    for (let at = start; at < end; at++) {
      if (changed[at] === 1) continue;
      const last = free.at(-1);
      if (last?.[1] === at) last[1]++;
      else free.push([at, at + 1]);
    }
    return free;
  }
}

export interface Piece {
  readonly text: string;
  /** None if the text only stands for something, such as a tab or the end of a paragraph. */
  readonly slot: Slot | undefined;
  /** Where the text begins in the slot's. */
  readonly from: number;
  readonly marks: number;
}

export const pieceOf = (slot: Slot, marks = 0, from = 0, to: number = slot.text.length): Piece => ({
  text: slot.text.slice(from, to),
  slot,
  from,
  marks,
});

export const gap = (text: string, marks = 0): Piece => ({ text, slot: undefined, from: 0, marks });

/** Pieces as one text. */
class Joined {
  readonly text: string;
  /** The index of each piece in the whole passage, and where it ends in the text. */
  readonly indexes: number[] = [];
  readonly ends: number[] = [];

  constructor(pieces: readonly Piece[], reading?: Reading) {
    let text = '';
    for (let index = 0; index < pieces.length; index++) {
      if (reading?.has(pieces[index].marks) === false) continue;
      text += pieces[index].text;
      this.indexes.push(index);
      this.ends.push(text.length);
    }
    this.text = text;
  }

  /** Each piece that a range touches, with the range in that piece. */
  spread(start: number, end: number): [index: number, start: number, end: number][] {
    const { ends, indexes } = this;
    const spread: [number, number, number][] = [];
    for (let at = firstAfter(ends, (each) => each, start); at < ends.length; at++) {
      const origin = at === 0 ? 0 : ends[at - 1];
      if (origin >= end) break;
      spread.push([indexes[at], Math.max(start, origin) - origin, Math.min(end, ends[at]) - origin]);
    }
    return spread;
  }
}

/**
 * A fill is shared out, so each run keeps its length. Any other mask goes whole into the first run. Returns false if
 * other readings have masked all of it.
 */
function write(
  search: Search,
  pieces: readonly Piece[],
  spread: ReturnType<Joined['spread']>,
  mask: string,
  isFill: boolean,
): boolean {
  const shares = isFill && spread.length > 1 ? Array.from(mask) : undefined;
  let whole = spread.length > 1 ? mask.replace(/[\r\n]+$/, '') : mask;
  let [isNew, shared] = [false, 0];
  for (const [place, [index, start, end]] of spread.entries()) {
    const { slot, from, text } = pieces[index];
    const length = place === spread.length - 1 ? mask.length : Array.from(text.slice(start, end)).length;
    const share = shares?.slice(shared, shared + length).join('');
    shared += length;
    for (const [first, last] of slot?.unchanged(from + start, from + end) ?? []) {
      const isWhole = last - first === end - start;
      const plain = isFill && !isWhole ? search.fillOf(last - first) : (share ?? whole);
      const fitted = plain === '' ? '' : (slot?.fit?.(plain) ?? plain);
      slot?.change(first, last, search.noteMask(fitted));
      [whole, isNew] = ['', true];
    }
  }
  return isNew;
}

/**
 * Masks the matches that begin in the first `count` pieces. The others are only their context, and must come again.
 * With `isQuiet`, the matches are neither counted nor shown.
 */
export function maskPieces(search: Search, pieces: readonly Piece[], count = pieces.length, isQuiet = false): boolean {
  const marks = pieces.reduce((all, piece) => all | piece.marks, 0);
  const all = search.isShown ? new Joined(pieces) : undefined;
  const findings: Finding[] = [];
  let hasMatch = false;
  for (const reading of READINGS) {
    if (reading.needs !== 0 && (reading.needs & marks) === 0) continue;
    const joined = new Joined(pieces, reading);
    let isFill = true;
    for (const { start, end, text, entry } of search.edits(joined.text)) {
      // The further edits of a match have no entry.
      if (entry >= 0) isFill = search.isFill(entry);
      const spread = joined.spread(start, end);
      if (spread.length === 0 || spread[0][0] >= count || !write(search, pieces, spread, text, isFill)) continue;
      hasMatch = true;
      if (isQuiet) continue;
      search.count(entry);
      if (all === undefined) continue;
      const [first, last] = [spread[0], spread[spread.length - 1]];
      const originOf = (index: number): number => all.ends[index] - pieces[index].text.length;
      findings.push({ start: originOf(first[0]) + first[1], end: originOf(last[0]) + last[2], text, entry });
    }
  }
  if (all !== undefined && count > 0 && !isQuiet)
    search.show(
      all.text.slice(0, all.ends[count - 1]),
      findings.sort((a, b) => a.start - b.start),
    );
  return hasMatch;
}
