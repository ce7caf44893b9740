// Shows CSV as its cells, with NUL for delimiters, quotes and row ends, and for all of a column that is not masked.
import { CR, LF, SPACE } from '../../../text/constants';
import {
  BARE,
  BARE_ROW,
  COLUMN_SKIPPED,
  CSV_COLUMN_COUNT,
  CSV_DELIMITER,
  CSV_SKIPS_SPACES,
  CSV_WIDTH,
  NOTE_BARE_QUOTE,
  NOTE_FEWER_CELLS,
  NOTE_MORE_CELLS,
  NOTE_RECORD_END,
  NOTE_SHIFT,
  NOTE_SWALLOWED_ROWS,
  NOTE_TEXT_AFTER_QUOTE,
  NOTE_UNCLOSED_QUOTE,
  NOTE_VALUE,
  NOTE_VALUE_END,
  NOTES_RECORD_END,
  OWN_WORDS,
  STATE_LENGTH,
  STATE_WORDS,
} from '../../view-layout';
import { splat, VECTOR } from '../vectors';
import { byteAt } from '../window';
import { beginRecords, closeSpan, endRecords, hasBom, note, openSpan, setWord, state, wordOf } from './records';

const MODE = OWN_WORDS;
const COLUMN = OWN_WORDS + 1;
const IS_IN_ROW = OWN_WORDS + 2;
// Counts of two words each, by their places in bytes.
const BREAKS = (OWN_WORDS + 4) * 4;
/** Of the quoted cell in hand: the line breaks before it, and the delimiters in it. */
const BREAKS_BEFORE_QUOTE = BREAKS + 8;
const QUOTED_DELIMITERS = BREAKS + 16;

const CELL_START = 0;
const IN_BARE = 1;
const IN_QUOTES = 2;
const AFTER_QUOTE = 3;
const QUOTE = ascii('"');

/** @inline */
function countOf(place: i32): i64 {
  return load<i64>(state + place);
}

/** @inline */
function increase(place: i32): void {
  store<i64>(state + place, countOf(place) + 1);
}

/** @inline */
function traitsOf(column: i32): i32 {
  return u32(column) < u32(wordOf(CSV_COLUMN_COUNT)) ? wordOf(STATE_WORDS + column) : 0;
}

function noteProblem(kind: i32, breaks: i32): void {
  note(kind, 0, f64(countOf(breaks) + 1));
}

function endQuoted(end: i32, next: i32, traits: i32): void {
  if (traits > COLUMN_SKIPPED) note(NOTE_VALUE_END, end, 0);
  const width = wordOf(CSV_WIDTH);
  if (width === 0) return;
  const breaks = countOf(BREAKS) - countOf(BREAKS_BEFORE_QUOTE);
  if (next !== wordOf(CSV_DELIMITER) && next > SPACE) noteProblem(NOTE_TEXT_AFTER_QUOTE, BREAKS);
  // The rows that a stray quote has swallowed bring all their delimiters with them.
  else if (breaks > 0 && width > 1 && countOf(QUOTED_DELIMITERS) === breaks * i64(width - 1))
    noteProblem(NOTE_SWALLOWED_ROWS, BREAKS_BEFORE_QUOTE);
}

/** @inline */
function checkRow(column: i32): void {
  const width = wordOf(CSV_WIDTH);
  if (width !== 0 && column + 1 !== width) noteProblem(column < width ? NOTE_FEWER_CELLS : NOTE_MORE_CELLS, BREAKS);
}

/** Writes the text, whose offset in the view is `offset`. It reads all of the source, and returns its end. */
export function readCsv(start: i32, end: i32, text: i32, offset: f64, isLast: bool): i32 {
  beginRecords(text, offset);
  const delimiter = wordOf(CSV_DELIMITER);
  const skipsSpaces = wordOf(CSV_SKIPS_SPACES) !== 0;
  const delimiters = splat(delimiter);
  const quotes = splat(QUOTE);
  const feeds = splat(LF);
  const returns = splat(CR);
  let mode = wordOf(MODE);
  let column = wordOf(COLUMN);
  let traits = traitsOf(column);
  let rowStart = text - wordOf(IS_IN_ROW);
  let at = offset === 0 && hasBom(start, end) ? start + 3 : start;
  let to = text + at - start;
  store<i32>(text, 0);
  // This stops a cell that has no end yet.
  store<u8>(end, LF);
  while (at < end) {
    const shown = (traits & COLUMN_SKIPPED) - 1;
    let byte = byteAt(at);
    if (mode === AFTER_QUOTE) {
      store<u8>(to++, byte === QUOTE ? QUOTE & shown : 0);
      if (byte === QUOTE) {
        note(NOTE_SHIFT, to, 1);
        mode = IN_QUOTES;
        at++;
        continue;
      }
      endQuoted(to - 1, byte, traits);
      mode = CELL_START;
    }
    if (skipsSpaces && mode === CELL_START && byte === SPACE) {
      store<u8>(to++, 0);
      at++;
      continue;
    }
    if (mode === CELL_START && byte !== delimiter && byte !== LF && byte !== CR) {
      if (traits > COLUMN_SKIPPED) note(NOTE_VALUE, to + i32(byte === QUOTE), traits >> 1);
      if (byte === QUOTE) {
        mode = IN_QUOTES;
        store<i64>(state, countOf(BREAKS), BREAKS_BEFORE_QUOTE);
        store<i64>(state, 0, QUOTED_DELIMITERS);
        store<u8>(to++, 0);
        at++;
      } else {
        mode = IN_BARE;
        openSpan(to, BARE);
      }
    }
    if (mode !== CELL_START) {
      const kept = splat(shown);
      let stops = 0;
      do {
        const bytes = v128.load(at);
        v128.store(to, v128.and(bytes, kept));
        const marks = v128.or(i8x16.eq(bytes, delimiters), i8x16.eq(bytes, quotes));
        stops = i8x16.bitmask(v128.or(marks, v128.or(i8x16.eq(bytes, feeds), i8x16.eq(bytes, returns))));
        if (stops !== 0) break;
        at += VECTOR;
        to += VECTOR;
      } while (stops === 0);
      at += ctz(stops);
      to += ctz(stops);
      if (at === end) break;
      byte = byteAt(at);
    }
    at++;
    if (mode === IN_QUOTES) {
      if (byte === LF) increase(BREAKS);
      else if (byte === delimiter) increase(QUOTED_DELIMITERS);
      // What this quote stands for is written when the next byte is known.
      if (byte === QUOTE) mode = AFTER_QUOTE;
      else to++;
    } else if (byte === QUOTE && byte !== delimiter) {
      note(NOTE_BARE_QUOTE, to++, 0);
    } else {
      if (mode === IN_BARE) closeSpan(to, column === 0 && byte !== delimiter ? BARE_ROW : BARE);
      if (traits > COLUMN_SKIPPED) note(NOTE_VALUE_END, to, 0);
      if (byte === delimiter) {
        column++;
      } else {
        if (to > rowStart) checkRow(column);
        if (byte === LF) increase(BREAKS);
        if (to > rowStart && wordOf(NOTES_RECORD_END) !== 0) note(NOTE_RECORD_END, to, 0);
        rowStart = to + 1;
        column = 0;
      }
      traits = traitsOf(column);
      mode = CELL_START;
      store<u8>(to++, 0);
    }
  }
  if (isLast) {
    if (mode === IN_BARE) closeSpan(to, column === 0 ? BARE_ROW : BARE);
    // The rest of the file would have passed for one cell of one column.
    if (mode === IN_QUOTES && wordOf(CSV_WIDTH) !== 0) noteProblem(NOTE_UNCLOSED_QUOTE, BREAKS_BEFORE_QUOTE);
    if (mode === AFTER_QUOTE) {
      endQuoted(to, LF, traits);
      store<u8>(to++, 0);
    }
    if (to > rowStart) checkRow(column);
  }
  setWord(MODE, mode);
  setWord(COLUMN, column);
  setWord(IS_IN_ROW, i32(to > rowStart));
  setWord(STATE_LENGTH, STATE_WORDS + wordOf(CSV_COLUMN_COUNT));
  endRecords(to);
  return end;
}
