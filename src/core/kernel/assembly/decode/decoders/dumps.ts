// Forms of a program's own that are not read, and so get a warning.
import { ESCAPES, UNREAD_CURL_TRACE, UNREAD_GIT_PATCH } from '../../../decode-layout';
import { follows, isLineBreak, noteUnread, peek } from '../source';
import { addRow, HINT } from '../table';

const PATCH_LINE = '\ngit binary patch';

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

export function addRows(): void {
  addRow(ESCAPES, HINT, notePatch.index, '\nGIT');
  addRow(ESCAPES, HINT, noteTrace.index, '[<=][=>] [RS]');
}
