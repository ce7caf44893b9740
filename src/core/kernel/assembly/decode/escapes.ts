// Decodes a stretch by the rows of one reading.
import { COPIED, LITERAL } from '../../decode-layout';
import { byteAt, hold, limit, moreMayFollow } from '../window';
import { beginSegment, hasRoom, putCopy, putEnd, rewind, segmentsEnd, written } from './output';
import { isWhiteSpace, needsMore } from './source';
import { decodeEscape, FIRST, gapRows, jointRows, ownRows, rowsAllowing, rowsAt, rowsOf, SECOND } from './table';

/** A line break at the very end does not count, so that a line with a stray `<` need not wait for the next. */
function hasEscapeAfter(start: i32, rows: u64): bool {
  for (let at = start + 1; at < limit - 1; at++) if ((rowsAt(at) & rows) !== 0) return true;
  return false;
}

export function decodeEscapes(reading: i32, start: i32, end: i32): void {
  const own = ownRows(reading);
  const all = rowsOf(reading);
  const text = written;
  const segments = segmentsEnd;
  let usedOwn = false;
  let usedShared = reading !== LITERAL;
  let isCut = false;
  let copied = start;
  let at = start;
  while (at < end) {
    while (at + 1 < end && (rowsAllowing(FIRST, byteAt(at)) & rowsAllowing(SECOND, byteAt(at + 1)) & all) === 0) at++;
    const rows = rowsAt(at) & all;
    if (rows === 0) {
      at++;
      continue;
    }
    putCopy(copied, at);
    copied = at;
    if (!hasRoom(0)) return;
    let escapeEnd = decodeEscape(at, rows & own);
    usedOwn = usedOwn || escapeEnd !== 0;
    if (escapeEnd === 0 && !needsMore() && (rows & ~own) !== 0) {
      escapeEnd = decodeEscape(at, rows & ~own);
      usedShared = usedShared || escapeEnd !== 0;
    }
    if (needsMore()) {
      isCut = true;
      // No match starts in what is only passed over, but a tag that never closes is text.
      if ((rows & ~(gapRows | jointRows)) !== 0 || (byteAt(at) === ascii('<') && hasEscapeAfter(at, all))) hold(at);
      // A line has ended, whatever marks begin the next.
      if ((rows & gapRows) !== 0 && isWhiteSpace(byteAt(at))) at++;
      break;
    }
    if (escapeEnd !== 0) copied = escapeEnd;
    at = max(at + 1, escapeEnd);
  }
  putCopy(copied, at);
  // Without both, it is what the text as written or another reading is.
  const isNew = usedOwn && usedShared;
  if (end === limit && moreMayFollow && (isNew || isCut)) beginSegment(COPIED, at);
  else if (isNew) putEnd(at);
  else rewind(text, segments);
}
