// The fast strategy: look up each word, and walk the trie only from those that begin a longer term. A key cannot be
// trusted near a complex byte or the limit, so there every start is walked.
import { KEY_BYTES, OPENS_ANYWHERE, OPENS_WORDS } from '../../automaton/format';
import { ESC } from '../../text/constants';
import { bitsFrom, clearBit, clearBits, hasBit, setBit } from './bitmap';
import { TOP_BIT } from './byte-classes';
import { characterEnd, clusterSymbol, isMarkAt, isStrayAt, readCharacter } from './characters';
import { baseOf } from './edges';
import { walkOpenings, walkOpeningsBefore, walkSampledGrams } from './open-patterns';
import {
  complexBytes,
  foldedText,
  gramSpan,
  opensAt,
  slotCount,
  splitsCase,
  startsWithPunctuation,
  unspacedStarts,
  wordStarts,
} from './settings';
import { noteStray } from './strays';
import { childOf } from './trie';
import { budget, setBudget, walkFromRoot } from './walk';
import { byteAt, from, limit } from './window';
import { checkWords } from './word-keys';
import { hasStandIns, markWordStarts } from './word-starts';
import { foldSeparators, walkCaseChanges } from './word-variants';

/** What a complex character costs to read, as bytes walked. */
const COMPLEX_COST = 6;

/** Whether any term may start other than at an unspaced letter or a complex character. @inline */
function needsWords(): bool {
  return (slotCount | gramSpan | (opensAt & (OPENS_WORDS | OPENS_ANYWHERE))) !== 0;
}

/** Walks from the starts whose keys reach `stop`. The bytes from `plainFrom` up to it are not complex. */
function walkStartsBefore(stop: i32, plainFrom: i32): void {
  if ((gramSpan | opensAt) !== 0) walkOpeningsBefore(stop, plainFrom);
  if (slotCount === 0) return;
  for (let at = stop - 1; at >= max(plainFrom, stop - KEY_BYTES - 1); at--) {
    if (hasBit(wordStarts, at - from)) walkFromRoot(at);
    clearBit(wordStarts, at - from);
    // Earlier keys end here.
    if (byteAt(foldedText + at - from) >= TOP_BIT) break;
  }
}

/**
 * As `walkStartsBefore`, where a mark at `stop` may change or move what is before it, back to its base. Returns that.
 */
function walkStartsUnderMark(stop: i32, plainFrom: i32): i32 {
  const base = max(plainFrom, baseOf(stop - 1));
  walkStartsBefore(base, plainFrom);
  if (base === stop) return stop;
  setBit(complexBytes, base - from);
  if (((gramSpan | opensAt) !== 0 || hasBit(wordStarts, base - from)) && !isMarkAt(base)) walkFromRoot(base);
  clearBit(wordStarts, base - from);
  return base;
}

/** Takes the complex character at `complex` by the general path, and returns its end. */
function walkAround(complex: i32, plainFrom: i32): i32 {
  let first = complex;
  if (isMarkAt(complex)) first = walkStartsUnderMark(complex, plainFrom);
  else walkStartsBefore(complex, plainFrom);
  if (isStrayAt(complex)) noteStray();
  let end = complex;
  do {
    const at = end;
    const count = readCharacter(at);
    end = characterEnd;
    if (count !== 0 && first === complex && childOf(0, clusterSymbol(0)) !== 0) walkFromRoot(at);
  } while (isMarkAt(end));
  // A colour code or a mark may have looked like the start of the word after it.
  clearBits(wordStarts, first - from, end - from);
  if (end < limit && !hasBit(complexBytes, end - from) && byteAt(foldedText + end - from) < TOP_BIT)
    setBit(wordStarts, end - from);
  setBudget(budget - COMPLEX_COST);
  return end;
}

/** Whether an unspaced letter may begin in the eight bytes before this index. @inline */
function mayFollowUnspaced(index: i32): bool {
  return index < 8 || u8(bitsFrom(unspacedStarts, index - 8)) !== 0;
}

/** Returns the end of the last complex character. */
function walkAroundComplexBytes(): i32 {
  const isUnspacedOnly = hasStandIns && !needsWords();
  let plainFrom = from;
  for (let index = 0; index < limit - from; index += 64) {
    for (let bits = load<u64>(complexBytes + (index >> 3)); bits !== 0 && budget >= 0; bits &= bits - 1) {
      const at = from + index + i32(ctz(bits));
      // Where only unspaced letters begin terms, most colour codes bear on none.
      if (isUnspacedOnly && byteAt(at) === ESC && !mayFollowUnspaced(at - from)) continue;
      if (at >= plainFrom) plainFrom = walkAround(at, plainFrom);
    }
  }
  return plainFrom;
}

/** Returns false if it gave up. What it had recorded by then is right, and lanes will record it again. */
export function scanWithPrefilter(allowance: i32): bool {
  setBudget(allowance);
  // Closing up moves letters beyond ASCII, which openings must find in their places.
  const anyComplex = markWordStarts(needsWords(), opensAt === 0, splitsCase === 0);
  if (splitsCase !== 0 && (gramSpan | opensAt | startsWithPunctuation) !== 0) foldSeparators();
  const plainFrom = anyComplex ? walkAroundComplexBytes() : from;
  if (budget < 0) return false;
  if (byteAt(limit - 1) >= TOP_BIT) walkStartsUnderMark(limit, plainFrom);
  else walkStartsBefore(limit, plainFrom);
  if (splitsCase !== 0) walkCaseChanges();
  if (slotCount !== 0) checkWords();
  if (opensAt !== 0) walkOpenings(anyComplex);
  if (gramSpan !== 0) walkSampledGrams(anyComplex);
  return budget >= 0;
}
