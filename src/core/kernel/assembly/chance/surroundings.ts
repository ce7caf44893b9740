// Reads the text around a hit, and notes if that goes past the end of the text so far.
import { BACKSLASH } from '../../../text/constants';
import { byteAt, limit, moreMayFollow } from '../window';
import { classOf, OUTSIDE } from './classes';

/** The characters read on each side of a hit. */
export const REACH = 128;
export const SHORTEST_DATA = 20;
export const FEWEST_CHANGES = 4;
export const LEFT = -1;
export const RIGHT = 1;

export let isUndecided = false;

export function beginVerdict(): void {
  isUndecided = false;
}

export function peek(at: i32): i32 {
  if (at < limit) return byteAt(at);
  isUndecided = moreMayFollow;
  return 0;
}

/** Whether `at` is the letter of JSON's `\n` or `\r`, as `letter` says. */
export function isEscaped(at: i32, letter: i32): bool {
  return peek(at) === letter && byteAt(at - 1) === BACKSLASH;
}

export function classAt(at: i32): i32 {
  return isEscaped(at, ascii('n')) ? OUTSIDE : classOf(peek(at));
}
