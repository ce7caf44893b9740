import {
  BASE64,
  COPIED,
  ESCAPED,
  SEGMENT_FIELDS,
  SEGMENT_KIND,
  SEGMENT_OFFSET,
  SEGMENT_SOURCE,
} from '../kernel/decode-layout.js';

/** Says where each byte of decoded text came from. Its segments are described in kernel/decode-layout.ts. */
export class SourceMap {
  private fields: Float64Array = new Float64Array(16 * SEGMENT_FIELDS);
  private first = 0;
  private end = 0;

  append(segments: Float64Array): void {
    const live = this.fields.subarray(this.first * SEGMENT_FIELDS, this.end * SEGMENT_FIELDS);
    if (this.end * SEGMENT_FIELDS + segments.length > this.fields.length) {
      const needed = live.length * 2 + segments.length;
      if (needed > this.fields.length) this.fields = new Float64Array(needed * 2);
      this.fields.set(live);
      this.end -= this.first;
      this.first = 0;
    }
    this.fields.set(segments, this.end * SEGMENT_FIELDS);
    this.end += segments.length / SEGMENT_FIELDS;
  }

  /** Forgets what lies before both this offset of the decoded text and this one of the source. */
  dropBefore(offset: number, source: number): void {
    this.first = Math.min(this.indexOf(offset), this.search(SEGMENT_SOURCE, source));
  }

  /** The segment that holds the decoded byte at `offset`. */
  indexOf(offset: number): number {
    return this.search(SEGMENT_OFFSET, offset);
  }

  offsetAt(index: number): number {
    return index < this.end ? this.fields[index * SEGMENT_FIELDS + SEGMENT_OFFSET] : Infinity;
  }

  sourceAt(index: number): number {
    return this.fields[index * SEGMENT_FIELDS + SEGMENT_SOURCE];
  }

  kindAt(index: number): number {
    return this.fields[index * SEGMENT_FIELDS + SEGMENT_KIND];
  }

  /** In a segment of base64, the number of bits before the byte at `offset`. */
  bitsBefore(index: number, offset: number): number {
    return this.kindAt(index) - BASE64 + (offset - this.offsetAt(index)) * 8;
  }

  /** Where the spelling of the decoded byte at `offset` begins. */
  startOf(offset: number): number {
    const index = this.indexOf(offset);
    const kind = this.kindAt(index);
    if (kind >= BASE64) return this.sourceAt(index) + Math.floor(this.bitsBefore(index, offset) / 6);
    return this.sourceAt(index) + (kind === COPIED ? offset - this.offsetAt(index) : 0);
  }

  /** The escape that an offset of the source lies strictly inside, as its start and end. */
  escapeAround(source: number): [number, number] | undefined {
    const index = this.search(SEGMENT_SOURCE, source);
    if (index + 1 >= this.end || this.kindAt(index) !== ESCAPED || this.sourceAt(index) >= source) return undefined;
    return [this.sourceAt(index), this.sourceAt(index + 1)];
  }

  /** The last segment whose field is at most `value`, or else the first. */
  private search(field: number, value: number): number {
    let low = this.first;
    for (let high = this.end; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (this.fields[middle * SEGMENT_FIELDS + field] <= value) low = middle;
      else high = middle;
    }
    return low;
  }
}
