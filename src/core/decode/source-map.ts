import {
  AMID_BINARY,
  COPIED,
  ESCAPED,
  IN_BASE64,
  IN_HEX,
  KEPT,
  LONGEST_ESCAPE,
  SEGMENT_KIND,
  SEGMENT_SOURCE,
  SEGMENT_TEXT,
  SEGMENT_WORDS,
} from '../kernel/decode-layout.js';
import type { Memory } from '../kernel/memory.js';

/** Says where each byte of a decoded text came from. Its segments are in kernel memory: see kernel/decode-layout.ts. */
export class SourceMap {
  private readonly memory: Memory;
  private readonly first: number;
  private readonly count: number;

  /** Takes the addresses at which the segments begin and end. */
  constructor(memory: Memory, start: number, end: number) {
    this.memory = memory;
    this.first = start >> 2;
    this.count = (end - start) / 4 / SEGMENT_WORDS;
  }

  /** The segment that holds the decoded byte at `at`. */
  indexOf(at: number): number {
    return this.search(SEGMENT_TEXT, at);
  }

  textAt(index: number): number {
    return index < this.count ? this.field(index, SEGMENT_TEXT) : Infinity;
  }

  sourceAt(index: number): number {
    return this.field(index, SEGMENT_SOURCE);
  }

  kindAt(index: number): number {
    return this.field(index, SEGMENT_KIND) & ~AMID_BINARY;
  }

  isAmidBinary(at: number): boolean {
    return (this.field(this.indexOf(at), SEGMENT_KIND) & AMID_BINARY) !== 0;
  }

  /** In a segment of base64, the number of bits before the byte at `at`. */
  bitsBefore(index: number, at: number): number {
    return this.kindAt(index) - IN_BASE64 + (at - this.textAt(index)) * 8;
  }

  /** Where the spelling of the decoded byte at `at` begins. */
  startOf(at: number, index: number = this.indexOf(at)): number {
    const kind = this.kindAt(index);
    if (kind >= IN_BASE64) return this.sourceAt(index) + Math.floor(this.bitsBefore(index, at) / 6);
    return this.sourceAt(index) + (at - this.textAt(index)) * (kind === COPIED ? 1 : kind === IN_HEX ? 2 : 0);
  }

  /** Where the encoded word of a mail header opens, if the decoded byte at `at` is in one; else as `startOf`. */
  openingOf(at: number): number {
    const start = this.startOf(at);
    for (let index = this.indexOf(at); index >= 0 && start - this.sourceAt(index) <= LONGEST_ESCAPE; index--)
      if (this.kindAt(index) === KEPT) return this.sourceAt(index);
    return start;
  }

  /** The escape that an address of the source lies strictly inside, as its start and end. */
  escapeAround(source: number): [number, number] | undefined {
    const index = this.search(SEGMENT_SOURCE, source);
    if (index + 1 >= this.count || this.kindAt(index) !== ESCAPED || this.sourceAt(index) >= source) return undefined;
    return [this.sourceAt(index), this.sourceAt(index + 1)];
  }

  private field(index: number, field: number): number {
    return this.memory.words[this.first + index * SEGMENT_WORDS + field];
  }

  /** The last segment whose field is at most `value`, or else the first. */
  private search(field: number, value: number): number {
    let low = 0;
    for (let high = this.count; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (this.field(middle, field) <= value) low = middle;
      else high = middle;
    }
    return low;
  }
}
