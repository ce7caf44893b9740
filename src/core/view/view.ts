import { type Edit, type EditFinder, type Switch, switched } from '../engine/finder.js';

/** Shows a source (another encoding, JSON, CSV) as plain UTF-8 text, and carries edits of that text back to it. */
export interface View {
  /** The text of as much of the source as can be read so far. It is lent until the next call. */
  decode(bytes: Uint8Array, isLast: boolean): Uint8Array;
  /** Takes the text's edits and how far it is settled. Returns the source's edits, and sets `settled`. */
  translate(edits: Edit[], settled: number): Edit[];
  readonly settled: number;
  /** For an offset in the text that is not before what is settled. */
  toSource(offset: number): number;
}

export class ViewFinder implements EditFinder {
  private readonly view: View;
  private inner: EditFinder;

  constructor(view: View, inner: EditFinder) {
    this.view = view;
    this.inner = inner;
  }

  get settled(): number {
    return this.view.settled;
  }

  switchTo(change: Switch): EditFinder {
    const isHeld = (offset: number): boolean => change.isHeld(this.view.toSource(offset));
    this.inner = switched(this.inner, { ...change, isHeld });
    return this;
  }

  find(bytes: Uint8Array, isLast: boolean): Edit[] {
    const edits = this.inner.find(this.view.decode(bytes, isLast), isLast);
    return this.view.translate(edits, this.inner.settled);
  }
}
