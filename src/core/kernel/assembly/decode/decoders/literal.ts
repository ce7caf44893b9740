// Plain text that looks like an escape: `name=DAVID`, `CORP\ren`, `LIKE '%Ada`, or a line that ends in `=`.
import { COPIED } from '../../../decode-layout';
import { byteAt } from '../../window';
import { hexAt, indentEnd, lineBreakEnd, peek, put, setKind } from '../source';

function copyUpTo(at: i32, end: i32): i32 {
  setKind(COPIED);
  for (let next = at; next < end; next++) put(byteAt(next));
  return end;
}

/** A line break is taken too, so that the stretch goes on past it. */
export function keepLiteral(at: i32): i32 {
  const breakEnd = lineBreakEnd(at + 1);
  return copyUpTo(at, breakEnd === 0 ? at + 1 : byteAt(at) === 0x3d ? breakEnd : indentEnd(breakEnd));
}

/** Whether the `=XX` or `%XX` at `at` is one of the escapes of a UTF-8 character, and so no accident. */
export function isInCharacter(at: i32): bool {
  const byte = hexAt(at + 1, 2);
  return byte >= 0x80 && (byte < 0xc0 ? byteAt(at - 3) : peek(at + 3)) === byteAt(at);
}

export function keepLiteralHex(at: i32): i32 {
  return isInCharacter(at) ? 0 : copyUpTo(at, at + 1);
}
