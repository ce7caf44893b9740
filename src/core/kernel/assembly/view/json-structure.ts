// Follows the nesting of JSON, to tell keys from values. Only `fields` and `keepKeys` need it.
import {
  DEEPEST,
  JSON_KEEPS_KEYS,
  JSON_LONGEST_NAME,
  KEY_SLOT_BITS,
  KEY_SLOT_BYTES,
  NOTE_VALUE,
  NOTE_VALUE_END,
  OWN_WORDS,
  STATE_LENGTH,
  STATE_WORDS,
} from '../../view-layout';
import { fieldOf } from '../host';
import { firstBytes, splat, spliced, VECTOR } from '../vectors';
import { byteAt } from '../window';
import { keyCache, note, setWord, state, wordOf } from './records';

const DEPTH = OWN_WORDS + 4;
const LAST_MARK = DEPTH + 1;
const IS_KEY = DEPTH + 2;
/** The entry, plus one, of the field that the text is in the value of; and the depth of its key. */
const FIELD = DEPTH + 3;
const FIELD_DEPTH = DEPTH + 4;
const KEY_LENGTH = DEPTH + 5;

/** Whether there is any need to follow it. */
export let isFollowed = false;
/** The start of the last string, which is a key if a colon follows. */
let key: i32 = 0;
/** For each depth, the mark that opened it. */
let brackets: i32 = 0;

export function beginStructure(): void {
  isFollowed = (wordOf(JSON_KEEPS_KEYS) | wordOf(JSON_LONGEST_NAME)) !== 0;
  key = state + STATE_WORDS * 4;
  brackets = key + wordOf(JSON_LONGEST_NAME) + VECTOR;
}

export function endStructure(): void {
  setWord(STATE_LENGTH, (brackets + min(wordOf(DEPTH), DEEPEST) - state + 4) >> 2);
}

/** Forgets a record that was cut short, or a line that was no JSON. */
export function resetStructure(): void {
  setWord(DEPTH, 0);
  setWord(LAST_MARK, 0);
  setWord(FIELD, 0);
}

/** The entry of the last string, plus one. JavaScript is asked once about each key that fits the cache. @inline */
function fieldOfKey(length: i32): i32 {
  if (length > 2 * VECTOR) return fieldOf(key, key + length) + 1;
  const head = firstBytes(v128.load(key), min(length, VECTOR));
  const tail = firstBytes(v128.load(key, VECTOR), max(length - VECTOR, 0));
  const both = v128.xor(head, tail);
  const hash = (i64x2.extract_lane(both, 0) + i64x2.extract_lane(both, 1) * 31) * 0x1e3779b97f4a7d;
  const slot = keyCache + i32(hash >>> (64 - KEY_SLOT_BITS)) * KEY_SLOT_BYTES;
  const difference = v128.or(v128.xor(head, v128.load(slot)), v128.xor(tail, v128.load(slot, VECTOR)));
  if (v128.any_true(difference) || load<i32>(slot, 2 * VECTOR) !== length + 1) {
    store<i32>(slot, fieldOf(key, key + length) + 1, 2 * VECTOR + 4);
    store<i32>(slot, length + 1, 2 * VECTOR);
    v128.store(slot, head);
    v128.store(slot, tail, VECTOR);
  }
  return load<i32>(slot, 2 * VECTOR + 4);
}

/** @inline */
function endKey(): void {
  if ((wordOf(FIELD) | wordOf(LAST_MARK)) !== 0 || wordOf(JSON_LONGEST_NAME) === 0) return;
  setWord(FIELD, fieldOfKey(wordOf(KEY_LENGTH)));
  setWord(FIELD_DEPTH, wordOf(DEPTH));
  setWord(KEY_LENGTH, 0);
}

/** Takes a byte from outside strings. @inline */
export function readMark(byte: i32): void {
  const closes = byte === ascii('}') || byte === ascii(']');
  if (byte === ascii(':')) {
    endKey();
  } else if (byte === ascii(',') || closes) {
    if (wordOf(DEPTH) <= wordOf(FIELD_DEPTH)) setWord(FIELD, 0);
    if (closes) setWord(DEPTH, max(0, wordOf(DEPTH) - 1));
  } else if (byte === ascii('{') || byte === ascii('[')) {
    if (byte === ascii('{') && wordOf(LAST_MARK) === ascii('}')) resetStructure();
    const depth = min(wordOf(DEPTH), i32.MAX_VALUE - 1) + 1;
    setWord(DEPTH, depth);
    if (depth < DEEPEST) store<u8>(brackets + depth, byte);
  } else {
    return;
  }
  setWord(LAST_MARK, byte);
}

export function readMarks(start: i32, end: i32): void {
  for (let at = start; at < end; at++) readMark(byteAt(at));
}

/** @inline */
export function openString(start: i32): void {
  const depth = wordOf(DEPTH);
  const mark = wordOf(LAST_MARK);
  const isKey =
    (mark === ascii('{') || mark === ascii(',')) &&
    depth > 0 &&
    depth < DEEPEST &&
    byteAt(brackets + depth) === ascii('{');
  setWord(IS_KEY, i32(isKey));
  setWord(LAST_MARK, 0);
  setWord(KEY_LENGTH, 0);
  if (!isKey && wordOf(FIELD) !== 0) note(NOTE_VALUE, start, wordOf(FIELD) - 1);
}

/** Takes a piece of the string's text, of which `source` has a copy, and blanks it if it is a key to be kept. @inline */
export function readPiece(source: i32, start: i32, end: i32): void {
  const known = wordOf(KEY_LENGTH);
  const count = min(end - start, wordOf(JSON_LONGEST_NAME) - known);
  for (let done = 0; done < count; done += VECTOR) v128.store(key + known + done, v128.load(source + done));
  setWord(KEY_LENGTH, known + count);
  if ((wordOf(IS_KEY) & wordOf(JSON_KEEPS_KEYS)) !== 0)
    for (let at = start; at < end; at += VECTOR)
      v128.store(at, spliced(splat(0), v128.load(at), min(end - at, VECTOR)));
}

/** @inline */
export function closeString(end: i32): void {
  if (wordOf(FIELD) !== 0 && wordOf(IS_KEY) === 0) note(NOTE_VALUE_END, end, 0);
}

export function readScalar(start: i32, end: i32): void {
  setWord(LAST_MARK, 0);
  if (wordOf(FIELD) === 0) return;
  note(NOTE_VALUE, start, wordOf(FIELD) - 1);
  note(NOTE_VALUE_END, end, 0);
}
