// RFC 2045. In a log, `=` before two hex digits far more often begins a value, so what no encoder writes is left.
import { CR, LF, SPACE, TAB } from '../../../../text/constants';
import { DOUBTFUL, KEPT } from '../../../decode-layout';
import { byteAt } from '../../window';
import { areNeighbours } from '../neighbours';
import { hexAt, isAlphanumeric, isDigit, isLetter, lineBreakEnd, peek, putDecoded, setKind } from '../source';

/** As in `status=200`, unless some term has that mark between these two characters. */
function isNumber(at: i32, byte: i32, next: i32): bool {
  if (!isDigit(peek(at + 1)) || !isDigit(peek(at + 2)) || !isDigit(next)) return false;
  return !areNeighbours(byteAt(at - 1), byte) || !areNeighbours(byte, next);
}

/** Whether `isNumber` can be false of three digits below 800. */
export function mayBeDigitAfterMark(): bool {
  for (let byte = TAB; byte < 0x80; byte++) {
    if ((byte & 15) > 9 || isAlphanumeric(byte)) continue;
    for (let digit = 0x30; digit <= 0x39; digit++) if (areNeighbours(byte, digit)) return true;
  }
  return false;
}

/** As in `user=ABRAM`: a byte that would go on with a UTF-8 character, where none has begun. */
function isCapitals(at: i32, byte: i32, next: i32): bool {
  const followsEscape = byteAt(at - 3) === 0x3d || byteAt(at - 1) < SPACE;
  return byte < 0xc0 && byte !== 0xa0 && !followsEscape && next < 0x60 && isAlphanumeric(next);
}

export function readQuotedPrintable(at: i32): i32 {
  if (peek(at + 1) < SPACE) {
    setKind(KEPT);
    return lineBreakEnd(at + 1);
  }
  const byte = hexAt(at + 1, 2);
  if (byte < 0 || peek(at + 2) >= 0x60 || isAlphanumeric(byte)) return 0;
  if (byte < SPACE && byte !== TAB && byte !== LF && byte !== CR && byte !== 0x1b) return 0;
  const next = peek(at + 3);
  if (byte < 0x80 ? isNumber(at, byte, next) : isCapitals(at, byte, next)) return 0;
  if (byte >= 0x80 || (isDigit(peek(at + 2)) && next < 0x80 && !isLetter(next))) setKind(DOUBTFUL);
  putDecoded(byte);
  return at + 3;
}
