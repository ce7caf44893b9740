// Shows JSON as its values: strings decoded, NUL for each mark of structure, and a line feed for white space between
// tokens. It reads token by token and keeps only a depth, so a document may be of any size. What is not JSON is text.
import { LF } from '../../../text/constants';
import { NOTE_SHIFT, OWN_WORDS, SCALAR, TEXT } from '../../view-layout';
import { splat, VECTOR } from '../vectors';
import { byteAt } from '../window';
import { writeUtf8 } from '../write-utf8';
import { readEscape } from './json-escape';
import {
  beginStructure,
  closeString,
  endStructure,
  isFollowed,
  openString,
  readMark,
  readMarks,
  readPiece,
  readScalar,
  resetStructure,
} from './json-structure';
import {
  GAP_CLOSES,
  GAP_OPENS,
  GAP_PARTS,
  GAP_SPACE,
  gapKind,
  opensComment,
  scalarEnd,
  UNFINISHED,
} from './json-tokens';
import { beginRecords, closeSpan, endRecords, hasBom, note, openSpan, setWord, wordOf } from './records';

const MODE = OWN_WORDS;
const DEPTH = OWN_WORDS + 1;
/** The last byte that was not white space. */
const LAST = OWN_WORDS + 2;
const HAS_STRING_IN_LINE = OWN_WORDS + 3;

const BETWEEN = 0;
const IN_STRING = 1;
const IN_TEXT = 2;
const IN_LINE_COMMENT = 3;
const IN_BLOCK_COMMENT = 4;
const QUOTE = ascii('"');
const GROUP = 64;
/** The most that is held back to tell JSON from text: a run of marks and spaces, and a number after it. */
const LONGEST_LOOK = 65_536;

/** Where the text goes on. */
let written: i32 = 0;

/**
 * Copies a vector, and gives a bit for each quote, backslash and line feed in it.
 * For `Ann","b` those are bits 3 and 5.
 * @inline
 */
function copyVector(at: i32, to: i32, offset: i32): u64 {
  const bytes = v128.load(at + offset);
  v128.store(to + offset, bytes);
  const marks = v128.or(i8x16.eq(bytes, splat(QUOTE)), i8x16.eq(bytes, splat(ascii('\\'))));
  return u64(i8x16.bitmask(v128.or(marks, i8x16.eq(bytes, splat(LF))))) << u64(offset);
}

/** Reads to the end of a string, and on through each that follows it after one mark, as most do. */
function readStrings(start: i32, end: i32, isLast: bool): i32 {
  let at = start;
  let to = written;
  // The string's text so far begins at `piece`, and can be read sooner at `pieceSource` than where it was just written.
  let piece = to;
  let pieceSource = at;
  // The stops that are left in the group of bytes that was last copied, and where the next group begins.
  let stops: u64 = 0;
  let next = at;
  while (true) {
    while (stops === 0) {
      const copy = to + next - at;
      stops =
        copyVector(next, copy, 0) |
        copyVector(next, copy, 16) |
        copyVector(next, copy, 32) |
        copyVector(next, copy, 48);
      next += GROUP;
    }
    const stop = next - GROUP + i32(ctz(stops));
    to += stop - at;
    at = stop;
    const byte = byteAt(at);
    const escaped = byte === ascii('\\') ? readEscape(at, end, isLast) : 0;
    if (escaped > 0) {
      const length = writeUtf8(to, escaped >> 4);
      to += length;
      at += escaped & 15;
      if ((escaped & 15) > length) note(NOTE_SHIFT, to, (escaped & 15) - length);
      pieceSource = piece;
      stops = 0;
      next = at;
      continue;
    }
    if (isFollowed) readPiece(pieceSource, piece, to);
    if (at === end || escaped === UNFINISHED) break;
    if (isFollowed) closeString(to);
    store<u8>(to, 0);
    if (byte === QUOTE && byteAt(at + 2) === QUOTE && at + 2 < end && gapKind(byteAt(at + 1)) === GAP_PARTS) {
      store<u16>(to, 0, 1);
      to += 3;
      piece = to;
      if (isFollowed) {
        readMark(byteAt(at + 1), to - 2);
        openString(to);
      }
      at += 3;
      pieceSource = at;
      // Both quotes are passed.
      stops &= stops - 1;
      stops &= stops - 1;
      next = max(next, at);
      continue;
    }
    setWord(MODE, BETWEEN);
    if (byte === QUOTE) {
      at++;
      to++;
    } else {
      // A line that ends inside a string was cut short. The next may be whole.
      resetStructure(to);
      setWord(DEPTH, 0);
      openSpan(to, TEXT);
      closeSpan(to + 1, TEXT);
    }
    break;
  }
  written = to;
  return at;
}

/** Reads marks and spaces up to a token, and then the token shows whether they are structure or text. */
function readBetween(start: i32, end: i32, isLast: bool, opensFile: bool): i32 {
  const stop = start + min(end - start, LONGEST_LOOK);
  const isOpen = !isLast && end - start < LONGEST_LOOK;
  let token = start;
  let to = written;
  if (opensFile && byteAt(start) === 0xef) {
    if (isOpen && end - start < 3) return start;
    store<i32>(to, 0);
    if (hasBom(start, end)) token += 3;
    to += token - start;
  }
  let depth = wordOf(DEPTH);
  let last = wordOf(LAST);
  let hasMarks = false;
  for (; token < stop; token++) {
    const mark = byteAt(token);
    const kind = gapKind(mark);
    if (kind === 0) break;
    store<u8>(to++, kind === GAP_SPACE ? LF : 0);
    if (kind === GAP_SPACE) continue;
    hasMarks = true;
    // A new record mends the depth after one that was broken.
    if (kind === GAP_OPENS) depth = mark === ascii('{') && last === ascii('}') ? 1 : min(depth, i32.MAX_VALUE - 2) + 1;
    else if (kind === GAP_CLOSES) depth = max(0, depth - 1);
    last = mark;
  }
  if (token === stop && isOpen) return start;
  const byte = token < stop ? byteAt(token) : -1;
  let next = token;
  if (byte === QUOTE || byte === LF) {
    store<u8>(to++, byte === LF ? LF : 0);
    setWord(HAS_STRING_IN_LINE, i32(byte === QUOTE));
    if (isFollowed && hasMarks) readMarks(start, token, written);
    if (byte === QUOTE) {
      if (isFollowed) openString(to);
      setWord(MODE, IN_STRING);
      last = QUOTE;
    }
    next++;
  } else if (byte === ascii('/') && token + 1 === stop && isOpen) {
    return start;
  } else if (opensComment(token, stop) && depth > i32(last === ascii('['))) {
    // A bracket that opens a line, as in `[//host/share]`, is more likely a log's.
    if (isFollowed) readMarks(start, token, written);
    setWord(MODE, byteAt(token + 1) === ascii('/') ? IN_LINE_COMMENT : IN_BLOCK_COMMENT);
    openSpan(to, TEXT);
    store<u16>(to, load<u16>(token));
    to += 2;
    next += 2;
  } else if (byte >= 0) {
    next = depth === 0 && hasMarks ? token : scalarEnd(token, stop, isOpen, depth > 0);
    if (next === UNFINISHED) return start;
    if (next === token) return beginText(start, depth);
    if (isFollowed) {
      readMarks(start, token, written);
      readScalar(token, to, to + next - token);
    }
    openSpan(to, SCALAR);
    for (let done = 0; done < next - token; done += VECTOR) v128.store(to + done, v128.load(token + done));
    to += next - token;
    closeSpan(to, SCALAR);
    last = byte;
  }
  written = to;
  setWord(DEPTH, depth);
  setWord(LAST, last);
  return next;
}

function beginText(at: i32, depth: i32): i32 {
  setWord(DEPTH, min(wordOf(DEPTH), depth));
  setWord(MODE, IN_TEXT);
  openSpan(written, TEXT);
  return at;
}

/** Text ends with its line, or at a string that is plainly JSON, as after a log line's prefix. */
function readText(start: i32, end: i32): i32 {
  let last = wordOf(LAST);
  let to = written;
  let at = start;
  for (; at < end; at++) {
    const byte = byteAt(at);
    if (byte === LF || byte === QUOTE) {
      const opens = byte === QUOTE && gapKind(last) === GAP_OPENS;
      if (byte === LF || opens || (wordOf(HAS_STRING_IN_LINE) !== 0 && (last === ascii(',') || last === ascii(':')))) {
        if (opens) setWord(DEPTH, min(wordOf(DEPTH), i32.MAX_VALUE - 2) + 1);
        setWord(MODE, BETWEEN);
        closeSpan(to, TEXT);
        break;
      }
    }
    store<u8>(to++, byte);
    last = select<i32>(last, byte, gapKind(byte) === GAP_SPACE);
  }
  if (isFollowed) readMarks(start, at, written);
  if (at < end && byteAt(at) === LF && wordOf(DEPTH) === 0) resetStructure(to);
  written = to;
  setWord(LAST, last);
  return at;
}

/** A comment is text whose marks and quotes mean nothing. One that is never closed ends where a record opens a line. */
function readComment(start: i32, end: i32, isLast: bool): i32 {
  const isBlock = wordOf(MODE) === IN_BLOCK_COMMENT;
  let at = start;
  let isEnded = false;
  for (; at < end; at++) {
    const byte = byteAt(at);
    if (byte !== LF && (byte !== ascii('*') || !isBlock)) continue;
    if (isBlock && at + 1 === end && !isLast) break;
    isEnded = !isBlock || (at + 1 < end && byteAt(at + 1) === (byte === LF ? ascii('{') : ascii('/')));
    if (!isEnded) continue;
    if (byte !== LF) at += 2;
    else if (isBlock) {
      resetStructure(written + at - start);
      setWord(DEPTH, 0);
    }
    break;
  }
  memory.copy(written, start, at - start);
  written += at - start;
  if (isEnded) {
    setWord(MODE, BETWEEN);
    closeSpan(written, TEXT);
  }
  return at;
}

/** Writes the text, whose offset in the view is `offset`, and returns how far the source could be read. */
export function readJson(start: i32, end: i32, text: i32, offset: f64, isLast: bool): i32 {
  beginRecords(text, offset);
  beginStructure();
  written = text;
  // This stops a string that has no end yet.
  store<u8>(end, LF);
  let at = start;
  while (at < end) {
    const before = at;
    const mode = wordOf(MODE);
    if (mode === IN_STRING) at = readStrings(at, end, isLast);
    else if (mode === BETWEEN) at = readBetween(at, end, isLast, at === start && offset === 0);
    else if (mode === IN_TEXT) at = readText(at, end);
    else at = readComment(at, end, isLast);
    if (at === before && wordOf(MODE) === mode) break;
  }
  endStructure();
  endRecords(written);
  return at;
}
