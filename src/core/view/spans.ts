/** Stretches of a view, in order, that are written otherwise than the rest. They are looked up in order too. */
export class Spans {
  // The span that `seek` last found. It starts at infinity if there is none.
  start = Infinity;
  end = Infinity;
  kind = 0;
  private records: Float64Array = new Float64Array(6);
  private first = 0;
  private length = 0;

  /** Takes the kernel's records. The first gives the end of a span that was still open, if it has one now. */
  add(records: Float64Array): void {
    if (records[1] !== Infinity) {
      this.records[this.length - 2] = records[1];
      this.records[this.length - 1] = records[2];
    }
    const more = records.length - 3;
    if (more === 0) return;
    if (this.length + more > this.records.length) this.makeRoom(more);
    this.records.set(records.subarray(3), this.length);
    this.length += more;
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

  private makeRoom(more: number): void {
    const live = this.records.subarray(this.first, this.length);
    const needed = live.length * 2 + more;
    if (needed > this.records.length) this.records = new Float64Array(Math.max(needed, this.records.length * 2));
    this.records.set(live);
    this.length = live.length;
    this.first = 0;
  }
}
