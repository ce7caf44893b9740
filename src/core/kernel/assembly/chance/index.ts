// Chance is not a match: encoded data spells short words by accident, as `…G17+Ada/rlpV5…` does. This takes such hits
// back. It reads only the run of letters, digits and separators around a hit, and keeps the hit where in doubt.
// docs/patterns.md states the rule.

import { NODE_PATTERN, PATTERN_FLAGS, PATTERN_LENGTH, PATTERN_NEXT, WHOLE_WORD } from '../../../automaton/format';
import { SPACE } from '../../../text/constants';
import { ASCII_SYMBOLS } from '../../layout';
import { isHex } from '../byte-classes';
import { accept, dropHit, hitEnd, takeDoubts } from '../hits';
import { allFlags, doubtfulStarts, hitStarts } from '../settings';
import { childOf, nodeWord, patternWord } from '../trie';
import { splat, VECTOR } from '../vectors';
import { byteAt, from, hold, horizon, limit } from '../window';
import { isInBase64, isInDigest, LONG_SIDE } from './base64';
import { ALPHANUMERIC, classOf, mayBeByChance, OUTSIDE, PLUS_OR_SLASH } from './classes';
import { forgetTally, isInOneCase } from './one-case';
import { bitsInRange } from './pieces';
import { beginVerdict, isEscaped, isUndecided, LEFT, peek, RIGHT, SHORTEST_DATA } from './surroundings';

const UUID_LENGTH = 36;
/** A bit for each dash of a UUID. */
const UUID_DASHES: u64 = (1 << 8) | (1 << 13) | (1 << 18) | (1 << 23);

/** Whether a side is the mappings of a source map: short groups, in which A and C stand for the usual steps. */
function isMappings(first: i32, direction: i32): bool {
  let usual = 0;
  for (let count = 0; count < LONG_SIDE; count++) {
    const byte = peek(first + count * direction);
    if ((classOf(byte) & (ALPHANUMERIC | PLUS_OR_SLASH)) === 0 && byte !== ascii(',') && byte !== ascii(';'))
      return false;
    usual += i32(byte === ascii('A') || byte === ascii('C'));
  }
  return usual * 4 >= LONG_SIDE;
}

/** A whole group is left to be a cell of a table. */
function isInSourceMap(start: i32, end: i32): bool {
  return classOf(byteAt(start - 1)) !== OUTSIDE && isMappings(start - 1, LEFT) && isMappings(end, RIGHT);
}

function isUuidAt(first: i32): bool {
  for (let index = 0; index < UUID_LENGTH; index++) {
    const isDash = ((UUID_DASHES >> u64(index)) & 1) !== 0;
    if (isDash ? peek(first + index) !== ascii('-') : !isHex(peek(first + index))) return false;
  }
  return true;
}

function isInUuid(start: i32, end: i32): bool {
  // No character of one is further from a dash than this.
  const dashes = bitsInRange(start - VECTOR, ascii('-'), 1) | bitsInRange(start, ascii('-'), 1);
  if (dashes === 0 && start + VECTOR <= limit) return false;
  for (let first = start; first >= end - UUID_LENGTH && (isHex(byteAt(first)) || byteAt(first) === ascii('-')); first--)
    if (isUuidAt(first)) return true;
  return false;
}

/**
 * Whether spaces leave too little room around a hit for data. An indent may follow a wrap, so it does not count.
 * In `to x/Ada/y or`, the last space of the 16 bytes before `Ada` and the first of those after it give `x/Ada/y`.
 */
function isBetweenSpaces(start: i32, end: i32): bool {
  const first = start - clz(i8x16.bitmask(i8x16.eq(v128.load(start - VECTOR), splat(SPACE))) << VECTOR);
  const last = end + ctz(i8x16.bitmask(i8x16.eq(v128.load(end), splat(SPACE))));
  if (last - first >= SHORTEST_DATA || last >= limit) return false;
  return byteAt(first - 2) > SPACE && !isEscaped(first - 2, ascii('n'));
}

function isByChance(start: i32, end: i32): bool {
  if (isBetweenSpaces(start, end)) return false;
  for (let at = start; at < end; at++) if ((classOf(byteAt(at)) & ALPHANUMERIC) === 0) return false;
  return (
    isInUuid(start, end) ||
    isInOneCase(start, end) ||
    isInBase64(start, end) ||
    isInDigest(start) ||
    isInSourceMap(start, end)
  );
}

/** A start has one record, so the hit that is taken back may have hidden a secret or a substring. */
function restoreOpenPatterns(start: i32, end: i32): void {
  for (let first = start; first < end; first++) {
    for (let at = first, node = 0; at < end; ) {
      node = childOf(node, i32(load<u8>(byteAt(at++), ASCII_SYMBOLS)));
      if (node === 0) break;
      let pattern = nodeWord(node, NODE_PATTERN);
      for (; patternWord(pattern, PATTERN_LENGTH) === at - first; pattern = patternWord(pattern, PATTERN_NEXT))
        if ((patternWord(pattern, PATTERN_FLAGS) & WHOLE_WORD) !== WHOLE_WORD) accept(pattern, first, at);
    }
  }
}

/** @noinline */
function judge(start: i32, end: i32): void {
  beginVerdict();
  const isChance = isByChance(start, end);
  if (isUndecided) hold(start);
  else if (isChance) {
    dropHit(start);
    if ((allFlags & WHOLE_WORD) !== WHOLE_WORD) restoreOpenPatterns(start, end);
  }
}

/** Call it when the automaton's hits are recorded, and no others yet. */
export function dropChanceHits(): void {
  if (!takeDoubts()) return;
  forgetTally();
  for (let index = 0; index < limit - from; index += 64) {
    const doubts = doubtfulStarts + (index >> 3);
    if (load<u64>(doubts) === 0) continue;
    // Other matchers' hits in an earlier window may have left bits.
    for (let bits = load<u64>(doubts) & load<u64>(hitStarts + (index >> 3)); bits !== 0; bits &= bits - 1) {
      const start = from + index + i32(ctz(bits));
      if (start < horizon && mayBeByChance(start, hitEnd(start))) judge(start, hitEnd(start));
    }
    store<u64>(doubts, 0);
  }
}
