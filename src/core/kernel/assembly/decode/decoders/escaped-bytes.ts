// Binary data that is written with escapes, as Python prints bytes, is read as text. What that misses gets a warning.
import { BACKSLASH, SPACE } from '../../../../text/constants';
import { COPIED, ESCAPES, UNREAD_ESCAPED_BINARY, UNREAD_WIDE_ESCAPES } from '../../../decode-layout';
import { isLetter } from '../../byte-classes';
import { isWordEdge } from '../../edges';
import { NEAR_BINARY, termEnd } from '../glued-terms';
import { follows, hexAt, isBetween, noteUnread, peek } from '../source';
import { addRow, HINT } from '../table';
import { isPlainText } from '../text-check';

/** Binary data seldom has so many letters in a row, each between zeros. */
const FEWEST_LETTERS = 4;

/** As in `A\x00n\x00n\x00`. */
function isWide(at: i32, zero: string): bool {
  for (let index = 0, next = at; index < FEWEST_LETTERS; index++, next += zero.length + 1)
    if (!follows(next, zero) || !isLetter(peek(next + zero.length))) return false;
  return true;
}

/** Whether a letter or a digit touches a term in the string from `start` on, as in `\x08Vossbergq`. */
function hasGluedTerm(start: i32): bool {
  let stop = start;
  while (stop - start < NEAR_BINARY && isBetween(peek(stop), SPACE, ascii('~')) && peek(stop) !== BACKSLASH) stop++;
  for (let at = start; at < stop; at++) {
    const end = termEnd(at, stop, COPIED);
    if (end !== 0 && ((at > start && !isWordEdge(at)) || (end < stop && !isWordEdge(end)))) return true;
  }
  return false;
}

/** `zero` is how this kind of escape spells NUL. */
function noteControl(at: i32, zero: string): i32 {
  const end = at + zero.length;
  const control = hexAt(end - 2, 2);
  if (!isBetween(control, 0, SPACE - 1) || isPlainText(control)) return 0;
  if (isWide(at, zero)) noteUnread(UNREAD_WIDE_ESCAPES, at);
  else if (follows(at, '\\x1f\\x8b\\x08') || hasGluedTerm(end)) noteUnread(UNREAD_ESCAPED_BINARY, at);
  return 0;
}

function noteByte(at: i32): i32 {
  return noteControl(at, '\\x00');
}

function noteUnit(at: i32): i32 {
  return noteControl(at, '\\u0000');
}

export function addRows(): void {
  addRow(ESCAPES, HINT, noteByte.index, '\\x[01]');
  addRow(ESCAPES, HINT, noteUnit.index, '\\u00');
}
