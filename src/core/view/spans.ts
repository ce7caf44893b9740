/** Stretches of a view, in order, that are written otherwise than the rest. They are looked up in order too. */
export class Spans {
  // The span that `seek` last found. It starts at infinity if there is none.
  start = Infinity;
  end = Infinity;
  kind = 0;
  private records: Float64Array = new Float64Array(96);
  private first = 0;
  private length = 0;

  /** The span has no end until `close`. */
  open(start: number, kind: number): void {
    if (this.length === this.records.length) this.makeRoom();
    this.records[this.length++] = start;
    this.records[this.length++] = Infinity;
    this.records[this.length++] = kind;
  }

  close(end: number, kind: number): void {
    this.records[this.length - 2] = end;
    this.records[this.length - 1] = kind;
  }

  /** Forgets the spans that end at or before the offset, and returns whether the next one holds it. */
  seek(offset: number): boolean {
    const { records, length } = this;
    while (this.first < length && records[this.first + 1] <= offset) this.first += 3;
    this.start = this.first < length ? records[this.first] : Infinity;
    this.end = this.first < length ? records[this.first + 1] : Infinity;
    this.kind = this.first < length ? records[this.first + 2] : 0;
    return this.start <= offset;
  }

  /** The kind of the span that holds the offset, or 0. It forgets nothing. */
  kindAt(offset: number): number {
    let index = this.first;
    while (index < this.length && this.records[index + 1] <= offset) index += 3;
    return index < this.length && this.records[index] <= offset ? this.records[index + 2] : 0;
  }

  private makeRoom(): void {
    const live = this.records.subarray(this.first, this.length);
    if (live.length * 2 > this.records.length) this.records = new Float64Array(this.records.length * 2);
    this.records.set(live);
    this.length = live.length;
    this.first = 0;
  }
}
