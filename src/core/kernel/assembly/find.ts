import { ANCHORS, GROWS_LEFT } from '../../automaton/format';
import { KIND_OTHER } from '../../text/constants';
import { RESULT_HORIZON, RESULT_LIMIT, STRATEGY_FILTER, STRATEGY_LANES } from '../layout';
import { baseOf, forgetGrowth, growLeft, kindAt } from './edges';
import { scanWithFilter } from './filter';
import { scanIdeographs } from './ideographs';
import { scanWithLanes } from './lanes';
import { anchorStarts, anyFlags, filtersIdeographs, hitStarts, slotCount, strategy } from './settings';
import { forgetStrays } from './strays';
import { csiAround, from, hold, horizon, limit, moreMayFollow, openWindow } from './window';

/** After the filter gives up, lanes take this many times the bytes it tried. */
const REST_FACTOR = 16;
const LONGEST_REST = 1 << 20;

let filterRest: i32 = 0;

export function forgetRest(): void {
  filterRest = 0;
}

function runFilter(allowance: i32): bool {
  return filtersIdeographs !== 0 ? scanIdeographs(allowance) : scanWithFilter(allowance);
}

function filterSucceeds(): bool {
  const length = limit - from;
  if ((slotCount | filtersIdeographs) === 0 || strategy === STRATEGY_LANES) return false;
  if (strategy === STRATEGY_FILTER) return runFilter(i32.MAX_VALUE);
  if (filterRest > 0) {
    filterRest -= length;
    return false;
  }
  if (runFilter((length >> 1) + 64)) return true;
  filterRest = min(length, LONGEST_REST / REST_FACTOR) * REST_FACTOR;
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
  if (!filterSucceeds()) {
    forgetStrays();
    scanWithLanes();
  }
  if (moreMayFollow && (anyFlags & GROWS_LEFT) !== 0 && limit > from) holdLastWord();
  store<i32>(RESULT_HORIZON << 2, horizon);
}

/** Holds back the text from `at`, and with it the start of a character or sequence that `at` lies inside. */
export function holdFrom(at: i32): void {
  if (at >= limit) return;
  const base = baseOf(max(at, from));
  const sequence = csiAround(base);
  hold(sequence !== 0 ? sequence : base);
}
