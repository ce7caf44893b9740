// The fast strategy for terms that all begin with a Han ideograph, in text that has no word starts to go by.
// The common ideographs are looked up by twos and then by threes, straight from their bytes. Whatever might fold to
// one, or be skipped after one, or not be valid UTF-8, is odd, and there every character is walked.
import { IDEOGRAPH_HASH, IDEOGRAPH_ROW_BITS } from '../../automaton/format';
import { ESC } from '../../text/constants';
import { SECOND_FLOORS, SECOND_SPANS } from '../layout';
import { hasBit, trimBitmap } from './bitmap';
import { codeLength, codeStart, infoAt } from './characters';
import { foldedText, ideographRows, matches, oddBytes, wordStarts } from './settings';
import { noteStray } from './strays';
import { isInRange, splat } from './vectors';
import { walk } from './walk';
import { byteAt, from, limit } from './window';

/** What a walk costs to begin, as bytes walked. */
const WALK_COST = 4;

let budget: i32 = 0;
let walkedTo: i32 = 0;

/** Marks the common ideographs in `wordStarts`, and in `foldedText` those that something skipped may follow. */
function markIdeographs(): void {
  const stop = limit;
  for (let at = from, offset = 0; at < stop; at += 16, offset += 2) {
    const bytes = v128.load(at);
    const fourth = v128.load(at, 3);
    const ideographs = isInRange(bytes, 0xe4, 6);
    const mayBeSkipped = v128.or(i8x16.eq(fourth, splat(ESC)), isInRange(fourth, 0xc2, 0xe3 - 0xc2));
    store<u16>(wordStarts + offset, i8x16.bitmask(ideographs));
    store<u16>(foldedText + offset, i8x16.bitmask(v128.and(ideographs, mayBeSkipped)));
  }
  trimBitmap(wordStarts, limit - from);
  trimBitmap(foldedText, limit - from);
}

function markOddBytes(): void {
  const stop = limit;
  for (let at = from, odds = oddBytes; at < stop; at += 16, odds += 2) {
    const bytes = v128.load(at);
    // In these three, only the top bit counts.
    const isAwaited = v128.or(
      i8x16.sub_sat_u(v128.load(at - 1), splat(0x40)),
      i8x16.sub_sat_u(v128.load(at - 2), splat(0x60)),
    );
    const isMisplaced = v128.xor(isAwaited, i8x16.lt_s(bytes, splat(0xc0)));
    const isLongLead = i8x16.sub_sat_u(bytes, splat(0x60));
    const second = i8x16.sub(v128.load(at, 1), i8x16.swizzle(v128.load(SECOND_FLOORS), v128.xor(bytes, splat(0xe0))));
    const span = i8x16.swizzle(v128.load(SECOND_SPANS), v128.xor(bytes, splat(0xe0)));
    const isRare = v128.and(isLongLead, i8x16.ge_u(second, span));
    store<u16>(odds, i8x16.bitmask(v128.or(v128.or(isMisplaced, isRare), isInRange(bytes, 0xc0, 2))));
  }
  trimBitmap(oddBytes, limit - from);
}

/** Walks from each character that holds a byte between these two, and has not been walked yet. */
function walkCharacters(first: i32, end: i32): void {
  let at = first <= walkedTo ? walkedTo : max(walkedTo, codeStart(first));
  while (at < min(end, limit)) {
    infoAt(at);
    const length = codeLength;
    if (byteAt(at) >= 0x80) {
      if (length === 1) noteStray();
      budget -= WALK_COST + walk(at, 0, 0, 0);
    }
    at += length;
  }
  walkedTo = at;
}

function walkAroundOddBytes(): void {
  walkedTo = from;
  // The bitmap knows nothing of what lies outside the window.
  walkCharacters(from, from + 3);
  for (let index = 0; index < limit - from; index += 64) {
    for (let bits = load<u64>(oddBytes + (index >> 3)); bits !== 0 && budget >= 0; bits &= bits - 1) {
      const at = from + index + i32(ctz(bits));
      walkCharacters(at - 5, at + 4);
    }
  }
  walkCharacters(limit - 9, limit);
}

/** @inline */
function rowOf(rows: i32, hash: u32): u64 {
  return load<u64>(rows + (i32(hash >> (32 - IDEOGRAPH_ROW_BITS)) << 3));
}

/** Lists the ideographs of a bitmap that may begin a term. `isPair` is a constant where this is inlined. @inline */
function listCandidates(bitmap: i32, list: i32, isPair: bool): i32 {
  const rows = ideographRows;
  const stop = limit;
  let next = list;
  for (let group = from, word = bitmap; group < stop; group += 64, word += 8) {
    for (let bits = load<u64>(word); bits !== 0; bits &= bits - 1) {
      const at = group + i32(ctz(bits));
      const row = rowOf(rows, load<u32>(at) * u32(IDEOGRAPH_HASH));
      store<i32>(next, at);
      next += (isPair ? i32(row >> u64(load<u8>(at, 5))) & 1 : i32(row !== 0)) << 2;
    }
  }
  return next;
}

/** Keeps the listed pairs that may go on with the character after them. Returns the list's new end. */
function narrowCandidates(list: i32, listEnd: i32): i32 {
  const rows = ideographRows;
  let next = list;
  for (let item = list; item < listEnd; item += 4) {
    const at = load<i32>(item);
    const hash = load<u32>(at) * u32(IDEOGRAPH_HASH);
    const row = rowOf(rows, (load<u32>(at, 3) + (hash >> 8)) * u32(IDEOGRAPH_HASH));
    const isUnsure = i32(~rowOf(rows, hash) === 0) | i32(hasBit(foldedText, at + 3 - from));
    store<i32>(next, at);
    next += ((i32(row >> u64(load<u8>(at, 8))) | isUnsure) & 1) << 2;
  }
  return next;
}

/** Returns false if it gave up. What it had recorded by then is right, and lanes will record it again. */
export function scanIdeographs(allowance: i32): bool {
  budget = allowance;
  markOddBytes();
  walkAroundOddBytes();
  if (budget < 0) return false;
  markIdeographs();
  // The list of matches is not in use yet, and has room for every start twice.
  const pairsEnd = narrowCandidates(matches, listCandidates(wordStarts, matches, true));
  const listEnd = listCandidates(foldedText, pairsEnd, false);
  for (let item = matches; item < listEnd && budget >= 0; item += 4)
    budget -= WALK_COST + walk(load<i32>(item), 0, 0, 0);
  return budget >= 0;
}
