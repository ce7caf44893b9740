// uuencoded data is not read, so it gets a warning.
import { ESCAPES, UNREAD_UUENCODING } from '../../../decode-layout';
import { follows, isBetween, isLineBreak, noteUnread, peek } from '../source';
import { addRow, HINT } from '../table';

/** A full line is `M`, for its 45 bytes, and this many characters. */
const LINE_WIDTH = 60;

function noteLine(at: i32): i32 {
  let signs = 0;
  for (let index = 0; index < LINE_WIDTH; index++) {
    const byte = peek(at + 2 + index);
    if (!isBetween(byte, ascii(' '), ascii('`'))) return 0;
    signs += i32(isBetween(byte, ascii('!'), ascii('@')));
  }
  // A line of capitals has few digits and signs.
  if (isLineBreak(peek(at + 2 + LINE_WIDTH)) && signs * 3 >= LINE_WIDTH) noteUnread(UNREAD_UUENCODING, at + 1);
  return 0;
}

/** A short file has no full line, but ends as all do: with a line of no bytes, and `end`. */
function noteEnd(at: i32): i32 {
  if (follows(at, '\n`\nend') || follows(at, '\n`\r\nend')) noteUnread(UNREAD_UUENCODING, at);
  return 0;
}

export function addRows(): void {
  addRow(ESCAPES, HINT, noteLine.index, '\nM[ -`][ -`]');
  addRow(ESCAPES, HINT, noteEnd.index, '\n`[\n\r]');
}
