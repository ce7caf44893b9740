// How decoders read the window.

import { CR, LF, SPACE, TAB, VT } from '../../../text/constants';
import { BASE64_VALUES, HEX_VALUES, RESULT_UNREADABLE } from '../../layout';
import { isDigit, isLetter, LAST_LEAD, LEAD_OF_FOUR, LEAD_OF_THREE, LEAD_OF_TWO, SMALL_BIT } from '../byte-classes';
import { lineBuffered } from '../settings';
import { sequenceEnd } from '../terminal';
import { byteAt, from, limit, moreMayFollow } from '../window';

const LONGEST_INDENT = 128;

/** The last address that has been looked at since `beginLook`. */
export let furthest: i32 = 0;

/** @inline */
export function beginLook(): void {
  furthest = 0;
}

/** The byte at `at`, or 0 past the end. A decoder that reads by this needs no other care for streams. @inline */
export function peek(at: i32): i32 {
  furthest = max(furthest, at);
  return at < limit ? byteAt(at) : 0;
}

/** The end of the terminal sequence at `at`, or 0, with the same care. */
export function peekSequence(at: i32): i32 {
  const end = sequenceEnd(at);
  furthest = max(furthest, end - 1);
  return end > limit ? 0 : end;
}

/** Whether the look went past the end of a text that may go on, so that its answer does not count. @inline */
export function needsMore(): bool {
  return furthest >= limit && moreMayFollow;
}

/** @inline */
export function isBetween(byte: i32, first: i32, last: i32): bool {
  return u32(byte - first) <= u32(last - first);
}

/** It makes a capital of ASCII small, and leaves digits as they are. @inline */
export function small(byte: i32): i32 {
  return byte | SMALL_BIT;
}

/** @inline */
export function isAlphanumeric(byte: i32): bool {
  return isLetter(byte) || isDigit(byte);
}

/** @inline */
export function isBlank(byte: i32): bool {
  return byte === SPACE || byte === TAB;
}

/** @inline */
export function isWhiteSpace(byte: i32): bool {
  return byte === SPACE || isBetween(byte, TAB, CR);
}

/** A line break that was encoded is VT when lines are buffered. @inline */
export function isLineBreak(byte: i32): bool {
  return byte === LF || byte === CR || byte === VT;
}

/** How many trail bytes follow this one in UTF-8; 0 if it is no lead. @inline */
export function trailCount(byte: i32): i32 {
  return byte < LEAD_OF_TWO || byte > LAST_LEAD ? 0 : 1 + i32(byte >= LEAD_OF_THREE) + i32(byte >= LEAD_OF_FOUR);
}

export function isOneOf(byte: i32, characters: string): bool {
  for (let index = 0; index < characters.length; index++) if (characters.charCodeAt(index) === byte) return true;
  return false;
}

/** Whether the source has this ASCII text at `at`. Small letters in `text` stand for either case. */
export function follows(at: i32, text: string): bool {
  for (let index = 0; index < text.length; index++) {
    const wanted = text.charCodeAt(index);
    if ((isLetter(wanted) ? small(peek(at + index)) : peek(at + index)) !== wanted) return false;
  }
  return true;
}

/** -1 if it is not a character of either base64 alphabet. @inline */
export function base64Value(byte: i32): i32 {
  return i32(load<i8>(byte, BASE64_VALUES));
}

/** @inline */
export function hexValue(byte: i32): i32 {
  return i32(load<i8>(byte, HEX_VALUES));
}

/** The value of this many hex digits; negative if there are fewer. @inline */
export function hexAt(at: i32, digits: i32): i32 {
  let value = 0;
  for (let index = 0; index < digits && value >= 0; index++) value = (value << 4) | hexValue(peek(at + index));
  return value;
}

/** The end of the line break at `at`; 0 if there is none that a match may span. */
export function lineBreakEnd(at: i32): i32 {
  const byte = peek(at);
  if (byte !== VT && (lineBuffered !== 0 || !isLineBreak(byte))) return 0;
  return byte !== LF && peek(at + 1) === (byte === CR ? LF : VT) ? at + 2 : at + 1;
}

export function indentEnd(start: i32): i32 {
  let at = start;
  while (at - start < LONGEST_INDENT && isBlank(peek(at))) at++;
  return at;
}

/** Whether only blanks come before `at` in its line. The start of the text is no start of a line. */
export function opensLine(at: i32): bool {
  let start = at;
  while (at - start < LONGEST_INDENT && isBlank(byteAt(start - 1))) start--;
  return isLineBreak(byteAt(start - 1));
}

/** Tells the host of something that may hold terms and cannot be read. */
export function noteUnread(kind: i32, at: i32): void {
  const slot = (RESULT_UNREADABLE + kind) << 2;
  if (load<i32>(slot) === 0) store<i32>(slot, max(at, from));
}

function setValues(table: i32, characters: string, first: i32): void {
  for (let index = 0; index < characters.length; index++)
    store<u8>(table + characters.charCodeAt(index), first + index);
}

export function fillValues(): void {
  memory.fill(BASE64_VALUES, 0xff, 256);
  setValues(BASE64_VALUES, 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/', 0);
  setValues(BASE64_VALUES, '-_', 62);
  memory.fill(HEX_VALUES, 0xff, 256);
  setValues(HEX_VALUES, '0123456789abcdef', 0);
  setValues(HEX_VALUES, 'ABCDEF', 10);
}
