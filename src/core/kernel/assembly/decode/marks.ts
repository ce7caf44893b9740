// The one look that decoding takes at all of the text: it lists where an escape may be, and marks base64 and hex.
//
// Each half of a byte picks eight bits from a table, and the byte has the classes that both halves have. An escape may
// begin where one byte's class as a first byte is also the next one's as a second:
//
//   text            a   %   2   0   %   !
//   as a first      -   3   -   -   3   -       3 is the bit of LOW_SIGN
//   as a second     3   -   3   3   -   -
//   may begin           x

import { CR, ESC, LF, SPACE } from '../../../text/constants';
import { UNWRAP } from '../../decode-layout';
import { NIBBLE_CLASSES, ROW_SETS } from '../../layout';
import { setBit } from '../bitmap';
import { ASCII_BITS, TOP_BIT } from '../byte-classes';
import { base64Bytes, candidates, capitals, hexBytes, readings } from '../settings';
import { shiftIn, splat } from '../vectors';
import { byteAt, limit } from '../window';
import { base64Value, hexValue, isBetween, isBlank } from './source';
import {
  BEFORE_FIRST,
  FIRST,
  hasAllPlaces,
  paddingRows,
  rowsAllowing,
  rowsAt,
  rowsBegunAt,
  SECOND,
  SET_BYTES,
  setRowsAllowing,
  WELL_BEFORE,
} from './table';

const AS_FIRST = NIBBLE_CLASSES;
const AS_SECOND = NIBBLE_CLASSES + 32;
const AS_DIGIT = NIBBLE_CLASSES + 64;

// The classes of AS_DIGIT. All are of base64, and the highest two are also of hex.
const UNDERSCORE = 1 << 0;
const PLUS_DASH_OR_SLASH = 1 << 1;
const LETTER_TO_O = 1 << 2;
const LETTER_FROM_P = 1 << 3;
const DECIMAL_DIGIT = 1 << 6;
const HEX_LETTER = 1 << 7;
const FIRST_BASE64_CLASS = UNDERSCORE;
const FIRST_HEX_CLASS = DECIMAL_DIGIT;

// The classes of an escape's first byte. Its second byte has the classes of the firsts that it may follow.
const BLANK = 1 << 0;
const LINE_BREAK = 1 << 1;
const QUOTATION_MARK = 1 << 2;
/** The other bytes below the digits, such as ESC, `%`, `&` and `+`. */
const LOW_SIGN = 1 << 3;
const EQUALS_SIGN = 1 << 4;
const LESS_THAN_SIGN = 1 << 5;
const OTHER_ASCII = 1 << 6;
const BEYOND_ASCII = 1 << 7;

/** An item in the list of escapes is an address, and the rows that fit there. */
export const ITEM_BYTES = 12;
export const ITEM_ROWS = 4;

/** Where marking began. The bitmaps are counted from here. */
export let marksFrom: i32 = 0;
/** The list of escapes is in `candidates`, between these. */
export let escapesStart: i32 = 0;
export let escapesEnd: i32 = 0;
export let mayHaveColours: bool = false;

function addToClass(tables: i32, byte: i32, bit: i32): void {
  store<u8>(tables + (byte & 15), i32(load<u8>(tables + (byte & 15))) | bit);
  store<u8>(tables + (byte >> 4), i32(load<u8>(tables + (byte >> 4), 16)) | bit, 16);
}

/**
 * A class also takes in each mix of its bytes' halves, so first bytes that would mix into common ones are kept apart.
 */
function classOfFirst(byte: i32): i32 {
  if (isBlank(byte)) return BLANK;
  if (isBetween(byte, LF, CR)) return LINE_BREAK;
  if (byte === ascii('"') || byte === ascii("'")) return QUOTATION_MARK;
  if (byte < ascii('0')) return LOW_SIGN;
  if (byte === ascii('=')) return EQUALS_SIGN;
  if (byte === ascii('<')) return LESS_THAN_SIGN;
  return byte < TOP_BIT ? OTHER_ASCII : BEYOND_ASCII;
}

/** In each of these classes, every mix of halves is a member. */
function classOfDigit(byte: i32): i32 {
  if (hexValue(byte) >= 0) return byte < ascii('A') ? DECIMAL_DIGIT : HEX_LETTER;
  if (base64Value(byte) >= 62) return byte === ascii('_') ? UNDERSCORE : PLUS_DASH_OR_SLASH;
  return (byte & 0x10) === 0 ? LETTER_TO_O : LETTER_FROM_P;
}

export function fillClasses(): void {
  for (let byte = 0; byte < 256; byte++) {
    if (base64Value(byte) >= 0) addToClass(AS_DIGIT, byte, classOfDigit(byte));
    setRowsAllowing(WELL_BEFORE, byte, base64Value(byte) >= 0 ? u64.MAX_VALUE : ~paddingRows);
    const rows = rowsAllowing(FIRST, byte);
    if (rows === 0) continue;
    addToClass(AS_FIRST, byte, classOfFirst(byte));
    for (let second = 0; second < 256; second++)
      if ((rows & rowsAllowing(SECOND, second)) !== 0) addToClass(AS_SECOND, second, classOfFirst(byte));
  }
}

/**
 * A saturating add lifts each class from `leastClass` up to the top bit. For hex it adds 0x40: the 0x40 of `7` becomes
 * 0x80, and the 0x04 of `g` only 0x44. @inline
 */
function runEnd(start: i32, leastClass: i32): i32 {
  for (let at = start; at < limit; at += 16) {
    const bytes = v128.load(at);
    const lows = i8x16.swizzle(v128.load(AS_DIGIT), v128.and(bytes, splat(15)));
    const highs = i8x16.swizzle(v128.load(AS_DIGIT + 16), v128.and(i16x8.shr_u(bytes, 4), splat(15)));
    const length = ctz(~i8x16.bitmask(i8x16.add_sat_u(v128.and(lows, highs), splat(TOP_BIT - leastClass))));
    if (length < 16) return min(limit, at + length);
  }
  return limit;
}

/** The end of the characters of base64 that begin at `start`, in any text. */
export function base64End(start: i32): i32 {
  return runEnd(start, FIRST_BASE64_CLASS);
}

export function hexEnd(start: i32): i32 {
  return runEnd(start, FIRST_HEX_CLASS);
}

/** Fills the bitmaps, and from `seconds` on one of the bytes that may be an escape's second. @noinline */
function classify(seconds: i32): void {
  // V8 would load each of these anew after every store.
  const firstLows = v128.load(AS_FIRST);
  const firstHighs = v128.load(AS_FIRST + 16);
  const secondLows = v128.load(AS_SECOND);
  const secondHighs = v128.load(AS_SECOND + 16);
  const digitLows = v128.load(AS_DIGIT);
  const digitHighs = v128.load(AS_DIGIT + 16);
  const half = splat(15);
  const toTopBit = splat(ASCII_BITS);
  const hexToTopBit = splat(TOP_BIT - FIRST_HEX_CLASS);
  const space = splat(SPACE);
  const afterLineBreak = splat((readings & (1 << UNWRAP)) === 0 ? LINE_BREAK : 0);
  const capitalShift = splat(TOP_BIT - ascii('A'));
  const capitalBound = splat(TOP_BIT + 26);
  const stop = limit;
  const base64 = base64Bytes;
  const hex = hexBytes;
  const large = capitals;
  let firstsBefore = splat(0);
  for (let at = marksFrom, index = 0; at < stop; at += 16, index += 2) {
    const bytes = v128.load(at);
    const lows = v128.and(bytes, half);
    const highs = v128.and(i16x8.shr_u(bytes, 4), half);
    const firsts = v128.and(i8x16.swizzle(firstLows, lows), i8x16.swizzle(firstHighs, highs));
    const asSeconds = v128.and(i8x16.swizzle(secondLows, lows), i8x16.swizzle(secondHighs, highs));
    const digits = v128.and(i8x16.swizzle(digitLows, lows), i8x16.swizzle(digitHighs, highs));
    // Most lines begin with an indent, and only a secret's wrap is a line break and two spaces.
    const indents = v128.and(i8x16.eq(v128.or(bytes, v128.load(at, 1)), space), afterLineBreak);
    const begun = v128.andnot(v128.and(shiftIn(firstsBefore, firsts), asSeconds), indents);
    store<u16>(seconds + index, i8x16.bitmask(i8x16.add_sat_u(begun, toTopBit)));
    store<u16>(base64 + index, i8x16.bitmask(i8x16.add_sat_u(digits, toTopBit)));
    store<u16>(hex + index, i8x16.bitmask(i8x16.add_sat_u(digits, hexToTopBit)));
    store<u16>(large + index, i8x16.bitmask(i8x16.lt_s(i8x16.add(bytes, capitalShift), capitalBound)));
    firstsBefore = firsts;
  }
}

/**
 * Adds the address of each bit to the list. It writes four at a time, since a branch on each is mispredicted. @inline
 */
export function listBits(list: i32, at: i32, marked: u64): i32 {
  const listEnd = list + (i32(popcnt(marked)) << 2);
  let bits = marked;
  let next = list;
  do {
    store<i32>(next, at + i32(ctz(bits)));
    bits &= bits - 1;
    store<i32>(next, at + i32(ctz(bits)), 4);
    bits &= bits - 1;
    store<i32>(next, at + i32(ctz(bits)), 8);
    bits &= bits - 1;
    store<i32>(next, at + i32(ctz(bits)), 12);
    bits &= bits - 1;
    next += 16;
  } while (next < listEnd);
  return listEnd;
}

/** Clears the bits from the limit on, as far as they are read ahead. @inline */
function trim(bitmap: i32): void {
  const last = bitmap + ((limit - marksFrom) >> 3);
  store<u8>(last, i32(load<u8>(last)) & ((1 << ((limit - marksFrom) & 7)) - 1));
  v128.store(last, splat(0), 1);
}

/** @inline */
export function putItem(item: i32, at: i32, rows: u64): i32 {
  store<i32>(item, at);
  store<u64>(item, rows, ITEM_ROWS);
  return select(item + ITEM_BYTES, item, rows !== 0);
}

/** The rows that the six bytes at `first` allow after them. @inline */
function rowsAfter(first: i32): u64 {
  return (
    load<u64>(i32(load<u8>(first)) << 3, ROW_SETS + WELL_BEFORE * SET_BYTES) &
    load<u64>(i32(load<u8>(first, 1)) << 3, ROW_SETS + WELL_BEFORE * SET_BYTES) &
    load<u64>(i32(load<u8>(first, 2)) << 3, ROW_SETS + WELL_BEFORE * SET_BYTES) &
    load<u64>(i32(load<u8>(first, 5)) << 3, ROW_SETS + BEFORE_FIRST * SET_BYTES)
  );
}

/** Lists, after the places, those at which a row fits. Returns the end of that list. */
function listEscapes(places: i32, placesEnd: i32): i32 {
  let wholeEnd = placesEnd;
  while (wholeEnd > places && !hasAllPlaces(load<i32>(wholeEnd - 4))) wholeEnd -= 4;
  let next = placesEnd;
  let colours = 0;
  for (let place = places; place < wholeEnd; place += 4) {
    const at = load<i32>(place);
    colours |= i32(byteAt(at) === ESC);
    next = putItem(next, at, rowsAfter(at - 6) & rowsBegunAt(at));
  }
  for (let place = wholeEnd; place < placesEnd; place += 4) {
    const at = load<i32>(place);
    colours |= i32(byteAt(at) === ESC);
    next = putItem(next, at, rowsAt(at, BEFORE_FIRST));
  }
  mayHaveColours = colours !== 0;
  return next;
}

export function markFrom(first: i32): void {
  marksFrom = first;
  const seconds = candidates;
  const places = seconds + ((limit - first) >> 3) + 32;
  classify(seconds);
  // Whether a last space begins an indent is not known yet.
  if (limit - first > 1 && byteAt(limit - 1) === SPACE) setBit(seconds, limit - 1 - first);
  trim(seconds);
  trim(base64Bytes);
  trim(hexBytes);
  trim(capitals);
  let placesEnd = places;
  for (let at = first - 1, last = limit - 1, word = seconds; at < last; at += 64, word += 8)
    placesEnd = listBits(placesEnd, at, load<u64>(word));
  // The last byte has no second yet.
  store<i32>(placesEnd, limit - 1);
  escapesStart = placesEnd + (i32(limit > first) << 2);
  escapesEnd = listEscapes(places, escapesStart);
}
