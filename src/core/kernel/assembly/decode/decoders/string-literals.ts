// A long string that a program has wrapped after a space, as pprint, gettext and formatters of code do.
import { SPACE } from '../../../../text/constants';
import { KEPT, MARKUP } from '../../../decode-layout';
import { joinsAnyWords, mostSpaces } from '../../settings';
import { put, setKind } from '../output';
import { indentEnd, isOneOf, lineBreakEnd, peek } from '../source';
import { addRow, GAP } from '../table';

/** Passes over blanks, and a sign that joins two strings or two lines. */
function afterJoiner(at: i32): i32 {
  const next = indentEnd(at);
  return isOneOf(peek(next), '+\\.') ? indentEnd(next + 1) : next;
}

/** From the quote that ends a line to the one that opens the next. */
function readWrap(at: i32): i32 {
  const breakEnd = lineBreakEnd(afterJoiner(at + 1));
  if (breakEnd === 0) return 0;
  const quote = afterJoiner(breakEnd);
  setKind(KEPT);
  put(SPACE);
  // Each piece has the quotes that suit it.
  return isOneOf(peek(quote), '"\'') ? quote + 1 : 0;
}

export function addRows(): void {
  if (mostSpaces === 0 && joinsAnyWords === 0) return;
  addRow(MARKUP, GAP, readWrap.index, '["\'][\n-\r]', ' ');
  addRow(MARKUP, GAP, readWrap.index, '["\'] [+.\\][\n-\r]', ' ');
}
