// The one look that decoding takes at all of the text: it lists where an escape may be, and marks where base64 may start.
import { CUT, HIGH_CLASSES, LOW_CLASSES, PASS_BASE64, PASS_COUNT, PASS_STARTERS } from '../../decode-layout';
import { setBit } from '../bitmap';
import { matches, passes, wordStarts } from '../settings';
import { splat } from '../vectors';
import { byteAt } from '../window';
import { mayBeText } from './base64-pairs';
import { mayOpenRun } from './base64-text';
import { ALPHANUMERIC, BASE64_CLASSES, classesOf } from './base64-vectors';
import { base64Value, isAlphanumeric, isOpenEnded, openSource, sourceEnd } from './source';
import { PADDING_BIT, ROW_BYTES, rowsAt, rowsOfWhole } from './table';

const SHORTEST_RUN = 16;
const GROUP_BYTES = 12;

/** Where marking began. The bitmap of base64 starts is counted from here. */
export let marksFrom: i32 = 0;
/** The end of the list of escapes, in `matches`: for each, its address and the rows of the table that it fits. */
export let escapesEnd: i32 = 0;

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

/** Adds the address of each bit to the list. It writes four at a time, since a branch on each is mispredicted. @inline */
function listBits(list: i32, at: i32, marked: u64): i32 {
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
  } while (bits !== 0);
  return list + (i32(popcnt(marked)) << 2);
}

/** The bits that begin sixteen set ones. @inline */
function sixteenInRow(run: u64): u64 {
  let bits = run & (run >> 1);
  bits &= bits >> 2;
  bits &= bits >> 4;
  return bits & (bits >> 8);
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
  const listEnd = classifyAll(first, end);
  return listEscapes(listEnd, markLongRuns(first, end, listEnd));
}

/** Lists the bytes that may begin an escape, and returns the list's end. Marks the characters of base64. */
function classifyAll(first: i32, end: i32): i32 {
  const lows = v128.load(LOW_CLASSES);
  const highs = v128.load(HIGH_CLASSES);
  const nibble = splat(0x0f);
  const opener = splat(0x60);
  const quote = splat(0x22);
  let list = matches;
  let bitmap = wordStarts;
  for (let at = first; at < end; at += 64, bitmap += 8) {
    const a = classesOf(v128.load(at), lows, highs, nibble);
    const b = classesOf(v128.load(at, 16), lows, highs, nibble);
    const c = classesOf(v128.load(at, 32), lows, highs, nibble);
    const d = classesOf(v128.load(at, 48), lows, highs, nibble);
    const inside: u64 = end - at >= 64 ? u64.MAX_VALUE : (u64(1) << u64(end - at)) - 1;
    store<u64>(bitmap, bitsOf(a, b, c, d, splat(BASE64_CLASSES), splat(0x7f)) & inside);
    const bits = topBits(
      i8x16.add_sat_u(a, opener),
      i8x16.add_sat_u(b, opener),
      i8x16.add_sat_u(c, opener),
      i8x16.add_sat_u(d, opener),
    );
    // JSON is full of quotes, and one begins an escape only before another.
    const quotes = topBits(
      i8x16.eq(v128.load(at), quote),
      i8x16.eq(v128.load(at, 16), quote),
      i8x16.eq(v128.load(at, 32), quote),
      i8x16.eq(v128.load(at, 48), quote),
    );
    list = listBits(list, at, bits & inside & ~(quotes & ~(quotes >> 1) & (inside >> 1)));
  }
  store<u64>(bitmap, 0);
  return list;
}

/** Lists the groups of 64 bytes in which sixteen characters of base64 begin, each with a bit for every such place. */
function listLongGroups(first: i32, end: i32, list: i32): i32 {
  let next = list;
  for (let at = first, bitmap = wordStarts; at < end; at += 64, bitmap += 8) {
    const long = sixteenInRow(load<u64>(bitmap)) | (sixteenInRow(load<u64>(bitmap, 4)) << 32);
    store<u64>(bitmap, 0);
    store<i32>(next, at);
    store<u64>(next, long, 4);
    next += long !== 0 ? GROUP_BYTES : 0;
  }
  return next;
}

/** Turns the marks on characters of base64 into marks on the starts of long runs that may be text. */
function markLongRuns(first: i32, end: i32, groups: i32): bool {
  const lows = v128.load(LOW_CLASSES);
  const highs = v128.load(HIGH_CLASSES);
  const nibble = splat(0x0f);
  const list = listLongGroups(first, end, groups);
  let startsEnd = list;
  for (let group = groups; group < list; group += GROUP_BYTES) {
    const at = load<i32>(group);
    const a = classesOf(v128.load(at - 1), lows, highs, nibble);
    const b = classesOf(v128.load(at + 15), lows, highs, nibble);
    const c = classesOf(v128.load(at + 31), lows, highs, nibble);
    const d = classesOf(v128.load(at + 47), lows, highs, nibble);
    startsEnd = listBits(startsEnd, at, load<u64>(group, 4) & ~bitsOf(a, b, c, d, splat(ALPHANUMERIC), splat(0x7f)));
  }
  let listEnd = list;
  for (let item = list; item < startsEnd; item += 4) {
    const start = load<i32>(item);
    store<i32>(listEnd, start);
    // After a line break or a cut, a run may begin inside a character.
    listEnd += (i32(mayBeText(start)) | i32(byteAt(start - 1) <= CUT)) << 2;
  }
  let kept = list;
  for (let item = list; item < listEnd; item += 4) {
    const start = load<i32>(item);
    store<i32>(kept, start);
    kept += i32(mayOpenRun(start)) << 2;
  }
  for (let item = list; item < kept; item += 4) setBit(wordStarts, load<i32>(item) - first);
  return kept !== list;
}

/** Keeps the listed addresses that fit some row. Returns what `markEscapes` does. */
function listEscapes(listEnd: i32, hasLongRun: bool): i32 {
  // The pairs are written after the addresses, and then moved down.
  let next = listEnd;
  let anyRows = 0;
  const lastWhole = sourceEnd - ROW_BYTES;
  for (let item = matches; item < listEnd; item += 4) {
    const at = load<i32>(item);
    const rows = at <= lastWhole ? rowsOfWhole(at) : rowsAt(at);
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
