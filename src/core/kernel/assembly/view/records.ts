// What a reader of JSON or CSV gives besides its text. Places go in as addresses, and come out as offsets in the view.
import { NOTE_COUNT, RECORD_BYTES, SPAN_COUNT, TEXT_LENGTH } from '../../view-layout';

export let state: i32 = 0;
export let keyCache: i32 = 0;
export let text: i32 = 0;
let spans: i32 = 0;
let notes: i32 = 0;
let lastSpan: i32 = 0;
let nextNote: i32 = 0;
/** An address in the text plus this is an offset in the view. */
let origin: f64 = 0;

/** @inline */
export function wordOf(index: i32): i32 {
  return load<i32>(state + (index << 2));
}

/** @inline */
export function setWord(index: i32, value: i32): void {
  store<i32>(state + (index << 2), value);
}

export function setViewRoom(stateAt: i32, keyCacheAt: i32, spansAt: i32, notesAt: i32): void {
  state = stateAt;
  keyCache = keyCacheAt;
  spans = spansAt;
  notes = notesAt;
}

/** The first span stands for the last of an earlier call, which this one may close. */
export function beginRecords(textAt: i32, offset: f64): void {
  text = textAt;
  origin = offset - f64(textAt);
  lastSpan = spans;
  nextNote = notes;
  store<f64>(spans, Infinity, 8);
}

export function endRecords(textEnd: i32): void {
  setWord(SPAN_COUNT, (lastSpan - spans) / RECORD_BYTES + 1);
  setWord(NOTE_COUNT, (nextNote - notes) / RECORD_BYTES);
  setWord(TEXT_LENGTH, textEnd - text);
}

/** @inline */
export function openSpan(at: i32, kind: i32): void {
  const span = lastSpan + RECORD_BYTES;
  lastSpan = span;
  store<f64>(span, origin + f64(at));
  store<f64>(span, Infinity, 8);
  store<f64>(span, f64(kind), 16);
}

/** @inline */
export function closeSpan(at: i32, kind: i32): void {
  store<f64>(lastSpan, origin + f64(at), 8);
  store<f64>(lastSpan, f64(kind), 16);
}

export function note(kind: i32, at: i32, value: f64): void {
  store<f64>(nextNote, f64(kind));
  store<f64>(nextNote, origin + f64(at), 8);
  store<f64>(nextNote, value, 16);
  nextNote += RECORD_BYTES;
}

/** @inline */
export function hasBom(at: i32, end: i32): bool {
  return end - at >= 3 && (load<i32>(at) & 0xffffff) === 0xbfbbef;
}
