// Line breaks in the middle of a word: anywhere in a secret, and in any word as vCard and LDIF fold their lines.

import { KEPT, NARROWEST_FOLD, UNFOLD, UNWRAP, WIDEST_FOLD } from '../../../decode-layout';
import { isLetter } from '../../byte-classes';
import { byteAt, textStart } from '../../window';
import { setKind } from '../output';
import { joinsTerm } from '../relevance';
import { indentEnd, isAlphanumeric, isBetween, isBlank, isLineBreak, isOneOf, lineBreakEnd, peek } from '../source';
import { addRow, JOINT } from '../table';

function readWrap(at: i32): i32 {
  const breakEnd = lineBreakEnd(at);
  setKind(KEPT);
  return breakEnd === 0 || peek(indentEnd(breakEnd)) === 0 ? 0 : indentEnd(breakEnd);
}

/** The start of the line that ends at `end`, if that is `name:value` or goes on from another; else 0. */
function propertyStart(end: i32): i32 {
  let start = end;
  while (start > textStart && end - start <= WIDEST_FOLD && byteAt(start - 1) !== 0 && !isLineBreak(byteAt(start - 1)))
    start--;
  if (end - start > WIDEST_FOLD) return 0;
  if (isBlank(byteAt(start))) return isBlank(byteAt(start + 1)) ? 0 : start;
  let at = start;
  while (isAlphanumeric(byteAt(at)) || isOneOf(byteAt(at), '-.')) at++;
  return isLetter(byteAt(start)) && isOneOf(byteAt(at), ':;') ? start : 0;
}

function readFold(at: i32): i32 {
  // A log's line is seldom like these, so it need not wait for the next.
  const start = propertyStart(at);
  const needsTerm = !isBlank(byteAt(start)) && !isBetween(at - start, NARROWEST_FOLD, WIDEST_FOLD);
  if (start === 0 || (needsTerm && !joinsTerm(at, 0))) return 0;
  const breakEnd = lineBreakEnd(at);
  setKind(KEPT);
  return breakEnd !== 0 && isBlank(peek(breakEnd)) && (!needsTerm || joinsTerm(at, breakEnd + 1)) ? breakEnd + 1 : 0;
}

export function addRows(): void {
  addRow(UNWRAP, JOINT, readWrap.index, '[\n-\r]', '[!-\xff]');
  // After one blank, a star is that of a comment.
  addRow(UNFOLD, JOINT, readFold.index, '[\n\v] [!-)+-\xff]', '[!-\xff]');
  addRow(UNFOLD, JOINT, readFold.index, '[\r\v][\n\v][ \t][!-)+-\xff]', '[!-\xff]');
}
