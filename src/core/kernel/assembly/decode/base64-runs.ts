// Finds the runs of base64 that may hold text. A run goes on over line breaks where it looks wrapped.
import { ESC } from '../../../text/constants';
import { BASE64, CODE_PAGE } from '../../decode-layout';
import { bitsFrom } from '../bitmap';
import { base64Bytes, readings, runStarts } from '../settings';
import { afterColourCode } from '../terminal';
import { isInRange } from '../vectors';
import { byteAt, limit, textStart } from '../window';
import { base64End, listBits, marksFrom } from './marks';
import { AT_START, MIDWAY, verdictOnEight, verdictOnFour } from './openings';
import { addOpenRun, addStretch } from './plan-list';
import {
  base64Value,
  beginLook,
  indentEnd,
  isBetween,
  isDigit,
  lineBreakEnd,
  needsMore,
  opensLine,
  peek,
} from './source';

/** A shorter run is taken for base64 only if it is padded, or is all of one term. */
export const SHORTEST_RUN = 16;
/** A run this long may lie anywhere in a longer one, so it is read from each of the four places in a group. */
export const LONG_RUN = 56;
/** Nearly all base64 has this many capitals in its first 32 characters, and few paths do. */
const FEWEST_CAPITALS = 3;
const NARROWEST_BLOCK = 40;
const WIDEST_LINE = 256;

let nextStart: i32 = 0;
let startsEnd: i32 = 0;
/** The end of the last run that was looked at. */
let runsEnd: i32 = 0;

/** @inline */
export function hasCapitals(start: i32, length: i32): bool {
  const first = i8x16.bitmask(isInRange(v128.load(start), ascii('A'), 26));
  const capitals = u64(u32(first | (i8x16.bitmask(isInRange(v128.load(start, 16), ascii('A'), 26)) << 16)));
  return i32(popcnt(capitals & ((u64(1) << u64(min(length, 32))) - 2))) >= FEWEST_CAPITALS;
}

/** The widths of PEM, MIME and other tools. */
export function isUsualWidth(width: i32): bool {
  return width === 76 || width === 64 || width === 72 || width === 60;
}

function endsAsText(end: i32): bool {
  for (let at = end - 15; at <= end - 12; at++)
    if ((verdictOnEight(at) & verdictOnEight(at + 4) & MIDWAY) !== 0) return true;
  return false;
}

/** Where the run goes on after its line from `start` to `end`; 0 if it does not. */
export function nextLine(start: i32, end: i32): i32 {
  const width = end - start;
  const breakEnd = width >= SHORTEST_RUN && width <= WIDEST_LINE ? lineBreakEnd(end) : 0;
  if (breakEnd === 0) return 0;
  const isBlock = (isUsualWidth(width) || (width >= NARROWEST_BLOCK && opensLine(start))) && hasCapitals(start, width);
  if (!isBlock && !endsAsText(end)) return 0;
  const next = indentEnd(breakEnd);
  // A form writes the indent as plus signs, and a diff puts a sign before each line.
  let afterSigns = next;
  while (afterSigns - next < NARROWEST_BLOCK && peek(afterSigns) === ascii('+')) afterSigns++;
  const isSigned =
    base64Value(peek(next)) === 62 &&
    (peek(next) === byteAt(start - 1) || (peek(next) === byteAt(start) && (width & 3) === 1));
  const first = afterSigns - next > 1 ? afterSigns : next + i32(isSigned);
  return base64Value(peek(first)) >= 0 ? first : 0;
}

/** Small letters that do not decode to text are a word, and no part of base64. Returns their end, or else `start`. */
export function afterWord(start: i32): i32 {
  let end = start;
  let isHex = true;
  for (; end < limit && isBetween(byteAt(end), ascii('a'), ascii('z')); end++)
    isHex = isHex && byteAt(end) <= ascii('f');
  const hasCodePage = (readings & (1 << CODE_PAGE)) !== 0;
  return end - start < 4 || isHex || hasCodePage || (verdictOnFour(start) & AT_START) !== 0 ? start : end;
}

/** Adds to the plan the run that begins at `marked`. */
export function addRun(marked: i32): void {
  if (marked < runsEnd) return;
  const start = afterColourCode(marked);
  beginLook();
  let end = base64End(start);
  for (let line = nextLine(start, end); line !== 0; line = nextLine(line, end)) end = base64End(line);
  // Whether it is padded shows by the third byte after it.
  for (let at = end; peek(at) === ascii('=') && at < end + 2; ) at++;
  runsEnd = needsMore() ? limit : end;
  if (needsMore()) addOpenRun(start, BASE64, afterWord(start));
  else addStretch(start, end, 1 << BASE64);
}

export function addRunsBefore(stop: i32): void {
  for (; nextStart < startsEnd && load<i32>(nextStart) < stop; nextStart += 4) addRun(load<i32>(nextStart));
}

/** Where the characters of base64 before `end` begin, or those among the last LONG_RUN. */
export function runStartBefore(end: i32): i32 {
  let start = end;
  while (start > max(textStart, end - LONG_RUN) && base64Value(byteAt(start - 1)) >= 0) start--;
  return start;
}

/** @inline */
function lengthAt(start: i32): i32 {
  return i32(ctz(~bitsFrom(base64Bytes, start - marksFrom)));
}

/** The bits that begin eight set ones, of the first 56. @inline */
function eightInRow(bits: u64): u64 {
  const two = bits & (bits >> 1);
  const four = two & (two >> 2);
  return four & (four >> 4) & (u64.MAX_VALUE >> 8);
}

/** Lists the runs of eight characters or more, and drops without a branch those that are plainly words or paths. */
export function listRuns(): void {
  let listEnd = runStarts;
  for (let index = 0, isAfterRun: u64 = 0; index < limit - marksFrom; index += 56) {
    const bits = load<u64>(base64Bytes + (index >> 3));
    listEnd = listBits(listEnd, marksFrom + index, eightInRow(bits) & ~((bits << 1) | isAfterRun));
    isAfterRun = (bits >> 55) & 1;
  }
  const readsAnyBytes = (readings >> CODE_PAGE) & 1;
  let kept = runStarts;
  for (let item = runStarts; item < listEnd; item += 4) {
    const start = load<i32>(item);
    const mayBeColour =
      i32(byteAt(start - 2) === ESC) | (i32(byteAt(start - 1) === ascii(';')) & i32(isDigit(byteAt(start))));
    const mayBeText = (verdictOnEight(start) & AT_START) | mayBeColour | readsAnyBytes;
    // The top bit keeps a start that needs no second look.
    store<i32>(kept, start | (mayBeText << 31));
    kept += (mayBeText | i32(lengthAt(start) >= SHORTEST_RUN)) << 2;
  }
  nextStart = startsEnd = runStarts;
  for (let item = runStarts; item < kept; item += 4) {
    const start = load<i32>(item) & i32.MAX_VALUE;
    const length = lengthAt(start);
    const isKept = i32(load<i32>(item) < 0) | i32(length >= LONG_RUN) | i32(hasCapitals(start, length));
    store<i32>(startsEnd, start);
    startsEnd += isKept << 2;
  }
  runsEnd = 0;
}
