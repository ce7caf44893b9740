// Hex: digits in a row, or groups of them between spaces, colons or commas.

import { LF, SPACE } from '../../../text/constants';
import {
  CODE_PAGE,
  HEX,
  IN_HEX,
  MAY_BE_VALUE,
  OPENS_RUN,
  SHORTEST_AMID_BINARY,
  UNREAD_HEX_DUMP,
} from '../../decode-layout';
import { isDigit, isLetter } from '../byte-classes';
import { expectsWestern, hexStarts, readings } from '../settings';
import { byteAt, limit, moreMayFollow, textStart } from '../window';
import { beginBlock, endBlock } from './blocks';
import { opensNames } from './certificate';
import { hexEnd } from './marks';
import { beginSegment, hasRoom, put } from './output';
import { addOpenRun, addStretch } from './plan-list';
import { hexStartsEnd } from './run-candidates';
import {
  beginLook,
  follows,
  hexAt,
  hexValue,
  indentEnd,
  isAlphanumeric,
  isBlank,
  isLineBreak,
  isOneOf,
  lineBreakEnd,
  needsMore,
  noteUnread,
  peek,
  small,
} from './source';
import { AT_START, MIDWAY, verdictOnHex } from './text-check';

const FEWEST_DIGITS = SHORTEST_AMID_BINARY * 2;
/**
 * Ids and numbers of fewer bytes read as text too often for a short name in them to count, unless they are all words.
 */
const FEWEST_UNMARKED = 10;
/** More digits than a hash has may be a file, with text anywhere in it. */
const LONGEST_HASH = 128;
const LONGEST_GROUP = 8;
const ROW_GROUPS = 8;
const LONGEST_SEPARATOR = 3;
/** The bytes of the first groups, which come before a run shows as one. */
const LONGEST_RUN_PREFIX = 48;

/** The end of the last run that was looked at. */
let runsEnd: i32 = 0;

function digitsEnd(start: i32): i32 {
  const end = hexEnd(start);
  peek(end);
  return end;
}

/** Whether the group is the last of ROW_GROUPS or more between spaces. */
function endsRow(start: i32, end: i32): bool {
  const stride = end - start + 1;
  for (let at = start - stride; at > start - stride * ROW_GROUPS; at -= stride)
    if (at < textStart || hexEnd(at) !== at + stride - 1 || byteAt(at + stride - 1) !== SPACE) return false;
  return true;
}

/** Where the run goes on after its group from `start` to `end`; 0 if it does not. */
function nextGroup(start: i32, end: i32): i32 {
  let next = end;
  if (end - start > LONGEST_GROUP) {
    const isText = end - start >= FEWEST_DIGITS * 2 && (verdictOnHex(end - 12) & verdictOnHex(end - 24) & MIDWAY) !== 0;
    next = isText ? lineBreakEnd(end) : 0;
    return next !== 0 && hexAt(indentEnd(next), 2) >= 0 ? indentEnd(next) : 0;
  }
  if (((end - start) & 1) !== 0) return 0;
  while (next - end < LONGEST_SEPARATOR && isOneOf(peek(next), ' :,-+')) next++;
  // A list goes on in the next line after its separator, as openssl, C and the Windows registry write it, or after a
  // full row.
  const mayWrap = (next > end && byteAt(end) !== SPACE) || (isLineBreak(peek(next)) && endsRow(start, end));
  const breakEnd = mayWrap ? lineBreakEnd(next + i32(peek(next) === ascii('\\'))) : 0;
  if (breakEnd !== 0) next = indentEnd(breakEnd);
  if (peek(next) === ascii('0') && small(peek(next + 1)) === ascii('x')) next += 2;
  return next > end && digitsEnd(next) - next === end - start && !isAlphanumeric(peek(next + end - start)) ? next : 0;
}

/** As in `X'…'` and `\x…`. After `0x` it is more often a number. */
function isMarked(start: i32): bool {
  return follows(start - 2, "x'") || follows(start - 2, '\\x');
}

/** UTF-16 has a zero or another small byte in every other place. */
export function opensAsText(start: i32): bool {
  if ((verdictOnHex(start) & AT_START) !== 0 || (readings & (1 << CODE_PAGE)) !== 0) return true;
  for (let at = start; at <= start + 2; at += 2) {
    const page = load<u16>(at);
    if (page === load<u16>(at, 4) && page === load<u16>(at, 8) && page !== load<u16>(at, 2) && hexAt(at, 2) < SPACE)
      return true;
  }
  return follows(start, 'fffe');
}

/** Text, the names of a certificate, or gzip, which gets a warning however short it is. */
function opensAsData(start: i32): bool {
  return opensAsText(start) || follows(start, '1f8b08') || opensNames(hexAt(start, 2), hexAt(start + 4, 2));
}

/** A dump breaks its text every few bytes for an offset, so a term across two lines is not seen. */
function followsOffset(start: i32): bool {
  let end = start;
  while (end > textStart && start - end < LONGEST_GROUP && isBlank(byteAt(end - 1))) end--;
  if (end === start) return false;
  end -= i32(byteAt(end - 1) === ascii(':'));
  return byteAt(end - 1) === ascii('0') && hexAt(end - 4, 4) >= 0;
}

/** As the `ed` of `rated` does, which is no group. */
function endsWord(start: i32): bool {
  return isAlphanumeric(byteAt(start - 1)) && small(byteAt(start - 1)) !== ascii('x');
}

function addRun(start: i32): void {
  // The digits of escapes, as in %41%42, are no run.
  if (start < runsEnd || (byteAt(start - 1) === ascii('%') && byteAt(start + 2) === ascii('%') && start + 2 < limit))
    return;
  beginLook();
  let end = digitsEnd(start);
  let digits = end - start;
  const isGrouped = digits <= LONGEST_GROUP;
  if (isGrouped && endsWord(start) && !needsMore()) return;
  for (let group = nextGroup(start, end); group !== 0; group = nextGroup(group, end)) {
    end = digitsEnd(group);
    digits += end - group;
  }
  runsEnd = needsMore() ? limit : end;
  if (needsMore()) addOpenRun(start, HEX, start);
  else if (digits >= FEWEST_DIGITS && (isGrouped || digits > LONGEST_HASH || isMarked(start) || opensAsData(start)))
    addStretch(start, end, 1 << HEX);
  if (!isGrouped || digits < 16 || !followsOffset(start)) return;
  // A row of a table of numbers is shorter, and has no letter.
  let hasLetter = false;
  for (let at = start; at < end; at++) hasLetter = hasLetter || (hexValue(byteAt(at)) >= 10 && isDigit(byteAt(at - 1)));
  if (hasLetter) noteUnread(UNREAD_HEX_DUMP, start);
}

/** Adds to the plan the runs that run-candidates.ts has listed. */
export function addHexRuns(): void {
  runsEnd = 0;
  for (let item = hexStarts; item < hexStartsEnd; item += 4) addRun(load<i32>(item));
  // Groups that the text ends in may be the first of a run.
  let first = limit;
  while (
    moreMayFollow &&
    first > max(textStart, limit - LONGEST_RUN_PREFIX) &&
    (hexValue(byteAt(first - 1)) >= 0 || isOneOf(byteAt(first - 1), ' \t\r\n:,-+\\xX'))
  )
    first--;
  for (let at = first; at < limit; at++)
    if (hexValue(byteAt(at)) >= 0 && (!endsWord(at) || hexEnd(at) === limit)) addRun(at);
}

function putBlock(groupStart: i32, first: i32, end: i32, flags: i32): void {
  if (!hasRoom(end - first)) return;
  const header = beginBlock(first, flags);
  for (let group = groupStart, at = first; group !== 0 && at < end && hasRoom(0); at = group) {
    const groupEnd = digitsEnd(group);
    beginSegment(IN_HEX, at);
    for (; at + 2 <= groupEnd; at += 2) put((hexValue(byteAt(at)) << 4) | hexValue(byteAt(at + 1)));
    group = nextGroup(group, groupEnd);
  }
  endBlock(header, end);
}

/** Whether the groups are text that a short name may count in. */
function mayBeValue(start: i32, end: i32): bool {
  let count = 0;
  let hasHexLetter = false;
  let isWords = true;
  for (let at = start; at + 2 <= end && count < LONGEST_HASH; at++) {
    const byte = hexAt(at, 2);
    if (byte < 0) continue;
    count++;
    hasHexLetter = hasHexLetter || !isDigit(byteAt(at)) || !isDigit(byteAt(at + 1));
    isWords = isWords && (isLetter(byte) || byte === SPACE || byte === LF || (expectsWestern !== 0 && byte >= 0xc0));
    at++;
  }
  return isWords || (hasHexLetter && count >= FEWEST_UNMARKED) || isMarked(start);
}

export function decodeHex(start: i32, end: i32): void {
  putBlock(start, start, end, OPENS_RUN | (mayBeValue(start, end) ? MAY_BE_VALUE : 0));
  // A window may begin at either digit of a byte.
  const firstEnd = digitsEnd(start);
  if (firstEnd - start > LONGEST_HASH) putBlock(start, start + 1, firstEnd, 0);
}
