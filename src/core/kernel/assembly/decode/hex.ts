// Hex: digits in a row, or groups of them between spaces, colons or commas.
import { SPACE } from '../../../text/constants';
import {
  CODE_PAGE,
  HEX,
  IN_HEX,
  MAY_BE_VALUE,
  OPENS_RUN,
  SHORTEST_AMID_BINARY,
  UNREAD_HEX_DUMP,
} from '../../decode-layout';
import { hexBytes, readings } from '../settings';
import { byteAt, limit, moreMayFollow, textStart } from '../window';
import { beginBlock, endBlock } from './blocks';
import { marksFrom } from './marks';
import { AT_START, classOf, MIDWAY, verdictOn } from './openings';
import { beginSegment, hasRoom, put } from './output';
import { addOpenRun, addStretch } from './plan-list';
import {
  beginLook,
  hexAt,
  hexValue,
  indentEnd,
  isAlphanumeric,
  isBlank,
  isDigit,
  isOneOf,
  lineBreakEnd,
  needsMore,
  noteUnread,
  peek,
  small,
} from './source';

const FEWEST_DIGITS = SHORTEST_AMID_BINARY * 2;
/** Ids and numbers of fewer bytes read as text too often for a short name in them to be more than chance. */
const FEWEST_UNMARKED = 10;
/** More digits than a hash has may be a file, with text anywhere in it. */
const LONGEST_HASH = 128;
const LONGEST_GROUP = 8;
const LONGEST_SEPARATOR = 3;
/** The bytes of the first groups, which come before a run shows as one. */
const LONGEST_OPENING = 48;

/** The end of the last run that was looked at. */
let runsEnd: i32 = 0;

function digitsEnd(start: i32): i32 {
  let at = start;
  while (hexValue(peek(at)) >= 0) at++;
  return at;
}

function classesOfSix(at: i32): i32 {
  let classes = 0;
  for (let index = 0; index < 6; index++) classes |= classOf(hexAt(at + index * 2, 2)) << (index * 2);
  return classes;
}

/** Where the run goes on after its group from `start` to `end`; 0 if it does not. */
function nextGroup(start: i32, end: i32): i32 {
  let next = end;
  if (end - start > LONGEST_GROUP) {
    const isText =
      end - start >= FEWEST_DIGITS * 2 &&
      (verdictOn(classesOfSix(end - 12)) & verdictOn(classesOfSix(end - 24)) & MIDWAY) !== 0;
    next = isText ? lineBreakEnd(end) : 0;
    return next !== 0 && hexAt(indentEnd(next), 2) >= 0 ? indentEnd(next) : 0;
  }
  if (((end - start) & 1) !== 0) return 0;
  while (next - end < LONGEST_SEPARATOR && isOneOf(peek(next), ' :,-')) next++;
  // A list goes on in the next line after its separator, as openssl, C and the Windows registry write it.
  const breakEnd = next > end && byteAt(end) !== SPACE ? lineBreakEnd(next + i32(peek(next) === ascii('\\'))) : 0;
  if (breakEnd !== 0) next = indentEnd(breakEnd);
  if (peek(next) === ascii('0') && small(peek(next + 1)) === ascii('x')) next += 2;
  return next > end && digitsEnd(next) - next === end - start && !isAlphanumeric(peek(next + end - start)) ? next : 0;
}

/** As in `X'…'`, `\x…` and `0x…`. */
function isMarked(start: i32): bool {
  return small(byteAt(start - 1 - i32(byteAt(start - 1) === ascii("'")))) === ascii('x');
}

/** UTF-16 has a zero or another small byte in every other place. */
function opensAsText(start: i32): bool {
  if ((verdictOn(classesOfSix(start)) & AT_START) !== 0 || (readings & (1 << CODE_PAGE)) !== 0) return true;
  for (let at = start; at <= start + 2; at += 2)
    if (hexAt(at, 2) < SPACE && hexAt(at, 2) === hexAt(at + 4, 2) && hexAt(at, 2) === hexAt(at + 8, 2)) return true;
  return hexAt(start, 4) === 0xfffe;
}

/** A dump breaks its text every few bytes for an offset, so a term across two lines is not seen. */
function followsOffset(start: i32): bool {
  let end = start;
  while (end > textStart && start - end < LONGEST_GROUP && isBlank(byteAt(end - 1))) end--;
  if (end === start) return false;
  end -= i32(byteAt(end - 1) === ascii(':'));
  return byteAt(end - 1) === ascii('0') && hexAt(end - 4, 4) >= 0;
}

function addRun(start: i32): void {
  if (start < runsEnd) return;
  beginLook();
  let end = digitsEnd(start);
  let digits = end - start;
  const isGrouped = digits <= LONGEST_GROUP;
  for (let group = nextGroup(start, end); group !== 0; group = nextGroup(group, end)) {
    end = digitsEnd(group);
    digits += end - group;
  }
  runsEnd = needsMore() ? limit : end;
  if (needsMore()) addOpenRun(start, HEX, start);
  else if (digits >= FEWEST_DIGITS && (isGrouped || digits > LONGEST_HASH || isMarked(start) || opensAsText(start)))
    addStretch(start, end, 1 << HEX);
  if (!isGrouped || digits < 16 || !followsOffset(start)) return;
  // A row of a table of numbers is shorter, and has no letter.
  let hasLetter = false;
  for (let at = start; at < end; at++) hasLetter = hasLetter || (hexValue(byteAt(at)) >= 10 && isDigit(byteAt(at - 1)));
  if (hasLetter) noteUnread(UNREAD_HEX_DUMP, start);
}

/** The bits that begin `count` groups, `stride` bytes apart. @inline */
function repeating(groups: u64, stride: u64, count: i32): u64 {
  const two = groups & (groups >> stride);
  const four = two & (two >> (stride * 2));
  return count === 4 ? four : four & (two >> (stride * 4));
}

/** Adds to the plan each run of twelve digits, or of several groups of two or four. */
export function addHexRuns(): void {
  runsEnd = 0;
  for (let index = 0, isAfterDigit: u64 = 0; index < limit - marksFrom; index += 40) {
    const digits = load<u64>(hexBytes + (index >> 3));
    const two = digits & (digits >> 1);
    const four = two & (two >> 2);
    const starts = digits & ~((digits << 1) | isAfterDigit);
    const pairs = starts & two & ~(digits >> 2);
    const fours = starts & four & ~(digits >> 4);
    const lists = repeating(pairs, 3, 6) | repeating(pairs, 4, 6) | repeating(pairs, 5, 4) | repeating(pairs, 6, 4);
    const found = (starts & four & (four >> 4) & (four >> 8)) | lists | repeating(fours, 5, 4);
    for (let bits = found & (u64.MAX_VALUE >> 24); bits !== 0; bits &= bits - 1) {
      const start = marksFrom + index + i32(ctz(bits));
      if (!isAlphanumeric(byteAt(start - 1)) || isMarked(start) || ((four >> ctz(bits)) & 1) !== 0) addRun(start);
    }
    isAfterDigit = (digits >> 39) & 1;
  }
  // Groups that the text ends in may be the first of a run.
  let first = limit;
  while (
    moreMayFollow &&
    first > max(textStart, limit - LONGEST_OPENING) &&
    (hexValue(byteAt(first - 1)) >= 0 || isOneOf(byteAt(first - 1), ' \t\r\n:,-\\xX'))
  )
    first--;
  for (let at = first; at < limit; at++)
    if (hexValue(byteAt(at)) >= 0 && (!isAlphanumeric(byteAt(at - 1)) || small(byteAt(at - 1)) === ascii('x')))
      addRun(at);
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

export function decodeHex(start: i32, end: i32): void {
  const firstEnd = digitsEnd(start);
  let hasLetter = false;
  for (let at = start; at < end && !hasLetter; at++) hasLetter = hexValue(byteAt(at)) >= 10;
  const bytes = firstEnd === end ? (end - start) >> 1 : (end - start + 1) / 3;
  const mayBeValue = (hasLetter && bytes >= FEWEST_UNMARKED) || (isMarked(start) && byteAt(start - 2) !== ascii('0'));
  putBlock(start, start, end, OPENS_RUN | (mayBeValue ? MAY_BE_VALUE : 0));
  // A window may begin at either digit of a byte.
  if (firstEnd - start > LONGEST_HASH) putBlock(start, start + 1, firstEnd, 0);
}
