// A long string that a program has wrapped, as pprint, Node's inspect, gettext and formatters of code do.
import { BACKSLASH, SPACE } from '../../../../text/constants';
import { ESCAPES, KEPT, MARKUP } from '../../../decode-layout';
import { joinsAnyWords, mostSpaces } from '../../settings';
import { byteAt, textStart } from '../../window';
import { put, setKind } from '../output';
import { indentEnd, isAlphanumeric, isOneOf, lineBreakEnd, peek } from '../source';
import { addRow, CHARACTER, GAP } from '../table';

const LONGEST_PIECE = 256;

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

/** Whether the quote at `at` closes the likes of `b'…'`. */
function endsBytes(at: i32): bool {
  let opening = at - 1;
  const floor = max(textStart, at - LONGEST_PIECE);
  while (
    opening > floor &&
    byteAt(opening) >= SPACE &&
    (byteAt(opening) !== byteAt(at) || byteAt(opening - 1) === BACKSLASH)
  )
    opening--;
  const isBytes = byteAt(opening - 1) === ascii('b') && !isAlphanumeric(byteAt(opening - 2));
  return isBytes && byteAt(opening) === byteAt(at);
}

/** pprint cuts bytes anywhere, even inside a character. */
function readCutBytes(at: i32): i32 {
  const breakEnd = endsBytes(at) ? lineBreakEnd(at + 1) : 0;
  const next = breakEnd === 0 ? 0 : indentEnd(breakEnd);
  setKind(KEPT);
  return next > breakEnd && peek(next) === ascii('b') && isOneOf(peek(next + 1), '"\'') ? next + 2 : 0;
}

export function addRows(): void {
  addRow(ESCAPES, CHARACTER, readCutBytes.index, '["\'][\n-\r][\n ]');
  if (mostSpaces === 0 && joinsAnyWords === 0) return;
  addRow(MARKUP, GAP, readWrap.index, '["\'][\n-\r]', '[\t-\r ]');
  addRow(MARKUP, GAP, readWrap.index, '["\'] [+.\\][\n-\r]', '[\t-\r ]');
}
