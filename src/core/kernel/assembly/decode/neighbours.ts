// What the dictionary's patterns can hold, by which most escapes in ordinary text are seen not to matter.
import { ESC, SPACE } from '../../../text/constants';
import { ANY_LETTER, NEIGHBOUR_BYTES } from '../../decode-layout';
import { hasBit } from '../bitmap';
import { joinsAnyWords, mindsEveryEscape, neighbours } from '../settings';
import { byteAt } from '../window';
import { base64Value, isAlphanumeric, isDigit, isLetter, peek, sourceStart } from './source';

export const END = 0;
export const LONGEST_CSI = 32;
export const QUOTE = 0x22;
const APOSTROPHE = 0x27;

/** The table has one row for all letter cases, all white space, and the marks that --variants reads alike. @inline */
export function rowOf(byte: i32): i32 {
  if (isLetter(byte)) return byte | 0x20;
  return u32(byte - 9) < 5 ? SPACE : byte === 0x2e || byte === 0x5f ? 0x2d : byte;
}

/** Whether some pattern may have these two in a row. What is not ASCII may fold to anything. */
export function areNeighbours(first: i32, second: i32): bool {
  return (first | second) >= 0x80 || hasBit(neighbours, (rowOf(first) << 7) | rowOf(second));
}

/** Whether the byte at `at` is in a CSI sequence, before its final byte. Even a space may be. */
export function isInCsi(at: i32): bool {
  let before = at;
  while (at - before < LONGEST_CSI && (byteAt(before) & 0xe0) === 0x20) before--;
  return byteAt(before) === 0x5b && byteAt(before - 1) === ESC;
}

/** Whether a letter after the byte at `at` may be the end of a terminal sequence. @inline */
function mayPrecedeFinal(at: i32): bool {
  const byte = byteAt(at);
  return isDigit(byte) || byte === 0x28 || byte === 0x5b || ((byte & 0xe0) === 0x20 && isInCsi(at));
}

/** The byte before `at`, or 0x80 for "anything" if it may be the end of a colour code. */
export function byteBefore(at: i32): i32 {
  return byteAt(at - 1) >= 0x40 && mayPrecedeFinal(at - 2) ? 0x80 : byteAt(at - 1);
}

/** @inline */
function isEnding(ending: i32): bool {
  return hasBit(neighbours + NEIGHBOUR_BYTES, ending);
}

/** False only if the letters before `end` are plainly not those before a space in any pattern. */
function mayEndWord(end: i32): bool {
  let ending = 0;
  let at = end - 1;
  for (let shift = 0; shift < 15 && isLetter(byteAt(at)); shift += 5) ending |= (byteAt(at--) & 31) << shift;
  if (ending === 0 || isEnding(ending)) return true;
  if (isEnding(ending | (ANY_LETTER << 10)) || isEnding(ending | (ANY_LETTER << 10) | (ANY_LETTER << 5))) return true;
  // The word may go on before a colour code or an invisible character.
  return byteAt(at) >= 0x80 || mayPrecedeFinal(at);
}

/** Whether what comes before `start` may be a word of a phrase. */
export function mayLeadPhrase(start: i32): bool {
  let at = start;
  while (at > sourceStart && rowOf(byteAt(at - 1)) === SPACE) at--;
  return joinsAnyWords !== 0 || (at > sourceStart && areNeighbours(byteBefore(at), SPACE) && mayEndWord(at));
}

/** @inline */
export function isInPatterns(byte: i32): bool {
  return hasBit(neighbours, rowOf(byte) * 0x81);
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
  if (mindsEveryEscape !== 0) return true;
  // As at the end of each message in a JSON log.
  if (u32(decoded - 9) < 5) return isInPatterns(QUOTE) || peek(end) !== QUOTE;
  const isQuote = decoded === QUOTE || decoded === APOSTROPHE;
  if (!(isInert(decoded) || isQuote)) return true;
  const before = byteBefore(start);
  const after = peek(end);
  // A word or a run of base64 may start after it.
  if (isAlphanumeric(byteAt(end - 1)) && (base64Value(after) >= 0 || after >= 0x80)) return true;
  // A double quote is also part of how a shell writes an apostrophe.
  if (decoded === QUOTE && !isInPatterns(QUOTE)) return before === APOSTROPHE || after === APOSTROPHE;
  const joinsOthers = !isPlain(before) || !isPlain(after);
  if (joinsOthers && (isQuote || isInPatterns(decoded))) return true;
  return (
    (areNeighbours(before, decoded) || areNeighbours(END, decoded)) &&
    (areNeighbours(decoded, after) || areNeighbours(decoded, END))
  );
}
