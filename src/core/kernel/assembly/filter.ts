// The fast strategy, for ASCII and the dictionary's home script: look up each word, and walk the trie only from those
// that begin a longer term. A key cannot be trusted near an odd byte or the limit, so there every start is walked.
import { GRAM_BYTES, GRAM_TABLE_BITS, HASH_HIGH, KEY_BYTES } from '../../automaton/format';
import { ESC } from '../../text/constants';
import { clearBit, hasBit, setBit } from './bitmap';
import { characterEnd, clusterSymbol, isStrayAt, readCharacter } from './characters';
import { foldedText, gramMarks, gramSpan, matches, oddBytes, wordStarts } from './settings';
import { noteStray } from './strays';
import { childOf } from './trie';
import { walk } from './walk';
import { byteAt, csiAround, from, limit } from './window';
import { checkCandidates, listCandidates } from './word-keys';
import { markWordStarts } from './word-starts';

/** What a walk costs to begin, and an odd character to read, as bytes walked. */
const WALK_COST = 2;
const ODD_COST = 12;

/** The work left before lanes would have been quicker. */
let budget: i32 = 0;

/** @inline */
function walkFromRoot(start: i32): void {
  budget -= WALK_COST + walk(start, 0, 0, 0);
}

/** Walks from the starts whose keys reach `stop`. The bytes from `plainFrom` up to it are not odd. */
function walkStartsBefore(stop: i32, plainFrom: i32): void {
  for (let at = stop - 1; at >= max(plainFrom, stop - KEY_BYTES - 1); at--) {
    if (hasBit(wordStarts, at - from) && (byteAt(at) & 0xc0) !== 0x80) walkFromRoot(at);
    clearBit(wordStarts, at - from);
    // Earlier keys end here.
    if (byteAt(foldedText + at - from) >= 0x80) break;
  }
  for (let at = max(plainFrom, stop - gramSpan); at < stop; at++) walkFromRoot(at);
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
        if (plainFrom < limit && !hasBit(oddBytes, plainFrom - from)) setBit(wordStarts, plainFrom - from);
      }
    }
  }
  return plainFrom;
}

/** @inline */
function hasMarkedGram(at: i32): bool {
  const gram = load<u32>(foldedText + at - from) & 0x7f7f7f7f;
  return hasBit(gramMarks, i32((gram * u32(HASH_HIGH)) >> (32 - GRAM_TABLE_BITS)));
}

/**
 * Finds the terms that need no word edges. Each begins with `gramSpan` plain bytes, so of samples taken
 * `gramSpan - GRAM_BYTES + 1` apart, one lies wholly within them.
 */
function walkSampledGrams(anyOdd: bool): void {
  const stride = gramSpan - GRAM_BYTES + 1;
  const stop = limit - GRAM_BYTES;
  for (let at = from; at <= stop; at += stride) {
    if (!hasMarkedGram(at)) continue;
    for (let start = max(from, at - stride + 1); start <= at; start++) {
      if (hasMarkedGram(start) && byteAt(start) < 0x80 && !(anyOdd && csiAround(start) !== 0)) walkFromRoot(start);
    }
    budget -= WALK_COST;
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
  budget = checkCandidates(matches, listCandidates(matches), budget);
  if (gramSpan !== 0) walkSampledGrams(anyOdd);
  return budget >= 0;
}
