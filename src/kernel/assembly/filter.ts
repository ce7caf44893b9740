// The fast strategy, for mostly ASCII text: look up the first bytes of each word, and walk the trie only from those
// that begin a term. A key cannot be trusted near an odd byte or the limit, so there every start is walked.
import { GRAM_BYTES, GRAM_TABLE_BITS, HASH_HIGH, HASH_LOW, KEY_BYTES, SLOT_WORDS } from '../../automaton/format';
import { ESC } from '../../text/constants';
import { clearBit, hasBit, setBit } from './bitmap';
import { characterEnd, clusterSymbol, isStrayAt, readCharacter } from './characters';
import {
  foldedText,
  gramMarks,
  gramSpan,
  keyBits,
  keyMarks,
  matches,
  oddBytes,
  slotBits,
  slots,
  wordStarts,
} from './settings';
import { noteStray } from './strays';
import { childOf } from './trie';
import { walk } from './walk';
import { byteAt, csiAround, from, limit } from './window';
import { markWordStarts } from './word-starts';

/** What a walk costs to begin, and an odd character to read, as bytes walked. */
const WALK_COST = 2;
const ODD_COST = 12;

/** The work left before lanes would have been quicker. */
let budget: i32 = 0;

/** @inline */
function walkFromRoot(start: i32): void {
  budget -= WALK_COST + walk(start, 0, 0);
}

/** Walks from the starts whose keys reach `stop`. The bytes from `plainFrom` up to it are not odd. */
function walkStartsBefore(stop: i32, plainFrom: i32): void {
  for (let at = max(plainFrom, stop - max(KEY_BYTES, gramSpan)); at < stop; at++) {
    if (gramSpan === 0 && !hasBit(wordStarts, at - from)) continue;
    clearBit(wordStarts, at - from);
    walkFromRoot(at);
  }
}

/** Returns the end of the last odd character. */
function walkAroundOddBytes(): i32 {
  let plainFrom = from;
  for (let index = 0; index < limit - from; index += 64) {
    for (let bits = load<u64>(oddBytes + (index >> 3)); bits !== 0 && budget >= 0; bits &= bits - 1) {
      const at = from + index + i32(ctz(bits));
      if (at < plainFrom) continue;
      walkStartsBefore(at, plainFrom);
      if (isStrayAt(at)) noteStray();
      const count = readCharacter(at);
      plainFrom = characterEnd;
      budget -= ODD_COST;
      if (count !== 0) {
        if (childOf(0, clusterSymbol(0)) !== 0) walkFromRoot(at);
      } else if (byteAt(at) === ESC) {
        for (let inside = at; inside < plainFrom; inside++) clearBit(wordStarts, inside - from);
        if (plainFrom < limit && byteAt(plainFrom) < 0x80) setBit(wordStarts, plainFrom - from);
      }
    }
  }
  return plainFrom;
}

/** The word's first bytes, up to KEY_BYTES, with zeros after them. The first keeps a set top bit. @inline */
function keyAt(folded: i32): u64 {
  const bytes = load<u64>(folded);
  const stops = bytes & 0x8080808080808000;
  return (bytes & (((stops - 1) ^ stops) >> 8)) | 0x80;
}

/** @inline */
function hashOf(key: u64): u64 {
  return key * ((u64(HASH_HIGH) << 32) | u64(HASH_LOW));
}

/** Lists the starts whose keys are marked, with no branch on the outcome. Returns the end of the list. */
function listCandidates(list: i32): i32 {
  const marks = keyMarks;
  const shift = u64(64 - keyBits);
  const stop = foldedText + limit - from;
  let next = list;
  for (let group = foldedText, bitmap = wordStarts; group < stop; group += 64, bitmap += 8) {
    for (let bits = load<u64>(bitmap); bits !== 0; bits &= bits - 1) {
      const folded = group + i32(ctz(bits));
      store<i32>(next, folded);
      next += i32(load<u8>(marks + i32(hashOf(keyAt(folded)) >> shift)));
    }
  }
  return next;
}

function walkCandidates(list: i32, listEnd: i32): void {
  const slotMask = (1 << slotBits) - 1;
  for (let item = list; item < listEnd && budget >= 0; item += 4) {
    const folded = load<i32>(item);
    const key = keyAt(folded);
    for (let index = i32(hashOf(key) >> u64(64 - slotBits)); ; index = (index + 1) & slotMask) {
      const slot = slots + index * (SLOT_WORDS << 2);
      if (load<u64>(slot) === key) {
        const known = load<i32>(slot, 12);
        budget -= walk(from + folded - foldedText, load<i32>(slot, 8), known) - known;
        break;
      }
      if (load<u64>(slot) === 0) break;
    }
  }
}

/**
 * Finds the terms that need no word edges. Each begins with `gramSpan` plain bytes, so of samples taken
 * `gramSpan - GRAM_BYTES + 1` apart, one lies wholly within them.
 */
function walkSampledGrams(anyOdd: bool): void {
  const stride = gramSpan - GRAM_BYTES + 1;
  const marks = gramMarks;
  const stop = foldedText + limit - from - GRAM_BYTES;
  for (let sample = foldedText; sample <= stop; sample += stride) {
    const gram = load<u32>(sample) & 0x7f7f7f7f;
    if (load<u8>(marks + i32((gram * u32(HASH_HIGH)) >> (32 - GRAM_TABLE_BITS))) === 0) continue;
    const at = from + sample - foldedText;
    for (let start = max(from, at - stride + 1); start <= at; start++) {
      if (byteAt(start) < 0x80 && !(anyOdd && csiAround(start) !== 0)) walkFromRoot(start);
    }
    if (budget < 0) return;
  }
}

/** Returns false if it gave up. What it had recorded by then is right, and lanes will record it again. */
export function scanWithFilter(allowance: i32): bool {
  budget = allowance;
  const anyOdd = markWordStarts();
  const plainFrom = anyOdd ? walkAroundOddBytes() : from;
  if (budget < 0) return false;
  walkStartsBefore(limit, plainFrom);
  // The list of matches is not in use yet, and has room for every start.
  walkCandidates(matches, listCandidates(matches));
  if (gramSpan !== 0) walkSampledGrams(anyOdd);
  return budget >= 0;
}
