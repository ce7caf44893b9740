export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** The pieces one after another, in memory from `allocate`. */
export function concatenate<T extends Uint8Array>(pieces: readonly Uint8Array[], allocate: (length: number) => T): T {
  const whole = allocate(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** Bytes that are added at the back and dropped at the front, in amortised constant time. */
export class ByteQueue {
  /** The number of bytes dropped so far, which is the offset of the first that is still here. */
  offset = 0;
  private store: Uint8Array = NO_BYTES;
  private head = 0;
  private tail = 0;

  get length(): number {
    return this.tail - this.head;
  }

  /** Good until the queue next changes. */
  view(start = 0, end: number = this.length): Uint8Array {
    return this.store.subarray(this.head + start, this.head + end);
  }

  append(bytes: Uint8Array): void {
    if (this.tail + bytes.length > this.store.length) this.makeRoom(bytes.length);
    this.store.set(bytes, this.tail);
    this.tail += bytes.length;
  }

  drop(count: number): void {
    this.head += count;
    this.offset += count;
    if (this.head === this.tail) this.head = this.tail = 0;
  }

  clear(): void {
    this.drop(this.length);
  }

  private makeRoom(more: number): void {
    const { length } = this;
    if (length * 2 + more <= this.store.length) {
      this.store.copyWithin(0, this.head, this.tail);
    } else {
      const larger = new Uint8Array(
        Math.min(2 ** 32 - 1, Math.max(length * 2 + more, Math.ceil(this.store.length * 1.5))),
      );
      larger.set(this.view());
      this.store = larger;
    }
    this.head = 0;
    this.tail = length;
  }
}

export const wordsOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, length);
