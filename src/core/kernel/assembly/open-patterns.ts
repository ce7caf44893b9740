// The filter's search for patterns that are not looked up as words. See automaton/open-patterns.ts.
import {
  GRAM_BYTES,
  GRAM_TABLE_BITS,
  HASH_HIGH,
  HASH_LOW,
  KEY_BYTES,
  OPENS_ANYWHERE,
  OPENS_BRIEFLY,
  OPENS_UNSPACED,
  OPENS_WORDS,
  TRIGRAM_BYTES,
} from '../../automaton/format';
import { bitsFrom, hasBit, setBit } from './bitmap';
import { isMarkAt } from './characters';
import {
  foldedText,
  gramMarks,
  gramSpan,
  matches,
  oddBytes,
  opensAt,
  trigramRows,
  trigramShift,
  unspacedStarts,
  wordStarts,
} from './settings';
import { budget, walkFromRoot } from './walk';
import { byteAt, csiAround, from, limit } from './window';
import { hasStandIns } from './word-starts';

/** The first look at a place reads two trigrams. */
const FIRST_LOOK = TRIGRAM_BYTES * 2;

const LONGEST_OPENING = KEY_BYTES * TRIGRAM_BYTES;

let walksEnd: i32 = 0;

/** @inline */
function walkIfStart(at: i32, anyOdd: bool): void {
  const byte = byteAt(at);
  if (byte < 0x80 ? !(anyOdd && csiAround(at) !== 0) : byte >= 0xc0 && !isMarkAt(at)) walkFromRoot(at);
}

/** @inline */
function hasMarkedGram(at: i32): bool {
  const gram = load<u32>(foldedText + at - from) & 0x7f7f7f7f;
  return hasBit(gramMarks, i32((gram * u32(HASH_HIGH)) >> (32 - GRAM_TABLE_BITS)));
}

/**
 * Each of these patterns begins with `gramSpan` plain bytes, so of samples taken `gramSpan - GRAM_BYTES + 1` apart, one
 * lies wholly within them.
 */
export function walkSampledGrams(anyOdd: bool): void {
  const stride = gramSpan - GRAM_BYTES + 1;
  const stop = limit - GRAM_BYTES;
  for (let at = from; at <= stop; at += stride) {
    if (!hasMarkedGram(at)) continue;
    for (let start = max(from, at - stride + 1); start <= at; start++)
      if (hasMarkedGram(start)) walkIfStart(start, anyOdd);
    if (budget < 0) return;
  }
}

/** @inline */
function trigramAt(folded: i32): i32 {
  return load<i32>(folded) & 0x7f7f7f;
}

/** @inline */
function rowOf(rows: i32, shift: i32, key: i32): u64 {
  return load<u64>(rows + (i32(u32(key * HASH_HIGH) >> u32(shift)) << 3));
}

/** 1 if the row has the bit of the trigram after the one at `folded`. @inline */
function goesOn(row: u64, folded: i32): i32 {
  return i32(row >> u64(u32(trigramAt(folded + TRIGRAM_BYTES) * HASH_LOW) >> 26)) & 1;
}

/** The places from this index on at which such a pattern may start: 64 of them, or at least 56 if it is odd. @inline */
function startsFrom(index: i32): u64 {
  if ((opensAt & OPENS_ANYWHERE) !== 0) return u64.MAX_VALUE;
  const unspaced = hasStandIns && (opensAt & OPENS_UNSPACED) !== 0 ? bitsFrom(unspacedStarts, index) : 0;
  return (opensAt & OPENS_WORDS) !== 0 ? unspaced | bitsFrom(wordStarts, index) : unspaced;
}

/** Lists the addresses in `foldedText` whose first two trigrams may begin a pattern. Returns the end of the list. */
function listOpenings(list: i32): i32 {
  const rows = trigramRows;
  const shift = trigramShift;
  const text = foldedText;
  const stop = text + limit - from;
  let next = list;
  if ((opensAt & OPENS_ANYWHERE) !== 0) {
    for (let folded = text; folded < stop; folded++) {
      const row = rowOf(rows, shift, trigramAt(folded));
      if (row === 0) continue;
      store<i32>(next, folded);
      next += goesOn(row, folded) << 3;
    }
    return next;
  }
  for (let group = text; group < stop; group += 64) {
    for (let bits = startsFrom(group - text); bits !== 0; bits &= bits - 1) {
      const folded = group + i32(ctz(bits));
      store<i32>(next, folded);
      next += goesOn(rowOf(rows, shift, trigramAt(folded)), folded) << 3;
    }
  }
  return next;
}

/**
 * Goes one trigram further with each pair of an address and a hash. Those at which an opening ends, or that come to an
 * odd byte, go to the list of walks, and those that may go on stay. Returns their new end.
 */
function narrowOpenings(pairs: i32, pairsEnd: i32, offset: i32): i32 {
  const shift = u32(trigramShift);
  const rows = trigramRows + (offset === 0 ? 0 : 8 << (32 - shift));
  const reach = (u64(1) << u64(offset + FIRST_LOOK)) - 1;
  const odds = oddBytes;
  const text = foldedText;
  let next = pairs;
  let walks = walksEnd;
  for (let item = pairs; item < pairsEnd; item += 8) {
    const folded = load<i32>(item);
    const hash = u32((trigramAt(folded + offset) + load<i32>(item, 4)) * HASH_HIGH);
    const bit = hash >> (shift - 6);
    const row = i32(bit >> 6) << 3;
    const ends = i32(load<u64>(rows + (row ^ 8)) >> u64(bit)) & 1;
    const isDecided = ends | i32((bitsFrom(odds, folded - text) & reach) !== 0);
    store<i32>(walks, folded);
    walks += isDecided << 2;
    store<i32>(next, folded);
    store<i32>(next, hash >> 8, 4);
    next += (goesOn(load<u64>(rows + row), folded + offset) & ~isDecided) << 3;
  }
  walksEnd = walks;
  return next;
}

export function walkOpenings(anyOdd: bool): void {
  const pairs = matches + ((limit - from + 64) << 2);
  let pairsEnd = listOpenings(pairs);
  // The first two trigrams are known to fit, so the first is looked at again only if an opening may end with it.
  let offset = (opensAt & OPENS_BRIEFLY) !== 0 ? 0 : TRIGRAM_BYTES;
  for (let item = pairs; item < pairsEnd; item += 8)
    store<i32>(item, offset === 0 ? 0 : u32(trigramAt(load<i32>(item)) * HASH_HIGH) >> 8, 4);
  setBit(oddBytes, limit - from);
  for (walksEnd = matches; pairsEnd > pairs && offset < LONGEST_OPENING; offset += TRIGRAM_BYTES)
    pairsEnd = narrowOpenings(pairs, pairsEnd, offset);
  for (let item = matches; item < walksEnd && budget >= 0; item += 4)
    walkIfStart(load<i32>(item) - foldedText + from, anyOdd);
}

/** Walks from the places whose first gram or trigrams reach `stop`, as far back as `plainFrom`. */
export function walkOpeningsBefore(stop: i32, plainFrom: i32): void {
  for (let at = max(plainFrom, stop - gramSpan); at < stop; at++)
    if (stop - at < GRAM_BYTES || hasMarkedGram(at)) walkIfStart(at, false);
  const first = max(plainFrom, stop - FIRST_LOOK + 1);
  for (let bits = u32(startsFrom(first - from)) & ((1 << (stop - first)) - 1); bits !== 0; bits &= bits - 1) {
    const at = first + i32(ctz(bits));
    if (stop - at < TRIGRAM_BYTES || rowOf(trigramRows, trigramShift, trigramAt(foldedText + at - from)) !== 0)
      walkIfStart(at, false);
  }
}
