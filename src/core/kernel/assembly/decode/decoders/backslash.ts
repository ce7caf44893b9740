// The escapes of JSON, C, Python, shells and regular expressions.
import { CR, ESC, LF, SPACE, TAB } from '../../../../text/constants';
import { KEPT } from '../../../decode-layout';
import {
  hexAt,
  hexValue,
  indentEnd,
  isAlphanumeric,
  lineBreakEnd,
  peek,
  putCode,
  putDecoded,
  setKind,
} from '../source';
import { opensSequence } from './terminal';

/** Four hex digits after the two bytes at `at`, and a second such escape if they are half of a surrogate pair. */
export function readUtf16(at: i32): i32 {
  const unit = hexAt(at + 2, 4);
  if ((unit & ~0x3ff) !== 0xd800) return putCode(unit, at + 6);
  const trail = peek(at + 6) === peek(at) && peek(at + 7) === 0x75 ? hexAt(at + 8, 4) : -1;
  return (trail & ~0x3ff) === 0xdc00 ? putCode(0x10000 + ((unit & 0x3ff) << 10) + (trail & 0x3ff), at + 12) : 0;
}

function readBraced(first: i32): i32 {
  let end = first;
  while (end - first < 6 && hexValue(peek(end)) >= 0) end++;
  return end > first && peek(end) === 0x7d ? putCode(hexAt(first, end - first), end + 1) : 0;
}

function readOctal(at: i32): i32 {
  let value = 0;
  for (let index = 1; index <= 3; index++) {
    if (u32(peek(at + index) - 0x30) >= 8) return 0;
    value = (value << 3) | (peek(at + index) & 7);
  }
  return putByte(value, at + 4);
}

/** A lone byte is read as Windows-1252 like any other, so `\xe9` and `\xc3\xa9` are both `é`. @inline */
function putByte(byte: i32, end: i32): i32 {
  if (byte < 0) return 0;
  putDecoded(byte);
  return end;
}

export function readBackslash(at: i32): i32 {
  const next = peek(at + 1);
  // Before a soft line break it waits for the next round.
  if (next === 0x3d && lineBreakEnd(at + 2) !== 0) return 0;
  if (next >= SPACE && !isAlphanumeric(next)) return putByte(next, at + 2);
  if ((next === 0x75 || next === 0x78) && peek(at + 2) === 0x7b) return readBraced(at + 3);
  if (next === 0x75) return readUtf16(at);
  if (next === 0x78) return putByte(hexAt(at + 2, 2), at + 4);
  if (next === 0x55) return putCode(hexAt(at + 2, 8), at + 10);
  if (next === 0x6e || next === 0x72 || next === 0x74)
    return putByte(next === 0x6e ? LF : next === 0x72 ? CR : TAB, at + 2);
  if (next === 0x62 || next === 0x66) return putByte(next === 0x62 ? 0x08 : 0x0c, at + 2);
  if (next === 0x65) return opensSequence(at + 2) ? putByte(ESC, at + 2) : 0;
  if (u32(next - 0x30) < 4) return readOctal(at);
  // A line that is continued, as in YAML and shell scripts.
  const breakEnd = lineBreakEnd(at + 1);
  setKind(KEPT);
  return breakEnd === 0 ? 0 : indentEnd(breakEnd);
}
