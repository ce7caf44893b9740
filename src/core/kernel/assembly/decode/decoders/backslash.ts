// The escapes of JSON, C, Python, shells, regular expressions and LDAP.

import { CR, ESC, LF, SPACE, TAB } from '../../../../text/constants';
import { ESCAPES, KEPT, LITERAL } from '../../../decode-layout';
import { BACKSPACE, FORM_FEED } from '../../byte-classes';
import { keepUpTo, mayPair, readHexCharacter, readUtf16 } from '../forms';
import { putByte, putCode, setKind } from '../output';
import { hexAt, hexValue, indentEnd, isAlphanumeric, isBetween, isOneOf, lineBreakEnd, peek } from '../source';
import { addRow, CHARACTER } from '../table';

function readBraced(first: i32): i32 {
  let end = first;
  while (end - first < 6 && hexValue(peek(end)) >= 0) end++;
  return end > first && peek(end) === ascii('}') ? putCode(hexAt(first, end - first), end + 1) : 0;
}

function readOctal(at: i32): i32 {
  let value = 0;
  for (let index = 1; index <= 3; index++) {
    if (!isBetween(peek(at + index), ascii('0'), ascii('7'))) return 0;
    value = (value << 3) | (peek(at + index) & 7);
  }
  return putByte(value, at + 4);
}

/** A lone byte is read as Windows-1252 like any other, so `\xe9` and `\xc3\xa9` are both `é`. */
function readHexByte(at: i32): i32 {
  // PostgreSQL writes \x once, before all the digits of a value.
  return hexAt(at + 4, 5) >= 0 && hexAt(at + 9, 5) >= 0 ? 0 : putByte(hexAt(at + 2, 2), at + 4);
}

function readBackslash(at: i32): i32 {
  const next = peek(at + 1);
  // Before a soft line break it waits for the next round.
  if (next === ascii('=') && lineBreakEnd(at + 2) !== 0) return 0;
  if (next === ascii('\\') && !mayPair(at)) return 0;
  if (next >= SPACE && !isAlphanumeric(next)) return putByte(next, at + 2);
  if (next === ascii('n')) return putByte(LF, at + 2);
  if (next === ascii('r')) return putByte(CR, at + 2);
  if (next === ascii('t')) return putByte(TAB, at + 2);
  if (next === ascii('b')) return putByte(BACKSPACE, at + 2);
  if (next === ascii('f')) return putByte(FORM_FEED, at + 2);
  if (next === ascii('e')) return isOneOf(peek(at + 2), '([\\]') ? putByte(ESC, at + 2) : 0;
  if (next === ascii('u')) return peek(at + 2) === ascii('{') ? readBraced(at + 3) : readUtf16(at);
  if (next === ascii('x')) return peek(at + 2) === ascii('{') ? readBraced(at + 3) : readHexByte(at);
  if (next === ascii('U')) return putCode(hexAt(at + 2, 8), at + 10);
  if (next >= SPACE) return readOctal(at);
  // A line that is continued, as in YAML and shell scripts.
  const breakEnd = lineBreakEnd(at + 1);
  setKind(KEPT);
  return breakEnd === 0 ? 0 : indentEnd(breakEnd);
}

/** As in `CORP\ren`. A line break is kept with its backslash. */
function keepBackslash(at: i32): i32 {
  const breakEnd = lineBreakEnd(at + 1);
  return keepUpTo(at, breakEnd === 0 ? at + 1 : indentEnd(breakEnd));
}

export function addRows(): void {
  addRow(ESCAPES, CHARACTER, readHexCharacter.index, '\\[C-Fc-f][0-9A-Fa-f]\\');
  addRow(ESCAPES, CHARACTER, readBackslash.index, '\\[\n-\r -3:-@U[-`befnrtux{-~\xc2-\xf4]');
  addRow(LITERAL, CHARACTER, keepBackslash.index, '\\[\n-\r%&=bfnrt\xc2-\xf4]');
}
