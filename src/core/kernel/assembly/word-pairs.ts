// Clears the word starts at which no term of the term table begins, going by each word and the next. The sieves are far
// larger than any cache, so they are read in a loop without branches, in which many reads are under way at once.
import { HASH_FOURTH, HASH_HIGH, HASH_LOW, HASH_THIRD } from '../../automaton/format';
import { setBit } from './bitmap';
import { isDigit, isLetter, TOP_BIT } from './byte-classes';
import { candidates, foldedText, loneShift, loneSieve, pairShift, pairSieve, wordStarts } from './settings';
import { complexOf } from './vectors';
import { byteAt, from, limit } from './window';
import { hashOfKey, keyAt, keyLength } from './word-keys';

// An item is a start's index, the byte of the pairs' sieve and the bits that it must have, and whether it is kept
// anyway.
const ITEM_BYTES = 12;
const PLACE = 4;
const BITS = 8;
const IS_KEPT = 9;
/** Two words that reach further are kept without a look. */
const LONGEST_PAIR = 31;

/** @inline */
function placeOf(first: i32, second: i32, shift: i32): i32 {
  return i32(u32((first * HASH_FOURTH + second) * HASH_HIGH) >> u32(shift));
}

/** @inline */
function bitsOf(first: i32, second: i32): i32 {
  const bits = i32(u32((first + second * HASH_THIRD) * HASH_LOW) >> 26);
  return (1 << (bits & 7)) | (1 << (bits >> 3));
}

function listStarts(): i32 {
  let item = candidates;
  for (let index = 0; index < limit - from; index += 64) {
    for (let bits = load<u64>(wordStarts + (index >> 3)); bits !== 0; bits &= bits - 1, item += ITEM_BYTES)
      store<i32>(item, index + i32(ctz(bits)));
    store<u64>(wordStarts + (index >> 3), 0);
  }
  return item;
}

/** It goes backwards, so that the next word is known. */
function describeStarts(listEnd: i32): void {
  let second = 0;
  let secondEnd = limit - from;
  for (let item = listEnd - ITEM_BYTES; item >= candidates; item -= ITEM_BYTES) {
    const index = load<i32>(item);
    const hash = hashOfKey(keyAt(foldedText + index));
    const first = hash ^ i32(u32(hash) >> 15);
    const complex =
      i8x16.bitmask(complexOf(v128.load(from + index))) | (i8x16.bitmask(complexOf(v128.load(from + index, 16))) << 16);
    const isUnsure = i32(min(ctz(complex), min(LONGEST_PAIR, limit - from - index)) <= secondEnd - index);
    const isAlone = i32((bitsOf(first, 0) & ~byteAt(loneSieve + placeOf(first, 0, loneShift))) === 0);
    store<i32>(item, placeOf(first, second, pairShift), PLACE);
    store<u8>(item, bitsOf(first, second), BITS);
    store<u8>(item, isUnsure | isAlone, IS_KEPT);
    // A start after an escape is inside a word.
    const byte = byteAt(from + index);
    const isWord = byteAt(foldedText + index) >= TOP_BIT && (isLetter(byte) || isDigit(byte));
    second = select(first, second, isWord);
    secondEnd = select(index + keyLength(v128.load(foldedText + index)), secondEnd, isWord);
  }
}

export function sieveWordStarts(): void {
  const listEnd = listStarts();
  describeStarts(listEnd);
  const sieve = pairSieve;
  for (let item = candidates; item < listEnd; item += ITEM_BYTES)
    store<u8>(item, i32(load<u8>(item, BITS)) & ~byteAt(sieve + load<i32>(item, PLACE)), BITS);
  for (let item = candidates; item < listEnd; item += ITEM_BYTES)
    if (load<u8>(item, BITS) === 0 || load<u8>(item, IS_KEPT) !== 0) setBit(wordStarts, load<i32>(item));
}
