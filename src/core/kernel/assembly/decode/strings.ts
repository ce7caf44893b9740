// Finds the text in blocks of bytes, as the program `strings` does: UTF-8, Windows-1252 and UTF-16.

import { CR, SPACE, TAB } from '../../../text/constants';
import {
  AMID_BINARY,
  BIG_ENDIAN,
  BLOCK_HEADER,
  CODE_PAGE,
  COPIED,
  LITTLE_ENDIAN,
  MAY_BE_VALUE,
  SHORTEST_AMID_BINARY,
} from '../../decode-layout';
import {
  HIGH_SURROGATE,
  isTrail,
  LAST_LEAD,
  LEAD_OF_THREE,
  LEAD_OF_TWO,
  LOW_SURROGATE,
  TOP_BIT,
  TRAILS,
} from '../byte-classes';
import { expectsWestern, readings } from '../settings';
import { isInRange, splat } from '../vectors';
import { byteAt, from, limit } from '../window';
import { putCertificateNames } from './certificate';
import { putGluedTerms } from './glued-terms';
import { isFull } from './output';
import { isBetween, trailCount } from './source';
import { putNarrow, putWide, unitAt } from './string-output';
import { isPlainText } from './text-check';

/**
 * This many bytes of text in a row do not come by chance. Most bytes are text in a code page, so there it takes more.
 */
const SURELY_TEXT = 32;
const SURELY_IN_CODE_PAGE = 96;
const MAY_BE_TEXT = 12;
/** A longer block may be the rest of a run that a window has cut. */
const SURELY_WHOLE = 2048;
/** Text may hold a few NULs or bytes of Windows-1252 in a row. */
const MOST_STRAYS = 3;
/** ASCII reads the same in either byte order, so the first other letter must be within reach. */
const LONGEST_SCORED = 16384;
const KANA_PAGE = 0x30;
const ALL_LEADS = LAST_LEAD + 1 - LEAD_OF_TWO;
const LONG_LEADS = LAST_LEAD + 1 - LEAD_OF_THREE;

let blockStart: i32 = 0;
let blockEnd: i32 = 0;
let lastTextEnd: i32 = 0;
let mayBeValue: bool = false;
let hasCodePage: bool = false;

/** @inline */
function plainBytes(bytes: v128): v128 {
  return v128.or(isInRange(bytes, SPACE, 95), isInRange(bytes, TAB, CR - TAB + 1));
}

/** The length of the character of text at `at`, or 0. @inline */
function textLength(at: i32): i32 {
  const lead = byteAt(at);
  if (lead < TOP_BIT || hasCodePage) return i32(lead >= TOP_BIT || isPlainText(lead));
  const trails = trailCount(lead);
  let isWhole = trails !== 0 && at + trails < blockEnd;
  for (let index = 1; index <= trails; index++) isWhole = isWhole && isTrail(byteAt(at + index));
  return isWhole ? trails + 1 : 0;
}

function textEnd(start: i32): i32 {
  const stop = blockEnd;
  let at = start;
  while (at < stop) {
    const plain = ctz(~i8x16.bitmask(plainBytes(v128.load(at))));
    at += plain;
    if (plain === 16) continue;
    const length = at < stop ? textLength(at) : 0;
    if (length === 0) break;
    at += length;
  }
  return min(at, stop);
}

/** @inline */
function isStray(byte: i32): bool {
  return byte === 0 || byte >= TOP_BIT;
}

/** Writes the text around `seed`, which begins no earlier than `floor`. Returns its end. */
function readNarrow(seed: i32, floor: i32): i32 {
  let start = seed;
  for (let at = seed - 1, strays = 0; at >= floor && strays <= MOST_STRAYS + 3; at--) {
    if (textLength(at) !== 0 || (at === blockStart && isStray(byteAt(at)))) start = at;
    else if (!isStray(byteAt(at))) break;
    strays = start === at ? 0 : strays + 1;
  }
  let end = start;
  let strays = 0;
  for (let at = start; at < blockEnd; ) {
    let next = at;
    while (next < blockEnd && next - at < MOST_STRAYS && textLength(next) === 0 && isStray(byteAt(next))) next++;
    const stop = textEnd(next);
    if (stop === next && next < blockEnd) break;
    strays += next - at;
    end = at = stop;
  }
  const length = end - start;
  const isWhole = start === blockStart && end === blockEnd;
  const isLong = length - strays >= (hasCodePage ? SURELY_IN_CODE_PAGE : SURELY_TEXT) && strays * 5 <= length;
  const isText = isLong || (isWhole && mayBeValue && strays <= max(1, length / (expectsWestern !== 0 ? 2 : 6)));
  if (isText || (isWhole && mayBeValue && strays !== 0 && strays * 3 <= length))
    putNarrow(start, end, isText ? 0 : AMID_BINARY);
  // In binary data, a byte beside a string is no letter.
  for (let at = start; !isText && at < end; ) {
    const stop = textEnd(at);
    if (stop - at >= SHORTEST_AMID_BINARY) putNarrow(at, stop, AMID_BINARY);
    at = stop + 1;
  }
  // No text opens with a trail byte, but the maps and arrays of CBOR and MessagePack do.
  const isPacked = isTrail(byteAt(blockStart)) && blockEnd - blockStart < SURELY_WHOLE;
  putGluedTerms(start, end, COPIED, isPacked || start > blockStart, isPacked || end < blockEnd);
  return max(end, seed + 1);
}

/** Random bytes have many short strings, and only a longer one is worth a look at what is around it. */
function readSeed(seed: i32): i32 {
  const end = textEnd(seed);
  if (end - seed >= MAY_BE_TEXT) {
    lastTextEnd = readNarrow(seed, lastTextEnd);
    if (lastTextEnd >= end) return lastTextEnd;
  }
  if (end - seed >= SHORTEST_AMID_BINARY) {
    putNarrow(seed, end, AMID_BINARY);
    putGluedTerms(seed, end, COPIED, true, true);
  }
  return end + 1;
}

/** The first half of an emoji. @inline */
function opensEmoji(unit: i32): bool {
  return isBetween(unit, 0xd83c, 0xd83e);
}

/** Alphabets; punctuation and symbols; kana and Han; Hangul; full-width forms and the byte order mark. */
function isTextUnit(at: i32, kind: i32): bool {
  if (at < blockStart || at + 2 > blockEnd) return false;
  const unit = unitAt(at, kind);
  if (unit < 0xa0) return isPlainText(unit);
  if (isBetween(unit, HIGH_SURROGATE, 0xdfff))
    return opensEmoji(unit) || (unit >= LOW_SURROGATE && opensEmoji(unitAt(at - 2, kind)));
  return (
    unit < 0x27c0 ||
    isBetween(unit, 0x3000, 0x9fff) ||
    isBetween(unit, 0xac00, 0xd7a3) ||
    isBetween(unit, 0xfeff, 0xffef)
  );
}

/** Read a byte out of step, UTF-16 loses its spaces, and its first or last letter. */
function scoreOf(start: i32, kind: i32): i32 {
  const page = unitAt(start, kind) >> 8;
  let score = 0;
  for (let step = -2; step <= 2; step += 4) {
    for (let at = start + min(step, 0); abs(at - start) < LONGEST_SCORED && isTextUnit(at, kind); at += step)
      score += unitAt(at, kind) === SPACE ? 3 : i32(unitAt(at, kind) >> 8 === page);
  }
  return score;
}

/**
 * Writes the UTF-16 around the high byte of a unit at `seed`, which begins no earlier than `floor`. Returns its end.
 */
function readWide(seed: i32, floor: i32): i32 {
  const kind = scoreOf(seed + 2, BIG_ENDIAN) > scoreOf(seed + 1, LITTLE_ENDIAN) ? BIG_ENDIAN : LITTLE_ENDIAN;
  let start = kind === BIG_ENDIAN ? seed + 2 : seed + 1;
  let end = start;
  while (start - 2 >= floor && isTextUnit(start - 2, kind)) start -= 2;
  while (isTextUnit(end, kind)) end += 2;
  const isText = end - start >= SURELY_TEXT || (mayBeValue && start === blockStart && end + 2 >= blockEnd);
  putWide(start, end, kind, isText ? 0 : AMID_BINARY);
  putGluedTerms(start, end, kind, start > blockStart + 2, end + 2 < blockEnd);
  return max(end, seed + 1);
}

/** A bit for each of sixteen bytes that may be part of a character of text. @inline */
function mayBeText(at: i32): i32 {
  const bytes = v128.load(at);
  if (hasCodePage) return i8x16.bitmask(v128.or(plainBytes(bytes), bytes));
  const leads = v128.and(isInRange(bytes, LEAD_OF_TWO, ALL_LEADS), isInRange(v128.load(at, 1), TOP_BIT, TRAILS));
  const afterLeads = v128.or(
    isInRange(v128.load(at - 1), LEAD_OF_TWO, ALL_LEADS),
    isInRange(v128.load(at - 2), LEAD_OF_THREE, LONG_LEADS),
  );
  return i8x16.bitmask(
    v128.or(v128.or(plainBytes(bytes), leads), v128.and(isInRange(bytes, TOP_BIT, TRAILS), afterLeads)),
  );
}

/**
 * A bit for each that may be the high byte of three units in a row from one alphabet. In `41 00 6e 00 6e 00`, the first
 * 00 recurs two and four bytes on, and is not also the next byte, as it is in padding. @inline
 */
function mayBeWide(at: i32): i32 {
  const pages = v128.load(at);
  const isPage = v128.or(isInRange(pages, 0, SPACE), i8x16.eq(pages, splat(KANA_PAGE)));
  const recurs = v128.and(i8x16.eq(pages, v128.load(at, 2)), i8x16.eq(pages, v128.load(at, 4)));
  return i8x16.bitmask(v128.andnot(v128.and(isPage, recurs), i8x16.eq(pages, v128.load(at, 1))));
}

function readBlock(): void {
  let narrowEnd = readNarrow(blockStart, blockStart);
  lastTextEnd = narrowEnd;
  const mark = load<u16>(blockStart);
  let wideEnd =
    mark === 0xfeff || mark === 0xfffe ? readWide(blockStart + i32(mark === 0xfeff), blockStart) : blockStart;
  let bits = 0;
  for (let at = blockStart; at < blockEnd && !isFull; at += 16) {
    // The low half is of the sixteen bytes before, so that six in a row are seen across two vectors.
    bits = (bits >>> 16) | (mayBeText(at) << 16);
    // `two` marks the end of two in a row, and three of those, two bytes apart, the end of six.
    const two = bits & (bits << 1);
    for (let ends = (two & (two << 2) & (two << 4)) >>> 16; ends !== 0 && at + 16 > narrowEnd; ends &= ends - 1) {
      const seed = at + ctz(ends) - (SHORTEST_AMID_BINARY - 1);
      if (seed >= narrowEnd && seed < blockEnd) narrowEnd = readSeed(seed);
    }
    for (let seeds = mayBeWide(at); seeds !== 0 && at + 16 > wideEnd; seeds &= seeds - 1) {
      const seed = at + ctz(seeds);
      if (seed >= wideEnd && seed + 4 < blockEnd) wideEnd = readWide(seed, wideEnd);
    }
  }
}

/** The window is what BASE64 or HEX wrote. */
export function decodeStrings(): void {
  hasCodePage = (readings & (1 << CODE_PAGE)) !== 0;
  for (let header = from; header < limit && !isFull; header = blockEnd) {
    blockStart = header + BLOCK_HEADER;
    blockEnd = blockStart + load<i32>(header);
    mayBeValue = (load<i32>(header, 4) & MAY_BE_VALUE) !== 0;
    readBlock();
    putCertificateNames(blockStart, blockEnd);
  }
}
