// The text in hand. Positions are addresses. The kernel keeps nothing about a stream from one window to the next.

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

export function setBounds(context: i32, end: i32): void {
  textStart = context;
  limit = end;
}

export function setWindow(context: i32, start: i32, end: i32, isLast: bool): void {
  textStart = context;
  from = start;
  limit = horizon = end;
  moreMayFollow = !isLast;
}
