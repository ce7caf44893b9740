import type { Edit, EditFinder } from '../stream/edits.js';

/** Shows a source (another encoding, JSON, CSV) as plain UTF-8 text, and carries edits of that text back to it. */
export interface View {
  /** The text of as much of the source as can be read so far. It is lent until the next call. */
  decode(bytes: Uint8Array, isLast: boolean): Uint8Array;
  /** Takes the text's edits and how far it is settled. Returns the source's edits, and sets `settled`. */
  translate(edits: Edit[], settled: number): Edit[];
  readonly settled: number;
}

export class ViewFinder implements EditFinder {
  private readonly view: View;
  private readonly inner: EditFinder;

  constructor(view: View, inner: EditFinder) {
    this.view = view;
    this.inner = inner;
  }

  get settled(): number {
    return this.view.settled;
  }

  find(bytes: Uint8Array, isLast: boolean): Edit[] {
    const edits = this.inner.find(this.view.decode(bytes, isLast), isLast);
    return this.view.translate(edits, this.inner.settled);
  }
}
