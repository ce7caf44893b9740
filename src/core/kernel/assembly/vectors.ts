import { ESC } from '../../text/constants';
import { PREFIX_MASKS, SPLATS } from '../layout';
import { DIGITS, LETTERS, SMALL_BIT, TOP_BIT, TRAILS_END } from './byte-classes';

/** In bytes. */
export const VECTOR = 16;

/** V8 builds a constant vector anew in each turn of a loop, but keeps a loaded one in a register. @inline */
export function splat(byte: i32): v128 {
  return v128.load((byte & 0xff) << 4, SPLATS);
}

/** The first `count` bytes, and zeros after them. @inline */
export function firstBytes(bytes: v128, count: i32): v128 {
  return v128.and(bytes, v128.load(count << 4, PREFIX_MASKS));
}

/** The first `count` bytes of one vector, and the rest of another. @inline */
export function spliced(first: v128, rest: v128, count: i32): v128 {
  return v128.bitselect(first, rest, v128.load(count << 4, PREFIX_MASKS));
}

/**
 * Looks up sixteen indexes in a table of 64 bytes. A swizzle gives 0 for an index past its own sixteen.
 * Index 37 is tried as 37, 21, 5 and -11, so only the third swizzle answers, with byte 32 + 5.
 * @inline
 */
export function lookUpIn64(table: i32, first: v128, step: v128): v128 {
  const second = i8x16.sub(first, step);
  const third = i8x16.sub(second, step);
  const fourth = i8x16.sub(third, step);
  return v128.or(
    v128.or(i8x16.swizzle(v128.load(table), first), i8x16.swizzle(v128.load(table + 16), second)),
    v128.or(i8x16.swizzle(v128.load(table + 32), third), i8x16.swizzle(v128.load(table + 48), fourth)),
  );
}

/** Looks up sixteen indexes in a table of 128 bytes. @inline */
export function lookUp(table: i32, indexes: v128): v128 {
  const step = splat(16);
  return v128.or(lookUpIn64(table, indexes, step), lookUpIn64(table + 64, i8x16.sub(indexes, splat(64)), step));
}

/**
 * Each byte's predecessor.
 * After a vector that ends in `xyz`, `abcd…` gives `zabc…`.
 * @inline
 */
export function shiftIn(previous: v128, current: v128): v128 {
  return i8x16.shuffle(previous, current, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

/** The byte two places before each. @inline */
export function shiftInTwo(previous: v128, current: v128): v128 {
  return i8x16.shuffle(previous, current, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29);
}

/**
 * Adding moves the range down to the lowest signed bytes, where one comparison finds it.
 * For the 26 bytes from `a`, the sum must be below -102:
 *
 *   byte         `     a     z     {
 *   plus 31    127  -128  -103  -102
 *   in range           x     x
 * @inline
 */
export function isInRange(bytes: v128, first: i32, count: i32): v128 {
  return i8x16.lt_s(i8x16.add(bytes, splat(TOP_BIT - first)), splat(TOP_BIT + count));
}

/** @inline */
export function lettersOf(bytes: v128): v128 {
  return isInRange(v128.or(bytes, splat(SMALL_BIT)), ascii('a'), LETTERS);
}

/** @inline */
export function digitsOf(bytes: v128): v128 {
  return isInRange(bytes, ascii('0'), DIGITS);
}

/** Read as signed, trail bytes are the lowest. @inline */
export function trailsOf(bytes: v128): v128 {
  return i8x16.lt_s(bytes, splat(TRAILS_END));
}

/** The top bit of each byte that is ESC or not ASCII. @inline */
export function complexOf(bytes: v128): v128 {
  return v128.or(bytes, i8x16.eq(bytes, splat(ESC)));
}

/** Which of the sixteen bytes at `at` may follow a literal `\n` or `%XX`. @inline */
export function escapedAt(at: i32): v128 {
  const afterPercent = i8x16.eq(v128.load(at - 3), splat(ascii('%')));
  return v128.or(afterPercent, i8x16.eq(v128.load(at - 3, 1), splat(ascii('\\'))));
}
