// Turns the patterns that a strategy finds into occurrences. Both overlap rules need only the longest occurrence
// at each start, so there is one record for each position, and a bitmap of the records in use.

import {
  ALLOWS,
  ANCHORS,
  CHECKS_CASE,
  CHECKS_SPELLING,
  GROWS_LEFT,
  GROWS_RIGHT,
  IS_FRAGMENT,
  IS_RESPELT,
  NEEDS_END_EDGE,
  NEEDS_START_EDGE,
  NODE_FAIL,
  NODE_STARTS_ANYWHERE,
  PATTERN_ENTRY,
  PATTERN_FLAGS,
  SURROUNDING_BYTES,
  WHOLE_WORD,
} from '../../automaton/format';
import { RANK_DISTANCE_SHIFT, RANK_RESPELT } from '../layout';
import { hasBit, setBit } from './bitmap';
import { SMALL_BIT } from './byte-classes';
import { mayBeByChance } from './chance/classes';
import { growLeft, growRight } from './edges';
import { isSpeltAs } from './host';
import { allowEnds, anchorStarts, anyFlags, doubtfulStarts, hitStarts, hits, surroundings } from './settings';
import { isEndOpen, mayEndTerm, mayStartTerm } from './term-edges';
import { csiAround } from './terminal';
import { nodeWord, patternWord } from './trie';
import { complexOf, splat } from './vectors';
import { from, hold, limit, moreMayFollow } from './window';

/** Until fragments are joined, the rank of one is its pattern and this distance, which no fuzzy match has. */
const FRAGMENT_DISTANCE = 3;
const RANK_FRAGMENT = FRAGMENT_DISTANCE << RANK_DISTANCE_SHIFT;
/** In a mask of the bytes around an anchor. */
const BYTES_BEFORE = 0xff;
const BYTES_AFTER = 0xff00;

/** Whether a bit of `doubtfulStarts` has been set since that was last asked. */
let hasDoubts = false;

export function takeDoubts(): bool {
  const hadDoubts = hasDoubts;
  hasDoubts = false;
  return hadDoubts;
}

/** Of the hit recorded at `start`; 0 if its record has none. @inline */
export function hitEnd(start: i32): i32 {
  return load<i32>(hits + ((start - from) << 3));
}

/** It leaves any allowed phrase that starts there. @inline */
export function dropHit(start: i32): void {
  store<i32>(hits + ((start - from) << 3), 0);
}

/** The pattern of the hit recorded at `start` if that is a fragment, and else 0. @inline */
export function fragmentAt(start: i32): i32 {
  const rank = load<i32>(hits + ((start - from) << 3), 4);
  return rank >> RANK_DISTANCE_SHIFT === FRAGMENT_DISTANCE && hitEnd(start) !== 0 ? rank - RANK_FRAGMENT : 0;
}

/** @inline */
function openRecord(index: i32): i32 {
  const record = hits + (index << 3);
  if (!hasBit(hitStarts, index)) {
    setBit(hitStarts, index);
    store<i32>(record, 0);
    if ((anyFlags & ALLOWS) !== 0) store<i32>(allowEnds + (index << 2), 0);
  }
  return record;
}

/** @inline */
export function addHit(start: i32, end: i32, rank: i32): void {
  if (mayBeByChance(start, end)) {
    setBit(doubtfulStarts, start - from);
    hasDoubts = true;
  }
  // A new record is not read, since it is seldom in a cache.
  const isNew = !hasBit(hitStarts, start - from);
  const record = openRecord(start - from);
  if (isNew || end > load<i32>(record) || (end === load<i32>(record) && rank < load<i32>(record, 4))) {
    store<i32>(record, end);
    store<i32>(record, rank, 4);
  }
}

export function addAllowed(start: i32, end: i32): void {
  openRecord(start - from);
  const at = allowEnds + ((start - from) << 2);
  store<i32>(at, max(end, load<i32>(at)));
}

/**
 * False only if the text around an anchor is plain ASCII, and not what its glob has there. The bytes before and after
 * it are the halves of one vector. If the glob has `-` just after the anchor, `wanted` has that in byte 8, and 0, which
 * agrees with anything, where the glob does not say. @inline
 */
function suitsSurroundings(record: i32, start: i32, end: i32): bool {
  const wanted = v128.load(surroundings + record * (SURROUNDING_BYTES << 1));
  const text = v128.load64_lane(end, v128.load64_zero(start - SURROUNDING_BYTES), 1);
  const agrees = v128.or(i8x16.eq(v128.or(text, splat(SMALL_BIT)), wanted), i8x16.eq(wanted, splat(0)));
  const differs = ~i8x16.bitmask(agrees);
  const complex = i8x16.bitmask(complexOf(text));
  if ((differs & BYTES_AFTER) !== 0 && (complex & BYTES_AFTER) === 0 && end + SURROUNDING_BYTES <= limit) return false;
  // The ESC of a colour code may lie further back.
  return (differs & BYTES_BEFORE) === 0 || (complex & BYTES_BEFORE) !== 0 || csiAround(start - SURROUNDING_BYTES) !== 0;
}

function acceptSpecial(entry: i32, flags: i32, termStart: i32, termEnd: i32): bool {
  if ((flags & ANCHORS) !== 0) {
    if (suitsSurroundings(entry, termStart, termEnd)) setBit(anchorStarts, termStart - from);
    return false;
  }
  const start = (flags & GROWS_LEFT) !== 0 ? growLeft(termStart) : termStart;
  const end = (flags & GROWS_RIGHT) !== 0 ? growRight(termEnd) : termEnd;
  if (start < from) return false;
  if (moreMayFollow && isEndOpen(end)) {
    hold(start);
    return true;
  }
  if ((flags & CHECKS_CASE) !== 0 && !isSpeltAs(entry, termStart, termEnd, false)) return false;
  const isOtherSpelling = (flags & CHECKS_SPELLING) !== 0 && !isSpeltAs(entry, termStart, termEnd, true);
  if ((flags & ALLOWS) === 0)
    addHit(start, end, isOtherSpelling || (flags & IS_RESPELT) !== 0 ? entry | RANK_RESPELT : entry);
  else if (!isOtherSpelling) addAllowed(start, end);
  return true;
}

/** Records a pattern found on whole characters, if its edges are right. @inline */
export function accept(pattern: i32, start: i32, end: i32): bool {
  const flags = patternWord(pattern, PATTERN_FLAGS);
  if ((flags & NEEDS_START_EDGE) !== 0 && !mayStartTerm(start)) return false;
  if ((flags & NEEDS_END_EDGE) !== 0 && !mayEndTerm(end)) return false;
  const entry = (flags & IS_FRAGMENT) !== 0 ? pattern | RANK_FRAGMENT : patternWord(pattern, PATTERN_ENTRY);
  if (flags > WHOLE_WORD || isEndOpen(end)) return acceptSpecial(entry, flags, start, end);
  addHit(start, end, entry);
  return true;
}

/** Holds back the text from `start`, which has led to `node`, if a match could start there. */
export function holdPartial(node: i32, start: i32): bool {
  if ((nodeWord(node, NODE_FAIL) & NODE_STARTS_ANYWHERE) === 0 && !mayStartTerm(start)) return false;
  hold((anyFlags & GROWS_LEFT) !== 0 ? growLeft(start) : start);
  return true;
}
