// The blocks of bytes that BASE64 and HEX write.
import { BLOCK_HEADER, KEPT } from '../../decode-layout';
import { beginSegment, rewind, segmentsEnd, written } from './output';

/** Returns the address of its header. */
export function beginBlock(source: i32, flags: i32): i32 {
  const header = written;
  beginSegment(KEPT, source);
  store<i32>(header, flags, 4);
  rewind(header + BLOCK_HEADER, segmentsEnd);
  return header;
}

export function endBlock(header: i32, sourceEnd: i32): void {
  store<i32>(header, written - header - BLOCK_HEADER);
  beginSegment(KEPT, sourceEnd);
}
