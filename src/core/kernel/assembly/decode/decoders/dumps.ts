// Forms of a program's own that are not read, and so get a warning.
import { CR, LF } from '../../../../text/constants';
import { ESCAPES, UNREAD_CURL_TRACE, UNREAD_GIT_PATCH, UNREAD_WRAPPED_TABLE } from '../../../decode-layout';
import { byteAt } from '../../window';
import { follows, isLineBreak, isOneOf, noteUnread, peek } from '../source';
import { addRow, HINT } from '../table';

const PATCH_LINE = '\ngit binary patch';
const WIDEST_TABLE = 256;

/** What follows is zlib data in base85. */
function notePatch(at: i32): i32 {
  if (follows(at, PATCH_LINE) && isLineBreak(peek(at + PATCH_LINE.length))) noteUnread(UNREAD_GIT_PATCH, at + 1);
  return 0;
}

/** `--trace-ascii` cuts its lines at 64 bytes, and writes a dot for each byte beyond ASCII. */
function noteTrace(at: i32): i32 {
  if (follows(at, '=> send header, ') || follows(at, '=> send data, ')) noteUnread(UNREAD_CURL_TRACE, at);
  if (follows(at, '<= recv header, ') || follows(at, '<= recv data, ')) noteUnread(UNREAD_CURL_TRACE, at);
  return 0;
}

/** psql's wrapped format cuts a cell anywhere, and opens its next line with a dot. */
function noteWrappedCell(at: i32): i32 {
  let start = at;
  while (at - start < WIDEST_TABLE && isOneOf(byteAt(start - 1), ' |')) start--;
  const end = start - 1 - i32(byteAt(start - 2) === CR);
  if (byteAt(start - 1) === LF && byteAt(end - 1) === ascii('.')) noteUnread(UNREAD_WRAPPED_TABLE, at);
  return 0;
}

export function addRows(): void {
  addRow(ESCAPES, HINT, noteWrappedCell.index, '|[.][^.]', ' ');
  addRow(ESCAPES, HINT, notePatch.index, '\nGIT');
  addRow(ESCAPES, HINT, noteTrace.index, '[<=][=>] [RS]');
}
