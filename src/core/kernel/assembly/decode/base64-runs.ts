import { BASE64, CODE_PAGE } from '../../decode-layout';
import { bitsFrom } from '../bitmap';
import { base64Bytes, readings, runStarts } from '../settings';
import { afterColourCode } from '../terminal';
import { isInRange } from '../vectors';
import { byteAt, limit } from '../window';
import { base64End, marksFrom } from './marks';
import { addOpenRun, addStretch } from './plan-list';
import {
  base64Value,
  beginLook,
  indentEnd,
  isAlphanumeric,
  isBetween,
  lineBreakEnd,
  needsMore,
  opensLine,
  peek,
} from './source';
import { AT_START, MIDWAY, verdictOnEight, verdictOnFour } from './text-check';

/** A shorter run is taken for base64 only if it is padded, or is all of one term. */
export const SHORTEST_RUN = 16;
/** A run this long may lie anywhere in a longer one, so it is read from each of the four places in a group. */
export const LONG_RUN = 56;
export const SHORTEST_PADDED = 6;
export const FEWEST_CAPITALS = 3;
const NARROWEST_BLOCK = 40;
const WIDEST_LINE = 256;

let nextStart: i32 = 0;
let startsEnd: i32 = 0;
/** The end of the last run that was looked at. */
let runsEnd: i32 = 0;

/** A bit for each of the first 32 characters of a run, but its very first, that is a letter of this case. @inline */
function lettersOf(start: i32, length: i32, a: i32): u32 {
  const low = i8x16.bitmask(isInRange(v128.load(start), a, 26));
  return (
    (low | (i8x16.bitmask(isInRange(v128.load(start, 16), a, 26)) << 16)) & u32((u64(1) << u64(min(length, 32))) - 2)
  );
}

/** A name in capitals has none. A long run of zeros has none either. @inline */
function hasSmallLetters(start: i32, length: i32): bool {
  return (i32(lettersOf(start, length, ascii('a')) !== 0) | i32(length >= LONG_RUN)) !== 0;
}

/** Two in five characters of base64 are capitals, and few of those of paths and names. @inline */
export function looksEncoded(start: i32, length: i32): bool {
  const hasCapitals =
    i32(popcnt(lettersOf(start, length, ascii('A')))) >= max(FEWEST_CAPITALS, (min(length, 32) * 3) >> 4);
  return hasCapitals && hasSmallLetters(start, length);
}

/** The widths of PEM, MIME and other tools. */
export function isUsualWidth(width: i32): bool {
  return width === 76 || width === 64 || width === 72 || width === 60;
}

/** Whether the characters up to `end` are padded as a whole value is. */
export function isPadded(start: i32, end: i32): bool {
  const padding = (start - end) & 3;
  if (end - start < SHORTEST_PADDED || padding === 0 || padding === 3) return false;
  return peek(end) === ascii('=') && peek(end + padding - 1) === ascii('=') && !isAlphanumeric(peek(end + padding));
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
  const isBlock = (isUsualWidth(width) || (width >= NARROWEST_BLOCK && opensLine(start))) && looksEncoded(start, width);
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

/** Takes the end of the list in `runStarts`. */
export function useRunStarts(end: i32): void {
  nextStart = runStarts;
  startsEnd = end;
  runsEnd = 0;
}

export function addRunsBefore(stop: i32): void {
  for (; nextStart < startsEnd && load<i32>(nextStart) < stop; nextStart += 4) addRun(load<i32>(nextStart));
}

/** Where the characters of base64 before `end` begin, or those among the last LONG_RUN. */
export function runStartBefore(end: i32): i32 {
  const first = max(marksFrom, end - LONG_RUN);
  return end <= first ? end : end - i32(clz(~(bitsFrom(base64Bytes, first - marksFrom) << u64(64 - end + first))));
}
