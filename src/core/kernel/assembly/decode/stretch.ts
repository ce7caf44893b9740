// Every pass but base64 decodes only stretches: the text around an escape, out to where no match that holds the escape
// can reach. That is as many words as the longest phrase has, or whole lines if some matcher reads lines.
import { CR, ESC, LF, SPACE } from '../../../text/constants';
import {
  BORDER_ROLES,
  COPIED,
  CUT,
  DECODER_FIRSTS,
  KEPT,
  LONGEST_ESCAPE,
  PASS_ESCAPES,
  PASS_FORM,
  PASS_LITERAL,
  PASS_MARKUP,
  PASS_MEMBERS,
  PASS_STARTERS,
  PASS_UNWRAP,
  RESULT_UNREAD,
  STATE_CURSOR,
  STATE_FIRST,
  STATE_IS_ACTIVE,
  STATE_SECOND,
  STATE_THIRD,
} from '../../decode-layout';
import { lineBuffered, matches, mostGaps, needsLines } from '../settings';
import { byteAt } from '../window';
import { canWait, isNearOtherSort, recallEscapes } from './false-escapes';
import { escapesEnd } from './marks';
import { isInCsi, mayLeadPhrase, mayMatter } from './neighbours';
import {
  beginSegment,
  forgetStarving,
  isAlphanumeric,
  isFull,
  isStarved,
  put,
  rewind,
  segmentsEnd,
  sourceEnd,
  sourceStart,
  written,
} from './source';
import { decodeEscape, rowsAt } from './table';

const OTHER = 0;
const WORD = 1;
const BLANK = 2;
const BREAK = 3;
const BARRIER = 4;
const OPENS_TAG = 5;
const CLOSES_TAG = 6;
const CONTROL = 7;
const MAY_BEGIN_ESCAPE = 8;
/** Bytes copied between two looks at whether the output is full. */
const STRIDE = 256;

let cursor: i32 = 0;
let isActive: bool = false;
/** Twice the gaps since the last escape, plus one if a word has come since the last gap. */
let gaps: i32 = 0;
// The stretch does not end before these: the escape that began it, and where the tag in hand would have to close.
let escapeAt: i32 = 0;
let tagStop: i32 = 0;

export function fillRoles(): void {
  for (let byte = 0; byte < 256; byte++) {
    let role = byte >= 0x80 || isAlphanumeric(byte) ? WORD : byte === SPACE || u32(byte - 9) < 5 ? BLANK : OTHER;
    if (byte === LF || byte === CR) role = BREAK;
    if (byte === 0 || byte === ESC) role = byte === 0 ? BARRIER : CONTROL;
    if (mostGaps > 1 && (byte === 0x3c || byte === 0x3e)) role = byte === 0x3c ? OPENS_TAG : CLOSES_TAG;
    store<u8>(byte, role | (load<i32>(byte << 2, DECODER_FIRSTS) !== 0 ? MAY_BEGIN_ESCAPE : 0), BORDER_ROLES);
  }
}

/** @inline */
function roleOf(byte: i32): i32 {
  return i32(load<u8>(byte, BORDER_ROLES)) & 7;
}

/** A layer further in may join a word across such a line break. */
function isSoftBreak(at: i32): bool {
  const before = byteAt(byteAt(at - 1) === CR ? at - 2 : at - 1);
  return lineBuffered === 0 && (before === 0x3d || before === 0x5c);
}

/** Counts a byte that is passed in either direction, and returns whether the stretch may end at it. @inline */
function isBorder(role: i32, at: i32): bool {
  if (role === WORD) gaps |= 1;
  // A colour code is no word.
  else if (role === CONTROL) gaps = max(-4, gaps - 2);
  if (role !== BLANK && role !== BREAK) return role === BARRIER;
  if (role === BREAK && isSoftBreak(at)) return false;
  gaps += gaps & 1;
  return gaps >> 1 >= mostGaps && (role === BREAK || (needsLines === 0 && !isInCsi(at)));
}

function tagStart(close: i32): i32 {
  for (let at = close - 1; at >= max(sourceStart, close - LONGEST_ESCAPE); at--) {
    const role = roleOf(byteAt(at));
    if (role === OPENS_TAG) return at;
    if (role === CLOSES_TAG || role === BARRIER) break;
  }
  return close;
}

function beginStretch(at: i32): void {
  gaps = 1;
  for (cursor = at; cursor > sourceStart; cursor--) {
    const role = roleOf(byteAt(cursor - 1));
    if (isBorder(role, cursor - 1)) break;
    if (role === CLOSES_TAG) cursor = tagStart(cursor - 1) + 1;
  }
  if (cursor === sourceStart && at - cursor > LONGEST_ESCAPE) {
    beginSegment(KEPT, cursor);
    put(CUT);
  }
  isActive = true;
  escapeAt = at;
  tagStop = 0;
}

/** @inline */
function noteTag(role: i32, at: i32): void {
  if (role === OPENS_TAG) tagStop = at + LONGEST_ESCAPE;
  else if (role === CLOSES_TAG) tagStop = 0;
}

/** Decodes from the cursor until the stretch ends, the text does, or the output is full. */
function continueStretch(members: i32): void {
  let at = cursor;
  let isCopying = false;
  while (at < sourceEnd && isActive && !isFull()) {
    const byte = byteAt(at);
    const rows = i32(load<u8>(byte, BORDER_ROLES)) >= MAY_BEGIN_ESCAPE ? rowsAt(at) & members : 0;
    if (rows !== 0) {
      const before = written;
      const end = decodeEscape(at, rows);
      if (isStarved) break;
      if (end !== 0) {
        if (written !== before) noteTag(roleOf(byteAt(before)), end);
        gaps = 1;
        isCopying = false;
        at = end;
        continue;
      }
    }
    if (!isCopying) beginSegment(COPIED, at);
    isCopying = true;
    put(byte);
    const role = roleOf(byte);
    noteTag(role, at);
    if (at < tagStop && role !== BARRIER) gaps = min(gaps, 1);
    else if (isBorder(role, at) && at >= escapeAt) isActive = false;
    if (at++ <= escapeAt) gaps = 1;
    if (!isActive) break;
    // Most bytes are neither a gap nor the start of an escape.
    let target = written;
    let roles = OTHER;
    for (const stop = min(sourceEnd, at + STRIDE); at < stop; at++) {
      const next = i32(load<u8>(byteAt(at), BORDER_ROLES));
      if (next > WORD) break;
      roles |= next;
      store<u8>(target++, byteAt(at));
    }
    rewind(target, segmentsEnd);
    gaps |= roles;
  }
  // A segment's source ends where the next begins.
  beginSegment(isActive ? COPIED : KEPT, at);
  if (!isActive) put(0);
  cursor = at;
}

/** Whether there is an escape at `at`, or may yet be one, that could bear on a match. */
function isWorthDecoding(pass: i32, at: i32, rows: i32): bool {
  if ((pass === PASS_FORM || pass === PASS_MARKUP) && byteAt(at) !== ESC && !mayLeadPhrase(at)) return false;
  const text = written;
  const segments = segmentsEnd;
  const end = decodeEscape(at, rows);
  const isOneByte = written === text + 1 && (pass === PASS_ESCAPES || pass === PASS_LITERAL);
  const matters = end !== 0 && (!isOneByte || mayMatter(byteAt(text), at, end));
  const isUnsure = isStarved;
  rewind(text, segments);
  forgetStarving();
  if (end !== 0) cursor = end;
  return matters || isUnsure;
}

export function decodeStretches(pass: i32): void {
  const members = load<i32>(pass << 2, PASS_MEMBERS);
  const starters = load<i32>(pass << 2, PASS_STARTERS);
  cursor = load<i32>(STATE_CURSOR << 2);
  isActive = load<i32>(STATE_IS_ACTIVE << 2) !== 0;
  gaps = load<i32>(STATE_FIRST << 2);
  escapeAt = cursor + load<i32>(STATE_SECOND << 2) - 1;
  tagStop = cursor + load<i32>(STATE_THIRD << 2);
  let stop = sourceEnd;
  if (pass === PASS_LITERAL) recallEscapes(cursor);
  if (isActive) continueStretch(members);
  for (let item = matches; item < escapesEnd && !isActive && !isFull(); item += 8) {
    const at = load<i32>(item);
    const rows = load<i32>(item, 4) & starters;
    if (rows === 0 || at < cursor) continue;
    if (pass === PASS_LITERAL && item + 8 === escapesEnd && canWait(at)) {
      stop = at;
      break;
    }
    if (pass === PASS_LITERAL && !isNearOtherSort(at, rows)) continue;
    if (isWorthDecoding(pass, at, rows)) {
      beginStretch(at);
      continueStretch(members);
    } else if (pass === PASS_ESCAPES) {
      // PASS_LITERAL need not look at it again.
      store<i32>(item, load<i32>(item, 4) & ~starters, 4);
    }
  }
  const isDone = !isActive && !isFull();
  if (isDone) cursor = stop;
  store<i32>(STATE_CURSOR << 2, cursor);
  store<i32>(STATE_IS_ACTIVE << 2, i32(isActive));
  store<i32>(STATE_FIRST << 2, gaps);
  store<i32>(STATE_SECOND << 2, max(0, escapeAt + 1 - cursor));
  store<i32>(STATE_THIRD << 2, max(0, tagStop - cursor));
  // No match starts in a line break, so a line need not wait for the next to show whether it was wrapped.
  store<i32>(RESULT_UNREAD << 2, isDone ? sourceEnd : pass === PASS_UNWRAP ? afterBlanks(cursor) : cursor);
}

function afterBlanks(start: i32): i32 {
  let at = start;
  while (at < sourceEnd && byteAt(at) <= SPACE) at++;
  return at;
}
