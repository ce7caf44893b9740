// The escapes of RTF. Its text is also cut by control words and groups, so a document gets a warning.

import { RTF, UNREAD_RTF } from '../../../decode-layout';
import { isDigit } from '../../byte-classes';
import { putByte, putCode } from '../output';
import { follows, hexAt, noteUnread, peek } from '../source';
import { addRow, CHARACTER, HINT } from '../table';

function readByte(at: i32): i32 {
  return putByte(hexAt(at + 2, 2), at + 4);
}

/** `\u233?`: a signed decimal number, and a character for readers that know no Unicode. */
function readUnicode(at: i32): i32 {
  const isNegative = peek(at + 2) === ascii('-');
  let end = at + 2 + i32(isNegative);
  let code = 0;
  for (; isDigit(peek(end)) && end - at < 8; end++) code = code * 10 + peek(end) - ascii('0');
  end += i32(peek(end) === ascii(' '));
  const fallback = peek(end) === ascii('?') ? 1 : follows(end, "\\'") && hexAt(end + 2, 2) >= 0 ? 4 : 0;
  return fallback === 0 ? 0 : putCode(isNegative ? 0x10000 - code : code, end + fallback);
}

function noteDocument(at: i32): i32 {
  if (follows(at, '\\rtf1')) noteUnread(UNREAD_RTF, at - 1);
  return 0;
}

export function addRows(): void {
  addRow(RTF, CHARACTER, readByte.index, "\\'[89a-fA-F][0-9a-fA-F]");
  addRow(RTF, CHARACTER, readUnicode.index, '\\u[1-9-][0-9]');
  addRow(RTF, HINT, noteDocument.index, '\\rtf', '{');
}
