// The sieve behind kernel/assembly/word-pairs.ts: a Bloom filter of the first two words of each term in the term table.
import { asciiKind } from '../text/character.js';
import { KIND_OTHER } from '../text/constants.js';
import { HASH_FOURTH, HASH_HIGH, HASH_LOW, HASH_THIRD, KEY_BYTES } from './format.js';
import { hashOfKey } from './sieve.js';

/** There are two to four bytes for each key. */
const shiftFor = (keyCount: number): number => 32 - Math.ceil(Math.log2(keyCount * 2 + 16));

function mark(sieve: Uint8Array, shift: number, first: number, second: number): void {
  const bits = Math.imul(first + Math.imul(second, HASH_THIRD), HASH_LOW) >>> 26;
  sieve[Math.imul(Math.imul(first, HASH_FOURTH) + second, HASH_HIGH) >>> shift] |=
    (1 << (bits & 7)) | (1 << (bits >> 3));
}

export class WordPairs {
  readonly pairShift: number;
  readonly pairs: Uint8Array;
  /** The hashes of the terms that have only one word. */
  private readonly lone: number[] = [];
  private readonly key: Uint8Array = new Uint8Array(KEY_BYTES);
  private readonly keyWords: Int32Array = new Int32Array(this.key.buffer);
  private wordEnd = 0;

  constructor(mostTerms: number) {
    this.pairShift = shiftFor(mostTerms);
    this.pairs = new Uint8Array(2 ** (32 - this.pairShift));
  }

  /** Only a term's first character is a word if it is punctuation. Words beyond ASCII are never sought in the sieve. */
  add(codes: Int32Array, length: number): void {
    const first = this.hashOfWord(codes, 0, length);
    let next = this.wordEnd;
    while (next < length && codes[next] < 0x80 && asciiKind(codes[next]) === KIND_OTHER) next++;
    if (next === length) this.lone.push(first);
    else mark(this.pairs, this.pairShift, first, this.hashOfWord(codes, next, length));
  }

  /** They have a sieve of their own, which is mostly small enough for a cache. */
  loneWords(): { sieve: Uint8Array; shift: number } {
    const shift = shiftFor(this.lone.length);
    const sieve = new Uint8Array(2 ** (32 - shift));
    for (const hash of this.lone) mark(sieve, shift, hash, 0);
    return { sieve, shift };
  }

  private hashOfWord(codes: Int32Array, start: number, length: number): number {
    const { key, keyWords } = this;
    const kind = asciiKind(codes[start]);
    let end = start + 1;
    while (kind !== KIND_OTHER && end < length && asciiKind(codes[end]) === kind) end++;
    for (let index = 0; index < KEY_BYTES; index++) key[index] = start + index < end ? codes[start + index] : 0;
    this.wordEnd = end;
    key[0] |= 0x80;
    const hash = hashOfKey(keyWords, 0);
    return hash ^ (hash >>> 15);
  }
}
