// The table of decoders. A decoder takes an address at which its row fits, writes what the escape there stands for, and
// returns the escape's end; or returns 0 if there is none. Each file in decoders/ adds its own rows.
//
// Rows are tried in the order of the files' names, and within a reading the first that decodes wins. A decoder reads
// through `peek` (source.ts) and writes through output.ts, which is all the care that streams and masks need.
import { BASE64, ESCAPED } from '../../decode-layout';
import { MOST_ROWS, READING_ROWS, ROW_DECODERS, ROW_PLACES, ROW_SETS } from '../../layout';
import { readings } from '../settings';
import { byteAt, limit } from '../window';
import { beginSegment, rewind, segmentsEnd, written } from './output';
import { beginLook, needsMore } from './source';

// What a row's escapes are, which says when one can matter. See relevance.ts.
/** It stands for a character. */
export const CHARACTER = 0;
/** It stands between the words of a phrase, and is read as a space. */
export const GAP = 1;
/** It stands inside a word, and is read as nothing. */
export const JOINT = 2;
/** It stands for the quote that it begins with. */
export const QUOTE = 4;
/** It decodes nothing. Its function is called once, to warn or to point to base64. */
export const HINT = 3;

// The places of a row.
export const BEFORE = 0;
export const FIRST = 1;
export const SECOND = 2;
/** As BEFORE, less the gaps that cannot be a match's first after that byte. */
export const BEFORE_FIRST = ROW_PLACES;
/**
 * The fourth to the sixth byte before, which for padding must be base64 (see SHORTEST_PADDED). Most attributes fail
 * there.
 */
export const WELL_BEFORE = ROW_PLACES + 1;

/** For each place, each byte has a set of rows. */
export const SET_BYTES = 256 * 8;

export let gapRows: u64 = 0;
export let jointRows: u64 = 0;
export let quoteRows: u64 = 0;
export let hintRows: u64 = 0;
/** The hints of base64, which follow a run of it. */
export let paddingRows: u64 = 0;
let rowCount: i32 = 0;

/** @inline */
function addBits(address: i32, bits: u64): void {
  store<u64>(address, load<u64>(address) | bits);
}

/** @inline */
export function rowsAllowing(place: i32, byte: i32): u64 {
  return load<u64>(((place << 8) | byte) << 3, ROW_SETS);
}

/** @inline */
export function ownRows(reading: i32): u64 {
  return load<u64>(reading << 4, READING_ROWS);
}

/** Its own rows, and those that it shares. @inline */
export function rowsOf(reading: i32): u64 {
  return load<u64>(reading << 4, READING_ROWS + 8);
}

/** Allows in a place the bytes that the pattern names at `start`, and returns where that ends. Past its end, any. */
function allow(place: i32, row: u64, pattern: string, start: i32): i32 {
  const first = start < pattern.length ? pattern.charCodeAt(start) : ascii('.');
  const isSet = first === ascii('[');
  const isInverse = first === ascii('.') || (isSet && pattern.charCodeAt(start + 1) === ascii('^'));
  const sets = ROW_SETS + place * SET_BYTES;
  let at = start + i32(isSet) + i32(isInverse);
  let end = isSet ? at : start + 1;
  while (isSet && pattern.charCodeAt(end) !== ascii(']')) end++;
  for (let byte = 0; isInverse && byte < 256; byte++) addBits(sets + (byte << 3), row);
  while (at < end) {
    const last = at + 2 < end && pattern.charCodeAt(at + 1) === ascii('-') ? at + 2 : at;
    for (let byte = pattern.charCodeAt(at); byte <= pattern.charCodeAt(last); byte++)
      store<u64>(sets + (byte << 3), (rowsAllowing(place, byte) & ~row) | (isInverse ? 0 : row));
    at = last + 1;
  }
  return end + i32(isSet);
}

/**
 * `pattern` is up to four bytes of the escape as a regular expression has them: each a character, a `.` or a set in
 * brackets. A backslash stands for itself. `before` is the byte before. `decoder` is a function's `index`.
 */
export function addRow(reading: i32, role: i32, decoder: u32, pattern: string, before: string = '.'): void {
  if ((readings & (1 << reading)) === 0) return;
  // A set of rows is one u64.
  if (rowCount === MOST_ROWS) unreachable();
  const row = u64(1) << u64(rowCount);
  store<u32>(rowCount++ << 2, decoder, ROW_DECODERS);
  allow(BEFORE, row, before, 0);
  let at = 0;
  for (let place = FIRST; place < ROW_PLACES; place++) at = allow(place, row, pattern, at);
  assert(at >= pattern.length);
  if (role === GAP) gapRows |= row;
  if (role === JOINT) jointRows |= row;
  if (role === QUOTE) quoteRows |= row;
  if (role === HINT) hintRows |= row;
  if (role === HINT && reading === BASE64) paddingRows |= row;
  if (role === HINT) return;
  addBits(READING_ROWS + (reading << 4), row);
  addBits(READING_ROWS + (reading << 4) + 8, row);
}

export function setRowsAllowing(place: i32, byte: i32, rows: u64): void {
  store<u64>(((place << 8) | byte) << 3, rows, ROW_SETS);
}

/** Lets a reading use the rows of another, where its own decode nothing. */
export function shareRows(reading: i32, other: i32): void {
  addBits(READING_ROWS + (reading << 4) + 8, ownRows(other));
}

/** Whether the text has a byte for each place of a row that begins at `at`. @inline */
export function hasAllPlaces(at: i32): bool {
  return at + ROW_PLACES - 1 <= limit;
}

/** The rows that fit the four bytes at `at`, whatever is before them. V8 folds no sum into an offset. @inline */
export function rowsBegunAt(at: i32): u64 {
  return (
    load<u64>(i32(load<u8>(at)) << 3, ROW_SETS + FIRST * SET_BYTES) &
    load<u64>(i32(load<u8>(at, 1)) << 3, ROW_SETS + SECOND * SET_BYTES) &
    load<u64>(i32(load<u8>(at, 2)) << 3, ROW_SETS + (SECOND + 1) * SET_BYTES) &
    load<u64>(i32(load<u8>(at, 3)) << 3, ROW_SETS + (SECOND + 2) * SET_BYTES)
  );
}

/** The rows that fit at `at`. Any byte may follow the limit. @inline */
export function rowsAt(at: i32, before: i32 = BEFORE): u64 {
  let rows = rowsAllowing(before, byteAt(at - 1));
  if (hasAllPlaces(at)) return rows & rowsBegunAt(at);
  rows &= rowsAllowing(FIRST, byteAt(at));
  for (let next = at + 1; next < limit; next++) rows &= rowsAllowing(FIRST + next - at, byteAt(next));
  return rows;
}

/**
 * Decodes the escape at `at` by the first of `rows` that knows it. Returns its end, or 0 with nothing written. @inline
 */
export function decodeEscape(at: i32, rows: u64): i32 {
  const text = written;
  const segments = segmentsEnd;
  let end = 0;
  beginLook();
  for (let left = rows; left !== 0 && end === 0 && !needsMore(); left &= left - 1) {
    beginSegment(ESCAPED, at);
    end = call_indirect<i32>(load<u32>(i32(ctz(left)) << 2, ROW_DECODERS), at);
    if (needsMore()) end = 0;
    if (end === 0) rewind(text, segments);
  }
  return end;
}
