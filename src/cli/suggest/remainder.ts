// Turns a stream's text and matches into passages of what masking would leave.

import { withLineFeeds } from '../../core/dictionary/source.js';
import { ByteQueue } from '../../core/text/byte-queue.js';
import { CR, LF } from '../../core/text/constants.js';
import { decodeLeniently } from '../../core/text/utf8.js';
import type { Visitor } from '../inspect/locator.js';

/** It stands for a match. */
export const BLANK = '\x1a';
const BLANK_BYTES: Uint8Array = Uint8Array.of(BLANK.charCodeAt(0));
const LINE_FEED: Uint8Array = Uint8Array.of(LF);

const PASSAGE_BYTES: number = 64 * 1024;
/** A longer line is cut, at a space or a comma if it has one. */
const LONGEST_LINE: number = 1024 * 1024;
const LONGEST_KEPT_SECRET = 1024;

export interface RemainderReader {
  /** Takes whole lines, each ending in LF alone. */
  read(text: string): void;
  isSecret(entry: number): boolean;
  /** A match starts so many lines after the last passage. Counting them takes time. */
  noteMatch(entry: number, linesAhead: () => number): void;
  noteSecret(text: string): void;
}

export class Remainder implements Visitor {
  private readonly reader: RemainderReader;
  private readonly held: ByteQueue = new ByteQueue();
  /** The held bytes before this have no line break to cut at. */
  private searchedTo = 0;
  private isInMatch = false;
  private hasSecret = false;
  /** The start of the adjoining matches that are being read. */
  private readonly matched: ByteQueue = new ByteQueue();

  constructor(reader: RemainderReader) {
    this.reader = reader;
  }

  match(entry: number): string {
    this.hasSecret ||= this.reader.isSecret(entry);
    this.reader.noteMatch(entry, () => withLineFeeds(decodeLeniently(this.held.view())).split('\n').length - 1);
    return '';
  }

  text(bytes: Uint8Array, isMatched: boolean): string {
    if (isMatched) this.addMatched(bytes);
    else {
      this.endMatch();
      this.held.append(bytes);
    }
    if (this.held.length >= PASSAGE_BYTES) this.release(this.cut());
    return '';
  }

  end(): string {
    this.endMatch();
    this.release(this.held.length);
    return '';
  }

  private addMatched(bytes: Uint8Array): void {
    if (!this.isInMatch) this.held.append(BLANK_BYTES);
    this.isInMatch = true;
    if (this.matched.length < LONGEST_KEPT_SECRET) this.matched.append(bytes.subarray(0, LONGEST_KEPT_SECRET));
    for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) this.held.append(LINE_FEED);
  }

  private endMatch(): void {
    if (!this.isInMatch) return;
    // Without its NULs, UTF-16 in a binary file is readable.
    if (this.hasSecret) this.reader.noteSecret(decodeLeniently(this.matched.view()).replaceAll('\0', ''));
    this.matched.drop(this.matched.length);
    this.isInMatch = this.hasSecret = false;
  }

  private cut(): number {
    const bytes = this.held.view();
    // A last CR may be half of CRLF.
    for (let at = bytes.length - 2; at >= this.searchedTo; at--)
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) return at + 1;
    this.searchedTo = bytes.length - 1;
    if (bytes.length < LONGEST_LINE) return 0;
    return bytes.lastIndexOf(0x20) + 1 || bytes.lastIndexOf(0x2c) + 1 || bytes.length;
  }

  private release(length: number): void {
    if (length === 0) return;
    const text = decodeLeniently(this.held.view(0, length));
    this.held.drop(length);
    this.searchedTo = 0;
    this.reader.read(withLineFeeds(text));
  }
}
