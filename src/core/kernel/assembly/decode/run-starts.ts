// Lists, in `runStarts`, where base64 that is worth a look begins.

import { ESC } from '../../../text/constants';
import { CODE_PAGE } from '../../decode-layout';
import { bitsFrom } from '../bitmap';
import { isDigit } from '../byte-classes';
import { base64Bytes, capitals, hexBytes, readings, runStarts } from '../settings';
import { splat } from '../vectors';
import { byteAt, limit, moreMayFollow } from '../window';
import { FEWEST_CAPITALS, LONG_RUN, SHORTEST_RUN } from './base64-runs';
import { marksFrom } from './marks';
import { listRunCandidates, runStartsEnd } from './run-candidates';
import { AT_START, verdictOnEight } from './text-check';

/**
 * The capitals among the run's characters from `first` on, of up to 56.
 * Adding one carries through the lowest set bits, so `run & ~(run + 1)` keeps just those: 1101_0111 gives 0000_0111.
 * @inline
 */
function capitalsOf(first: i32, run: u64): i32 {
  return i32(popcnt(bitsFrom(capitals, first - marksFrom) & run & ~(run + 1) & (u64.MAX_VALUE >> 8)));
}

/** Zeros, as binary data and UTF-16 have, are `A`s. @inline */
function hasZeros(start: i32): bool {
  return popcnt(i8x16.bitmask(i8x16.eq(v128.load(start), splat(ascii('A'))))) >= 3;
}

/** A hash or a constant. Base64 of any length worth a look has other characters. */
function isHex(start: i32, length: i32): bool {
  const prefix = u64(load<u16>(start) === (ascii('0') | (ascii('x') << 8))) << 1;
  const digits = i32(ctz(~(bitsFrom(hexBytes, start - marksFrom) | prefix)));
  return digits === length && length >= SHORTEST_RUN && length < LONG_RUN;
}

/** Base64 may be a later step of a path. */
function isLongData(start: i32, run: u64): bool {
  const rest = bitsFrom(base64Bytes, start + LONG_RUN - marksFrom);
  const restLength = i32(ctz(~rest));
  if (moreMayFollow && start + LONG_RUN + restLength >= limit) return true;
  return restLength >= LONG_RUN || capitalsOf(start, run) + capitalsOf(start + LONG_RUN, rest) > FEWEST_CAPITALS;
}

/** A name in capitals has few other characters. @inline */
function mayHoldData(start: i32, run: u64, length: i32): bool {
  if (length >= LONG_RUN) return isLongData(start, run);
  const count = capitalsOf(start, run);
  if ((i32(length >= SHORTEST_RUN) & i32(count > FEWEST_CAPITALS)) === 0) return false;
  return count * 4 < length * 3 || hasZeros(start);
}

/** @inline */
function mayEndColour(start: i32): bool {
  return byteAt(start - 2) === ESC || (byteAt(start - 1) === ascii(';') && isDigit(byteAt(start)));
}

/** Lists the runs to look at, less those that are plainly words, names or paths. Returns the end of the list. */
export function listRuns(): i32 {
  listRunCandidates();
  const readsAnyBytes = (readings & (1 << CODE_PAGE)) !== 0;
  let startsEnd = runStarts;
  for (let item = runStarts; item < runStartsEnd; item += 4) {
    const start = load<i32>(item);
    const run = bitsFrom(base64Bytes, start - marksFrom);
    const length = i32(ctz(~run));
    const mayBeText = (verdictOnEight(start) & AT_START) !== 0 || mayEndColour(start) || readsAnyBytes;
    if (!(mayBeText || mayHoldData(start, run, length)) || isHex(start, length)) continue;
    store<i32>(startsEnd, start);
    startsEnd += 4;
  }
  return startsEnd;
}
