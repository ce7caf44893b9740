// A table of one byte for each hash, in which the filter looks up each place where a term may start.
import { HASH_HIGH, HASH_LOW, SIEVE_MARK } from './format.js';

/** The top half of the 64-bit product that the kernel hashes by. */
export function hashOf(low: number, high: number): number {
  const unsigned = low >>> 0;
  const carried = Math.floor(((unsigned & 0xffff) * HASH_LOW) / 0x10000);
  const carry = Math.floor(((unsigned >>> 16) * HASH_LOW + carried) / 0x10000);
  return (carry + Math.imul(low, HASH_HIGH) + Math.imul(high, HASH_LOW)) >>> 0;
}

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
