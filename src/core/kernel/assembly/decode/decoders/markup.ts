// What stands between the words of a phrase, and is read as a space.
import { CR, LF, SPACE, VT } from '../../../../text/constants';
import { KEPT, LONGEST_ESCAPE } from '../../../decode-layout';
import { lineBuffered } from '../../settings';
import { byteAt } from '../../window';
import { isAlphanumeric, isBlank, isDigit, peek, put, setKind } from '../source';

const LONGEST_MARKS = 64;
const OPENERS = '=:+"\'([</';

function keepAsSpace(end: i32): i32 {
  setKind(KEPT);
  put(SPACE);
  return end;
}

function opensValue(byte: i32): bool {
  for (let index = 0; index < OPENERS.length; index++) if (OPENERS.charCodeAt(index) === byte) return true;
  return false;
}

/** As HTML forms write a space. One that begins a number, as in `tel=+44+20`, is the number's own. */
export function readPlus(at: i32): i32 {
  put(SPACE);
  return opensValue(byteAt(at - 1)) && isDigit(peek(at + 1)) ? 0 : at + 1;
}

export function readTag(at: i32): i32 {
  for (let end = at + 1; end - at < LONGEST_ESCAPE; end++) {
    const byte = peek(end);
    if (byte === 0x3e) return keepAsSpace(end + 1);
    if (byte === 0 || byte === 0x3c || (lineBuffered !== 0 && (byte === LF || byte === CR))) break;
  }
  return 0;
}

/** The quote or comment marks that begin a line, with the blanks after them. */
export function readLineMarks(at: i32): i32 {
  let start = at;
  while (at - start < LONGEST_MARKS && isBlank(byteAt(start - 1))) start--;
  const before = byteAt(start - 1);
  if (before !== LF && before !== CR && before !== VT) return 0;
  let end = at;
  for (; end - at < LONGEST_MARKS; end++) {
    const byte = peek(end);
    if (byte !== 0x3e && byte !== 0x23 && byte !== 0x2a && byte !== 0x2f && !isBlank(byte)) break;
  }
  // One slash begins a path.
  return end === at + 1 && peek(at) === 0x2f && isAlphanumeric(peek(end)) ? 0 : keepAsSpace(end);
}
