// Decoding keeps nothing from one window to the next. `plan` finds what in a window is worth decoding, and `decode`
// writes that in one reading.
import {
  BASE64,
  CODE_PAGE,
  ESCAPES,
  FORM,
  HEX,
  INLINE,
  LITERAL,
  MARKUP,
  READING_COUNT,
  STRINGS,
  UNREAD_KINDS,
} from '../../decode-layout';
import {
  MOST_READINGS,
  RESULT_HORIZON,
  RESULT_LIMIT,
  RESULT_SEGMENTS_END,
  RESULT_TEXT_END,
  RESULT_UNREADABLE,
  RESULT_WORDS,
} from '../../layout';
import { openWindow } from '../open-window';
import { needsLines, readings, stretches } from '../settings';
import { byteAt, from, horizon, limit, moreMayFollow, setWindow, textStart } from '../window';
import { decodeBase64 } from './base64';
import { addRun, addRunsBefore, runStartBefore, useRunStarts } from './base64-runs';
import { decodeCodePage } from './code-page';
import { addAllRows } from './decoders/all.generated';
import { decodeEscapes } from './escapes';
import { addHexRuns, decodeHex } from './hex';
import { ruleOutGapsAfterSigns } from './irrelevant-gaps';
import { fillClasses, markFrom } from './marks';
import { assertTrialRoom, isFull, segmentsEnd, written } from './output';
import {
  addStretch,
  clearPlan,
  plannedReadings,
  STRETCH_BYTES,
  STRETCH_END,
  STRETCH_READINGS,
  stretchesEnd,
} from './plan-list';
import { listRuns } from './run-starts';
import { fillValues } from './source';
import { planStretches } from './stretches';
import { decodeStrings } from './strings';
import { shareRows } from './table';
import { fillTextVerdicts } from './text-check';

export { setOutput } from './output';

/** Whatever place a reading begins at, it falls into step with the text within this many bytes. */
const RUN_UP = 512;

export function setUpDecoding(): void {
  if (READING_COUNT > MOST_READINGS) ERROR('a set of readings is one i32');
  if (RESULT_UNREADABLE + UNREAD_KINDS > RESULT_WORDS) ERROR('raise RESULT_WORDS');
  assertTrialRoom();
  fillValues();
  fillTextVerdicts();
  addAllRows();
  shareRows(LITERAL, ESCAPES);
  shareRows(MARKUP, FORM);
  shareRows(INLINE, FORM);
  shareRows(INLINE, MARKUP);
  fillClasses();
  ruleOutGapsAfterSigns();
}

/** Returns a bit for each reading that has something to decode. The horizon says what must wait for more text. */
export function plan(context: i32, start: i32, end: i32, isLast: bool): i32 {
  openWindow(context, start, end, isLast);
  clearPlan();
  markFrom(needsLines !== 0 ? context : max(context, start - RUN_UP));
  const readsRuns = (readings & (1 << BASE64)) !== 0;
  if (readsRuns) useRunStarts(listRuns());
  planStretches();
  if (readsRuns) {
    addRunsBefore(limit);
    const lastEnd = limit - i32(byteAt(limit - 1) === ascii('=')) - i32(load<u16>(limit - 2) === ascii('=') * 0x101);
    if (moreMayFollow && runStartBefore(lastEnd) < lastEnd) addRun(runStartBefore(lastEnd));
    addHexRuns();
  }
  store<i32>(RESULT_LIMIT << 2, limit);
  store<i32>(RESULT_HORIZON << 2, horizon);
  return plannedReadings;
}

/** Takes back what the plan holds. */
export function releaseAll(): void {
  setWindow(textStart, from, limit, !moreMayFollow);
  store<i32>(RESULT_HORIZON << 2, horizon);
}

/** Plans all of a text as one stretch, for a reading that is wanted whatever the patterns are. */
export function planWhole(start: i32, end: i32, isLast: bool, reading: i32): void {
  store<u64>(start - 8, 0);
  setWindow(start, start, end, isLast);
  clearPlan();
  addStretch(start, end, 1 << reading);
}

/** Writes the planned stretches of one reading to the output. Returns false if that is too small. */
export function decode(reading: i32): bool {
  for (let stretch = stretches; stretch < stretchesEnd && !isFull; stretch += STRETCH_BYTES) {
    if ((load<i32>(stretch, STRETCH_READINGS) & (1 << reading)) === 0) continue;
    const start = load<i32>(stretch);
    const end = load<i32>(stretch, STRETCH_END);
    if (reading === BASE64) decodeBase64(start, end);
    else if (reading === HEX) decodeHex(start, end);
    else if (reading === STRINGS) decodeStrings();
    else if (reading === CODE_PAGE) decodeCodePage();
    else decodeEscapes(reading, start, end);
  }
  store<i32>(RESULT_TEXT_END << 2, written);
  store<i32>(RESULT_SEGMENTS_END << 2, segmentsEnd);
  store<i32>(RESULT_HORIZON << 2, horizon);
  return !isFull;
}
