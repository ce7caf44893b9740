// A piece is up to sixteen letters and digits in a row, which are classed at once.
import { BACKSLASH } from '../../../text/constants';
import { DIGITS, LETTERS } from '../byte-classes';
import { isInRange, splat, VECTOR } from '../vectors';
import { limit } from '../window';
import { RIGHT } from './surroundings';

// A bit for each character of the last piece, in the order of the text.
let digitBits = 0;
export let upperBits = 0;
export let lowerBits = 0;

/** Which of the sixteen bytes at `at` are among the `count` from `first` on. @inline */
export function bitsInRange(at: i32, first: i32, count: i32): i32 {
  return i8x16.bitmask(isInRange(v128.load(at), first, count));
}

/** Reads a piece of at most `most` characters from `at` outwards, and returns its length. @inline */
export function readPiece(at: i32, direction: i32, most: i32): i32 {
  const first = direction === RIGHT ? at : at + 1 - VECTOR;
  const digits = bitsInRange(first, ascii('0'), DIGITS);
  const uppers = bitsInRange(first, ascii('A'), LETTERS);
  // The n of JSON's `\n` is no letter.
  const escaped = v128.and(
    i8x16.eq(v128.load(first), splat(ascii('n'))),
    i8x16.eq(v128.load(first - 1), splat(BACKSLASH)),
  );
  const lowers = bitsInRange(first, ascii('a'), LETTERS) & ~i8x16.bitmask(escaped);
  const all = digits | uppers | lowers;
  const length = min(most, direction === RIGHT ? min(ctz(~all), limit - at) : clz(~(all << VECTOR)));
  const inPiece = ((1 << length) - 1) << (direction === RIGHT ? 0 : VECTOR - length);
  digitBits = digits & inPiece;
  upperBits = uppers & inPiece;
  lowerBits = lowers & inPiece;
  return length;
}

/**
 * Counts what `isChange` would inside the last piece.
 *
 *   piece      a B C 1 2 d e
 *   changes      x   x   x
 * @inline
 */
export function changesInPiece(): i32 {
  const letters = upperBits | lowerBits;
  return popcnt(((digitBits << 1) & letters) | ((letters << 1) & digitBits) | ((lowerBits << 1) & upperBits));
}
