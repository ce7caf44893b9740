// The text that a pass reads, and the decoded text and segments that it writes.
import { CR, LF, SPACE, TAB, VT } from '../../../text/constants';
import {
  BASE64_VALUES,
  DECODED_BYTES,
  DECODED_SEGMENTS,
  HEX_VALUES,
  RESULT_DECODED_END,
  RESULT_OPAQUE,
  RESULT_SEGMENTS_END,
  SEGMENT_FIELDS,
  SEGMENT_KIND,
  SEGMENT_SOURCE,
} from '../../decode-layout';
import { decodedSegments, decodedText, lineBuffered } from '../settings';
import { byteAt } from '../window';

const SEGMENT_BYTES = SEGMENT_FIELDS << 3;
const LONGEST_INDENT = 128;

export let sourceStart: i32 = 0;
export let sourceEnd: i32 = 0;
export let isOpenEnded: bool = false;
/** Something looked past the end of a text that may go on, so its answer does not count. */
export let isStarved: bool = false;
export let written: i32 = 0;
export let segmentsEnd: i32 = 0;
// Added to an address, these give an offset in the stream.
let sourceOrigin: f64 = 0;
let decodedOrigin: f64 = 0;

export function openSource(start: i32, end: i32, isLast: bool, origin: f64): void {
  sourceStart = start;
  sourceEnd = end;
  isOpenEnded = !isLast;
  sourceOrigin = origin;
}

export function openOutput(offset: f64): void {
  decodedOrigin = offset - f64(decodedText);
  rewind(decodedText, decodedSegments);
  isStarved = false;
}

export function closeOutput(): void {
  store<i32>(RESULT_DECODED_END << 2, written);
  store<i32>(RESULT_SEGMENTS_END << 2, segmentsEnd);
}

/** @inline */
export function isFull(): bool {
  return written - decodedText >= DECODED_BYTES || segmentsEnd - decodedSegments >= DECODED_SEGMENTS * SEGMENT_BYTES;
}

/** @inline */
export function rewind(text: i32, segments: i32): void {
  written = text;
  segmentsEnd = segments;
}

/** @inline */
export function forgetStarving(): void {
  isStarved = false;
}

/** The byte at `at`, or 0 past the end. A decoder that reads by this needs no other care for streams. @inline */
export function peek(at: i32): i32 {
  if (at < sourceEnd) return byteAt(at);
  isStarved = isOpenEnded;
  return 0;
}

/** Whether the source has this ASCII text at `at`. Small letters in `text` stand for either case. */
export function follows(at: i32, text: string): bool {
  for (let index = 0; index < text.length; index++) {
    const wanted = text.charCodeAt(index);
    if ((peek(at + index) | (isLetter(wanted) ? 0x20 : 0)) !== wanted) return false;
  }
  return true;
}

/** @inline */
export function isDigit(byte: i32): bool {
  return u32(byte - 0x30) < 10;
}

/** @inline */
export function isLetter(byte: i32): bool {
  return u32((byte | 0x20) - 0x61) < 26;
}

/** @inline */
export function isAlphanumeric(byte: i32): bool {
  return isLetter(byte) || isDigit(byte);
}

/** @inline */
export function isBlank(byte: i32): bool {
  return byte === SPACE || byte === TAB;
}

/** -1 if it is not a character of either base64 alphabet. @inline */
export function base64Value(byte: i32): i32 {
  return i32(load<i8>(byte, BASE64_VALUES));
}

/** @inline */
export function hexValue(byte: i32): i32 {
  return i32(load<i8>(byte, HEX_VALUES));
}

/** The value of this many hex digits; negative if there are fewer. @inline */
export function hexAt(at: i32, digits: i32): i32 {
  let value = 0;
  for (let index = 0; index < digits && value >= 0; index++) value = (value << 4) | hexValue(peek(at + index));
  return value;
}

/** The end of the line break at `at`; 0 if there is none that a match may span. */
export function lineBreakEnd(at: i32): i32 {
  const byte = peek(at);
  if (byte !== VT && (lineBuffered !== 0 || (byte !== LF && byte !== CR))) return 0;
  // A decoded CRLF is two VTs when lines are buffered.
  return byte !== LF && peek(at + 1) === (byte === CR ? LF : VT) ? at + 2 : at + 1;
}

export function indentEnd(start: i32): i32 {
  let at = start;
  while (at - start < LONGEST_INDENT && isBlank(peek(at))) at++;
  return at;
}

/** @inline */
export function beginSegment(kind: i32, at: i32): void {
  store<f64>(segmentsEnd, f64(written) + decodedOrigin);
  store<f64>(segmentsEnd, f64(at) + sourceOrigin, SEGMENT_SOURCE << 3);
  store<f64>(segmentsEnd, f64(kind), SEGMENT_KIND << 3);
  segmentsEnd += SEGMENT_BYTES;
}

/** Changes the kind of the segment in hand. @inline */
export function setKind(kind: i32): void {
  store<f64>(segmentsEnd - SEGMENT_BYTES, f64(kind), SEGMENT_KIND << 3);
}

/** @inline */
export function put(byte: i32): void {
  store<u8>(written++, byte);
}

/** A line break that was encoded ends no line of the input, so it must not end a match either. @inline */
export function putDecoded(byte: i32): void {
  put(lineBuffered !== 0 && (byte === LF || byte === CR) ? VT : byte);
}

/** Writes a code point as UTF-8, and returns `end`; or returns 0 if it is none. */
export function putCode(code: i32, end: i32): i32 {
  if (u32(code) > 0x10ffff || (code & ~0x7ff) === 0xd800) return 0;
  if (code < 0x80) {
    putDecoded(code);
    return end;
  }
  const trails = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  put((0xff80 >> trails) | (code >> (6 * trails)));
  for (let shift = 6 * trails - 6; shift >= 0; shift -= 6) put(0x80 | ((code >> shift) & 0x3f));
  return end;
}

export function noteOpaque(bit: i32): void {
  if (!isStarved) store<i32>(RESULT_OPAQUE << 2, load<i32>(RESULT_OPAQUE << 2) | bit);
}
