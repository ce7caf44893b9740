// The prefilter's search for patterns that are not looked up as words. The first trigrams of such an open pattern are
// its opening. See automaton/open-patterns.ts.
import {
  ENDS,
  GOES_ON,
  GRAM_BYTES,
  GRAM_TABLE_BITS,
  HASH_HIGH,
  KEY_BYTES,
  OPENS_ANYWHERE,
  OPENS_AT_LENGTH,
  OPENS_BRIEFLY,
  OPENS_UNSPACED,
  OPENS_WORDS,
  TRIGRAM_BYTES,
} from '../../automaton/format';
import { bitsFrom, hasBit, setBit } from './bitmap';
import { TOP_BIT, TRAILS_END } from './byte-classes';
import { isMarkAt } from './characters';
import {
  candidates,
  complexBytes,
  foldedText,
  gramMarks,
  gramSpan,
  openingShift,
  openingSieve,
  opensAt,
  trigramMarks,
  trigramShift,
  unspacedStarts,
  wordStarts,
} from './settings';
import { csiAround } from './terminal';
import { budget, walkFromRoot } from './walk';
import { byteAt, from, limit } from './window';
import { hashOf } from './word-keys';
import { hasStandIns } from './word-starts';

/** The first look at a place reads two trigrams. */
const FIRST_LOOK = TRIGRAM_BYTES * 2;

const LONGEST_OPENING = KEY_BYTES * TRIGRAM_BYTES;

// The top bits of the folded text say where words end, which is nothing to these patterns.
const GRAM_BITS = 0x7f7f7f7f;
const TRIGRAM_BITS = 0x7f7f7f;
const FIRST_LOOK_BITS: u64 = 0x7f7f7f7f7f7f;

let walksEnd: i32 = 0;

/** @inline */
function walkIfStart(at: i32, anyComplex: bool): void {
  const byte = byteAt(at);
  if (byte < TOP_BIT ? !(anyComplex && csiAround(at) !== 0) : byte >= TRAILS_END && !isMarkAt(at)) walkFromRoot(at);
}

/** @inline */
function hasMarkedGram(at: i32): bool {
  const gram = load<u32>(foldedText + at - from) & GRAM_BITS;
  return hasBit(gramMarks, i32((gram * u32(HASH_HIGH)) >> (32 - GRAM_TABLE_BITS)));
}

/**
 * Each of these patterns begins with `gramSpan` plain bytes, so of samples taken `gramSpan - GRAM_BYTES + 1` apart, one
 * lies wholly within them.
 */
export function walkSampledGrams(anyComplex: bool): void {
  const stride = gramSpan - GRAM_BYTES + 1;
  const stop = limit - GRAM_BYTES;
  for (let at = from; at <= stop; at += stride) {
    if (!hasMarkedGram(at)) continue;
    for (let start = max(from, at - stride + 1); start <= at; start++)
      if (hasMarkedGram(start)) walkIfStart(start, anyComplex);
    if (budget < 0) return;
  }
}

/** @inline */
function trigramAt(folded: i32): i32 {
  return load<i32>(folded) & TRIGRAM_BITS;
}

/** @inline */
function marksOf(marks: i32, shift: u32, hash: u32): i32 {
  return (byteAt(marks + i32(hash >> shift)) >> i32((hash >> (shift - 3)) & 6)) & (GOES_ON | ENDS);
}

/**
 * The places from this index on at which such a pattern may start: 64 of them, or at least 56 if it is no multiple of
 * 8. @inline
 */
function startsFrom(index: i32): u64 {
  if ((opensAt & OPENS_ANYWHERE) !== 0) return u64.MAX_VALUE;
  const unspaced = hasStandIns && (opensAt & OPENS_UNSPACED) !== 0 ? bitsFrom(unspacedStarts, index) : 0;
  return (opensAt & OPENS_WORDS) !== 0 ? unspaced | bitsFrom(wordStarts, index) : unspaced;
}

/** Lists the addresses in `foldedText` at which the sieve has the bytes under `mask`. Returns the end of the list. */
function listOpenings(list: i32, mask: u64): i32 {
  const sieve = openingSieve;
  const shift = u64(openingShift + 32);
  const text = foldedText;
  const stop = text + limit - from;
  let next = list;
  if ((opensAt & OPENS_ANYWHERE) !== 0) {
    for (let folded = text; folded < stop; folded++) {
      store<i32>(next, folded);
      next += byteAt(sieve + i32(hashOf(load<u64>(folded) & mask) >> shift));
    }
    return next;
  }
  for (let group = text; group < stop; group += 64) {
    for (let bits = startsFrom(group - text); bits !== 0; bits &= bits - 1) {
      const folded = group + i32(ctz(bits));
      store<i32>(next, folded);
      next += byteAt(sieve + i32(hashOf(load<u64>(folded) & mask) >> shift));
    }
  }
  return next;
}

/**
 * Goes one trigram further with each pair of an address and a hash, or with each address if `isFirst`, which is a
 * constant where this is inlined. Those at which an opening ends, or that come to a complex byte, go to the list of
 * walks, and those that may go on are written as pairs from `pairs` on. Returns their end. @inline
 */
function narrow(items: i32, itemsEnd: i32, pairs: i32, offset: i32, isFirst: bool): i32 {
  const shift = u32(trigramShift);
  const table = trigramMarks;
  const reach = (u64(1) << u64(offset + FIRST_LOOK)) - 1;
  const complexBits = complexBytes;
  const text = foldedText;
  const factor = offset === 0 ? 0 : HASH_HIGH;
  let next = pairs;
  let walks = walksEnd;
  for (let item = items; item < itemsEnd; item += isFirst ? 4 : 8) {
    const folded = load<i32>(item);
    const before = isFirst ? i32(u32(trigramAt(folded) * factor) >> 8) : load<i32>(item, 4);
    const hash = u32((trigramAt(folded + offset) + before) * HASH_HIGH);
    const marks = marksOf(table, shift, hash);
    const meetsComplex = i32((bitsFrom(complexBits, folded - text) & reach) !== 0);
    const isDecided = (marks >> 1) | (marks & meetsComplex);
    store<i32>(walks, folded);
    walks += isDecided << 2;
    store<i32>(next, folded);
    store<i32>(next, hash >> 8, 4);
    next += (marks & ~isDecided & GOES_ON) << 3;
  }
  walksEnd = walks;
  return next;
}

/** @noinline */
function narrowPairs(pairs: i32, pairsEnd: i32, offset: i32): i32 {
  return narrow(pairs, pairsEnd, pairs, offset, false);
}

/** Walks from the openings that have at least this many trigrams, which is one or two. */
function walkOpeningsOf(trigrams: i32, anyComplex: bool): void {
  const listEnd = listOpenings(candidates, trigrams === 1 ? u64(TRIGRAM_BITS) : FIRST_LOOK_BITS);
  const pairs = listEnd + 4;
  walksEnd = candidates;
  let pairsEnd = narrow(candidates, listEnd, pairs, (trigrams - 1) * TRIGRAM_BYTES, true);
  for (let offset = FIRST_LOOK; trigrams === 2 && offset < LONGEST_OPENING && pairsEnd > pairs; offset += TRIGRAM_BYTES)
    pairsEnd = narrowPairs(pairs, pairsEnd, offset);
  for (let item = candidates; item < walksEnd && budget >= 0; item += 4)
    walkIfStart(load<i32>(item) - foldedText + from, anyComplex);
}

export function walkOpenings(anyComplex: bool): void {
  setBit(complexBytes, limit - from);
  if ((opensAt & OPENS_BRIEFLY) !== 0) walkOpeningsOf(1, anyComplex);
  if ((opensAt & OPENS_AT_LENGTH) !== 0) walkOpeningsOf(2, anyComplex);
}

/** Walks from the places whose first gram or trigrams reach `stop`, as far back as `plainFrom`. */
export function walkOpeningsBefore(stop: i32, plainFrom: i32): void {
  for (let at = max(plainFrom, stop - gramSpan); at < stop; at++)
    if (stop - at < GRAM_BYTES || hasMarkedGram(at)) walkIfStart(at, false);
  const first = max(plainFrom, stop - FIRST_LOOK + 1);
  for (let bits = u32(startsFrom(first - from)) & ((1 << (stop - first)) - 1); bits !== 0; bits &= bits - 1) {
    const at = first + i32(ctz(bits));
    const hash = u32(trigramAt(foldedText + at - from) * HASH_HIGH);
    if (stop - at < TRIGRAM_BYTES || marksOf(trigramMarks, trigramShift, hash) !== 0) walkIfStart(at, false);
  }
}
