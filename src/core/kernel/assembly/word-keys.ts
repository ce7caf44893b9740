// The prefilter's lookups: a mark for the first bytes of each word, then a slot for the whole word.
import {
  HASH_FOURTH,
  HASH_HIGH,
  HASH_LOW,
  HASH_THIRD,
  KEY_BYTES,
  SLOT_DEPTH_BITS,
  SLOT_NODE,
  SLOT_OUTCOME,
  SLOT_WORDS,
} from '../../automaton/format';
import { isTrail, TOP_BIT } from './byte-classes';
import { isMarkAt } from './characters';
import { addHit } from './hits';
import { lostBytesOf } from './optional-marks';
import { candidates, foldedText, hasPackedSieve, keyShift, keySieve, slotCount, slots, wordStarts } from './settings';
import { firstBytes, splat } from './vectors';
import { budget, walk, walkFromRoot } from './walk';
import { byteAt, from, limit } from './window';
import { hasStandIns } from './word-starts';

/** Of eight bytes, all but the first. */
const LATER_TOP_BITS: u64 = 0x8080808080808000;

/** @inline */
export function hashOf(bytes: u64): u64 {
  return bytes * ((u64(HASH_HIGH) << 32) | u64(HASH_LOW));
}

/**
 * The word's first seven bytes, with zeros after its end.
 *
 *   bytes          a n n   l e e ,
 *   stops                x x     x     the top bits, but for the first byte's
 *   beforeStop     x x x               subtracting one and XOR fill up to the first stop, and the shift drops that
 * @inline
 */
function shortKey(folded: i32): u64 {
  const bytes = load<u64>(folded);
  const stops = bytes & LATER_TOP_BITS;
  const beforeStop = ((stops - 1) ^ stops) >> 8;
  return (bytes & beforeStop) | TOP_BIT;
}

/** @inline */
export function keyLength(bytes: v128): i32 {
  return ctz((i8x16.bitmask(bytes) & ~1) | (1 << KEY_BYTES));
}

/** The word's whole key, with its halves laid over each other. @inline */
function foldedKey(folded: i32): u64 {
  const bytes = v128.load(folded);
  const key = firstBytes(bytes, keyLength(bytes));
  return u64((i64x2.extract_lane(key, 0) | TOP_BIT) ^ i64x2.extract_lane(i32x4.add(key, key), 1));
}

/**
 * There is no branch on the outcome, and `isPacked` is a constant where this is inlined.
 * Every start is stored at `next`, which moves on only if the sieve has a mark, so the next start overwrites a miss.
 * @inline
 */
function listMarked(list: i32, isPacked: bool): i32 {
  const sieve = keySieve;
  const shift = u64(keyShift + 32);
  const stop = foldedText + limit - from;
  let next = list;
  for (let group = foldedText, bitmap = wordStarts; group < stop; group += 64, bitmap += 8) {
    for (let bits = load<u64>(bitmap); bits !== 0; bits &= bits - 1) {
      const folded = group + i32(ctz(bits));
      const hash = hashOf(isPacked ? foldedKey(folded) : shortKey(folded));
      store<i32>(next, folded);
      const mark = byteAt(sieve + i32(hash >> shift));
      next += isPacked ? ((mark >> (i32(hash >> (shift - 3)) & 7)) & 1) << 2 : mark;
    }
  }
  return next;
}

/** @noinline */
function listByPackedKeys(list: i32): i32 {
  return listMarked(list, true);
}

/** @noinline */
function listByShortKeys(list: i32): i32 {
  return listMarked(list, false);
}

/**
 * Many words begin as some term does. Dropping those whose whole keys are not marked takes no branch, as a probe does.
 */
function keepWholeKeys(list: i32, listEnd: i32): i32 {
  const sieve = keySieve + (1 << (32 - keyShift));
  let next = list;
  for (let item = list; item < listEnd; item += 4) {
    const folded = load<i32>(item);
    store<i32>(next, folded);
    next += byteAt(sieve + i32(hashOf(foldedKey(folded)) >> u64(keyShift + 32)));
  }
  return next;
}

/** Lists the starts whose words are marked. Returns the end of the list. */
function listCandidates(list: i32): i32 {
  return hasPackedSieve !== 0 ? listByPackedKeys(list) : keepWholeKeys(list, listByShortKeys(list));
}

/** The word at `folded`, with zeros after its end. @inline */
export function keyAt(folded: i32): v128 {
  const bytes = v128.load(folded);
  const firstTopBit = firstBytes(splat(TOP_BIT), 1);
  return v128.or(firstBytes(bytes, keyLength(bytes)), firstTopBit);
}

/** @inline */
export function hashOfKey(key: v128): i32 {
  return (
    i32x4.extract_lane(key, 0) * HASH_HIGH +
    i32x4.extract_lane(key, 1) * HASH_LOW +
    i32x4.extract_lane(key, 2) * HASH_THIRD +
    i32x4.extract_lane(key, 3) * HASH_FOURTH
  );
}

/** The slot that holds the key, or an empty one. @inline */
function slotOf(key: v128): i32 {
  const hash = hashOfKey(key);
  let slot = slots + i32((u64(u32(hash)) * u64(slotCount)) >> 32) * (SLOT_WORDS << 2);
  while (v128.any_true(v128.xor(key, v128.load(slot))) && load<i32>(slot) !== 0) slot += SLOT_WORDS << 2;
  return slot;
}

/** Walks from each place that the start of a closed-up word's key may have come from. */
function walkFromMoved(start: i32, lost: i32): void {
  for (let at = start; at <= start + lost && at < limit; at++)
    if (!isTrail(byteAt(at)) && !isMarkAt(at)) walkFromRoot(at);
}

/** Records the terms that begin with a word. */
export function checkWords(): void {
  const listEnd = listCandidates(candidates);
  for (let item = candidates; item < listEnd && budget >= 0; item += 4) {
    const folded = load<i32>(item);
    const length = keyLength(v128.load(folded));
    const slot = slotOf(keyAt(folded));
    if (load<i32>(slot) === 0) continue;
    const start = from + folded - foldedText;
    const lost = hasStandIns ? lostBytesOf(folded) : 0;
    if (lost !== 0) {
      // A word's first letter has not moved.
      walkFromMoved(start, byteAt(folded) >= TOP_BIT ? 0 : lost);
      continue;
    }
    const outcome = load<i32>(slot, SLOT_OUTCOME << 2);
    const entry = (outcome >> SLOT_DEPTH_BITS) - 1;
    let end = start + length;
    if (byteAt(end) >= TOP_BIT) {
      // A full key may end inside a character, and any key between a base and its mark.
      while (length === KEY_BYTES && byteAt(foldedText + end - from) < TOP_BIT && isTrail(byteAt(end))) end--;
      if (isMarkAt(end)) {
        walkFromRoot(start);
        continue;
      }
    }
    if (entry >= 0 && byteAt(folded) >= TOP_BIT && byteAt(start - 1) < TOP_BIT && start !== from)
      addHit(start, end, entry);
    else walk(start, load<i32>(slot, SLOT_NODE << 2), outcome & ((1 << SLOT_DEPTH_BITS) - 1), end - start);
  }
}
