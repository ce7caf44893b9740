// Decodes a run of base64. Where in the run its data begins is not known, so each likely place gives a block of bytes.

import { CR, SPACE, TAB } from '../../../text/constants';
import { BLOCK_HEADER, CODE_PAGE, IN_BASE64, MAY_BE_VALUE, OPENS_RUN } from '../../decode-layout';
import { TOP_BIT, TRAILS, TRAILS_END } from '../byte-classes';
import { expectsWestern, readings } from '../settings';
import { isInRange, splat } from '../vectors';
import { byteAt } from '../window';
import { afterWord, isPadded, isUsualWidth, LONG_RUN, looksEncoded, nextLine, SHORTEST_RUN } from './base64-runs';
import { beginBlock, endBlock } from './blocks';
import { base64End } from './marks';
import { beginSegment, hasRoom, put, rewind, segmentsEnd, written } from './output';
import { base64Value, isAlphanumeric } from './source';
import { AT_START, verdictOnEight } from './text-check';

/** Base64 that is one step of a path or one part of a name is looked for this far into a run. */
const LONGEST_PATH = 256;
const ALL_PLACES = 0b1111;

/**
 * The twelve bytes of sixteen characters of either alphabet.
 *
 *   characters      Q    W    5    u
 *   sixBits        16   22   57   46
 *   twelveBits       0x416     0xe6e
 *   groups              0x416e6e         which the shuffle writes high byte first: Ann
 * @inline
 */
function decodeSixteen(characters: v128): v128 {
  const isLetter = i8x16.gt_s(characters, splat(ascii('9')));
  const isSmall = i8x16.gt_s(characters, splat(ascii('_')));
  const letters = i8x16.sub(characters, v128.bitselect(splat(ascii('a') - 26), splat(ascii('A')), isSmall));
  const is63 = v128.or(i8x16.eq(characters, splat(ascii('/'))), i8x16.eq(characters, splat(ascii('_'))));
  const isSign = v128.or(is63, i8x16.lt_s(characters, splat(ascii('0'))));
  const plain = v128.bitselect(letters, i8x16.add(characters, splat(52 - ascii('0'))), isLetter);
  const sixBits = v128.bitselect(i8x16.sub(splat(62), is63), plain, isSign);
  const twelveBits = v128.or(i16x8.shr_u(i16x8.shl(sixBits, 8), 2), i16x8.shr_u(sixBits, 8));
  const groups = v128.or(i32x4.shr_u(i32x4.shl(twelveBits, 16), 4), i32x4.shr_u(twelveBits, 16));
  return i8x16.shuffle(groups, groups, 2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 3, 3, 3, 3);
}

/** Writes the bytes from `first`, which begins a group of four in the line that begins at `lineStart`, up to `end`. */
function putBlock(lineStart: i32, first: i32, end: i32, flags: i32): void {
  if (first >= end || !hasRoom(end - first)) return;
  const header = beginBlock(first, flags);
  // The bits that are read and not yet written.
  let bits = 0;
  let count = 0;
  for (let line = lineStart, at = first; line !== 0 && at < end && hasRoom(0); at = line) {
    const lineEnd = min(end, base64End(line));
    if (count !== 0) {
      // The first character of the line finishes a byte of the line before.
      bits = (bits << 6) | base64Value(byteAt(at++));
      count -= 2;
      put(bits >> count);
    }
    beginSegment(IN_BASE64 + (count === 0 ? 0 : 6 - count), at - i32(count !== 0));
    for (; count !== 0 && at < lineEnd; at++) {
      bits = (bits << 6) | base64Value(byteAt(at));
      count -= 2;
      put(bits >> count);
    }
    if (at < lineEnd) {
      for (let next = at, target = written; next < lineEnd; next += 16, target += 12)
        v128.store(target, decodeSixteen(v128.load(next)));
      rewind(written + (((lineEnd - at) * 3) >> 2), segmentsEnd);
      bits = base64Value(byteAt(lineEnd - 1));
      count = ((lineEnd - at) * 6) & 7;
    }
    line = lineEnd < end ? nextLine(line, lineEnd) : 0;
  }
  endBlock(header, end);
}

/**
 * Whether the bytes written from `start` on are many, and UTF-8 with no control, as base64 out of step is not.
 * A stray is a trail byte after ASCII, as in `61 a9`, or any other byte after a lead, as in `c3 61`.
 */
function isAllText(start: i32): bool {
  for (let at = start; at + 16 <= written; at += 16) {
    const bytes = v128.load(at);
    const controls = v128.andnot(isInRange(bytes, 0, SPACE), isInRange(bytes, TAB, CR - TAB + 1));
    const before = v128.load(at - 1);
    const trails = isInRange(bytes, TOP_BIT, TRAILS);
    const strays = v128.bitselect(i8x16.ge_s(before, splat(0)), isInRange(before, TRAILS_END, 64), trails);
    if (v128.any_true(v128.or(controls, strays))) return false;
  }
  return written - start >= LONGEST_PATH;
}

/** Whether the characters up to `end` are enough to be taken for a value, or are padded as one is. */
function flagsOf(start: i32, end: i32): i32 {
  return end - start >= (expectsWestern !== 0 ? 8 : SHORTEST_RUN) || isPadded(start, end) ? MAY_BE_VALUE : 0;
}

/** A short value that is padded may be in Windows-1252 or UTF-16. */
function mayBeValue(start: i32, end: i32): bool {
  if (end - start < SHORTEST_RUN && flagsOf(start, end) !== 0) return true;
  return end - start >= 8 && ((verdictOnEight(start) & AT_START) !== 0 || (readings & (1 << CODE_PAGE)) !== 0);
}

/** A value may also end at a sign before the run does, if it has no bits to spare there. */
function putSteps(start: i32, end: i32): void {
  for (let at = start + 8; at < end; at++) {
    const spare = ((at - start) * 6) & 7;
    if (base64Value(byteAt(at)) >= 62 && spare !== 6 && (base64Value(byteAt(at - 1)) & ((1 << spare) - 1)) === 0)
      putBlock(start, start, at, flagsOf(start, at));
  }
}

/** Lines of no usual width may each be a value of their own. */
function putLines(start: i32, end: i32): void {
  for (let line = start, wasUsual = true; line !== 0 && line < end; ) {
    const lineEnd = base64End(line);
    const isUsual = isUsualWidth(lineEnd - line) || (wasUsual && lineEnd >= end);
    if (!isUsual && mayBeValue(line, lineEnd)) putBlock(line, line, lineEnd, flagsOf(line, lineEnd));
    wasUsual = isUsual;
    line = nextLine(line, lineEnd);
  }
}

export function decodeBase64(start: i32, end: i32): void {
  const lineEnd = base64End(start);
  const first = afterWord(start);
  const isPath = lineEnd === end && end - start <= LONGEST_PATH;
  const isData = end - start > LONGEST_PATH || (end - start >= SHORTEST_RUN && looksEncoded(start, lineEnd - start));
  // A bit for each of the four places in a group from which the run has been read to its end.
  let places = 0;
  for (let at = first; at < min(lineEnd, start + LONGEST_PATH); at++) {
    if (at > start && isAlphanumeric(byteAt(at - 1))) continue;
    const isValue = mayBeValue(at, lineEnd);
    if (isValue && isPath) putSteps(at, end);
    if (!(isValue || (isData && at === start)) || (!isPath && (places & (1 << (at & 3))) !== 0)) continue;
    const block = written;
    putBlock(start, at, end, flagsOf(at, end) | (at === start ? OPENS_RUN : 0));
    places |= isAllText(block + BLOCK_HEADER) ? ALL_PLACES : 1 << (at & 3);
  }
  for (let at = first; isData && at < min(lineEnd, first + 4); at++) {
    if ((places & (1 << (at & 3))) !== 0 || (end - start < LONG_RUN && ((at - start) & 3) !== 0)) continue;
    const block = written;
    putBlock(start, at, end, 0);
    if (isAllText(block + BLOCK_HEADER)) places = ALL_PLACES;
  }
  if (lineEnd < end) putLines(start, end);
}
