import { ANCHORS, GROWS_LEFT } from '../../automaton/format';
import { KIND_OTHER } from '../../text/constants';
import { RESULT_HORIZON, RESULT_LIMIT, STRATEGY_AUTO, STRATEGY_LANES } from '../layout';
import { dropChanceHits } from './chance/index';
import { baseOf, forgetGrowth, growLeft, kindAt } from './edges';
import { scanWithLanes } from './lanes';
import { openWindow } from './open-window';
import { findPeople } from './people';
import { scanWithPrefilter } from './prefilter';
import { anchorStarts, anyFlags, hasFilter, hitStarts, input, nameShift, strategy, termSlotCount } from './settings';
import { forgetStrays } from './strays';
import { scanTermTable } from './term-table';
import { csiAround } from './terminal';
import { from, hold, horizon, limit, moreMayFollow } from './window';

/** After the prefilter gives up, lanes take this many times the bytes it tried. */
const PAUSE_FACTOR = 16;
const LONGEST_PAUSE = 1 << 20;

/** The bytes that lanes still take before the prefilter is tried again. */
let prefilterPause: i32 = 0;

export function forgetRest(): void {
  prefilterPause = 0;
}

function prefilterSucceeds(length: i32): bool {
  if (hasFilter === 0) return false;
  if (strategy !== STRATEGY_AUTO) return strategy !== STRATEGY_LANES && scanWithPrefilter(i32.MAX_VALUE);
  const allowance = (length >> 1) + 64;
  // Decoded text is picked for being like the terms, so it says nothing of the text to come.
  if (from !== input) return prefilterPause === 0 && scanWithPrefilter(allowance);
  prefilterPause = max(0, prefilterPause - length);
  if (prefilterPause > 0) return false;
  if (scanWithPrefilter(allowance)) return true;
  prefilterPause = min(length, LONGEST_PAUSE / PAUSE_FACTOR) * PAUSE_FACTOR;
  return false;
}

/** A term yet to come may grow back over the word that the text ends in. */
function holdLastWord(): void {
  const base = baseOf(limit - 1);
  if (kindAt(base) !== KIND_OTHER && csiAround(base) === 0) hold(growLeft(base));
}

function clearBitmap(bitmap: i32): void {
  const stop = bitmap + ((limit - from) >> 3) + 8;
  for (let at = bitmap; at < stop; at += 16) v128.store(at, i8x16.splat(0));
}

/** Records the occurrences of the automaton's patterns that start in the window. */
export function find(context: i32, start: i32, end: i32, isLast: bool): void {
  openWindow(context, start, end, isLast);
  store<i32>(RESULT_LIMIT << 2, limit);
  clearBitmap(hitStarts);
  if ((anyFlags & ANCHORS) !== 0) clearBitmap(anchorStarts);
  forgetGrowth();
  forgetStrays();
  if (!prefilterSucceeds(limit - from)) {
    forgetStrays();
    scanWithLanes();
  }
  if (termSlotCount !== 0) scanTermTable();
  if (nameShift !== 0) findPeople();
  if (moreMayFollow && (anyFlags & GROWS_LEFT) !== 0 && limit > from) holdLastWord();
  dropChanceHits();
  store<i32>(RESULT_HORIZON << 2, horizon);
}

/** Holds back the text from `at`, and with it the start of a character or sequence that `at` lies inside. */
export function holdFrom(at: i32): void {
  if (at >= limit) return;
  const base = baseOf(max(at, from));
  const sequence = csiAround(base);
  hold(sequence !== 0 ? sequence : base);
  store<i32>(RESULT_HORIZON << 2, horizon);
}
