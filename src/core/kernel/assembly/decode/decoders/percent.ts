// RFC 3986, and the %uXXXX of JavaScript's escape().
import { ESCAPES, LITERAL } from '../../../decode-layout';
import { keepUnlessInCharacter, readUtf16 } from '../forms';
import { putByte } from '../output';
import { hexAt, peek } from '../source';
import { addRow, CHARACTER } from '../table';

function readPercent(at: i32): i32 {
  return peek(at + 1) === ascii('u') ? readUtf16(at) : putByte(hexAt(at + 1, 2), at + 3);
}

export function addRows(): void {
  addRow(ESCAPES, CHARACTER, readPercent.index, '%[0-9A-Fa-fu]');
  // As in LIKE '%Ada'.
  addRow(LITERAL, CHARACTER, keepUnlessInCharacter.index, '%[A-Fa-f][A-Fa-f]');
}
