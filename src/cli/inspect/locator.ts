// Reads a stream as the masker does, and in place of output tells a visitor about its text and matches.
import type { EditFinder } from '../../core/engine/finder.js';
import type { Sink, Writer } from '../../core/stream/writers.js';
import { ByteQueue } from '../../core/text/byte-queue.js';
import { encoder } from '../../core/text/utf8.js';
import type { EncodingView } from '../../core/view/encoding-view.js';

/** It is given all of the text once, in order and as UTF-8. Each method returns what is to be printed. */
export interface Visitor {
  text(bytes: Uint8Array, isMatched: boolean): string;
  /** A match starts here, perhaps inside the last one. */
  match(entry: number): string;
  /** If it has this, it is told each piece of the last match's mask. */
  mask?(text: string): void;
  end(): string;
}

export class Locator implements Writer {
  private readonly view: EncodingView | undefined;
  private readonly finder: EditFinder;
  private readonly visitor: Visitor;
  private readonly unvisited: ByteQueue = new ByteQueue();
  private matchedTo = 0;

  /** The finder reads what the view shows, if there is one. */
  constructor(finder: EditFinder, view: EncodingView | undefined, visitor: Visitor) {
    this.view = view;
    this.finder = finder;
    this.visitor = visitor;
  }

  push(bytes: Uint8Array, isLast: boolean, sink: Sink): void {
    const { finder, unvisited, visitor } = this;
    const text = this.view?.decode(bytes, isLast) ?? bytes;
    unvisited.append(text);
    let printed = '';
    for (const { matchStart, matchEnd, entry, text: mask } of finder.find(text, isLast)) {
      if (entry >= 0) printed += this.visitUpTo(matchStart) + visitor.match(entry);
      if (matchEnd > matchStart) visitor.mask?.(mask);
      if (entry < 0) continue;
      this.matchedTo = Math.max(this.matchedTo, matchEnd);
    }
    printed += isLast
      ? this.visitUpTo(unvisited.offset + unvisited.length) + visitor.end()
      : this.visitUpTo(finder.settled);
    this.view?.translate([], finder.settled);
    if (printed !== '') sink(encoder.encode(printed));
  }

  private visitUpTo(offset: number): string {
    return this.visit(Math.min(offset, this.matchedTo), true) + this.visit(offset, false);
  }

  private visit(offset: number, isMatched: boolean): string {
    const length = offset - this.unvisited.offset;
    if (length <= 0) return '';
    const printed = this.visitor.text(this.unvisited.view(0, length), isMatched);
    this.unvisited.drop(length);
    return printed;
  }
}
