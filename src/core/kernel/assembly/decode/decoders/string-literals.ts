// A long string that a program has wrapped, as pprint, Node's inspect, gettext and formatters of code do.
import { SPACE } from '../../../../text/constants';
import { INLINE, KEPT, MARKUP } from '../../../decode-layout';
import { joinsAnyWords, mostSpaces } from '../../settings';
import { put, setKind } from '../output';
import { joinsTerm } from '../relevance';
import { follows, indentEnd, isOneOf, lineBreakEnd, peek } from '../source';
import { addRow, GAP, JOINT } from '../table';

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

/** pprint cuts bytes anywhere. A line that no term runs out of need not wait for the next. */
function readCutBytes(at: i32): i32 {
  const breakEnd = joinsTerm(at, 0) ? lineBreakEnd(at + 1) : 0;
  setKind(KEPT);
  return breakEnd !== 0 && follows(indentEnd(breakEnd), "b'") ? indentEnd(breakEnd) + 2 : 0;
}

export function addRows(): void {
  addRow(INLINE, JOINT, readCutBytes.index, "'[\n-\r][\n ]", '[!-~]');
  if (mostSpaces === 0 && joinsAnyWords === 0) return;
  addRow(MARKUP, GAP, readWrap.index, '["\'][\n-\r]', '[\t-\r ]');
  addRow(MARKUP, GAP, readWrap.index, '["\'] [+.\\][\n-\r]', '[\t-\r ]');
}
