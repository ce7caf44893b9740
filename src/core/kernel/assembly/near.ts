// Rules out the ASCII words that are near no fuzzy term, so that JavaScript compares only the rest. If two texts are
// within k edits, some k deletions from the first eight bytes of each leave the same bytes, and those are marked.
import { SPACE, TAB } from '../../text/constants';
import { CLUSTER, NEAR_MEMO_BYTES, NEAR_PHRASES, NEAR_PUNCTUATION } from '../layout';
import { setBit, trimBitmap } from './bitmap';
import { ASCII_BITS, isWithin, SMALL_BIT, SPACE_CONTROLS, TOP_BIT } from './byte-classes';
import { candidates, wordStarts } from './settings';
import { complexOf, digitsOf, escapedAt, firstBytes, isInRange, lettersOf, splat } from './vectors';
import { byteAt, from, limit } from './window';
import { hashOf } from './word-keys';

/** The eight bytes, and one that shows whether a mark or a word edge follows them. */
const REACH = 9;
const LONGEST_LOOK = 64;

let marks: i32 = 0;
let markMask: i32 = 0;

/** `size`, in bytes, is a power of two. */
export function useNearMarks(address: i32, size: i32): void {
  marks = address;
  markMask = size - 8;
}

/** A mark is two bits of one word, as a word of text tries dozens. The low bit tells whether both are set. @inline */
function visit(rest: u64, sets: bool): u64 {
  const hash = hashOf(rest);
  const at = marks + (i32(hash >> 27) & markMask);
  if (sets) store<u64>(at, load<u64>(at) | (u64(1) << (hash >> 58)) | (u64(1) << (hash >> 52)));
  const word = load<u64>(at);
  return (word >> (hash >> 58)) & (word >> (hash >> 52));
}

/**
 * Deletes one of eight bytes: `abcdefgh` without 2 is `ab`, and `defgh` moved down.
 * @inline
 */
function without(bytes: u64, index: i32): u64 {
  const below = (u64(1) << u64(index << 3)) - 1;
  return (bytes & below) | ((bytes >> 8) & ~below);
}

/** Deletes each of the first `length` bytes in turn, from `first` on. As a loop it is far slower. @inline */
function visitEach(bytes: u64, first: i32, length: i32, sets: bool): u64 {
  let found = visit(without(bytes, length - 1), sets);
  if (first <= 0) found |= visit(without(bytes, 0), sets);
  if (first <= 1) found |= visit(without(bytes, 1), sets);
  if (first <= 2) found |= visit(without(bytes, 2), sets);
  if (first <= 3) found |= visit(without(bytes, 3), sets);
  if (first <= 4) found |= visit(without(bytes, 4), sets);
  if (first <= 5) found |= visit(without(bytes, 5), sets);
  if (length === 8) found |= visit(without(bytes, 6), sets);
  return found;
}

/** @inline */
function visitOneEdit(prefix: u64, sets: bool): bool {
  return (visitEach(prefix, 0, 8, sets) & 1) !== 0;
}

/** @inline */
function visitTwoEdits(prefix: u64, sets: bool): bool {
  let found = visitEach(without(prefix, 0), 0, 7, sets) | visitEach(without(prefix, 1), 1, 7, sets);
  found |= visitEach(without(prefix, 2), 2, 7, sets) | visitEach(without(prefix, 3), 3, 7, sets);
  found |= visitEach(without(prefix, 4), 4, 7, sets) | visitEach(without(prefix, 5), 5, 7, sets);
  found |= visitEach(without(prefix, 6), 6, 7, sets);
  return (found & 1) !== 0;
}

/** Takes a term's first eight characters: ASCII with bit 0x20 set, 0x80 for any other, and zeros after its end. */
export function markNear(low: u32, high: u32, edits: i32): void {
  const prefix = (u64(high) << 32) | u64(low);
  if (edits === 1) visitOneEdit(prefix, true);
  else visitTwoEdits(prefix, true);
}

/** @inline */
function spacesOf(bytes: v128): v128 {
  return v128.or(isInRange(bytes, TAB, SPACE_CONTROLS), i8x16.eq(bytes, splat(SPACE)));
}

/** All bits for a letter, the top one for a digit, else none. @inline */
function kindsOf(bytes: v128): v128 {
  return v128.or(lettersOf(bytes), v128.and(digitsOf(bytes), splat(TOP_BIT)));
}

/** The next bytes with each run of white space as one space. If they are too far, the last is complex. */
function squeezed(start: i32): v128 {
  const stop = min(limit, start + LONGEST_LOOK);
  let count = 0;
  for (let at = start; count < REACH; at++) {
    const byte = at >= stop ? TOP_BIT : isWithin(byteAt(at), TAB, SPACE_CONTROLS) ? SPACE : byteAt(at);
    if (byte !== SPACE || count === 0 || load<u8>(count, CLUSTER - 1) !== SPACE) store<u8>(count++, byte, CLUSTER);
  }
  return v128.load(CLUSTER);
}

/**
 * `room` is the number of bytes that a match could take in.
 * In `anna, bo` the kinds are `LLLL--LL`. Only the fourth to the seventh byte may be a last one, and `ends` has those
 * that do not share a kind with the next: so with room for five, `anna` and `anna,` are tried.
 */
function isMarked(bytes: v128, room: i32): bool {
  const prefix = u64(i64x2.extract_lane(v128.or(bytes, splat(SMALL_BIT)), 0));
  if (room >= 7 && (visitTwoEdits(prefix, false) || visitOneEdit(prefix, false))) return true;
  // A term with one edit is short, so the end of the match is among the bytes that are compared.
  const kinds = kindsOf(bytes);
  const nextKinds = i64x2.shr_u(kinds, 8);
  const ends = ~i8x16.bitmask(v128.and(kinds, i8x16.eq(kinds, nextKinds)));
  for (let lasts = ends & ((1 << min(room, 7)) - 1) & ~7; lasts !== 0; lasts &= lasts - 1)
    if (visitOneEdit(prefix & ((u64(1 << 8) << u64(ctz(lasts) << 3)) - 1), false)) return true;
  return false;
}

/** @inline */
function roomOf(bytes: v128): i32 {
  return ctz(i8x16.bitmask(spacesOf(bytes)) | (1 << REACH));
}

/** Whether the bytes tell too little. @inline */
function isUnsure(start: i32, bytes: v128, room: i32): i32 {
  return i32(ctz(i8x16.bitmask(complexOf(bytes))) < room) | i32(start + room >= limit);
}

/** @inline */
function wordOf(bytes: v128, room: i32): u64 {
  return u64(i64x2.extract_lane(firstBytes(bytes, room + 1), 0));
}

/** Words recur, so those that were ruled out are remembered, in a table before the marks. @inline */
function memoOf(word: u64): i32 {
  return marks - NEAR_MEMO_BYTES + (i32(hashOf(word) >> 40) & (NEAR_MEMO_BYTES - 8));
}

/** @inline */
function mayBeNear(start: i32, hasPhrases: bool): bool {
  let bytes = v128.load(start);
  let room = roomOf(bytes);
  if (hasPhrases && room < REACH) {
    bytes = squeezed(start);
    room = REACH;
  }
  if (isUnsure(start, bytes, room) !== 0) return true;
  const word = wordOf(bytes, room);
  if (load<u64>(memoOf(word)) === word) return false;
  if (isMarked(bytes, room)) return true;
  store<u64>(memoOf(word), word);
  return false;
}

function markStarts(traits: i32): void {
  const floor = splat((traits & NEAR_PUNCTUATION) !== 0 ? -1 : ASCII_BITS);
  for (let at = from, bitmap = wordStarts; at < limit; at += 16, bitmap += 2) {
    const bytes = v128.load(at);
    const kinds = kindsOf(bytes);
    const continues = v128.and(kinds, i8x16.eq(kinds, kindsOf(v128.load(at - 1))));
    const visible = v128.or(kinds, v128.andnot(i8x16.gt_s(bytes, floor), spacesOf(bytes)));
    const starts = v128.andnot(visible, v128.andnot(continues, escapedAt(at)));
    store<u16>(bitmap, i8x16.bitmask(v128.or(complexOf(bytes), starts)));
  }
  // The letter before the window may be the end of a colour code.
  setBit(wordStarts, 0);
  trimBitmap(wordStarts, limit - from);
}

/**
 * Lists in `candidates` each complex byte, and each word start that may be near a term. Returns the end of the list.
 */
export function listNearStarts(traits: i32): i32 {
  markStarts(traits);
  const hasPhrases = (traits & NEAR_PHRASES) !== 0;
  let listEnd = candidates;
  // This drops the remembered words with no branch.
  for (let index = 0; index < limit - from; index += 64) {
    for (let bits = load<u64>(wordStarts + (index >> 3)); bits !== 0; bits &= bits - 1) {
      const start = from + index + i32(ctz(bits));
      const bytes = v128.load(start);
      const room = roomOf(bytes);
      const word = wordOf(bytes, room);
      store<i32>(listEnd, start);
      listEnd += (i32(hasPhrases) | isUnsure(start, bytes, room) | i32(load<u64>(memoOf(word)) !== word)) << 2;
    }
  }
  let next = candidates;
  for (let item = candidates; item < listEnd; item += 4) {
    store<i32>(next, load<i32>(item));
    if (mayBeNear(load<i32>(item), hasPhrases)) next += 4;
  }
  return next;
}
