// Crypto-PAn (Xu, Fan, Ammar and Moon, 2002). Each bit of an address is flipped or not by the AES of the bits before it,
// so two addresses share as long a prefix after it as before.
import { platform } from '../platform.js';

const BLOCK_BYTES = 16;
/** The flips of this many bytes are kept for every prefix met. */
const CACHED_BYTES = 2;
const IS_CACHED = 1 << (CACHED_BYTES * 8);

export class CryptoPan {
  private readonly length: number;
  private readonly encrypt: (blocks: Uint8Array) => Uint8Array;
  private readonly pad: Uint8Array;
  /** One for each bit. No block depends on the cipher of another, so all go in one call. */
  private readonly blocks: Uint8Array;
  private readonly uncachedBlocks: Uint8Array;
  private readonly cachedFlips: Map<number, number> = new Map();

  /** `key` has the cipher's 16 bytes and then the pad's. `length` is an address's, in bytes. */
  constructor(key: Uint8Array, length: number) {
    this.length = length;
    this.encrypt = platform.crypto.blockCipher(key.subarray(0, BLOCK_BYTES));
    this.pad = this.encrypt(key.slice(BLOCK_BYTES));
    this.blocks = new Uint8Array(length * 8 * BLOCK_BYTES).map((_, at) => this.pad[at % BLOCK_BYTES]);
    this.uncachedBlocks = this.blocks.subarray(CACHED_BYTES * 8 * BLOCK_BYTES);
  }

  /** Changes the address in place. */
  scramble(address: number[]): void {
    const { length, blocks, pad } = this;
    const prefix = (address[0] << 8) | address[1];
    const cached = this.cachedFlips.get(prefix) ?? 0;
    const first = cached === 0 ? 0 : CACHED_BYTES;
    for (let bit = first * 8; bit < length * 8; bit++) {
      const at = bit * BLOCK_BYTES;
      const whole = bit >> 3;
      const ofPad = 0xff >> (bit & 7);
      for (let byte = 0; byte < whole; byte++) blocks[at + byte] = address[byte];
      blocks[at + whole] = (address[whole] & ~ofPad) | (pad[whole] & ofPad);
    }
    const ciphers = this.encrypt(first === 0 ? blocks : this.uncachedBlocks);
    for (let bit = first * 8, at = 0; bit < length * 8; bit++, at += BLOCK_BYTES)
      address[bit >> 3] ^= (ciphers[at] & 0x80) >> (bit & 7);
    if (cached === 0) this.cachedFlips.set(prefix, IS_CACHED | (prefix ^ ((address[0] << 8) | address[1])));
    address[0] ^= (cached >> 8) & 0xff;
    address[1] ^= cached & 0xff;
  }
}
