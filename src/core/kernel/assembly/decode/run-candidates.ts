// Lists where runs of base64 and hex begin, going by the bitmaps of the text alone.
//
// It looks at two 64-bit words at a time. A word has the bit of one byte, then those of the STRIDE bytes at which a run
// may start, and then those that the run may reach.
import { base64Bytes, capitals, hexBytes, hexStarts, runStarts } from '../settings';
import { limit } from '../window';
import { listBits, marksFrom } from './marks';

const STRIDE_BYTES = 5;
const STRIDE = STRIDE_BYTES * 8;
const STRIDE_BITS: u64 = (u64(2) << STRIDE) - 2;

/** The ends of the lists in `runStarts` and `hexStarts`. */
export let runStartsEnd: i32 = 0;
export let hexStartsEnd: i32 = 0;

/** @inline */
function twoWordsAt(at: i32): v128 {
  return v128.load64_lane(at, v128.load64_zero(at), 1, STRIDE_BYTES);
}

/**
 * Each bit that is set, and is also set `distance` bytes on.
 * Doubling the distance finds the starts of long runs in few steps:
 *
 *   bits            . x x x x x . x x .
 *   andNext 1       . x x x x . . x . .      two in a row
 *   andNext 2       . x x . . . . . . .      four in a row
 * @inline
 */
function andNext(bits: v128, distance: i32): v128 {
  return v128.and(bits, i64x2.shr_u(bits, distance));
}

/** @inline */
function orNext(bits: v128, distance: i32): v128 {
  return v128.or(bits, i64x2.shr_u(bits, distance));
}

/** The runs of sixteen characters, and those of eight or twelve that have a capital inside. @inline */
function base64Candidates(characters: v128, large: v128): v128 {
  const eight = andNext(andNext(andNext(characters, 1), 2), 4);
  const nearCapital = orNext(orNext(orNext(i64x2.shr_u(large, 1), 1), 2), 3);
  const withCapital = v128.and(eight, nearCapital);
  const goesOn = v128.and(eight, v128.or(i64x2.shr_u(withCapital, 4), i64x2.shr_u(eight, 8)));
  return v128.andnot(v128.or(withCapital, goesOn), i64x2.shl(characters, 1));
}

/**
 * The runs of twelve digits, and those of several groups of two or four.
 *
 *   text        4 1 : 6 e : 6 e 2 0
 *   digits      x x   x x   x x x x
 *   starts      x     x     x
 *   pairs       x     x                  no third digit follows
 *   groups      x     x     x            nor a fifth
 * @inline
 */
function hexCandidates(digits: v128): v128 {
  const two = andNext(digits, 1);
  const four = andNext(two, 2);
  const starts = v128.andnot(two, i64x2.shl(digits, 1));
  const twelve = v128.and(starts, andNext(andNext(four, 4), 4));
  const pairs = v128.andnot(starts, i64x2.shr_u(digits, 2));
  const groups = v128.or(pairs, v128.andnot(v128.and(starts, four), i64x2.shr_u(digits, 4)));
  // Four groups that are four, five or six bytes apart. Or six that are three apart, since a date and a time have five.
  const threeBySix = andNext(andNext(pairs, 6), 6);
  const byThreeOrSix = v128.and(threeBySix, v128.or(i64x2.shr_u(threeBySix, 3), i64x2.shr_u(threeBySix, 6)));
  const byFourOrFive = v128.or(andNext(andNext(pairs, 4), 8), andNext(andNext(groups, 5), 10));
  return v128.or(twelve, v128.or(byThreeOrSix, byFourOrFive));
}

/** @inline */
function listFound(list: i32, first: i32, found: v128): i32 {
  const middle = listBits(list, first, i64x2.extract_lane(found, 0) & STRIDE_BITS);
  return listBits(middle, first + STRIDE, i64x2.extract_lane(found, 1) & STRIDE_BITS);
}

export function listRunCandidates(): void {
  const base64 = base64Bytes;
  const large = capitals;
  const hex = hexBytes;
  const stop = limit;
  // No word has the text's first byte among its starts.
  store<i32>(runStarts, marksFrom);
  store<i32>(hexStarts, marksFrom);
  const firstRuns = base64Candidates(twoWordsAt(base64), twoWordsAt(large));
  let runsEnd = runStarts + ((i32x4.extract_lane(firstRuns, 0) & 1) << 2);
  let hexEnd = hexStarts + ((i32x4.extract_lane(hexCandidates(twoWordsAt(hex)), 0) & 1) << 2);
  for (let at = marksFrom, index = 0; at < stop; at += STRIDE * 2, index += STRIDE_BYTES * 2) {
    const runs = base64Candidates(twoWordsAt(base64 + index), twoWordsAt(large + index));
    const hexRuns = hexCandidates(twoWordsAt(hex + index));
    if (!v128.any_true(v128.or(runs, hexRuns))) continue;
    runsEnd = listFound(runsEnd, at, runs);
    if (v128.any_true(hexRuns)) hexEnd = listFound(hexEnd, at, hexRuns);
  }
  runStartsEnd = runsEnd;
  hexStartsEnd = hexEnd;
}
