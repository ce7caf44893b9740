// What is known of each shared string, in five bytes.

/** How cells use a string. */
export const SEARCHED = 1;
export const SPARED = 2;
export const IN_FIELD = 4;
const MASKED = 8;
/** Far above what Excel can hold in memory. A greater index is a damaged one. */
const MOST_STRINGS = 2 ** 27;

export class SharedStrings {
  /** Those that cells must hold themselves, as their columns are masked otherwise than the rest. */
  readonly texts: Map<number, string> = new Map();
  private flags: Uint8Array = new Uint8Array(1024);
  /** A bit for each column that has the string. Columns that are far apart share one. */
  private columns: Int32Array = new Int32Array(1024);

  usesOf(index: number): number {
    return this.flags[index] & ~MASKED;
  }

  noteUse(index: number, use: number): void {
    this.reserve(index);
    this.flags[index] |= use;
  }

  noteMasked(index: number): void {
    this.noteUse(index, MASKED);
  }

  noteColumn(index: number, bit: number): void {
    this.reserve(index);
    this.columns[index] |= bit;
  }

  maskedColumns(): number {
    return this.columns.reduce((bits, own, index) => (this.flags[index] & MASKED ? bits | own : bits), 0);
  }

  private reserve(index: number): void {
    if (index < this.flags.length) return;
    if (!(index < MOST_STRINGS)) throw new RangeError('a cell names a shared string that cannot exist');
    const { flags, columns } = this;
    this.flags = new Uint8Array(Math.ceil(index * 1.5));
    this.columns = new Int32Array(this.flags.length);
    this.flags.set(flags);
    this.columns.set(columns);
  }
}
