// The one look that decoding takes at all of the text: it lists where an escape may be, and marks where base64 may start.
import { HIGH_CLASSES, LOW_CLASSES, PASS_BASE64, PASS_COUNT, PASS_STARTERS } from '../../decode-layout';
import { matches, passes, wordStarts } from '../settings';
import { splat } from '../vectors';
import { markLongRuns, markOtherRuns } from './base64-starts';
import { BASE64_CLASSES, classesOf } from './base64-vectors';
import { bitsOf, listBits, topBits } from './groups';
import { openSource } from './source';
import { rowsAt } from './table';

/** The end of the list of escapes, in `matches`: for each, its address and the rows of the table that it fits. */
export let escapesEnd: i32 = 0;

/** Looks at the text from `first` on, and returns a bit for each pass that may find something there. */
export function markEscapes(start: i32, first: i32, end: i32, isLast: bool, origin: f64): i32 {
  openSource(start, end, isLast, origin);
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
  const hasRun = i32(hasLongRun) | i32(markOtherRuns(matches, escapesEnd, anyRows));
  let found = hasRun << PASS_BASE64;
  for (let pass = 0; pass < PASS_COUNT && anyRows !== 0; pass++)
    found |= i32((anyRows & load<i32>(pass << 2, PASS_STARTERS)) !== 0) << pass;
  return found & passes;
}
