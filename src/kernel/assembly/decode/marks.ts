// The one look that decoding takes at all of the text: it lists where an escape may be, and marks where base64 may start.
import {
  BASE64_VALUES,
  DECODER_FIRSTS,
  HEX_VALUES,
  HIGH_CLASSES,
  LOW_CLASSES,
  PASS_BASE64,
  PASS_COUNT,
  PASS_STARTERS,
} from '../../decode-layout';
import { setBit } from '../bitmap';
import { matches, passes, wordStarts } from '../settings';
import { splat } from '../vectors';
import { byteAt } from '../window';
import { base64Value, isAlphanumeric, isOpenEnded, openSource, sourceEnd } from './source';
import { fillRoles } from './stretch';
import { fillTable, PADDING_BIT, rowsAt } from './table';

// A byte has a class if both of its halves do. The lowest three make up the letters and digits, the next two the
// other characters of base64, and the top three hold at least the bytes that begin an escape.
const ALPHANUMERIC = 0x07;
const BASE64_CLASSES = 0x1f;
const SHORTEST_RUN = 16;

/** Where marking began. The bitmap of base64 starts is counted from here. */
export let marksFrom: i32 = 0;
/** The end of the list of escapes, in `matches`: for each, its address and the rows of the table that it fits. */
export let escapesEnd: i32 = 0;

function addClass(first: i32, last: i32, bit: i32): void {
  for (let byte = first; byte <= last; byte++) {
    store<u8>(byte & 15, i32(load<u8>(byte & 15, LOW_CLASSES)) | bit, LOW_CLASSES);
    store<u8>(byte >> 4, i32(load<u8>(byte >> 4, HIGH_CLASSES)) | bit, HIGH_CLASSES);
  }
}

function setValues(table: i32, first: i32, count: i32, value: i32): void {
  for (let index = 0; index < count; index++) store<u8>(table + first + index, value + index);
}

function addSymbol(byte: i32, value: i32, bit: i32): void {
  setValues(BASE64_VALUES, byte, 1, value);
  addClass(byte, byte, bit);
}

export function setUpDecoding(): void {
  memory.fill(BASE64_VALUES, 0xff, 256);
  memory.fill(HEX_VALUES, 0xff, 256);
  for (let small = 0; small <= 0x20; small += 0x20) {
    setValues(BASE64_VALUES, 0x41 + small, 26, small === 0 ? 0 : 26);
    setValues(HEX_VALUES, 0x41 + small, 6, 10);
    addClass(0x41 + small, 0x4f + small, 1);
    addClass(0x50 + small, 0x5a + small, 2);
  }
  setValues(BASE64_VALUES, 0x30, 10, 52);
  setValues(HEX_VALUES, 0x30, 10, 0);
  addClass(0x30, 0x39, 4);
  addSymbol(0x2b, 62, 8);
  addSymbol(0x2d, 62, 8);
  addSymbol(0x2f, 63, 8);
  addSymbol(0x5f, 63, 0x10);
  fillTable();
  fillRoles();
  for (let byte = 0; byte < 256; byte++)
    if (load<i32>(byte << 2, DECODER_FIRSTS) !== 0)
      addClass(byte, byte, byte >> 4 === 2 ? 0x20 : u32(byte - 0x30) < 0x50 ? 0x40 : 0x80);
}

/** @inline */
function classesAt(at: i32, lows: v128, highs: v128, nibble: v128): v128 {
  const bytes = v128.load(at);
  return v128.and(
    i8x16.swizzle(lows, v128.and(bytes, nibble)),
    i8x16.swizzle(highs, v128.and(i16x8.shr_u(bytes, 4), nibble)),
  );
}

/** @inline */
function topBits(first: v128, second: v128, third: v128, fourth: v128): u64 {
  const low = u32(i8x16.bitmask(first) | (i8x16.bitmask(second) << 16));
  return u64(low) | (u64(i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16)) << 32);
}

/** A bit for each of 64 bytes that has one of the classes in `wanted`. @inline */
function bitsOf(first: v128, second: v128, third: v128, fourth: v128, wanted: v128, lift: v128): u64 {
  return topBits(
    i8x16.add(v128.and(first, wanted), lift),
    i8x16.add(v128.and(second, wanted), lift),
    i8x16.add(v128.and(third, wanted), lift),
    i8x16.add(v128.and(fourth, wanted), lift),
  );
}

/** Marks the starts in the run of base64 that ends at `end`, if that is too short to have been marked as long. */
function markShortRun(end: i32): bool {
  let found = false;
  for (let at = end - 1; at >= max(marksFrom, end - SHORTEST_RUN) && base64Value(byteAt(at)) >= 0; at--) {
    if (isAlphanumeric(byteAt(at - 1))) continue;
    setBit(wordStarts, at - marksFrom);
    found = true;
  }
  return found;
}

/** Looks at the text from `first` on, and returns a bit for each pass that may find something there. */
export function markEscapes(start: i32, first: i32, end: i32, isLast: bool, origin: f64): i32 {
  openSource(start, end, isLast, origin);
  marksFrom = first;
  const lows = v128.load(LOW_CLASSES);
  const highs = v128.load(HIGH_CLASSES);
  const nibble = splat(0x0f);
  const opener = splat(0x60);
  const lift = splat(0x7f);
  let list = matches;
  let anyStart: u64 = 0;
  // Sixteen in a row are seen from the group that they start in, which therefore waits for the next.
  let run: u64 = 0;
  let starts: u64 = 0;
  let afterWord = u64(isAlphanumeric(byteAt(first - 1)));
  let bitmap = wordStarts - 8;
  for (let at = first; at < end + 64; at += 64, bitmap += 8) {
    const a = classesAt(at, lows, highs, nibble);
    const b = classesAt(at + 16, lows, highs, nibble);
    const c = classesAt(at + 32, lows, highs, nibble);
    const d = classesAt(at + 48, lows, highs, nibble);
    const inside: u64 = end - at >= 64 ? u64.MAX_VALUE : (u64(1) << u64(max(0, end - at))) - 1;
    const nextRun = bitsOf(a, b, c, d, splat(BASE64_CLASSES), lift) & inside;
    const words = bitsOf(a, b, c, d, splat(ALPHANUMERIC), lift);
    let long = run & (run >> 1) & (run >> 2) & (run >> 3);
    long &= long >> 4;
    long &= long >> 8;
    let across = (run >> 32) | (nextRun << 32);
    across &= (across >> 1) & (across >> 2) & (across >> 3);
    across &= across >> 4;
    across &= across >> 8;
    starts &= long | (across << 32);
    if (at !== first) store<u64>(bitmap, starts);
    anyStart |= starts;
    run = nextRun;
    starts = ~((words << 1) | afterWord);
    afterWord = words >> 63;
    let bits = topBits(
      i8x16.add_sat_u(a, opener),
      i8x16.add_sat_u(b, opener),
      i8x16.add_sat_u(c, opener),
      i8x16.add_sat_u(d, opener),
    );
    for (bits &= inside; bits !== 0; bits &= bits - 1) {
      store<i32>(list, at + i32(ctz(bits)));
      list += 4;
    }
  }
  return listEscapes(list, anyStart !== 0);
}

/** Keeps the listed addresses that fit some row. Returns what `markEscapes` does. */
function listEscapes(listEnd: i32, hasLongRun: bool): i32 {
  // The pairs are written after the addresses, and then moved down.
  let next = listEnd;
  let anyRows = 0;
  for (let item = matches; item < listEnd; item += 4) {
    const at = load<i32>(item);
    const rows = rowsAt(at);
    store<i32>(next, at);
    store<i32>(next, rows, 4);
    next += i32(rows !== 0) << 3;
    anyRows |= rows;
  }
  if (next !== listEnd) memory.copy(matches, listEnd, next - listEnd);
  escapesEnd = matches + next - listEnd;
  let hasRun = i32(hasLongRun) | i32(isOpenEnded && markShortRun(sourceEnd));
  if ((anyRows & PADDING_BIT) !== 0) {
    for (let item = matches; item < escapesEnd; item += 8)
      if ((load<i32>(item, 4) & PADDING_BIT) !== 0) hasRun |= i32(markShortRun(load<i32>(item)));
  }
  let found = hasRun << PASS_BASE64;
  for (let pass = 0; pass < PASS_COUNT && anyRows !== 0; pass++)
    found |= i32((anyRows & load<i32>(pass << 2, PASS_STARTERS)) !== 0) << pass;
  return found & passes;
}
