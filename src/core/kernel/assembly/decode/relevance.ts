// Whether an escape can bear on a match. It is enough that the first escape of each match is found to: the text before
// that one is plain, so the automaton's patterns can be asked about it.

import {
  ANY_CODE,
  GROWS_LEFT,
  GROWS_RIGHT,
  HASH_HIGH,
  NODE_FAIL,
  NODE_IS_TERMINAL,
  PAIR_BITS_BYTES,
  PREFIX_AT_EDGE,
  PREFIX_DEPTH,
  PREFIX_GOES_ON,
  PREFIX_IS_ENOUGH,
  SYMBOL_NONE,
  SYMBOL_SPACE,
} from '../../../automaton/format';
import { ESC, LONGEST_GAP, SPACE } from '../../../text/constants';
import { CODE_PAGE, ESCAPES, UNWRAP } from '../../decode-layout';
import { ASCII_SYMBOLS, INFO_PLAIN, TRIAL_TEXT } from '../../layout';
import { hasBit } from '../bitmap';
import { LATIN_LEAD, TOP_BIT } from '../byte-classes';
import { characterEnd, clusterSymbol, codeStart, infoAt, isMarkAt, readCharacter } from '../characters';
import { baseOf } from '../edges';
import {
  anyFlags,
  mindsEveryEscape,
  nameShift,
  prefixMarks,
  prefixShift,
  readings,
  symbolCodes,
  termSlotCount,
} from '../settings';
import { mayStartTerm } from '../term-edges';
import { csiAround, escapeBefore, mayPrecedeFinal } from '../terminal';
import { childOf, nodeWord } from '../trie';
import { splat } from '../vectors';
import { byteAt, limit, textStart } from '../window';
import { looksEncoded, SHORTEST_RUN } from './base64-runs';
import { opensAsText } from './hex';
import { base64End, mayHaveColours } from './marks';
import { written } from './output';
import {
  base64Value,
  hexValue,
  isAlphanumeric,
  isBetween,
  isBlank,
  isLineBreak,
  isOneOf,
  isWhiteSpace,
  small,
} from './source';
import { FIRST, gapRows, hintRows, jointRows, ownRows, quoteRows, rowsAllowing, rowsAt, SECOND } from './table';
import { AT_START, verdictOnEight } from './text-check';

/** @inline */
export function symbolOf(byte: i32): i32 {
  return i32(load<u8>(byte, ASCII_SYMBOLS));
}

/** @inline */
function codeOf(symbol: i32): i32 {
  return load<i32>(symbolCodes + (symbol << 2));
}

/** @inline */
function findsPeople(): bool {
  return nameShift !== 0;
}

/** Whether a match may take the rest of its word, so that an escape matters with no term running into it. @inline */
export function takesWords(): bool {
  return mindsEveryEscape !== 0 || findsPeople() || (anyFlags & (GROWS_LEFT | GROWS_RIGHT)) !== 0;
}

/** Whether some pattern has these two ASCII characters in a row. */
export function areNeighbours(first: i32, second: i32): bool {
  if (symbolOf(first) === SYMBOL_NONE || symbolOf(second) === SYMBOL_NONE) return false;
  return hasBit(prefixMarks, (codeOf(symbolOf(first)) << 7) | codeOf(symbolOf(second)));
}

/** @inline */
function stir(hash: i32, symbol: i32): i32 {
  return (rotl<i32>(hash, 5) ^ codeOf(symbol)) * HASH_HIGH;
}

/** @inline */
export function marksOf(hash: i32): i32 {
  return i32(load<u8>(prefixMarks + i32(u32(hash) >> u32(prefixShift)), PAIR_BITS_BYTES));
}

/** False only if the text before `end`, then a space if there `isGap`, and then this character begin no pattern. */
export function continuesTerm(end: i32, code: i32, isGap: bool = false): bool {
  let hash = isGap ? stir(code * HASH_HIGH, SYMBOL_SPACE) : code * HASH_HIGH;
  let afterSpace = isGap || code === SPACE;
  for (let at = end, depth = i32(isGap), lastSymbolAt = end; at > textStart && lastSymbolAt - at <= LONGEST_GAP; ) {
    const byte = byteAt(at - 1);
    if (afterSpace && byte === SPACE) {
      const spaces = i8x16.bitmask(i8x16.eq(v128.load(at - 16), splat(SPACE)));
      at = max(textStart, at - clz((~spaces << 16) | 0x8000));
      continue;
    }
    // The commonest way to fail needs no search for marks.
    if (byte >= TOP_BIT && (infoAt(codeStart(at - 1)) & (INFO_PLAIN | 0xffff)) === (INFO_PLAIN | SYMBOL_NONE))
      return false;
    const sequence = byte > ascii('?') && mayPrecedeFinal(byteAt(at - 2)) ? csiAround(at - 1) : 0;
    at = sequence !== 0 ? sequence : byte < TOP_BIT ? at - 1 : baseOf(at - 1);
    for (let count = sequence !== 0 ? 0 : byte < TOP_BIT ? 1 : readCharacter(at); count > 0; count--) {
      const symbol = byte < TOP_BIT ? symbolOf(byte) : clusterSymbol(count - 1);
      if (symbol === SYMBOL_NONE) return false;
      if (symbol === SYMBOL_SPACE && afterSpace) break;
      hash = stir(hash, symbol);
      const marks = marksOf(hash);
      if ((marks & PREFIX_IS_ENOUGH) !== 0 || ((marks & PREFIX_AT_EDGE) !== 0 && mayStartTerm(at))) return true;
      if ((marks & PREFIX_GOES_ON) === 0 || ++depth === PREFIX_DEPTH) return false;
      afterSpace = symbol === SYMBOL_SPACE;
      lastSymbolAt = at;
    }
  }
  return false;
}

/** As `continuesTerm`, where the text goes on at `next`. That is 0 if it is not known yet. */
export function joinsTerm(end: i32, next: i32, isGap: bool = false): bool {
  const isKnown = next !== 0 && next < limit && byteAt(next) < TOP_BIT && byteAt(next) !== ESC && rowsAt(next) === 0;
  if (!isKnown) return continuesTerm(end, ANY_CODE, isGap);
  return symbolOf(byteAt(next)) !== SYMBOL_NONE && continuesTerm(end, codeOf(symbolOf(byteAt(next))), isGap);
}

/** False only if the text from `start` on leads from this node to the end of no pattern. */
export function reachesTerm(first: i32, start: i32): bool {
  if (termSlotCount !== 0) return true;
  for (let node = first, at = start; (nodeWord(node, NODE_FAIL) & NODE_IS_TERMINAL) === 0; at++) {
    const byte = byteAt(at);
    if (at >= limit || byte >= TOP_BIT || byte === ESC || (node !== 0 && rowsAt(at) !== 0)) return true;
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

/** Whether base64 or hex may go on across an escape for this byte. */
function mayBeInRun(start: i32, end: i32, byte: i32): bool {
  if (base64Value(byte) >= 0 || byte === ascii('=')) return true;
  if (byte === ascii("'")) return small(byteAt(start - 1)) === ascii('x');
  if (!isWhiteSpace(byte) && !isOneOf(byte, ':,')) return false;
  if (isHexPair(start - 2) && (!isAlphanumeric(byteAt(start - 3)) || isHexPair(start - 4))) return true;
  if (isHexPair(end) && !isAlphanumeric(byteAt(end + 2))) return true;
  return isLineBreak(byte) && start - SHORTEST_RUN >= textStart && base64End(start - SHORTEST_RUN) >= start;
}

function mayOpenRun(start: i32): bool {
  const length = base64End(start) - start;
  if (start + length === limit || (length === 2 && isHexPair(start))) return true;
  if (length < 6) return false;
  if (byteAt(start + length) === ascii('=') || (length >= 8 && (verdictOnEight(start) & AT_START) !== 0)) return true;
  return (length >= SHORTEST_RUN && looksEncoded(start, length)) || (length >= 12 && opensAsText(start));
}

/**
 * The parts of people's names are no patterns. An escape matters to them as a letter, before a capital, or between two
 * words.
 */
function mayBeInName(start: i32, end: i32, byte: i32, isBeforeEscape: bool): bool {
  const before = byteAt(start - 1);
  const after = byteAt(end);
  const isBeforeName = isBeforeEscape || after >= TOP_BIT || after === ESC || isBetween(after, ascii('A'), ascii('Z'));
  if (isAlphanumeric(byte) || (isBeforeName && isAlphanumeric(byteAt(end - 1)))) return true;
  const followsWord = isAlphanumeric(before) || before >= TOP_BIT || before === ascii('.');
  return followsWord && isOneOf(byte, " -'.") && (byte !== SPACE || isBeforeName || isAlphanumeric(after));
}

/**
 * Decoding there may break a CSI sequence, and show what it held; or complete one, which a match then passes over.
 * @inline
 */
export function mayAlterCsi(at: i32): bool {
  return mayHaveColours && escapeBefore(at) !== 0;
}

/** For the escape from `start` to `end`, whose text has just been written at TRIAL_TEXT. */
export function escapeMatters(start: i32, end: i32): bool {
  if (mindsEveryEscape !== 0 || byteAt(start) >= TOP_BIT || end === limit) return true;
  if (mayAlterCsi(start)) return true;
  // What stands for nothing may be in the middle of another escape, unless it follows a blank.
  if (written === TRIAL_TEXT)
    return !isBlank(byteAt(start - 1)) || continuesTerm(start, ANY_CODE) || isHexPair(start - 3);
  const byte = byteAt(TRIAL_TEXT);
  const isBeforeEscape = (rowsAt(end) & ownRows(ESCAPES)) !== 0;
  store<u32>(written, 0);
  const count = readCharacter(TRIAL_TEXT);
  const symbol = clusterSymbol(0);
  if (count === 0 || characterEnd !== written || byte === ESC || isMarkAt(TRIAL_TEXT) || mayBeInRun(start, end, byte))
    return true;
  if (byte >= TOP_BIT) {
    // It may be one byte of a character, or of one that was misread.
    const isBesideMore =
      byteAt(start - 1) >= TOP_BIT ||
      ((isBeforeEscape || byteAt(end) >= TOP_BIT) && (byte === LATIN_LEAD || written === TRIAL_TEXT + 1));
    if (isBesideMore || takesWords() || (readings & (1 << CODE_PAGE)) !== 0) return true;
  }
  if (findsPeople() && mayBeInName(start, end, byte, isBeforeEscape)) return true;
  // It may be the first or the second byte of another escape.
  const begun =
    byte >= TOP_BIT
      ? 0
      : rowsAllowing(FIRST, byte) & (isBeforeEscape ? u64.MAX_VALUE : rowsAllowing(SECOND, byteAt(end)));
  if (takesWords() && (begun & jointRows & ~ownRows(UNWRAP)) !== 0) return true;
  const others = (begun | (rowsAllowing(FIRST, byteAt(start - 1)) & rowsAllowing(SECOND, byte))) & ~hintRows;
  if ((others & ~(quoteRows | (begun & (gapRows | jointRows)))) !== 0) return true;
  if (
    others !== 0
      ? continuesTerm(start, ANY_CODE) || (others !== begun && continuesTerm(start - 1, ANY_CODE))
      : symbol !== SYMBOL_NONE && continuesTerm(start, codeOf(symbol))
  )
    return true;
  const node = symbol === SYMBOL_NONE ? 0 : childOf(0, symbol);
  if (node !== 0 ? count > 1 || others !== 0 || reachesTerm(node, end) : symbol > SYMBOL_SPACE && termSlotCount !== 0)
    return true;
  // As written, an escape that ends in a letter or a digit hides the word edge after it.
  return (isAlphanumeric(byteAt(end - 1)) || byte >= TOP_BIT) && (reachesTerm(0, end) || mayOpenRun(end));
}
