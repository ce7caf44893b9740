import { CR, LF, SPACE, TAB } from '../../../text/constants';
import { isDigit, SMALL_BIT } from '../byte-classes';
import { byteAt } from '../window';

/** The bytes end inside the token. */
export const UNFINISHED = -1;

export const GAP_SPACE = 1;
export const GAP_OPENS = 2;
export const GAP_CLOSES = 3;
export const GAP_PARTS = 4;
/** It parts the records of RFC 7464. */
const RECORD_SEPARATOR = 0x1e;
const GAP_KINDS = memory.data(256);

// Words, with their first letter lowest.
const TRUE = 0x65757274;
const NULL = 0x6c6c756e;
const ALSE = 0x65736c61;

function setGapKind(kind: i32, first: i32, second: i32): void {
  store<u8>(first, kind, GAP_KINDS);
  store<u8>(second, kind, GAP_KINDS);
}

export function fillGapKinds(): void {
  setGapKind(GAP_SPACE, SPACE, TAB);
  setGapKind(GAP_SPACE, CR, CR);
  setGapKind(GAP_OPENS, ascii('['), ascii('{'));
  setGapKind(GAP_CLOSES, ascii(']'), ascii('}'));
  setGapKind(GAP_PARTS, ascii(','), ascii(':'));
  setGapKind(GAP_PARTS, RECORD_SEPARATOR, RECORD_SEPARATOR);
}

/** What a byte is between tokens; 0 if it begins one or ends the line. @inline */
export function gapKind(byte: i32): i32 {
  return i32(load<u8>(byte, GAP_KINDS));
}

/** @inline */
function digitsEnd(start: i32, stop: i32): i32 {
  let at = start;
  while (at < stop && isDigit(byteAt(at))) at++;
  return at;
}

/** @inline */
export function opensComment(at: i32, stop: i32): bool {
  return byteAt(at) === ascii('/') && at + 1 < stop && (byteAt(at + 1) === ascii('/') || byteAt(at + 1) === ascii('*'));
}

/** `start` if there is no number. */
function numberEnd(start: i32, stop: i32): i32 {
  let digits = start + i32(byteAt(start) === ascii('-'));
  let at = digitsEnd(digits, stop);
  if (at > digits && at < stop && byteAt(at) === ascii('.')) {
    digits = at + 1;
    at = digitsEnd(digits, stop);
  }
  if (at > digits && at < stop && (byteAt(at) | SMALL_BIT) === ascii('e')) {
    digits = at + 1 + i32(byteAt(at + 1) === ascii('+') || byteAt(at + 1) === ascii('-'));
    at = digitsEnd(digits, stop);
  }
  return at > digits ? at : start;
}

/**
 * The end of the number, true, false or null at `start`; `start` if there is none that stands as JSON has it;
 * UNFINISHED if the bytes up to `stop` do not tell and more may come.
 */
export function scalarEnd(start: i32, stop: i32, isOpen: bool, isNested: bool): i32 {
  const first = byteAt(start);
  let valid = start;
  if (isDigit(first) || first === ascii('-')) valid = numberEnd(start, stop);
  else if (first !== ascii('t') && first !== ascii('f') && first !== ascii('n')) return start;
  else if (start + 4 <= stop && (load<i32>(start) === TRUE || load<i32>(start) === NULL)) valid += 4;
  else if (start + 5 <= stop && first === ascii('f') && load<i32>(start, 1) === ALSE) valid += 5;
  let end = valid;
  while (end < stop && gapKind(byteAt(end)) === 0 && byteAt(end) !== LF && !opensComment(end, stop)) end++;
  let next = end;
  while (next < stop && gapKind(byteAt(next)) === GAP_SPACE) next++;
  if (next === stop && isOpen) return UNFINISHED;
  const after = byteAt(next);
  if (after === ascii('/') && next + 1 === stop && isOpen) return UNFINISHED;
  const isDelimited =
    next === stop ||
    after === LF ||
    (isNested && (after === ascii(',') || gapKind(after) === GAP_CLOSES || opensComment(next, stop)));
  return isDelimited && end === valid ? end : start;
}
