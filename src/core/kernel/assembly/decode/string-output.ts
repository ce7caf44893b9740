// Writes a string that was found among bytes, as a piece of text by itself.
import { CR, LF, VT } from '../../../text/constants';
import { BIG_ENDIAN, COPIED } from '../../decode-layout';
import { REPLACEMENT_CHARACTER } from '../byte-classes';
import { lineBuffered } from '../settings';
import { byteAt } from '../window';
import { beginSegment, hasRoom, isFull, putCode, putCopy, putEnd, written } from './output';

export function putNarrow(start: i32, end: i32, flags: i32): void {
  putCopy(start, end, COPIED | flags);
  for (let at = written - (end - start); lineBuffered !== 0 && !isFull && at < written; at++)
    if (byteAt(at) === LF || byteAt(at) === CR) store<u8>(at, VT);
  putEnd(end);
}

/** @inline */
export function unitAt(at: i32, kind: i32): i32 {
  return kind === BIG_ENDIAN ? (byteAt(at) << 8) | byteAt(at + 1) : i32(load<u16>(at));
}

export function putWide(start: i32, end: i32, kind: i32, flags: i32): void {
  for (let at = start; at + 2 <= end && hasRoom(0); at += 2) {
    beginSegment(kind | flags, at);
    if (putCode(unitAt(at, kind), at) === 0) putCode(REPLACEMENT_CHARACTER, at);
  }
  putEnd(end);
}
