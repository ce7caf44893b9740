import type { Edit } from '../engine/finder.js';

/** Maps offsets in a view to its source, which is longer wherever an escape was decoded. */
export class Shifts {
  /** For each escape: the view's offset after it, and how far the source is ahead from there on. */
  private readonly offsets: number[] = [0];
  private readonly leads: number[] = [0];
  private cursor = 0;

  add(offsetAfter: number, extraBytes: number): void {
    this.offsets.push(offsetAfter);
    this.leads.push(this.leads[this.leads.length - 1] + extraBytes);
  }

  /** It is quick when offsets come nearly in order. */
  toSource(offset: number): number {
    const { offsets } = this;
    while (this.cursor + 1 < offsets.length && offsets[this.cursor + 1] <= offset) this.cursor++;
    while (offsets[this.cursor] > offset) this.cursor--;
    return offset + this.leads[this.cursor];
  }

  /** The other way, for an offset that is not within an escape. */
  toView(offset: number): number {
    const { offsets, leads } = this;
    while (this.cursor + 1 < offsets.length && offsets[this.cursor + 1] + leads[this.cursor + 1] <= offset)
      this.cursor++;
    while (offsets[this.cursor] + leads[this.cursor] > offset) this.cursor--;
    return offset - leads[this.cursor];
  }

  /** Moves the edits to the source, and returns where `settled` is there. Nothing before it may be asked for again. */
  translate(edits: Edit[], settled: number): number {
    for (const edit of edits) {
      edit.matchStart = this.toSource(edit.matchStart);
      edit.start = this.toSource(edit.start);
      edit.end = this.toSource(edit.end);
      edit.matchEnd = this.toSource(edit.matchEnd);
    }
    const inSource = this.toSource(settled);
    this.offsets.splice(0, this.cursor);
    this.leads.splice(0, this.cursor);
    this.cursor = 0;
    return inSource;
  }
}

/** An edit that adds a quote to keep the format valid. */
export const quoteAt = (offset: number): Edit => ({
  start: offset,
  end: offset,
  text: '"',
  entry: -1,
  matchStart: offset,
  matchEnd: offset,
});
