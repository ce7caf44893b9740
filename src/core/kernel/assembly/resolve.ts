// Applies the allow list and the overlap rule to the decided occurrences, and counts those that remain.
import { ALLOWS, IS_FRAGMENT } from '../../automaton/format';
import {
  ENTRY_BYTES,
  MATCH_EXTRA,
  MATCH_WORDS,
  RANK_ALLOWED,
  RANK_ENTRY_BITS,
  RESULT_ALLOWED,
  RESULT_COVERED,
  RESULT_HORIZON,
  RESULT_STRAYS,
} from '../layout';
import { joinFragments } from './fragments';
import {
  allowEnds,
  anyFlags,
  countedEntries,
  entryStates,
  hitStarts,
  hits,
  leftmostLongest,
  matches,
} from './settings';
import { straysBeforeHorizon } from './strays';
import { from, horizon } from './window';

let countedLength: i32 = 0;

/**
 * Lists the matches in order and returns their number. `coveredBefore` and `allowedBefore` are where the matches and
 * the allowed phrases of earlier windows end.
 */
export function resolve(coveredBefore: i32, allowedBefore: i32): i32 {
  if ((anyFlags & IS_FRAGMENT) !== 0) joinFragments();
  let covered = coveredBefore;
  let allowed = allowedBefore;
  let next = matches;
  const decided = horizon - from;
  for (let group = 0; group < decided; group += 64) {
    for (let bits = load<u64>(hitStarts + (group >> 3)); bits !== 0; bits &= bits - 1) {
      const index = group + i32(ctz(bits));
      if (index >= decided) break;
      if ((anyFlags & ALLOWS) !== 0) allowed = max(allowed, load<i32>(allowEnds + (index << 2)));
      const end = load<i32>(hits + (index << 3));
      if (end <= max(allowed, covered) || (leftmostLongest !== 0 && from + index < covered)) continue;
      store<i32>(next, from + index);
      store<i32>(next, end, 4);
      const rank = load<i32>(hits + (index << 3), 4);
      store<i32>(next, rank & ((1 << RANK_ENTRY_BITS) - 1), 8);
      store<i32>(next, rank >> RANK_ENTRY_BITS, MATCH_EXTRA << 2);
      next += MATCH_WORDS << 2;
      covered = end;
    }
  }
  store<i32>(RESULT_HORIZON << 2, horizon);
  store<i32>(RESULT_COVERED << 2, max(covered, horizon));
  store<i32>(RESULT_ALLOWED << 2, max(allowed, horizon));
  store<i32>(RESULT_STRAYS << 2, straysBeforeHorizon());
  return (next - matches) / (MATCH_WORDS << 2);
}

/** @inline */
function putOccurrence(at: i32, start: i32, end: i32, rank: i32): i32 {
  store<i32>(at, start);
  store<i32>(at, end, 4);
  store<i32>(at, rank, 8);
  return end === 0 ? at : at + 12;
}

/**
 * Lists the start, end and rank of each decided occurrence, for the host to resolve elsewhere. Returns the list's end.
 */
export function listOccurrences(): i32 {
  if ((anyFlags & IS_FRAGMENT) !== 0) joinFragments();
  let next = matches;
  for (let group = 0; group < horizon - from; group += 64) {
    for (let bits = load<u64>(hitStarts + (group >> 3)); bits !== 0; bits &= bits - 1) {
      const index = group + i32(ctz(bits));
      if (from + index >= horizon) break;
      next = putOccurrence(next, from + index, load<i32>(hits + (index << 3)), load<i32>(hits + (index << 3), 4));
      if ((anyFlags & ALLOWS) !== 0)
        next = putOccurrence(next, from + index, load<i32>(allowEnds + (index << 2)), RANK_ALLOWED);
    }
  }
  store<i32>(RESULT_HORIZON << 2, horizon);
  return next;
}

/** Lists each entry when it is first counted. @inline */
export function addCount(entry: i32, amount: f64): void {
  const state = entryStates + entry * ENTRY_BYTES;
  const before = load<f64>(state);
  if (before === 0) store<i32>(countedEntries + (countedLength++ << 2), entry);
  store<f64>(state, before + amount);
}

export function count(matchCount: i32): void {
  for (let index = 0; index < matchCount; index++) addCount(load<i32>(matches + index * (MATCH_WORDS << 2), 8), 1);
}

/** The length of the list of counted entries, which starts again. The host zeroes their counts. */
export function takeCounted(): i32 {
  const length = countedLength;
  countedLength = 0;
  return length;
}
