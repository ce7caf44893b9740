// HMAC-SHA-256 (RFC 2104, FIPS 180-4) of a text that fits one block. A log may have a new address on every line, and a
// library spends most of each call on setting up. Here the key's two blocks are hashed once, and nothing is allocated.
import { once } from '../once.js';
import { platform } from '../platform.js';
import { wordsOf } from '../text/byte-queue.js';

const BLOCK_BYTES = 64;
const BLOCK_WORDS = 16;
const DIGEST_WORDS = 8;
const ROUNDS = 64;
const [INNER_PAD, OUTER_PAD] = [0x36, 0x5c];
/** It follows the text. */
const END_MARK = 0x80;
/** A block also holds the end mark and eight bytes of length. */
const LONGEST_TEXT = BLOCK_BYTES - 9;

/** The standard's constants are the first bits after the point in the roots of the first primes. */
function rootsOfPrimes(count: number, root: (prime: number) => number): Int32Array {
  const primes: number[] = [];
  for (let number = 2; primes.length < count; number++)
    if (primes.every((prime) => number % prime !== 0)) primes.push(number);
  return Int32Array.from(primes, (prime) => (root(prime) % 1) * 2 ** 32);
}

/** What all keys share. `schedule` is a block, and room to spread it to a word for each round. */
const shared = once(
  (): Record<'constants' | 'firstState' | 'schedule', Int32Array> => ({
    constants: rootsOfPrimes(ROUNDS, Math.cbrt),
    firstState: rootsOfPrimes(DIGEST_WORDS, Math.sqrt),
    schedule: new Int32Array(ROUNDS),
  }),
);

const turn = (word: number, bits: number): number => (word >>> bits) | (word << (32 - bits));

export class ShortHmac {
  /** Of the last text, in big-endian words. */
  readonly digest: Int32Array = new Int32Array(DIGEST_WORDS);
  private readonly key: Uint8Array;
  private readonly constants: Int32Array = shared().constants;
  private readonly schedule: Int32Array = shared().schedule;
  private readonly inner: Int32Array;
  private readonly outer: Int32Array;

  constructor(key: Uint8Array) {
    const short = key.length > BLOCK_BYTES ? platform.crypto.hash().update(key).digest() : key;
    [this.inner, this.outer] = [INNER_PAD, OUTER_PAD].map((pad): Int32Array => {
      const { schedule } = this;
      for (let at = 0; at < BLOCK_BYTES; at++)
        schedule[at >> 2] = (schedule[at >> 2] << 8) | (at < short.length ? short[at] ^ pad : pad);
      this.compress(shared().firstState);
      return this.digest.slice();
    });
    this.key = key;
  }

  /** Hashes the UTF-8 of these code points into `digest`. All but short ASCII is left to the platform. */
  hash(codes: Int32Array, length: number): void {
    const { schedule, digest } = this;
    let allBits = 0;
    for (let word = 0; word < BLOCK_WORDS; word++) schedule[word] = 0;
    for (let at = 0; at <= length && length <= LONGEST_TEXT; at++) {
      if (at < length) allBits |= codes[at];
      schedule[at >> 2] |= (at < length ? codes[at] : END_MARK) << (24 - (at & 3) * 8);
    }
    if (length > LONGEST_TEXT || allBits >= 0x80) {
      this.hashByPlatform(codes.subarray(0, length));
      return;
    }
    schedule[BLOCK_WORDS - 1] = (BLOCK_BYTES + length) * 8;
    this.compress(this.inner);
    for (let word = 0; word < BLOCK_WORDS; word++) schedule[word] = word < DIGEST_WORDS ? digest[word] : 0;
    schedule[DIGEST_WORDS] = END_MARK << 24;
    schedule[BLOCK_WORDS - 1] = (BLOCK_BYTES + DIGEST_WORDS * 4) * 8;
    this.compress(this.outer);
  }

  private hashByPlatform(codes: Int32Array): void {
    const text = codes.reduce((all, code) => all + String.fromCodePoint(code), '');
    const words = wordsOf(platform.crypto.hmac(this.key, text));
    for (let word = 0; word < DIGEST_WORDS; word++) this.digest[word] = words.getInt32(word * 4);
  }

  /** Takes the block in `schedule` from `state` to `digest`. The names are the standard's. */
  private compress(state: Int32Array): void {
    const { schedule, constants, digest } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    let e = state[4];
    let f = state[5];
    let g = state[6];
    let h = state[7];
    for (let round = 0; round < ROUNDS; round++) {
      if (round >= BLOCK_WORDS) {
        const far = schedule[round - 15];
        const near = schedule[round - 2];
        const sigma0 = turn(far, 7) ^ turn(far, 18) ^ (far >>> 3);
        const sigma1 = turn(near, 17) ^ turn(near, 19) ^ (near >>> 10);
        schedule[round] = schedule[round - 16] + sigma0 + schedule[round - 7] + sigma1;
      }
      const choice = g ^ (e & (f ^ g));
      const majority = (a & b) | (c & (a | b));
      const t1 = (h + constants[round] + schedule[round] + choice + (turn(e, 6) ^ turn(e, 11) ^ turn(e, 25))) | 0;
      const t2 = (majority + (turn(a, 2) ^ turn(a, 13) ^ turn(a, 22))) | 0;
      h = g;
      g = f;
      f = e;
      e = (d + t1) | 0;
      d = c;
      c = b;
      b = a;
      a = (t1 + t2) | 0;
    }
    digest[0] = state[0] + a;
    digest[1] = state[1] + b;
    digest[2] = state[2] + c;
    digest[3] = state[3] + d;
    digest[4] = state[4] + e;
    digest[5] = state[5] + f;
    digest[6] = state[6] + g;
    digest[7] = state[7] + h;
  }
}
