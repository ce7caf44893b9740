import { figure, MOST_CHARACTERS, MOST_DISTINCT_CHARACTERS } from '../dictionary/limits.js';
import { SHORTEST_FRAGMENT } from '../dictionary/secret-randomness.js';
import { MaskpipeError } from '../errors.js';
import { SPACE } from '../text/constants.js';
import { withRoom } from '../text/growable.js';

const ASCII = 0x80;

// These flags never reach the kernel.
/** The pattern is its entry's own text. */
export const IS_MAIN = 0x1000;
export const IS_SECRET = 0x2000;
/** Each beginning of it, from `shortestCut` symbols up, is a pattern too. */
export const MAY_BE_CUT = 0x4000;
export const KERNEL_FLAGS: number = IS_MAIN - 1;
/** After an opening that is no secret, so many symbols tell that the secret follows. */
const TELLING_SYMBOLS = 4;

/** Folded patterns, stored by column so that millions of them cost no objects. */
export class PatternSet {
  count = 0;
  longest = 0;
  /** The symbols of the patterns that may be cut. */
  cutLength = 0;
  /** Some pattern is the digits of a number that may be grouped in any way. */
  hasNumbers = false;
  /** Pattern `p` is `symbols` from `starts[p]` up to `starts[p + 1]`. */
  symbols: Uint16Array = new Uint16Array(1024);
  starts: Int32Array = new Int32Array(256);
  entries: Int32Array = new Int32Array(256);
  flags: Uint16Array = new Uint16Array(256);
  readonly surroundings: number[][] = [];
  /** For the patterns that open with symbols that are no secret, the number of those. */
  readonly openings: Map<number, number> = new Map();
  private readonly wideSymbols: Map<number, number> = new Map();

  add(codes: Int32Array, length: number, entry: number, flags: number): void {
    const start = this.starts[this.count];
    if (start + length > MOST_CHARACTERS) {
      throw new MaskpipeError(
        'LIMIT_EXCEEDED',
        `the terms have over ${figure(MOST_CHARACTERS)} characters in all; split the dictionary`,
      );
    }
    this.symbols = withRoom(this.symbols, start + length);
    if (this.count + 2 > this.starts.length) {
      this.starts = withRoom(this.starts, this.count + 2);
      this.entries = withRoom(this.entries, this.count + 2);
      this.flags = withRoom(this.flags, this.count + 2);
    }
    const { symbols } = this;
    for (let index = 0; index < length; index++) {
      symbols[start + index] = codes[index] < ASCII ? codes[index] : this.wideSymbol(codes[index]);
    }
    this.entries[this.count] = entry;
    this.flags[this.count] = flags;
    this.starts[++this.count] = start + length;
    if (flags & MAY_BE_CUT) this.cutLength += length;
    this.longest = Math.max(this.longest, length);
  }

  shortestCut(pattern: number): number {
    return Math.max(SHORTEST_FRAGMENT, (this.openings.get(pattern) ?? 0) + TELLING_SYMBOLS);
  }

  /**
   * Numbers the symbols without gaps, ASCII first so that its symbols fit a byte, and returns the code point of each.
   * Call it once, after the last `add`. `more` are code points that need a symbol though no pattern has them.
   */
  closeAlphabet(more: readonly number[] = []): Int32Array {
    const { symbols } = this;
    const others = more.map((code) => (code < ASCII ? code : this.wideSymbol(code)));
    const total = this.starts[this.count];
    const numbers = new Uint16Array(ASCII + this.wideSymbols.size + 1);
    for (let index = 0; index < total; index++) numbers[symbols[index]] = 1;
    for (const symbol of others) numbers[symbol] = 1;
    const alphabet = [-1, SPACE];
    const codes = [...Array(ASCII).keys(), ...this.wideSymbols.keys()];
    codes.forEach((code, provisional) => {
      if (code !== SPACE && numbers[provisional] !== 0) numbers[provisional] = alphabet.push(code) - 1;
    });
    for (let index = 0; index < total; index++) symbols[index] = numbers[symbols[index]];
    return Int32Array.from(alphabet);
  }

  private wideSymbol(code: number): number {
    let symbol = this.wideSymbols.get(code);
    if (symbol === undefined) {
      symbol = ASCII + this.wideSymbols.size;
      if (symbol > MOST_DISTINCT_CHARACTERS) {
        const problem = `the terms use over ${figure(MOST_DISTINCT_CHARACTERS)} different characters; split the dictionary`;
        throw new MaskpipeError('LIMIT_EXCEEDED', problem);
      }
      this.wideSymbols.set(code, symbol);
    }
    return symbol;
  }
}
