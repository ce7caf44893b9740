// The decoded text and the segments that a reading writes.

import { CR, LF, VT } from '../../../text/constants';
import { COPIED, KEPT, LONGEST_ESCAPE, SEGMENT_KIND, SEGMENT_SOURCE, SEGMENT_WORDS } from '../../decode-layout';
import { STATIC_DATA, TRIAL_SEGMENTS, TRIAL_TEXT } from '../../layout';
import { HIGH_SURROGATE, LAST_CODE, SURROGATES, TOP_BIT } from '../byte-classes';
import { lineBuffered } from '../settings';
import { writeUtf8 } from '../write-utf8';

const SEGMENT_BYTES = SEGMENT_WORDS << 2;
/** One escape writes no more bytes than this, and no more segments. */
const SLACK = LONGEST_ESCAPE + 64;

export let written: i32 = 0;
export let segmentsEnd: i32 = 0;
/** Something did not fit, so the host must give more room and ask again. */
export let isFull: bool = false;
let textRoomEnd: i32 = 0;
let segmentsRoomEnd: i32 = 0;

/** An escape is tried with no call of `hasRoom`, so the longest must fit. @inline */
export function assertTrialRoom(): void {
  if (TRIAL_TEXT + SLACK > TRIAL_SEGMENTS) ERROR('TRIAL_TEXT is too small for LONGEST_ESCAPE');
  if (TRIAL_SEGMENTS + SLACK * SEGMENT_BYTES > STATIC_DATA) ERROR('TRIAL_SEGMENTS is too small for LONGEST_ESCAPE');
}

export function setOutput(text: i32, textEnd: i32, segments: i32, end: i32): void {
  rewind(text, segments);
  textRoomEnd = textEnd;
  segmentsRoomEnd = end;
  isFull = false;
}

/** Whether this many bytes fit, and one escape after them. @inline */
export function hasRoom(length: i32): bool {
  if (written + length + SLACK > textRoomEnd || segmentsEnd + SLACK * SEGMENT_BYTES > segmentsRoomEnd) isFull = true;
  return !isFull;
}

/** @inline */
export function rewind(text: i32, segments: i32): void {
  written = text;
  segmentsEnd = segments;
}

/** @inline */
export function beginSegment(kind: i32, at: i32): void {
  assert(segmentsEnd + SEGMENT_BYTES <= segmentsRoomEnd);
  store<i32>(segmentsEnd, written);
  store<i32>(segmentsEnd, at, SEGMENT_SOURCE << 2);
  store<i32>(segmentsEnd, kind, SEGMENT_KIND << 2);
  segmentsEnd += SEGMENT_BYTES;
}

/** Changes the kind of the segment in hand. @inline */
export function setKind(kind: i32): void {
  store<i32>(segmentsEnd - SEGMENT_BYTES, kind, SEGMENT_KIND << 2);
}

/** @inline */
export function put(byte: i32): void {
  assert(written < textRoomEnd);
  store<u8>(written++, byte);
}

/** A line break that was encoded ends no line of the input, so it must not end a match either. @inline */
export function putDecoded(byte: i32): void {
  put(lineBuffered !== 0 && (byte === LF || byte === CR) ? VT : byte);
}

/** Writes a byte and returns `end`; or returns 0 if it is none. @inline */
export function putByte(byte: i32, end: i32): i32 {
  if (byte < 0) return 0;
  putDecoded(byte);
  return end;
}

/** Writes a code point as UTF-8, and returns `end`; or returns 0 if it is none. */
export function putCode(code: i32, end: i32): i32 {
  if (u32(code) > u32(LAST_CODE) || (code & ~(SURROGATES - 1)) === HIGH_SURROGATE) return 0;
  if (code < TOP_BIT) return putByte(code, end);
  written += writeUtf8(written, code);
  assert(written <= textRoomEnd);
  return end;
}

/** Copies source as it is. @inline */
export function putCopy(start: i32, end: i32, kind: i32 = COPIED): void {
  if (end <= start || !hasRoom(end - start)) return;
  beginSegment(kind, start);
  for (let done = 0; done < end - start; done += 16) v128.store(written + done, v128.load(start + done));
  written += end - start;
}

/** Ends a piece of text whose source ends at `at`. No match crosses NUL. @inline */
export function putEnd(at: i32): void {
  if (!hasRoom(1)) return;
  beginSegment(KEPT, at);
  put(0);
}
