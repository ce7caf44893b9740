// UTF-16 whose zero bytes are escaped, as Python prints bytes (`A\x00n\x00n\x00`), is not read, so it gets a warning.
import { ESCAPES, UNREAD_WIDE_ESCAPES } from '../../../decode-layout';
import { isLetter } from '../../byte-classes';
import { follows, noteUnread, peek } from '../source';
import { addRow, HINT } from '../table';

/** Binary data seldom has so many letters in a row, each between zeros. */
const FEWEST_LETTERS = 4;
const ZERO = '\\x00';

function noteLetters(at: i32): i32 {
  for (let index = 0; index < FEWEST_LETTERS; index++) {
    const zero = at + index * (ZERO.length + 1);
    if (!follows(zero, ZERO) || !isLetter(peek(zero + ZERO.length))) return 0;
  }
  noteUnread(UNREAD_WIDE_ESCAPES, at);
  return 0;
}

export function addRows(): void {
  addRow(ESCAPES, HINT, noteLetters.index, ZERO);
}
