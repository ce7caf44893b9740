// Plans the stretches of a window: the text around each escape that matters, out to where no match that holds it can
// reach.

import { SYMBOL_NONE } from '../../../automaton/format';
import { ESC, SPACE } from '../../../text/constants';
import {
  ESCAPES,
  FORM,
  INLINE,
  LITERAL,
  LONGEST_ESCAPE,
  MAIL,
  MARKUP,
  UNFOLD,
  UNWRAP,
  WIDEST_FOLD,
} from '../../decode-layout';
import { INFO_SKIPPED, ROW_PLACES, STATIC_DATA, TRIAL_SEGMENTS, TRIAL_TEXT } from '../../layout';
import { isLetter, isTrail, TOP_BIT } from '../byte-classes';
import { codeStart, infoAt } from '../characters';
import { joinsAnyWords, mindsEveryEscape, mostSpaces, needsLines } from '../settings';
import { csiAround } from '../terminal';
import { byteAt, limit, textStart } from '../window';
import { SHORTEST_RUN } from './base64-runs';
import { dropIrrelevantGaps } from './irrelevant-gaps';
import { base64End, escapesStart, ITEM_BYTES, ITEM_ROWS, marksFrom } from './marks';
import { rewind, setOutput, written } from './output';
import { addStretch } from './plan-list';
import {
  areNeighbours,
  continuesTerm,
  escapeMatters,
  joinsTerm,
  mayAlterCsi,
  reachesTerm,
  symbolOf,
  takesWords,
} from './relevance';
import { furthest, hexValue, isAlphanumeric, isBlank, isLineBreak, isOneOf, isWhiteSpace, needsMore } from './source';
import { decodeEscape, gapRows, hintRows, jointRows, ownRows, rowsAt, rowsOf } from './table';

/** One gap is the border, and one is to spare, for a line break that a later reading joins. */
const SPARE_GAPS = 2;

/** The end of the list of escapes. */
let itemsEnd: i32 = 0;

// The stretch in hand, if its start is not 0.
let start: i32 = 0;
/** Its end, once that is found. Until the next escape is seen, it may yet be taken up again. */
let end: i32 = 0;
/** How far it has been followed, and the gaps since the last escape that matters. */
let followed: i32 = 0;
let gaps: i32 = 0;
/** Where the tag in hand would have to close. */
let tagStop: i32 = 0;
/** The first item of the list of escapes that may be in it. */
let firstItem: i32 = 0;
/** The rows whose escapes matter in it. */
let wantedRows: u64 = 0;
/** The last place at which a line may be folded, and the end of the stretch before. */
let lastFold: i32 = 0;
let earlierEnd: i32 = 0;
/** How far a decoder looked before it failed. An escape within that may be what it lacked, as in `&eacute\;`. */
let failedReach: i32 = 0;

/** Whether the white space or the tag at `at` is sure to part two words in every reading. */
function isGap(at: i32): bool {
  const before = byteAt(at - 1);
  if (before >= TOP_BIT) return (infoAt(codeStart(at - 1)) & INFO_SKIPPED) === 0 && byteAt(at - 2) !== 0xc2;
  if (!isAlphanumeric(before)) return isOneOf(before, '.;)"}') && csiAround(at) === 0;
  const isHexGroup = (hexValue(before) | hexValue(byteAt(at - 2))) >= 0 && !isLetter(byteAt(at - 3));
  const isWrapped = isLineBreak(byteAt(at)) && at - SHORTEST_RUN >= textStart && base64End(at - SHORTEST_RUN) === at;
  return !isHexGroup && !isWrapped && csiAround(at - 1) === 0;
}

/**
 * Minified code and JSON have no white space. But a bracket or a quote after a word parts words too, if no term has it.
 */
function isWall(at: i32): bool {
  const byte = byteAt(at);
  if (byte !== ascii('(') && (byte !== ascii('"') || !isOneOf(byteAt(at + 1), ',:'))) return false;
  return mindsEveryEscape === 0 && symbolOf(byte) === SYMBOL_NONE && isLetter(byteAt(at - 1)) && at + 1 < limit;
}

/** Most bytes are no white space, bracket or quote. @inline */
function mayPart(byte: i32): bool {
  return byte <= ascii('(') || (byte | (ascii('<') ^ ascii('>'))) === ascii('>');
}

/** Counts the gap at `at`, and returns whether the stretch may end there. @inline */
function isBorder(at: i32): bool {
  const byte = byteAt(at);
  if (byte > ascii('(') || !(isWhiteSpace(byte) || isWall(at))) return byte === 0;
  if (gaps < mostSpaces + SPARE_GAPS) gaps += i32(isGap(at));
  return gaps >= mostSpaces + SPARE_GAPS && (needsLines !== 0 ? isLineBreak(byte) : csiAround(at) === 0);
}

/** The white space in a tag parts no words. */
function noteTag(byte: i32, next: i32): void {
  if (byte === ascii('>')) tagStop = 0;
  else if (byte === ascii('<') && gapRows !== 0 && !isWhiteSpace(byteAt(next))) tagStop = next + LONGEST_ESCAPE;
}

/** Follows the stretch in hand up to `stop`, or to its end. */
function follow(stop: i32): void {
  let at = followed;
  for (let isBorderAt = false; at < stop && !isBorderAt; at++) {
    const byte = byteAt(at);
    if (!mayPart(byte)) continue;
    if (byte === ascii('<') && at >= tagStop) gaps += i32(isGap(at));
    noteTag(byte, at + 1);
    isBorderAt = (at >= tagStop || byte === 0) && isBorder(at);
    if (isBorderAt) end = at + 1;
  }
  followed = at;
}

/** Only a match that takes the backslash of the likes of `\n`, or begins with its letter, needs it read as written. */
function mayBeLiteral(at: i32): bool {
  if (byteAt(at) !== ascii('\\') || !isLetter(byteAt(at + 1)) || takesWords()) return true;
  return areNeighbours(ascii('\\'), byteAt(at + 1)) || reachesTerm(0, at + 1);
}

/** Whether a line is folded depends on how it begins, so the stretch takes all of it, or more than a folded one has. */
function takeFirstLine(): void {
  const widest = start - WIDEST_FOLD;
  while (start > earlierEnd && !isLineBreak(byteAt(start - 1)) && (start >= widest || !isBorder(start - 1))) start--;
}

/** The readings that nest are needed for any escape in a stretch, and the others only for one that matters. */
function finish(): void {
  let present: u64 = 0;
  let isDoubtful = false;
  let count = 0;
  if (lastFold >= start) takeFirstLine();
  for (; firstItem < itemsEnd && load<i32>(firstItem) < end; firstItem += ITEM_BYTES) {
    if (load<i32>(firstItem) < start) continue;
    const rows = load<u64>(firstItem, ITEM_ROWS);
    present |= rows;
    count += i32((rows & ownRows(ESCAPES)) !== 0);
    isDoubtful = isDoubtful || ((rows & ownRows(LITERAL)) !== 0 && mayBeLiteral(load<i32>(firstItem)));
  }
  let readings = i32(isDoubtful && count > 1) << LITERAL;
  for (let reading = ESCAPES; reading <= INLINE; reading++)
    if (reading !== LITERAL)
      readings |= i32(((reading <= MAIL ? present : wantedRows) & rowsOf(reading)) !== 0) << reading;
  // Where the list has every tag, it shows whether there are only plus signs, which FORM reads.
  if (joinsAnyWords !== 0 && (present & ownRows(MARKUP)) === 0) readings &= ~(1 << MARKUP);
  if ((wantedRows & ownRows(INLINE)) === 0) readings &= ~(1 << INLINE);
  addStretch(start, end, readings);
  earlierEnd = end;
  start = 0;
}

/** Makes sure that a stretch holds the escape from `at` to `escapeEnd`. */
function include(at: i32, escapeEnd: i32, rows: u64): void {
  if (start === 0 || end !== 0) {
    const floor = start === 0 ? marksFrom : end;
    let first = at;
    for (gaps = 0; first > floor && !isBorder(first - 1); ) first--;
    // Two stretches never share a line that is short enough to be folded.
    if (start !== 0 && first > floor + WIDEST_FOLD) finish();
    if (start === 0) wantedRows = 0;
    if (start === 0) start = first;
    end = tagStop = 0;
  }
  followed = max(followed, escapeEnd);
  gaps = 0;
  wantedRows |= rows;
}

/** Decodes the escape at `at` to TRIAL_TEXT, and returns its end. @inline */
function tryEscape(at: i32, rows: u64): i32 {
  rewind(TRIAL_TEXT, TRIAL_SEGMENTS);
  return decodeEscape(at, rows);
}

/** Where the text goes on after the gaps and the white space from `start` on; 0 if that is not known. */
function afterGaps(start: i32): i32 {
  let at = start;
  while (at < limit && at - start < LONGEST_ESCAPE) {
    const rows = rowsAt(at) & gapRows;
    const gapEnd = rows === 0 ? 0 : tryEscape(at, rows);
    if (rows !== 0 && needsMore()) break;
    if (gapEnd === 0 && !isWhiteSpace(byteAt(at))) return at;
    at = max(at + 1, gapEnd);
  }
  return 0;
}

/** The gaps that some matcher may join any words across. @inline */
function anyWordsRows(): u64 {
  return joinsAnyWords === 0 ? 0 : (joinsAnyWords & (1 << MARKUP)) !== 0 ? gapRows : ownRows(FORM);
}

/** For the rows of all readings but ESCAPES and LITERAL. */
function considerOthers(at: i32, rows: u64): void {
  // One hint that must wait for more text does not stand in the way of the next.
  for (let left = rows & hintRows; left !== 0; left &= left - 1) tryEscape(at, left & ~(left - 1));
  if (
    (rows & gapRows) !== 0 &&
    ((rows & anyWordsRows()) !== 0 || (continuesTerm(at, SPACE) && joinsTerm(at, afterGaps(at), true)))
  )
    include(at, at, rows & gapRows);
  for (let left = rows & ~(hintRows | gapRows); left !== 0; left &= left - 1) {
    const row = left & ~(left - 1);
    const escapeEnd = tryEscape(at, row);
    if (escapeEnd === 0 && (row & jointRows) === 0) failedReach = max(failedReach, furthest);
    if (escapeEnd === 0 && !needsMore()) continue;
    const reached = escapeEnd !== 0 ? escapeEnd : limit;
    // The patterns cannot be asked about a word that an earlier tag has parted.
    const mayGoOn = (row & ownRows(INLINE)) !== 0 && start !== 0 && end === 0;
    const isForAnyMatch = mayGoOn || (row & jointRows) === 0 || (takesWords() && (row & ownRows(UNWRAP)) === 0);
    const cutsCharacter = escapeEnd !== 0 && escapeEnd < limit && isTrail(byteAt(escapeEnd));
    if (isForAnyMatch || cutsCharacter || mayAlterCsi(at) || joinsTerm(at, escapeEnd)) include(at, reached, row);
  }
}

export function planStretches(): void {
  itemsEnd = dropIrrelevantGaps();
  setOutput(TRIAL_TEXT, TRIAL_SEGMENTS, TRIAL_SEGMENTS, STATIC_DATA);
  start = followed = lastFold = failedReach = 0;
  earlierEnd = marksFrom;
  firstItem = escapesStart;
  let lastEnd = 0;
  // The last escape for a line break.
  let lastBreak = 0;
  for (let item = escapesStart; item < itemsEnd; item += ITEM_BYTES) {
    const at = load<i32>(item);
    const rows = load<u64>(item, ITEM_ROWS);
    if (start !== 0 && end === 0) follow(at);
    if ((rows & ownRows(UNFOLD)) !== 0) {
      // Whether a line with an escape is a folded one shows only once it is decoded.
      if (at - lastEnd <= WIDEST_FOLD)
        include(at - lastBreak <= WIDEST_FOLD ? lastBreak : at, min(limit, at + ROW_PLACES), 0);
      lastFold = at;
    }
    if ((rows & ~rowsOf(LITERAL)) !== 0) considerOthers(at, rows & ~rowsOf(LITERAL));
    if ((rows & ownRows(ESCAPES)) === 0 || at < lastEnd) continue;
    const escapeEnd = tryEscape(at, rows & ownRows(ESCAPES));
    if (escapeEnd === 0) {
      if (needsMore()) include(at, at + 1, 0);
      failedReach = max(failedReach, furthest);
      continue;
    }
    // Where escapes follow each other in a stretch, to decode one costs less than to ask about it.
    const goesOn = at === lastEnd && start !== 0 && end === 0 && gaps === 0;
    lastEnd = escapeEnd;
    const byte = written > TRIAL_TEXT ? byteAt(TRIAL_TEXT) : ESC;
    if (isLineBreak(byte)) lastFold = lastBreak = at;
    else if (isBlank(byte) && isLineBreak(byteAt(at - 1))) lastFold = at;
    if (goesOn || (at <= failedReach && (byte > SPACE || byteAt(at) === ascii('='))) || escapeMatters(at, escapeEnd))
      include(at, escapeEnd, 0);
    if (start === 0 || end !== 0) continue;
    noteTag(byte, escapeEnd);
    // The escape may be white space itself, so what follows it is no new gap.
    followed = max(followed, escapeEnd + i32(isWhiteSpace(byteAt(escapeEnd)) && escapeEnd < limit));
  }
  if (start === 0) return;
  if (end === 0) follow(limit);
  if (end === 0) end = limit;
  finish();
}
