import type { Fields } from './fields/fields.js';
import type { Matcher, Window } from './window.js';
import { characterAt } from './window.js';

/** A longer value is masked in pieces, so that it need not be held whole. */
const PIECE = 256 * 1024;

/** The values of the wanted fields in one stream. The reader of JSON or CSV says where they are. */
export class FieldValues implements Matcher {
  /** In bytes, with room for any case, composition and padding. A text that fills it is no field's name. */
  readonly longestName: number = 0;
  readonly fields: Fields;
  private readonly values: { start: number; end: number; entry: number }[] = [];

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

  open(start: number, entry: number): void {
    this.values.push({ start, end: Infinity, entry });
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
      for (
        let at = start + Math.ceil(Math.max(0, from - start) / PIECE) * PIECE;
        at < Math.min(end, limit);
        at += PIECE
      ) {
        const first = at === start ? at : Math.max(from, characterAt(window, at));
        if (end > limit && at + PIECE >= limit) calls.holdFrom(first);
        else calls.addHit(first, end <= at + PIECE ? end : characterAt(window, at + PIECE), value.entry);
      }
    }
  }
}
