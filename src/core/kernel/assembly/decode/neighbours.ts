// What the dictionary's patterns can hold, by which most escapes in ordinary text are seen not to matter.
import { SPACE } from '../../../text/constants';
import { hasBit } from '../bitmap';
import { joinsAnyWords, mindsEveryEscape, neighbours } from '../settings';
import { byteAt } from '../window';
import { base64Value, isAlphanumeric, isDigit, isLetter, peek, sourceStart } from './source';

const END = 0;

/** The table has one row for all letter cases, all white space, and the marks that --variants reads alike. @inline */
export function rowOf(byte: i32): i32 {
  if (isLetter(byte)) return byte | 0x20;
  return u32(byte - 9) < 5 ? SPACE : byte === 0x2e || byte === 0x5f ? 0x2d : byte;
}

/** Whether some pattern may have these two in a row. What is not ASCII may fold to anything. */
export function areNeighbours(first: i32, second: i32): bool {
  return (first | second) >= 0x80 || hasBit(neighbours, (rowOf(first) << 7) | rowOf(second));
}

/** The byte before `at`, or 0x80 for "anything" if it may be the end of a colour code. @inline */
export function byteBefore(at: i32): i32 {
  const earlier = byteAt(at - 2);
  return isLetter(byteAt(at - 1)) && (isDigit(earlier) || earlier === 0x5b || earlier === 0x28) ? 0x80 : byteAt(at - 1);
}

/** Whether what comes before `at` may be a word of a phrase. */
export function mayLeadPhrase(start: i32): bool {
  let at = start;
  while (at > sourceStart && rowOf(byteAt(at - 1)) === SPACE) at--;
  return joinsAnyWords !== 0 || (at > sourceStart && areNeighbours(byteBefore(at), SPACE));
}

/** Marks that no encoding is written with, so that decoding one completes no other escape. @inline */
function isInert(byte: i32): bool {
  // Space ! $ ( ) , . : and then @ ` | ~
  const bits = byte < 0x40 ? 0x04005313 : byte < 0x60 ? 0x00000001 : 0x50000001;
  return u32(byte - SPACE) < 0x60 && ((bits >> byte) & 1) !== 0;
}

/** @inline */
function isPlain(byte: i32): bool {
  return isAlphanumeric(byte) || isInert(byte);
}

/** False only if reading the escape from `start` to `end` as the byte `decoded` can make no difference. */
export function mayMatter(decoded: i32, start: i32, end: i32): bool {
  const isQuote = decoded === 0x22 || decoded === 0x27;
  if (mindsEveryEscape !== 0 || !(isInert(decoded) || isQuote)) return true;
  const before = byteBefore(start);
  const after = peek(end);
  // A word or a run of base64 may start after it.
  if (isAlphanumeric(byteAt(end - 1)) && (base64Value(after) >= 0 || after >= 0x80)) return true;
  const joinsOthers = !isPlain(before) || !isPlain(after);
  if (joinsOthers && (isQuote || hasBit(neighbours, rowOf(decoded) * 0x81))) return true;
  return (
    (areNeighbours(before, decoded) || areNeighbours(END, decoded)) &&
    (areNeighbours(decoded, after) || areNeighbours(decoded, END))
  );
}
