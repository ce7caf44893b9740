// The fast strategy for any script: look up the first bytes of the sketch at each place where a term may start, and
// walk the trie only from those that begin one.
import {
  HASH_HIGH,
  HASH_LOW,
  HASH_THIRD,
  NEEDS_START_EDGE,
  SKETCH_KEY_BYTES,
  TAG_OPEN,
  TAG_OPENING,
  TAG_WORD,
} from '../../automaton/format';
import { PREFIX_MASKS } from '../layout';
import { hasBit } from './bitmap';
import { allFlags, foldedText, matches, sketchMarks, sketchOpenings, sketchShift } from './settings';
import { addressOf, drawSketch, sketchCost, sketchLength } from './sketch';
import { walk } from './walk';
import { byteAt } from './window';

/** What a walk costs to begin, as bytes walked. */
const WALK_COST = 2;
/** An escape before the window may make a word edge of any of its first bytes. */
const UNSURE_AT_START = 4;

/** @inline */
function isMarked(marks: i32, shift: i32, bytes: u64, length: i32, tag: i32): i32 {
  const key = bytes & load<u64>(length << 4, PREFIX_MASKS);
  const hash = u32((i32(key) + i32(key >> 32) * HASH_LOW + tag * HASH_THIRD) * HASH_HIGH) >> u32(shift);
  return i32(hasBit(marks, i32(hash)));
}

/** @inline */
function joinsIn(at: i32): u64 {
  const low = u32(i8x16.bitmask(v128.load(at)) | (i8x16.bitmask(v128.load(at, 16)) << 16));
  return u64(low) | (u64(i8x16.bitmask(v128.load(at, 32)) | (i8x16.bitmask(v128.load(at, 48)) << 16)) << 32);
}

/** Lists the places before `stop` whose opening is marked. There is no branch on the outcome. */
function listOpenings(list: i32, stop: i32): i32 {
  const openings = sketchOpenings;
  const marks = sketchMarks;
  const shift = sketchShift;
  const mindsEdges: u64 = (allFlags & NEEDS_START_EDGE) !== 0 ? u64.MAX_VALUE : 0;
  let next = list;
  for (let group = foldedText; group < stop; group += 64) {
    let starts = ~(joinsIn(group) & mindsEdges);
    if (stop - group < 64) starts &= (u64(1) << u64(stop - group)) - 1;
    for (; starts !== 0; starts &= starts - 1) {
      const at = group + i32(ctz(starts));
      const bytes = load<u64>(at) & ~0x8080808080808000 & ~0x80;
      const length = byteAt(openings + (i32(bytes) & 0xffff));
      store<i32>(next, at);
      next += (isMarked(marks, shift, bytes, length, TAG_OPENING) & i32(length !== 0)) << 2;
    }
  }
  return next;
}

/** Whether a whole key begins at `at`. @inline */
function beginsKey(at: i32): bool {
  const bytes = load<u64>(at) & ~0x8080808080808000 & ~0x80;
  let found = 0;
  for (let length = byteAt(sketchOpenings + (i32(bytes) & 0xffff)); length <= SKETCH_KEY_BYTES; length++) {
    const isEdge = (byteAt(at + length) >> 7) ^ 1;
    found |= isMarked(sketchMarks, sketchShift, bytes, length, TAG_OPEN);
    found |= isMarked(sketchMarks, sketchShift, bytes, length, TAG_WORD) & isEdge;
  }
  return found !== 0;
}

/** Returns false if it gave up. What it had recorded by then is right, and lanes will record it again. */
export function scanSketch(allowance: i32): bool {
  if (!drawSketch()) return false;
  let budget = allowance - sketchCost;
  // The last keys may go on, or take an accent, in text that is yet to come.
  const sure = max(0, sketchLength - SKETCH_KEY_BYTES - 1);
  for (let index = 0; index < sketchLength; index = index + 1 === UNSURE_AT_START ? max(index + 1, sure) : index + 1)
    walk(addressOf(index), 0, 0, 0);
  const list = matches + ((sketchLength + 4) << 2);
  const listEnd = listOpenings(list, foldedText + sure);
  for (let item = list; item < listEnd && budget >= 0; item += 4) {
    const at = load<i32>(item);
    if (beginsKey(at)) budget -= WALK_COST + walk(addressOf(at - foldedText), 0, 0, 0);
  }
  return budget >= 0;
}
