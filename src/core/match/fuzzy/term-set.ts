// The fuzzy terms that allow one number of edits. Sorted, they form a trie: each range that shares a prefix is a node.
// A search goes down it with one row of the edit-distance table for each depth.
import { withRoom } from '../../text/growable.js';
import { SPACE_UNIT } from '../unit-names.js';
import { DeletionIndex } from './deletion-index.js';

export interface FuzzyTerm {
  /** One code unit for each unit's id. */
  readonly units: string;
  readonly entry: number;
}

/** Takes a term, the number of the text's units that it matches, and the distance. */
export type OnNear = (term: FuzzyTerm, length: number, distance: number) => void;

/** A row holds the cells within two of the diagonal, between two that are out of reach. */
const ROW = 7;
const CENTRE = 3;
const FAR = 9;

export const spacesIn = (units: string): number => units.split(String.fromCharCode(SPACE_UNIT)).length - 1;

export class TermSet {
  readonly edits: number;
  /** The fewest and the most units that a match may have. */
  readonly shortest: number;
  readonly longest: number;
  readonly mostSpaces: number;
  /** The units that the index reads. */
  readonly prefixLength: number;
  private readonly terms: readonly FuzzyTerm[];
  private readonly index: DeletionIndex;
  /** The first term with each prefix, and then the number of terms. */
  private readonly prefixStarts: number[] = [];
  private readonly rows: Uint8Array;
  private stack: Int32Array = new Int32Array(96);

  constructor(terms: FuzzyTerm[], edits: number) {
    this.edits = edits;
    this.prefixLength = edits === 1 ? 5 : 8;
    this.terms = terms.sort((left, right) =>
      left.units < right.units ? -1 : left.units > right.units ? 1 : left.entry - right.entry,
    );
    this.shortest = terms.reduce((least, { units }) => Math.min(least, units.length), Infinity) - edits;
    this.longest = terms.reduce((most, { units }) => Math.max(most, units.length), 0) + edits;
    this.mostSpaces = terms.reduce((most, { units }) => Math.max(most, spacesIn(units)), 0);
    const prefixes: number[] = [];
    terms.forEach(({ units }, index) => {
      if (index > 0 && units.startsWith(terms[index - 1].units.slice(0, this.prefixLength))) return;
      this.prefixStarts.push(index);
      for (let at = 0; at < this.prefixLength; at++) prefixes.push(units.charCodeAt(at));
    });
    this.prefixStarts.push(terms.length);
    this.index = new DeletionIndex(Int32Array.from(prefixes), this.prefixLength, edits);
    this.rows = new Uint8Array((this.longest + 1) * ROW).fill(FAR);
    for (let length = 0; length <= edits; length++) this.rows[CENTRE + length] = length;
  }

  /** Reports each term that is near some of the `length` units at `start`. */
  search(ids: Int32Array, start: number, length: number, onNear: OnNear): void {
    const { index, prefixStarts } = this;
    for (let found = index.lookUp(ids, start) - 1; found >= 0; found--)
      this.descend(prefixStarts[index.found[found]], prefixStarts[index.found[found] + 1], ids, start, length, onNear);
  }

  /** Whether all of these units could be the beginning of a match. */
  couldGoOn(ids: Int32Array, start: number, length: number): boolean {
    return length <= this.edits || this.descend(0, this.terms.length, ids, start, length, undefined);
  }

  /** Without `onNear`, it returns true as soon as a prefix is near all of the units. */
  private descend(
    first: number,
    last: number,
    ids: Int32Array,
    start: number,
    length: number,
    onNear: OnNear | undefined,
  ): boolean {
    const { terms, rows, edits } = this;
    let low = first;
    let high = last;
    let depth = 0;
    for (let pending = 0; ; ) {
      // The terms from `low` up to `high` share `depth` units, whose rows are filled in, and all are longer.
      const { units } = terms[low];
      const end = this.endOfBranch(low, high, depth);
      if (end < high) {
        this.stack = withRoom(this.stack, pending + 3);
        this.stack[pending++] = end;
        this.stack[pending++] = high;
        this.stack[pending++] = depth;
      }
      const isAlive = this.fillRow(units, ++depth, ids, start, length);
      const cells = depth * ROW + CENTRE - depth;
      if (isAlive && onNear === undefined && Math.abs(length - depth) <= edits && rows[cells + length] <= edits)
        return true;
      if (isAlive && units.length === depth) {
        for (let taken = depth - edits; taken <= Math.min(length, depth + edits); taken++)
          if (rows[cells + taken] <= edits) onNear?.(terms[low], taken, rows[cells + taken]);
        while (low < end && terms[low].units.length === depth) low++;
      }
      high = end;
      if (isAlive && low < high) continue;
      if (pending === 0) return false;
      depth = this.stack[--pending];
      high = this.stack[--pending];
      low = this.stack[--pending];
    }
  }

  /** The end of the terms that have the same unit at `depth` as the one at `low`. */
  private endOfBranch(low: number, high: number, depth: number): number {
    const { terms } = this;
    const unit = terms[low].units.charCodeAt(depth);
    let same = low;
    let other = high;
    for (let probe = high - 1; probe > same; probe = (same + other) >> 1) {
      if (terms[probe].units.charCodeAt(depth) === unit) same = probe;
      else other = probe;
    }
    return other;
  }

  /** Fills the row for the term's first `depth` units. Returns whether any cell is within the edits allowed. */
  private fillRow(units: string, depth: number, ids: Int32Array, start: number, length: number): boolean {
    const { rows, edits } = this;
    const unit = units.charCodeAt(depth - 1);
    const earlier = depth > 1 ? units.charCodeAt(depth - 2) : -1;
    let least = FAR;
    for (let taken = depth - edits, cell = depth * ROW + CENTRE - edits; taken <= depth + edits; taken++, cell++) {
      let distance = taken === 0 ? depth : FAR;
      if (taken > 0 && taken <= length) {
        const id = ids[start + taken - 1];
        distance = Math.min(
          rows[cell - ROW] + (id === unit ? 0 : 1),
          rows[cell - ROW + 1] + 1,
          rows[cell - 1] + 1,
          FAR,
        );
        if (id === earlier && taken > 1 && ids[start + taken - 2] === unit)
          distance = Math.min(distance, rows[cell - ROW * 2] + 1);
      }
      rows[cell] = distance;
      least = Math.min(least, distance);
    }
    return least <= edits;
  }
}
