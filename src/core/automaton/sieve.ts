// A table of one byte for each hash, in which the prefilter looks up each place where a term may start.
import { HASH_FOURTH, HASH_HIGH, HASH_LOW, HASH_THIRD, SIEVE_MARK } from './format.js';

/** The top half of an unsigned 64-bit product. It is taken in parts, as a double cannot hold all of it. */
export function topOfProduct(word: number, factor: number): number {
  const carried = Math.floor(((word & 0xffff) * factor) / 0x10000);
  return Math.floor(((word >>> 16) * factor + carried) / 0x10000);
}

/** The top half of the 64-bit product that the kernel hashes by. */
export const hashOf = (low: number, high: number): number =>
  (topOfProduct(low, HASH_LOW) + Math.imul(low, HASH_HIGH) + Math.imul(high, HASH_LOW)) >>> 0;

/** As the kernel's `hashOfKey`, for the four words from `at`. */
export const hashOfKey = (words: Int32Array, at: number): number =>
  Math.imul(words[at], HASH_HIGH) +
  Math.imul(words[at + 1], HASH_LOW) +
  Math.imul(words[at + 2], HASH_THIRD) +
  Math.imul(words[at + 3], HASH_FOURTH);

export class Sieve {
  readonly bytes: Uint8Array;
  /** A hash is shifted by this much. */
  readonly shift: number;
  private readonly isPacked: boolean;

  /**
   * It has 64 bytes for each key while that fits the nearest caches, and then as few as are of use. A packed one has a
   * bit for each hash, which takes longer to test and less room.
   */
  constructor(keyCount: number, isPacked = false) {
    const countBits = Math.ceil(Math.log2(keyCount + 1));
    this.shift =
      32 - Math.min(Math.max(Math.min(countBits + 6, isPacked ? 14 : 17), countBits + (isPacked ? 1 : 3)), 23);
    this.bytes = new Uint8Array(2 ** (32 - this.shift));
    this.isPacked = isPacked;
  }

  mark(hash: number): void {
    this.bytes[hash >>> this.shift] |= this.isPacked ? 1 << ((hash >>> (this.shift - 3)) & 7) : SIEVE_MARK;
  }
}
