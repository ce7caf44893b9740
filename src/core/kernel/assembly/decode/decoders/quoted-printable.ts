// RFC 2045. In a log, `=` before two hex digits far more often begins a value, so what no encoder writes is left.

import { CR, ESC, LF, SPACE, TAB } from '../../../../text/constants';
import { DOUBTFUL, ESCAPES, KEPT, LITERAL } from '../../../decode-layout';
import { isDigit, isLetter, isTrail, TOP_BIT } from '../../byte-classes';
import { byteAt } from '../../window';
import { keepUnlessInCharacter, keepUpTo, readHexCharacter } from '../forms';
import { putByte, setKind } from '../output';
import { areNeighbours } from '../relevance';
import { hexAt, indentEnd, isAlphanumeric, isBetween, lineBreakEnd, peek } from '../source';
import { addRow, CHARACTER } from '../table';

const NO_BREAK_SPACE = 0xa0;

/** As in `status=200`, unless some term has that sign between these two characters. */
function isNumber(at: i32, byte: i32, next: i32): bool {
  if (!isDigit(peek(at + 2)) || !isDigit(next)) return false;
  const mayFollow = byteAt(at - 1) >= TOP_BIT || byteAt(at - 3) === ascii('=') || areNeighbours(byteAt(at - 1), byte);
  return !mayFollow || !areNeighbours(byte, next);
}

/** Whether `isNumber` can be false of three digits below 800. */
function mayBeDigitAfterSign(): bool {
  for (let byte = TAB; byte < TOP_BIT; byte++) {
    if ((byte & 15) > 9 || isAlphanumeric(byte)) continue;
    for (let digit = ascii('0'); digit <= ascii('9'); digit++) if (areNeighbours(byte, digit)) return true;
  }
  return false;
}

/** As in `user=ABRAM`: a byte that would go on with a UTF-8 character, where none has begun. */
function isCapitals(at: i32, byte: i32, next: i32): bool {
  const followsEscape = byteAt(at - 3) === ascii('=') || byteAt(at - 1) < SPACE;
  // The quotes and dashes of Windows-1252, as in O=92Quill.
  const isSignInWord = isBetween(byte, 0x91, 0x97) && isLetter(next);
  return (
    isTrail(byte) &&
    byte !== NO_BREAK_SPACE &&
    !followsEscape &&
    !isSignInWord &&
    next < ascii('a') &&
    isAlphanumeric(next)
  );
}

function readByte(at: i32): i32 {
  const byte = hexAt(at + 1, 2);
  if (byte < 0 || isAlphanumeric(byte)) return 0;
  if (byte < SPACE && byte !== TAB && byte !== LF && byte !== CR && byte !== ESC) return 0;
  const next = peek(at + 3);
  if (byte < TOP_BIT ? isNumber(at, byte, next) : isCapitals(at, byte, next)) return 0;
  if (byte >= TOP_BIT || (isDigit(peek(at + 2)) && next < TOP_BIT && !isLetter(next))) setKind(DOUBTFUL);
  return putByte(byte, at + 3);
}

/** Mail on its way may gain blanks before the line break. */
function readSoftBreak(at: i32): i32 {
  setKind(KEPT);
  return lineBreakEnd(indentEnd(at + 1));
}

function keepSoftBreak(at: i32): i32 {
  const end = lineBreakEnd(indentEnd(at + 1));
  return end === 0 ? 0 : keepUpTo(at, end);
}

/** The rows leave out letters and digits, and where they can the likes of `status=200`, which fill logs. */
function addBytes(reading: i32, readsByte: u32, readsBreak: u32): void {
  addRow(reading, CHARACTER, readsByte, '=[0-7][A-F]');
  addRow(reading, CHARACTER, readsByte, '=[89A-F][0-9A-F]');
  addRow(reading, CHARACTER, readsByte, mayBeDigitAfterSign() ? '=[0246][0-9]' : '=[0246][0-9][^0-9]');
  addRow(reading, CHARACTER, readsBreak, '=[\n-\r]');
  addRow(reading, CHARACTER, readsBreak, '=[ \t][\t-\r ]');
}

export function addRows(): void {
  addBytes(ESCAPES, readByte.index, readSoftBreak.index);
  addBytes(LITERAL, keepUnlessInCharacter.index, keepSoftBreak.index);
  // Some encoders write small letters, which only a whole character tells from an id.
  addRow(ESCAPES, CHARACTER, readHexCharacter.index, '=[c-f][0-9a-f]=');
}
