// The classes of the characters in a run of encoded data, by which a hit is judged.
import { RUN_CLASSES } from '../../layout';
import { byteAt } from '../window';

export const OUTSIDE = 0;
export const DIGIT = 1;
export const UPPER = 2;
export const LOWER = 4;
export const ALPHANUMERIC = DIGIT | UPPER | LOWER;
export const PLUS_OR_SLASH = 8;
const DASH_OR_UNDERSCORE = 16;
export const SEPARATOR = PLUS_OR_SLASH | DASH_OR_UNDERSCORE;

const LONGEST_BY_CHANCE = 5;

function classify(byte: i32): i32 {
  if (u32(byte - ascii('a')) < 26) return LOWER;
  if (u32(byte - ascii('A')) < 26) return UPPER;
  if (u32(byte - ascii('0')) < 10) return DIGIT;
  if (byte === ascii('+') || byte === ascii('/')) return PLUS_OR_SLASH;
  return byte === ascii('-') || byte === ascii('_') ? DASH_OR_UNDERSCORE : OUTSIDE;
}

export function fillRunClasses(): void {
  for (let byte = 0; byte < 256; byte++) store<u8>(byte, classify(byte), RUN_CLASSES);
}

/** @inline */
export function classOf(byte: i32): i32 {
  return i32(load<u8>(byte, RUN_CLASSES));
}

/** Between a letter and a digit, or from a small letter to a capital. @inline */
export function isChange(before: i32, after: i32): bool {
  const both = before | after;
  return both === (DIGIT | UPPER) || both === (DIGIT | LOWER) || (before === LOWER && after === UPPER);
}

/**
 * Whether a hit is short, and touches a run or its padding. It has no branch, since neither can be predicted. @inline
 */
export function mayBeByChance(start: i32, end: i32): bool {
  const touches = classOf(byteAt(start - 1)) | classOf(byteAt(end)) | i32(byteAt(end) === ascii('='));
  return (touches & -i32(u32(end - start) <= u32(LONGEST_BY_CHANCE))) !== 0;
}
