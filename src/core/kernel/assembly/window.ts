// The text in hand. Positions are addresses. The kernel keeps nothing about a stream from one window to the next.
import { ESC, LONGEST_RUN } from '../../text/constants';

/** Where the bytes that are there only to be looked back at begin. */
export let textStart: i32 = 0;
/** Matches are sought from here. */
export let from: i32 = 0;
/** The end of the last whole character or sequence. */
export let limit: i32 = 0;
export let moreMayFollow: bool = false;
/** Every occurrence that starts before this is decided. */
export let horizon: i32 = 0;

/** @inline */
export function byteAt(at: i32): i32 {
  return i32(load<u8>(at));
}

export function hold(start: i32): void {
  horizon = max(from, min(horizon, start));
}

/** Where the CSI sequence at `at` has or needs its final byte; 0 if none starts there. */
function csiFinal(at: i32): i32 {
  let next = at + 1;
  if (next < limit) {
    if (byteAt(next) !== 0x5b) return 0;
    next++;
  }
  const stop = min(limit, at + LONGEST_RUN);
  while (next < stop && (byteAt(next) & 0xf0) === 0x30) next++;
  while (next < stop && (byteAt(next) & 0xf0) === 0x20) next++;
  return next < at + LONGEST_RUN ? next : 0;
}

/** The end of the CSI sequence whose ESC is at `at`, or 0. */
export function csiEnd(at: i32): i32 {
  const final = csiFinal(at);
  return final !== 0 && final < limit && u32(byteAt(final) - 0x40) < 0x3f ? final + 1 : 0;
}

/** The only ESC whose sequence could reach `at`, or 0. */
function escapeBefore(at: i32): i32 {
  const stop = max(textStart, at - LONGEST_RUN);
  let before = at - 1;
  if (before >= stop && byteAt(before) === ESC) return before;
  while (before > stop && (byteAt(before) & 0xe0) === 0x20) before--;
  return before > stop && byteAt(before) === 0x5b && byteAt(before - 1) === ESC ? before - 1 : 0;
}

/** The start of the CSI sequence that `at` lies strictly inside, or 0. */
export function csiAround(at: i32): i32 {
  const start = escapeBefore(at);
  return start !== 0 && csiEnd(start) > at ? start : 0;
}

function unfinishedTail(): i32 {
  for (let back = 1; back <= 3 && limit - back >= from; back++) {
    const byte = byteAt(limit - back);
    if (byte < 0x80) break;
    if (byte < 0xc0) continue;
    const length = byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    return byte >= 0xc2 && byte <= 0xf4 && back < length ? limit - back : limit;
  }
  const start = escapeBefore(limit);
  return start >= from && csiFinal(start) === limit ? start : limit;
}

export function openWindow(context: i32, start: i32, end: i32, isLast: bool): void {
  textStart = context;
  from = start;
  limit = end;
  moreMayFollow = !isLast;
  if (moreMayFollow) limit = unfinishedTail();
  horizon = limit;
}
