// The base64 pass: the bytes of each run that holds text, with NUL between runs.
import { LF } from '../../../text/constants';
import {
  BASE64,
  CUT,
  KEPT,
  RESULT_UNREAD,
  STATE_CURSOR,
  STATE_FIRST,
  STATE_IS_ACTIVE,
  STATE_SECOND,
} from '../../decode-layout';
import { lineBuffered, wordStarts } from '../settings';
import { byteAt } from '../window';
import { marksFrom } from './base64-starts';
import { ALL_TEXT, judgeOpening, NOT_TEXT, noteIfOpaque } from './base64-text';
import { areBase64, decodeSixteen } from './base64-vectors';
import { textEndAfter } from './decoders/encoded-word';
import {
  base64Value,
  beginSegment,
  follows,
  indentEnd,
  isFull,
  isStarved,
  lineBreakEnd,
  peek,
  put,
  putDecoded,
  rewind,
  segmentsEnd,
  sourceEnd,
  written,
} from './source';

const SHORTEST_WRAPPED = 16;
const USUAL_WIDTH = 60;
const WIDEST = 256;
/** Characters decoded between two looks at whether the output is full. */
const STRIDE = 1024;

/** The character in which the next byte begins, and the number of its bits that belong to the byte before. */
let cursor: i32 = 0;
let phase: i32 = 0;
let isActive: bool = false;
/** Where the run's part of this line begins. */
let lineStart: i32 = 0;
let unread: i32 = 0;

/** Where the run goes on in the next line, if its line ends at `at`; else 0. */
function continuationAfter(at: i32, bits: i32, count: i32): i32 {
  const width = at - lineStart;
  const breakEnd = width >= SHORTEST_WRAPPED ? lineBreakEnd(at) : 0;
  if (breakEnd === 0) return 0;
  const next = indentEnd(breakEnd);
  if (count === 0) unread = next;
  if (base64Value(peek(next)) < 0) return 0;
  if (judgeOpening(next, bits, count, true) === ALL_TEXT) return next;
  // A form writes the indent as plus signs.
  let indented = next;
  while (indented - next < USUAL_WIDTH && peek(indented) === 0x2b) indented++;
  if (indented > next && base64Value(peek(indented)) >= 0 && judgeOpening(indented, bits, count, true) === ALL_TEXT)
    return indented;
  // One odd line in the middle of a block does not end it.
  if (width < USUAL_WIDTH || width > WIDEST || count !== 0) return 0;
  for (let index = 0; index < width; index++) if (base64Value(peek(next + index)) < 0) return 0;
  return base64Value(peek(next + width)) < 0 ? next : 0;
}

function decodeQuads(stop: i32): void {
  let at = cursor;
  let target = written;
  const end = min(stop, at + STRIDE);
  for (; at + 16 <= end && areBase64(v128.load(at)); at += 16, target += 12)
    v128.store(target, decodeSixteen(v128.load(at)));
  for (const last = end - 4; at <= last; at += 4, target += 3) {
    const high = (base64Value(byteAt(at)) << 18) | (base64Value(byteAt(at + 1)) << 12);
    const bits = high | (base64Value(byteAt(at + 2)) << 6) | base64Value(byteAt(at + 3));
    if (bits < 0) break;
    store<i32>(target, bswap<i32>(bits << 8));
  }
  cursor = at;
  rewind(target, segmentsEnd);
}

/** Whole groups in a line of no usual width may be a value of their own. A soft line break lets both be read. */
function mayEndValue(width: i32): bool {
  return (width & 3) === 0 && width !== 76 && width !== 64 && width !== 72 && width !== USUAL_WIDTH;
}

/** Passes the line break at the cursor, which lies between two bytes. Returns whether the run goes on. */
function crossLineEnd(): bool {
  const next = continuationAfter(cursor, 0, 0);
  if (next === 0 || isStarved) return false;
  if (mayEndValue(cursor - lineStart)) {
    beginSegment(KEPT, cursor);
    put(0x3d);
    put(LF);
  }
  cursor = lineStart = next;
  beginSegment(BASE64, cursor);
  return true;
}

/** Decodes the byte that begins at the cursor. Returns whether there was one. */
function decodeByte(): bool {
  const first = base64Value(peek(cursor));
  if (first < 0) return crossLineEnd();
  const isWrapped = base64Value(peek(cursor + 1)) < 0;
  const next = isWrapped ? continuationAfter(cursor + 1, first, 6 - phase) : cursor + 1;
  if (next === 0 || isStarved) return false;
  putDecoded((((first << 6) | base64Value(byteAt(next))) >> (4 - phase)) & 0xff);
  cursor = phase === 4 ? next + 1 : next;
  phase = phase === 4 ? 0 : phase + 2;
  if (!isWrapped) return true;
  lineStart = next;
  beginSegment(BASE64 + phase, cursor);
  return true;
}

/** Decodes from the cursor until the run ends, the text does, or the output is full. */
function continueRun(stop: i32): void {
  beginSegment(BASE64 + phase, cursor);
  do {
    if (isFull() && stop === i32.MAX_VALUE) return;
    if (phase === 0 && lineBuffered === 0) decodeQuads(min(stop, sourceEnd));
    unread = cursor;
  } while (cursor + 1 < stop && decodeByte());
  if (isStarved) return;
  cursor = min(sourceEnd, cursor + i32(phase !== 0));
  isActive = false;
  beginSegment(KEPT, cursor);
  put(0);
}

function tryStart(marked: i32): void {
  noteIfOpaque(marked);
  let start = marked;
  // An encoded word has a pass of its own.
  const isInWord = byteAt(marked - 1) === 0x3f && follows(marked - 3, '?b') && textEndAfter(marked) !== 0;
  let verdict = isInWord ? NOT_TEXT : judgeOpening(start, 0, 0, false);
  // A stretch that begins in the middle of a run may begin in the middle of a group of four.
  while (verdict === NOT_TEXT && byteAt(marked - 1) === CUT && start < marked + 3)
    verdict = judgeOpening(++start, 0, 0, true);
  if (isStarved) cursor = unread = marked;
  if (isStarved || verdict === NOT_TEXT) return;
  cursor = lineStart = start;
  phase = 0;
  isActive = true;
  continueRun(verdict === ALL_TEXT ? i32.MAX_VALUE : verdict);
}

export function decodeBase64(): void {
  cursor = load<i32>(STATE_CURSOR << 2);
  isActive = load<i32>(STATE_IS_ACTIVE << 2) !== 0;
  phase = load<i32>(STATE_FIRST << 2);
  lineStart = cursor - load<i32>(STATE_SECOND << 2);
  if (isActive) continueRun(i32.MAX_VALUE);
  for (let index = (cursor - marksFrom) & ~63; index < sourceEnd - marksFrom; index += 64) {
    let bits = load<u64>(wordStarts + (index >> 3));
    for (; bits !== 0 && !isActive && !isStarved && !isFull(); bits &= bits - 1) {
      const start = marksFrom + index + i32(ctz(bits));
      if (start >= cursor) tryStart(start);
    }
  }
  if (!isActive && !isStarved && !isFull()) cursor = unread = sourceEnd;
  const lineWidth = cursor - lineStart;
  store<i32>(STATE_CURSOR << 2, cursor);
  store<i32>(STATE_IS_ACTIVE << 2, i32(isActive));
  store<i32>(STATE_FIRST << 2, phase);
  store<i32>(STATE_SECOND << 2, lineWidth > WIDEST ? WIDEST + 4 + (lineWidth & 3) : lineWidth);
  store<i32>(RESULT_UNREAD << 2, unread);
}
