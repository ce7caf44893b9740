import type { Chunks } from './input.js';

export const EMPTY: Buffer = Buffer.alloc(0);

export const asBuffer = ({ buffer, byteOffset, length }: Uint8Array): Buffer => Buffer.from(buffer, byteOffset, length);

const ZEROS = Buffer.alloc(512);

function firstNonZero(bytes: Uint8Array): number {
  let at = 0;
  while (at + ZEROS.length <= bytes.length && ZEROS.compare(bytes, at, at + ZEROS.length) === 0) at += ZEROS.length;
  for (; at < bytes.length; at++) if (bytes[at] !== 0) return at;
  return -1;
}

export const isZeros = (bytes: Uint8Array): boolean => firstNonZero(bytes) < 0;

/** Reads records of known lengths from a stream. Calls must not overlap. */
export class ByteReader {
  /** Of the next byte. */
  offset = 0;
  private readonly source: AsyncIterator<Uint8Array>;
  /** What comes before the source's next chunk. The last is read first. */
  private readonly held: Buffer[] = [];

  constructor(chunks: Chunks) {
    this.source = chunks[Symbol.asyncIterator]();
  }

  /** Lends up to `most` bytes, until the next call. It is empty only at the end. */
  async next(most: number = Number.POSITIVE_INFINITY): Promise<Buffer> {
    let piece = this.held.pop() ?? EMPTY;
    while (piece.length === 0) {
      const { value, done } = await this.source.next();
      if (done) return EMPTY;
      piece = asBuffer(value);
    }
    if (piece.length > most) this.held.push(piece.subarray(most));
    this.offset += Math.min(most, piece.length);
    return piece.length > most ? piece.subarray(0, most) : piece;
  }

  /** Puts back the end of what was last read. */
  unread(bytes: Buffer): void {
    if (bytes.length > 0) this.held.push(bytes);
    this.offset -= bytes.length;
  }

  /** A copy of the next bytes, which is shorter only at the end. */
  async take(length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    for (let at = 0; at < length; ) {
      const piece = await this.next(length - at);
      if (piece.length === 0) return bytes.subarray(0, at);
      at += piece.copy(bytes, at);
    }
    return bytes;
  }

  async peek(length: number): Promise<Buffer> {
    const bytes = await this.take(length);
    this.unread(bytes);
    return bytes;
  }

  /** Lends the next `length` bytes, or all that are left. */
  async *stream(length: number = Number.POSITIVE_INFINITY): AsyncGenerator<Buffer> {
    for (const end = this.offset + length; this.offset < end; ) {
      const piece = await this.next(end - this.offset);
      if (piece.length === 0) return;
      yield piece;
    }
  }

  /** Reads up to the first byte that is not zero, and returns whether there is one. */
  async skipZeros(see?: (zeros: Buffer) => Promise<void>): Promise<boolean> {
    for await (const piece of this.stream()) {
      const end = firstNonZero(piece);
      await see?.(end < 0 ? piece : piece.subarray(0, end));
      if (end < 0) continue;
      this.unread(piece.subarray(end));
      return true;
    }
    return false;
  }

  close(): void {
    this.source.return?.().catch((): void => {});
  }
}
