// Lists, in `runStarts`, where base64 that is worth a look begins.
import { ESC } from '../../../text/constants';
import { CODE_PAGE } from '../../decode-layout';
import { bitsFrom } from '../bitmap';
import { base64Bytes, capitals, hexBytes, readings, runStarts } from '../settings';
import { splat } from '../vectors';
import { byteAt } from '../window';
import { FEWEST_CAPITALS, LONG_RUN, SHORTEST_RUN } from './base64-runs';
import { marksFrom } from './marks';
import { AT_START, verdictOnEight } from './openings';
import { listShapes, runStartsEnd } from './shapes';
import { isDigit } from './source';

/** The capitals among the run's characters from `first` on, of up to 56. @inline */
function capitalsOf(first: i32, run: u64): i32 {
  return i32(popcnt(bitsFrom(capitals, first - marksFrom) & run & ~(run + 1) & (u64.MAX_VALUE >> 8)));
}

/** Zeros, as binary data and UTF-16 have, are `A`s. @inline */
function hasZeros(start: i32): i32 {
  return i32(popcnt(i8x16.bitmask(i8x16.eq(v128.load(start), splat(ascii('A'))))) >= 3);
}

/** A hash or a constant. Base64 of any length worth a look has other characters. @inline */
function isHex(start: i32, length: i32): i32 {
  const prefix = u64(load<u16>(start) === (ascii('0') | (ascii('x') << 8))) << 1;
  const digits = i32(ctz(~(bitsFrom(hexBytes, start - marksFrom) | prefix)));
  return i32(digits === length) & i32(length >= SHORTEST_RUN) & i32(length < LONG_RUN);
}

/** Lists the runs to look at. Returns the end of the list. It drops without a branch those that are plainly words, names or paths. */
export function listRuns(): i32 {
  listShapes();
  const listEnd = runStartsEnd;
  const readsAnyBytes = (readings >> CODE_PAGE) & 1;
  let startsEnd = runStarts;
  for (let item = runStarts; item < listEnd; item += 4) {
    const start = load<i32>(item);
    const run = bitsFrom(base64Bytes, start - marksFrom);
    const length = i32(ctz(~run));
    // Base64 may be a later step of a path.
    const rest = bitsFrom(base64Bytes, start + LONG_RUN - marksFrom) & -u64(length >= LONG_RUN);
    const count = capitalsOf(start, run) + capitalsOf(start + LONG_RUN, rest);
    // A name in capitals has few other characters.
    const mayHoldData =
      i32(length >= SHORTEST_RUN) &
      i32(count > FEWEST_CAPITALS) &
      (i32(count * 4 < length * 3) | i32(length >= LONG_RUN) | hasZeros(start));
    const mayBeColour =
      i32(byteAt(start - 2) === ESC) | (i32(byteAt(start - 1) === ascii(';')) & i32(isDigit(byteAt(start))));
    const mayBeText = (verdictOnEight(start) & AT_START) | mayBeColour | readsAnyBytes;
    store<i32>(startsEnd, start);
    startsEnd += ((mayBeText | mayHoldData | i32(ctz(~rest) >= u64(LONG_RUN))) & ~isHex(start, length)) << 2;
  }
  return startsEnd;
}
