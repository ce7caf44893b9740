// The plan of a window: the pieces of it that are to be decoded, each with its readings. It is in `stretches`.
import { longestInRun, stretches } from '../settings';
import { from, hold, limit } from '../window';

export const STRETCH_BYTES = 12;
export const STRETCH_END = 4;
export const STRETCH_READINGS = 8;

export let stretchesEnd: i32 = 0;
/** All the readings in the plan. */
export let plannedReadings: i32 = 0;

export function clearPlan(): void {
  stretchesEnd = stretches;
  plannedReadings = 0;
}

/** What ends before `from` holds no match that is still sought. */
export function addStretch(start: i32, end: i32, readings: i32): void {
  if (readings === 0 || end < from) return;
  store<i32>(stretchesEnd, start);
  store<i32>(stretchesEnd, end, STRETCH_END);
  store<i32>(stretchesEnd, readings, STRETCH_READINGS);
  stretchesEnd += STRETCH_BYTES;
  plannedReadings |= readings;
}

/**
 * A run of base64 or hex that may go on is held back whole. Of a very long one, all that has come is decoded, and only
 * what a match could take is held.
 */
export function addOpenRun(start: i32, reading: i32, holdStart: i32): void {
  if (start < limit - longestInRun) addStretch(start, limit, 1 << reading);
  hold(max(holdStart, limit - longestInRun));
}
