// Whether an escape can bear on a match. It is enough that the first escape of each match is found to: the text before
// that one is plain, so the automaton's patterns can be asked about it.
import { HASH_HIGH, NODE_FAIL, NODE_IS_TERMINAL, SYMBOL_NONE, SYMBOL_SPACE } from '../../../automaton/format';
import { ESC, LONGEST_GAP, SPACE } from '../../../text/constants';
import {
  ANY_CODE,
  PAIR_BITS_BYTES,
  PREFIX_AT_EDGE,
  PREFIX_DEPTH,
  PREFIX_GOES_ON,
  PREFIX_IS_ENOUGH,
} from '../../decode-layout';
import { ASCII_SYMBOLS, INFO_KIND_SHIFT, INFO_PLAIN, INFO_SKIPPED, TRIAL_TEXT } from '../../layout';
import { hasBit } from '../bitmap';
import { codeLength, codeStart, infoAt } from '../characters';
import { mindsEveryEscape, prefixMarks, prefixShift, symbolCodes, termSlotCount } from '../settings';
import { mayStartTerm } from '../term-edges';
import { csiAround, mayPrecedeFinal } from '../terminal';
import { childOf, nodeWord } from '../trie';
import { splat } from '../vectors';
import { byteAt, limit, textStart } from '../window';
import { SHORTEST_RUN } from './base64-runs';
import { base64End } from './marks';
import { AT_START, verdictOnEight } from './openings';
import { written } from './output';
import { base64Value, hexValue, isAlphanumeric } from './source';
import { FIRST, gapRows, hintRows, jointRows, rowsAllowing, rowsAt, SECOND } from './table';

/** @inline */
function symbolOf(byte: i32): i32 {
  return i32(load<u8>(byte, ASCII_SYMBOLS));
}

/** @inline */
function codeOf(symbol: i32): i32 {
  return load<i32>(symbolCodes + (symbol << 2));
}

/** Whether some pattern has these two ASCII characters in a row. */
export function areNeighbours(first: i32, second: i32): bool {
  if (symbolOf(first) === SYMBOL_NONE || symbolOf(second) === SYMBOL_NONE) return false;
  return hasBit(prefixMarks, (codeOf(symbolOf(first)) << 7) | codeOf(symbolOf(second)));
}

/** False only if the text before `end`, and then this character, is the beginning of no pattern. */
export function continuesTerm(end: i32, code: i32): bool {
  let hash = code * HASH_HIGH;
  let afterSpace = code === SPACE;
  let at = end;
  for (let depth = 0, lastSymbolAt = end; at > textStart && lastSymbolAt - at <= LONGEST_GAP; ) {
    const byte = byteAt(at - 1);
    if (afterSpace && byte === SPACE) {
      // An indent is passed over at once.
      at = max(textStart, at - clz((~i8x16.bitmask(i8x16.eq(v128.load(at - 16), splat(SPACE))) << 16) | 0x8000));
      continue;
    }
    const sequence = byte > ascii('?') && mayPrecedeFinal(byteAt(at - 2)) ? csiAround(at - 1) : 0;
    at = sequence !== 0 ? sequence : byte < 0x80 ? at - 1 : codeStart(at - 1);
    const info = sequence !== 0 ? INFO_SKIPPED : byte < 0x80 ? INFO_PLAIN | symbolOf(byte) : infoAt(at);
    if ((info & INFO_SKIPPED) !== 0) continue;
    if ((info & INFO_PLAIN) === 0) return true;
    const symbol = info & 0xffff;
    if (symbol === SYMBOL_NONE) return false;
    if (symbol === SYMBOL_SPACE && afterSpace) continue;
    hash = (rotl<i32>(hash, 5) ^ codeOf(symbol)) * HASH_HIGH;
    const marks = i32(load<u8>(prefixMarks + i32(u32(hash) >> u32(prefixShift)), PAIR_BITS_BYTES));
    if ((marks & PREFIX_IS_ENOUGH) !== 0 || ((marks & PREFIX_AT_EDGE) !== 0 && mayStartTerm(at))) return true;
    if ((marks & PREFIX_GOES_ON) === 0 || ++depth === PREFIX_DEPTH) return false;
    afterSpace = symbol === SYMBOL_SPACE;
    lastSymbolAt = at;
  }
  return false;
}

/** As `continuesTerm`, where the two sides of what lies between `start` and `end` are joined. */
export function joinsTerm(start: i32, end: i32): bool {
  const isKnown = end !== 0 && end < limit && byteAt(end) < 0x80 && byteAt(end) !== ESC && rowsAt(end) === 0;
  if (!isKnown) return continuesTerm(start, ANY_CODE);
  return symbolOf(byteAt(end)) !== SYMBOL_NONE && continuesTerm(start, codeOf(symbolOf(byteAt(end))));
}

/** False only if the text from `start` on leads from this node to the end of no pattern. */
export function reachesTerm(first: i32, start: i32): bool {
  if (termSlotCount !== 0) return true;
  for (let node = first, at = start; (nodeWord(node, NODE_FAIL) & NODE_IS_TERMINAL) === 0; at++) {
    const byte = byteAt(at);
    if (at >= limit || byte >= 0x80 || byte === ESC || (node !== 0 && rowsAt(at) !== 0)) return true;
    if (at > start && symbolOf(byte) === SYMBOL_SPACE && symbolOf(byteAt(at - 1)) === SYMBOL_SPACE) continue;
    node = childOf(node, symbolOf(byte));
    if (node === 0) return false;
  }
  return true;
}

/** Whether the two bytes at `at` may be a group of hex. @inline */
function isHexPair(at: i32): bool {
  return (hexValue(byteAt(at)) | hexValue(byteAt(at + 1))) >= 0;
}

/** Whether base64 or hex may go on across the escape, or begin after its last letter. */
function mayBeInRun(start: i32, end: i32): bool {
  if (isHexPair(start - 2) && (!isAlphanumeric(byteAt(start - 3)) || isHexPair(start - 4))) return true;
  if (start - SHORTEST_RUN >= textStart && base64End(start - SHORTEST_RUN) >= start) return true;
  const length = base64End(end) - end;
  if (length >= 12 || end + length === limit || (length === 2 && isHexPair(end))) return true;
  return (
    length >= 6 && (byteAt(end + length) === ascii('=') || (length >= 8 && (verdictOnEight(end) & AT_START) !== 0))
  );
}

/** For the escape from `start` to `end`, whose text has just been written at TRIAL_TEXT. */
export function escapeMatters(start: i32, end: i32): bool {
  if (mindsEveryEscape !== 0 || written === TRIAL_TEXT || byteAt(start) >= 0x80) return true;
  const byte = byteAt(TRIAL_TEXT);
  memory.fill(written, 0, 4);
  const info = infoAt(TRIAL_TEXT);
  const isOneSign =
    (info & INFO_PLAIN) !== 0 && ((info >> INFO_KIND_SHIFT) & 3) === 0 && TRIAL_TEXT + codeLength === written;
  // A lone byte may be part of a character, and the signs of base64 part of a run.
  if (!isOneSign || (byte >= 0x80 && codeLength === 1) || base64Value(byte) >= 0 || byte === ascii('=')) return true;
  // It may be the first or the second byte of another escape.
  const isNextKnown = end < limit && rowsAt(end) === 0;
  const begun =
    rowsAllowing(FIRST, byte) & (isNextKnown ? rowsAllowing(SECOND, byteAt(end)) : u64.MAX_VALUE) & ~hintRows;
  const continued = rowsAllowing(FIRST, byteAt(start - 1)) & rowsAllowing(SECOND, byte) & ~hintRows;
  if (((begun & ~(gapRows | jointRows)) | continued) !== 0) return true;
  const symbol = info & 0xffff;
  if (begun !== 0 ? continuesTerm(start, ANY_CODE) : symbol !== SYMBOL_NONE && continuesTerm(start, codeOf(symbol)))
    return true;
  if (
    symbol !== SYMBOL_NONE &&
    (termSlotCount !== 0 || (childOf(0, symbol) !== 0 && reachesTerm(childOf(0, symbol), end)))
  )
    return true;
  // As written, an escape that ends in a letter or a digit hides the word edge after it.
  return (isAlphanumeric(byteAt(end - 1)) && reachesTerm(0, end)) || mayBeInRun(start, end);
}
