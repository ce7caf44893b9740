// Follows the nesting of JSON, to tell keys from values and give each value its place. Only fields and `keepKeys` need
// it.
import {
  ASKS_OF_FLAG,
  DEEPEST,
  FRAME_BYTES,
  JSON_KEEPS_KEYS,
  JSON_LONGEST_NAME,
  NOTE_DECIDED,
  NOTE_LABEL,
  NOTE_RECORD_END,
  NOTE_SLOT,
  NOTE_SLOT_END,
  NOTE_TERRAFORM_KEY,
  NOTE_VALUE,
  NOTE_VALUE_END,
  NOTES_RECORD_END,
  OWN_WORDS,
  PLACE_BITS,
  PLACE_DATA,
  PLACE_LABEL_SHIFT,
  PLACE_NOTED,
  PLACE_SLOTS,
  PLACE_TERRAFORM_KEY,
  PLACE_VALUE,
  STATE_LENGTH,
  STATE_WORDS,
} from '../../view-layout';
import { splat, spliced, VECTOR } from '../vectors';
import { byteAt } from '../window';
import { cachedPlace } from './json-places';
import { note, setWord, state, wordOf } from './records';

const DEPTH = OWN_WORDS + 4;
const LAST_MARK = DEPTH + 1;
const IS_KEY = DEPTH + 2;
/** The word of the place of the next value. */
const PLACE = DEPTH + 3;
/** How many of the members that the text is in wait for a label to say what their whole value is. */
const WAITING = DEPTH + 4;
const KEY_LENGTH = DEPTH + 5;
const IS_NOTED = DEPTH + 6;
/** The word of the place that the last item, a flag, gives to the next. */
const FLAGGED = DEPTH + 7;

// Each open bracket has a frame. It begins with the word of its place.
/** The words that its labels have given to its slots. */
const SAID_VALUE = 4;
const SAID_DATA = 8;
const BRACKET = 12;
/** The slots that came before any label, and the one that the text is in. */
const UNLABELLED = 13;
const OPEN_SLOT = 14;
/** It is an object that may prove to be a Secret's data. */
const MAY_BE_DATA = 15;

/** Whether there is any need to follow it. */
export let isFollowed = false;
/** The start of the last string, which is a key if a colon follows. */
let key: i32 = 0;
let frames: i32 = 0;
/** The innermost. */
let frame: i32 = 0;

/** @inline */
function setDepth(depth: i32): void {
  setWord(DEPTH, depth);
  frame = frames + min(depth, DEEPEST) * FRAME_BYTES;
}

export function beginStructure(): void {
  isFollowed = (wordOf(JSON_KEEPS_KEYS) | wordOf(JSON_LONGEST_NAME)) !== 0;
  key = state + STATE_WORDS * 4;
  frames = key + wordOf(JSON_LONGEST_NAME) + VECTOR;
  setDepth(wordOf(DEPTH));
  if (wordOf(STATE_LENGTH) === 0) v128.store(frames, splat(0));
}

export function endStructure(): void {
  setWord(STATE_LENGTH, (frame + FRAME_BYTES - state + 3) >> 2);
}

/** @inline */
function endRecord(at: i32): void {
  if (wordOf(NOTES_RECORD_END) === 0) return;
  note(NOTE_RECORD_END, at, 0);
  setWord(NOTES_RECORD_END, 0);
}

/** Forgets a record that was cut short, or a line that was no JSON. */
export function resetStructure(at: i32): void {
  endRecord(at);
  if (wordOf(JSON_LONGEST_NAME) !== 0 && (wordOf(DEPTH) | load<u8>(frames, UNLABELLED)) !== 0) note(NOTE_DECIDED, 0, 0);
  setDepth(0);
  v128.store(frames, splat(0));
  setWord(LAST_MARK, 0);
  setWord(PLACE, 0);
  setWord(WAITING, 0);
  setWord(FLAGGED, 0);
}

/** @inline */
function saidOf(slot: i32): i32 {
  return frame + (slot === PLACE_VALUE ? SAID_VALUE : SAID_DATA);
}

function beginSlot(slot: i32, at: i32): void {
  const said = load<i32>(saidOf(slot));
  if (said !== 0) {
    setWord(PLACE, said);
    return;
  }
  store<u8>(frame, load<u8>(frame, UNLABELLED) | slot, UNLABELLED);
  store<u8>(frame, slot, OPEN_SLOT);
  if (slot === PLACE_VALUE) setWord(WAITING, wordOf(WAITING) + 1);
  note(NOTE_SLOT, at, (wordOf(DEPTH) << PLACE_BITS) | slot);
}

function endSlot(at: i32): void {
  if (load<u8>(frame, OPEN_SLOT) === PLACE_VALUE) setWord(WAITING, wordOf(WAITING) - 1);
  store<u8>(frame, 0, OPEN_SLOT);
  note(NOTE_SLOT_END, at, 0);
}

/** Takes the text of a label, which is in `key`. */
function readLabel(slot: i32, at: i32): void {
  if (load<i32>(saidOf(slot)) !== 0 || wordOf(DEPTH) >= DEEPEST) return;
  const said = cachedPlace(~(wordOf(PLACE) >> PLACE_BITS), key, wordOf(KEY_LENGTH));
  store<i32>(saidOf(slot), said);
  if (said !== 0 && (load<u8>(frame, UNLABELLED) & slot) !== 0) note(NOTE_LABEL, at, said | slot);
}

/** @inline */
function endKey(at: i32): void {
  if (wordOf(LAST_MARK) !== 0 || wordOf(JSON_LONGEST_NAME) === 0) return;
  // A colon in a value that is not quite JSON does not end a field.
  if ((wordOf(PLACE) & PLACE_NOTED) !== 0 && wordOf(IS_KEY) === 0) return;
  const place = cachedPlace(load<i32>(frame) >> PLACE_BITS, key, wordOf(KEY_LENGTH));
  setWord(PLACE, place);
  setWord(KEY_LENGTH, 0);
  if ((place & PLACE_TERRAFORM_KEY) !== 0) {
    note(NOTE_TERRAFORM_KEY, at, place >> PLACE_BITS);
    setWord(NOTES_RECORD_END, 1);
  }
  if (load<u8>(frame, OPEN_SLOT) !== 0) endSlot(at);
  if ((place & PLACE_SLOTS) !== 0 && wordOf(DEPTH) < DEEPEST) beginSlot(place & PLACE_SLOTS, at);
}

function openBracket(byte: i32, at: i32): void {
  if (byte === ascii('{') && wordOf(LAST_MARK) === ascii('}')) resetStructure(at);
  const mayBeData = byte === ascii('{') && load<u8>(frame, OPEN_SLOT) === PLACE_DATA;
  const isFull = wordOf(DEPTH) >= DEEPEST;
  setDepth(min(wordOf(DEPTH), i32.MAX_VALUE - 1) + 1);
  if (isFull) return;
  v128.store(frame, splat(0));
  store<i32>(frame, wordOf(PLACE));
  store<u8>(frame, wordOf(DEPTH) < DEEPEST ? byte : ascii('['), BRACKET);
  store<u8>(frame, i32(mayBeData), MAY_BE_DATA);
}

/** Takes a byte from outside strings, which is near `at` in the text. @inline */
export function readMark(byte: i32, at: i32): void {
  const closes = byte === ascii('}') || byte === ascii(']');
  if (byte === ascii(':')) {
    endKey(at);
  } else if (byte === ascii(',') || closes) {
    if (load<u8>(frame, OPEN_SLOT) !== 0) endSlot(at);
    const flagged = wordOf(FLAGGED);
    setWord(PLACE, flagged === 0 || closes ? load<i32>(frame) : flagged);
    setWord(FLAGGED, 0);
    if (closes && wordOf(DEPTH) > 0) {
      if (load<u8>(frame, UNLABELLED) !== 0) note(NOTE_DECIDED, at, wordOf(DEPTH));
      setDepth(wordOf(DEPTH) - 1);
      if (wordOf(DEPTH) === 0) endRecord(at);
    }
  } else if (byte === ascii('{') || byte === ascii('[')) {
    openBracket(byte, at);
  } else {
    return;
  }
  setWord(LAST_MARK, byte);
}

/** The text of these bytes begins at `text`. */
export function readMarks(start: i32, end: i32, text: i32): void {
  for (let at = start; at < end; at++) readMark(byteAt(at), text + at - start);
}

/** @inline */
function isWanted(): bool {
  return ((wordOf(PLACE) & PLACE_NOTED) | wordOf(WAITING) | load<u8>(frame, MAY_BE_DATA)) !== 0;
}

/** @inline */
function labelledSlot(): i32 {
  return (wordOf(PLACE) >> PLACE_LABEL_SHIFT) & PLACE_SLOTS;
}

/** @inline */
export function openString(start: i32): void {
  const mark = wordOf(LAST_MARK);
  const isKey = (mark === ascii('{') || mark === ascii(',')) && load<u8>(frame, BRACKET) === ascii('{');
  const isNoted = !isKey && isWanted();
  setWord(IS_KEY, i32(isKey));
  setWord(IS_NOTED, i32(isNoted));
  setWord(LAST_MARK, 0);
  setWord(KEY_LENGTH, 0);
  if (isNoted) note(NOTE_VALUE, start, wordOf(PLACE) >> PLACE_BITS);
}

/**
 * Takes a piece of the string's text, of which `source` has a copy, and blanks it if it is a key to be kept. @inline
 */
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
  if (wordOf(IS_NOTED) !== 0) note(NOTE_VALUE_END, end, 0);
  if (labelledSlot() !== 0 && wordOf(IS_KEY) === 0) readLabel(labelledSlot(), end);
  if (byteAt(key) === ascii('-')) readFlag();
}

function readFlag(): void {
  const isItem = load<u8>(frame, BRACKET) === ascii('[') && (load<i32>(frame) & PLACE_NOTED) === 0;
  if (isItem && wordOf(KEY_LENGTH) > 1) setWord(FLAGGED, cachedPlace(ASKS_OF_FLAG, key, wordOf(KEY_LENGTH)));
}

export function readScalar(source: i32, start: i32, end: i32): void {
  setWord(LAST_MARK, 0);
  if (isWanted()) {
    note(NOTE_VALUE, start, wordOf(PLACE) >> PLACE_BITS);
    note(NOTE_VALUE_END, end, 0);
  }
  if (labelledSlot() === 0 || byteAt(source) !== ascii('t')) return;
  v128.store(key, v128.load(source));
  setWord(KEY_LENGTH, end - start);
  readLabel(labelledSlot(), end);
}
