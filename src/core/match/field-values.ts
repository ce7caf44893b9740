import { decodeLeniently } from '../text/utf8.js';
import { type Fields, type Place, SPARED } from './fields/fields.js';
import type { Matcher, Window } from './window.js';
import { characterAt } from './window.js';

/** A longer value is masked in pieces, so that it need not be held whole. */
const PIECE = 256 * 1024;

interface FieldValue {
  readonly start: number;
  end: number;
  entry: number | undefined;
  /** With a place, the value is masked only if it is a match there. */
  place: Place | undefined;
}

/** Whether a label that comes after its slot speaks of a value that has this place within the slot. */
function reaches(said: Place, { entry, credential, isInnerValue }: Place): boolean {
  if (entry === SPARED) return false;
  if (said.credential !== undefined) return isInnerValue && (entry === undefined || credential !== undefined);
  return said.entry !== SPARED || isInnerValue || entry === undefined;
}

/** The values of the wanted fields in one stream. The reader of its format says where they are, in order. */
export class FieldValues implements Matcher {
  /** In bytes, with room for any case, composition and padding. A text that fills it is no field's name. */
  readonly longestName: number = 0;
  readonly fields: Fields;
  private readonly values: FieldValue[] = [];
  /** Set when several searches read the values: the offset that all of them have passed. */
  private passed: (() => number) | undefined;

  constructor(fields: Fields) {
    this.fields = fields;
    this.longestName = fields.longestName;
  }

  clear(): void {
    this.values.length = 0;
  }

  /** Begins a value that is masked whatever it holds, or one that is SPARED. */
  open(start: number, entry: number): void {
    this.values.push({ start, end: Infinity, entry, place: undefined });
  }

  /** Begins a value whose place and text decide what becomes of it. */
  openAt(start: number, place: Place): void {
    this.values.push({ start, end: Infinity, entry: place.entry, place });
  }

  /** It does nothing if no value is open. */
  close(end: number): void {
    const last = this.values.at(-1);
    if (last?.end === Infinity) last.end = end;
  }

  /** Moves the values between these offsets to the place that a later label has given them. */
  relabel(start: number, end: number, said: Place): void {
    const { values } = this;
    for (let index = values.length - 1; index >= 0 && values[index].start >= start; index--) {
      const value = values[index];
      if (value.start >= end || value.place === undefined || !reaches(said, value.place)) continue;
      value.place = said;
      value.entry = said.entry;
    }
  }

  /** Takes spans that have been read, in order: those that prove to be credentials, and those that prove to be none. */
  revise(secret: readonly [number, number][], innocent: readonly [number, number][]): void {
    const { values } = this;
    const { secrets, credentialEntry } = this.fields;
    const first = Math.min(secret[0]?.[0] ?? Infinity, innocent[0]?.[0] ?? Infinity);
    const later = values.splice(values.findLastIndex(({ start }) => start < first) + 1);
    const byStart = new Map(later.map((value) => [value.start, value]));
    const isOpenToChange = (start: number): boolean =>
      (byStart.get(start)?.entry ?? credentialEntry) === credentialEntry;
    for (const [start] of innocent) if (isOpenToChange(start)) byStart.delete(start);
    for (const [start, end] of secret)
      if (isOpenToChange(start)) byStart.set(start, { start, end, entry: credentialEntry, place: secrets });
    for (const value of [...byStart.values()].sort((left, right) => left.start - right.start)) values.push(value);
  }

  /** The matcher of these values for another masker, which has the same fields under other entries. */
  sharedWith(fields: Fields | undefined, passed: () => number): Matcher {
    this.passed = passed;
    const theirs = [...(fields?.entries ?? [])];
    const entries = new Map([...this.fields.entries].map((entry, index) => [entry, theirs[index] as number]));
    let calls: Window['calls'] | undefined;
    return {
      scan: (window: Window): void => {
        const own = window.calls;
        calls ??= { ...own, addHit: (start, end, entry): void => own.addHit(start, end, entries.get(entry) as number) };
        this.scan({ ...window, calls });
      },
    };
  }

  scan(window: Window): void {
    const { calls, from, limit, origin, isLast } = window;
    const passed = this.passed?.() ?? from + origin;
    const firstLive = this.values.findIndex(({ end }) => end > passed);
    this.values.splice(0, firstLive < 0 ? Infinity : firstLive);
    for (const value of this.values) {
      const [start, end] = [value.start - origin, Math.min(value.end - origin, isLast ? limit : Infinity)];
      if (start >= limit) return;
      if (value.entry === undefined) continue;
      for (
        let at = start + Math.ceil(Math.max(0, from - start) / PIECE) * PIECE;
        at < Math.min(end, limit);
        at += PIECE
      ) {
        const first = at === start ? at : Math.max(from, characterAt(window, at));
        if (end > limit && at + PIECE >= limit) calls.holdFrom(first);
        else if (end - start > PIECE || this.isMatch(window, value, start, end)) {
          const last = end <= at + PIECE ? end : characterAt(window, at + PIECE);
          if (value.entry === SPARED) calls.addAllowed(first, last);
          else calls.addHit(first, last, value.entry);
        }
      }
    }
  }

  private isMatch({ bytes }: Window, { entry, place }: FieldValue, start: number, end: number): boolean {
    return place === undefined || entry === SPARED || this.fields.isMatch(place, decodeLeniently(bytes, start, end));
  }
}
