// What the decoders need to know of the patterns. See kernel/assembly/decode/neighbours.ts and decoders/wrap.ts.
import { ANY_LETTER, ENDING_BYTES, NEIGHBOUR_BYTES, TRIGRAM_BITS, TRIGRAM_HASH } from '../kernel/decode-layout.js';
import { SPACE } from '../text/constants.js';
import { SYMBOL_SPACE } from './format.js';
import { IS_SECRET, type PatternSet } from './pattern-set.js';

const END = 0;
/** A row that the kernel never asks about. */
const NOT_ASCII = 1;
const ENDING_MASK = (ANY_LETTER << 10) | (ANY_LETTER << 5) | ANY_LETTER;

function rowOf(code: number): number {
  if (code >= 0x80) return NOT_ASCII;
  return code >= 0x41 && code <= 0x5a ? code | 0x20 : code === 0x2e || code === 0x5f ? 0x2d : code;
}

const setBit = (bits: Uint8Array, index: number): void => {
  bits[index >> 3] |= 1 << (index & 7);
};

/** The pairs of characters in a row in some terms, the endings of their words, and the most spaces in one. */
export class Neighbours {
  readonly pairs: Uint8Array = new Uint8Array(0x80 * 0x80);
  readonly endings: Uint8Array = new Uint8Array(ENDING_BYTES);
  mostSpaces = 0;

  /** Takes code points, or symbols and their alphabet. A secret may be cut short anywhere. */
  add(text: ArrayLike<number>, start: number, end: number, alphabet?: Int32Array, mayBeCut = false): void {
    const { pairs } = this;
    let before = END;
    let spaces = 0;
    let ending = ENDING_MASK;
    for (let at = start; at < end; at++) {
      const row = rowOf(alphabet === undefined ? text[at] : alphabet[text[at]]);
      pairs[(before << 7) | row] = 1;
      if (mayBeCut) pairs[row << 7] = 1;
      if (row === SPACE) {
        spaces++;
        setBit(this.endings, ending);
      }
      ending = row >= 0x61 && row <= 0x7a ? ((ending << 5) | (row & 31)) & ENDING_MASK : 0;
      before = row;
    }
    pairs[before << 7] = 1;
    this.mostSpaces = Math.max(this.mostSpaces, spaces);
  }
}

/** A character is its own neighbour if any pattern holds it. `mostSpaces` is that of the longest phrase. */
export function markNeighbours(
  { symbols, starts, flags, count, hasNumbers: groupsDigits }: PatternSet,
  alphabet: Int32Array,
  known: Neighbours = new Neighbours(),
): { neighbours: Uint8Array; mostSpaces: number } {
  const rows = Uint8Array.from(alphabet, (code) => rowOf(Math.max(code, NOT_ASCII)));
  for (let pattern = 0; pattern < count; pattern++)
    known.add(symbols, starts[pattern], starts[pattern + 1], alphabet, (flags[pattern] & IS_SECRET) !== 0);
  const { pairs, mostSpaces } = known;
  for (const row of rows.subarray(mostSpaces > 0 ? SYMBOL_SPACE : SYMBOL_SPACE + 1)) pairs[row * 0x81] = 1;
  for (const mark of groupsDigits ? [SPACE, 0x28, 0x29, 0x2d] : [])
    for (const other of [mark, SPACE, 0x28, 0x29, ...Array.from('0123456789', (digit) => digit.charCodeAt(0))])
      pairs[(mark << 7) | other] = pairs[(other << 7) | mark] = 1;
  const neighbours = new Uint8Array(NEIGHBOUR_BYTES + ENDING_BYTES);
  neighbours.set(known.endings, NEIGHBOUR_BYTES);
  for (let index = pairs.indexOf(1); index >= 0; index = pairs.indexOf(1, index + 1)) setBit(neighbours, index);
  return { neighbours, mostSpaces };
}

/** Empty if there is no secret. */
export function markSecretTrigrams({ symbols, starts, flags, count }: PatternSet, alphabet: Int32Array): Uint8Array {
  let marks = new Uint8Array(0);
  for (let pattern = 0; pattern < count; pattern++) {
    if ((flags[pattern] & IS_SECRET) === 0) continue;
    if (marks.length === 0) marks = new Uint8Array(1 << (TRIGRAM_BITS - 3));
    for (let at = starts[pattern], trigram = 0; at < starts[pattern + 1]; at++) {
      trigram = (trigram >>> 8) | ((rowOf(alphabet[symbols[at]]) | 0x20) << 16);
      setBit(marks, Math.imul(trigram, TRIGRAM_HASH) >>> (32 - TRIGRAM_BITS));
    }
  }
  return marks;
}
