import { decodeLeniently, encoder } from '../text/utf8.js';
import { type Fields, type Place, SPARED } from './fields/fields.js';
import { secretsInManifest } from './fields/siblings.js';
import type { Matcher, Window } from './window.js';
import { characterAt } from './window.js';

/** A longer value is masked in pieces, so that it need not be held whole. */
const PIECE = 256 * 1024;

export interface FieldValue {
  readonly start: number;
  end: number;
  entry: number | undefined;
  /** With a place, the value is masked only if it is a match there. */
  place: Place | undefined;
}

/** The values of the wanted fields in one stream. The reader of its format says where they are, in order. */
export class FieldValues implements Matcher {
  /** In bytes, with room for any case, composition and padding. A text that fills it is no field's name. */
  readonly longestName: number = 0;
  readonly fields: Fields;
  /** The values from this offset on may yet get another place, so nothing of them is let out. */
  undecidedFrom = Infinity;
  readonly values: FieldValue[] = [];

  constructor(fields: Fields) {
    this.fields = fields;
    this.longestName = fields.longestName;
  }

  entryOf(name: string): number | undefined {
    return this.fields.root.under(name).entry;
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

  scan(window: Window): void {
    const { calls, from, limit, origin, isLast } = window;
    const firstLive = this.values.findIndex(({ end }) => end - origin > from);
    this.values.splice(0, firstLive < 0 ? Infinity : firstLive);
    for (const value of this.values) {
      const [start, end] = [value.start - origin, Math.min(value.end - origin, isLast ? limit : Infinity)];
      if (start >= limit) return;
      if (value.start >= this.undecidedFrom && start >= from) {
        calls.holdFrom(start);
        return;
      }
      if (value.entry === undefined && !value.place?.holdsManifest) continue;
      for (
        let at = start + Math.ceil(Math.max(0, from - start) / PIECE) * PIECE;
        at < Math.min(end, limit);
        at += PIECE
      ) {
        const first = at === start ? at : Math.max(from, characterAt(window, at));
        if (end > limit && at + PIECE >= limit) calls.holdFrom(first);
        else this.addPiece(window, value, first, end <= at + PIECE ? end : characterAt(window, at + PIECE));
      }
    }
  }

  private addPiece(window: Window, value: FieldValue, start: number, end: number): void {
    const { calls, bytes } = window;
    const { entry, place } = value;
    if (entry === undefined) this.addManifest(window, start, end);
    else if (entry === SPARED) calls.addAllowed(start, end);
    else if (place === undefined || this.fields.isMatch(place, decodeLeniently(bytes, start, end)))
      calls.addHit(start, end, entry);
  }

  private addManifest({ calls, bytes }: Window, start: number, end: number): void {
    const { fields } = this;
    const json = decodeLeniently(bytes, start, end);
    let [index, at] = [0, start];
    const moveTo = (next: number): number => {
      at += encoder.encode(json.slice(index, next)).length;
      index = next;
      return Math.min(at, end);
    };
    const secrets = secretsInManifest(json).filter(
      ([first, last]) => first < last && fields.isMatch(fields.secrets, json.slice(first, last)),
    );
    for (const [first, last] of secrets) calls.addHit(moveTo(first), moveTo(last), fields.secrets.entry as number);
  }
}
