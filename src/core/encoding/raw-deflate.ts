// Deflate with no header (RFC 1951), as SAML and draw.io write it, has no signature. It is told by the rules that its
// first block keeps, which random bytes do about once in ten million tries. Every token of a log is asked about, so
// this gives up within a few bits, where an inflater would have to be made and then throw.
import { isRareControl, isUtf8Text } from './sniff.js';

export const RAW_DEFLATE = 'compressed data (raw deflate)';

const [FIXED_CODES, DYNAMIC_CODES] = [1, 2];
const END_OF_BLOCK = 256;
const LONGEST_CODE = 15;
/** The sum of 2 ** (LONGEST_CODE - length) over a code that wastes no bits. */
const COMPLETE = 2 ** LONGEST_CODE;
const LENGTH_ORDER: readonly number[] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const SYMBOLS_READ = 80;
/** By so many, the ASCII literals must outnumber the others. */
const SURELY_TEXT = 20;
/** Those of distances up to 256, which is as far as text can look back so early. */
const NEAR_DISTANCE_CODES = 16;

class Bits {
  private readonly bytes: Uint8Array;
  private readonly end: number;
  private at: number;

  constructor(bytes: Uint8Array, start: number, end: number) {
    this.bytes = bytes;
    this.at = start * 8;
    this.end = end * 8;
  }

  get isOver(): boolean {
    return this.at > this.end;
  }

  /** Of up to nine bits, the lowest first. */
  number(count: number): number {
    const { bytes, at } = this;
    this.at += count;
    return ((bytes[at >>> 3] | (bytes[(at >>> 3) + 1] << 8)) >> (at & 7)) & ((1 << count) - 1);
  }

  /** A Huffman code has its highest bit first. */
  code(count: number, begun = 0): number {
    return count === 0 ? begun : this.code(count - 1, (begun << 1) | this.number(1));
  }
}

function fixedSymbol(bits: Bits): number {
  const seven = bits.code(7);
  if (seven < 0x18) return END_OF_BLOCK + seven;
  const eight = bits.code(1, seven);
  if (eight < 0xc8) return eight < 0xc0 ? eight - 0x30 : 280 + eight - 0xc0;
  return 144 + bits.code(1, eight) - 0x190;
}

/** Any bits are fixed codes, so they must spell text. */
function spellsText(bits: Bits): boolean {
  let lead = 0;
  for (let count = 0; count < SYMBOLS_READ; count++) {
    const symbol = fixedSymbol(bits);
    if (bits.isOver || symbol === END_OF_BLOCK) break;
    if (isRareControl(symbol)) return false;
    if (symbol < END_OF_BLOCK) lead += symbol < 0x80 ? 1 : -1;
    else {
      bits.number(symbol < 265 || symbol >= 285 ? 0 : (symbol - 261) >> 2);
      const distanceCode = bits.code(5);
      if (distanceCode >= NEAR_DISTANCE_CODES) return false;
      bits.number(Math.max(0, (distanceCode >> 1) - 1));
    }
  }
  return lead >= SURELY_TEXT;
}

const shareOf = (length: number): number => (length === 0 ? 0 : COMPLETE >> length);
const sumOfShares = (lengths: readonly number[]): number => lengths.reduce((sum, length) => sum + shareOf(length), 0);

/** Codes are given out by length, and then by symbol. The code must be complete. */
function symbolBy(lengths: readonly number[], bits: Bits): number {
  for (let length = 1, rank = 0; ; length++) {
    rank = bits.code(1, rank);
    for (let symbol = 0; symbol < lengths.length; symbol++)
      if (lengths[symbol] === length && rank-- === 0) return symbol;
  }
}

/** A block that brings its own codes has three, and each is complete, unless it is for one distance or none. */
function hasCompleteCodes(bits: Bits): boolean {
  const [literals, distances, stated] = [bits.number(5) + 257, bits.number(5) + 1, bits.number(4) + 4];
  const lengthCode = LENGTH_ORDER.map(() => 0);
  for (let index = 0; index < stated; index++) lengthCode[LENGTH_ORDER[index]] = bits.number(3);
  if (sumOfShares(lengthCode) !== COMPLETE) return false;
  const lengths: number[] = [];
  while (lengths.length < literals + distances && !bits.isOver) {
    const symbol = symbolBy(lengthCode, bits);
    const length = symbol < 16 ? symbol : symbol === 16 ? (lengths.at(-1) ?? 0) : 0;
    const times = symbol < 16 ? 1 : symbol < 18 ? 3 + bits.number(symbol - 14) : 11 + bits.number(7);
    for (let time = 0; time < times; time++) lengths.push(length);
  }
  if (bits.isOver || lengths.length !== literals + distances || lengths[END_OF_BLOCK] === 0) return false;
  return (
    sumOfShares(lengths.slice(0, literals)) === COMPLETE &&
    [0, COMPLETE / 2, COMPLETE].includes(sumOfShares(lengths.slice(literals)))
  );
}

export function isRawDeflate(bytes: Uint8Array, start: number, end: number): boolean {
  const kind = (bytes[start] >> 1) & 3;
  if (end - start < SURELY_TEXT || (kind !== FIXED_CODES && kind !== DYNAMIC_CODES)) return false;
  const bits = new Bits(bytes, start, end);
  bits.number(3);
  if (!(kind === FIXED_CODES ? spellsText(bits) : hasCompleteCodes(bits))) return false;
  // Text, and what repeats itself, is not random and may pass by its own habits.
  const data = bytes.subarray(start, end);
  return new Set(data.subarray(0, SURELY_TEXT)).size * 2 > SURELY_TEXT && !isUtf8Text(data, SURELY_TEXT);
}
