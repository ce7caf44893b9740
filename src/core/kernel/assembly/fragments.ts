// A fragment is twelve characters of a secret, or its first few. Those that overlap become one hit, so that a piece of
// a secret gets one mask and counts once.
import { FLAG_BITS, PATTERN_ENTRY, PATTERN_FLAGS, SYMBOL_SPACE } from '../../automaton/format';
import { RANK_RESPELT } from '../layout';
import { characterEnd, clusterSymbol, readCharacter } from './characters';
import { addHit, dropHit, fragmentAt, hitEnd } from './hits';
import { hitStarts, longestPattern } from './settings';
import { patternWord } from './trie';
import { from, hold, horizon } from './window';

const LONGEST_CHARACTER = 4;

/** Where the fragment at `start` is past a prefix that is no secret, such as `postgresql://app:`. */
function secretStart(pattern: i32, start: i32): i32 {
  let at = start;
  let afterSpace = false;
  for (let left = patternWord(pattern, PATTERN_FLAGS) >> FLAG_BITS; left > 0 || afterSpace; at = characterEnd) {
    const symbolCount = readCharacter(at);
    if (symbolCount === 0) continue;
    const isSpace = clusterSymbol(0) === SYMBOL_SPACE;
    if (!(isSpace && afterSpace)) left -= symbolCount;
    if (left < 0) break;
    afterSpace = isSpace;
  }
  return at;
}

/** Returns false if more text could lengthen the chain, which is then held back. */
function closeChain(pattern: i32, start: i32, end: i32): bool {
  if (end > horizon) {
    hold(start);
    return false;
  }
  addHit(secretStart(pattern, start), end, patternWord(pattern, PATTERN_ENTRY) | RANK_RESPELT);
  return true;
}

/** Call it when nothing more can move the horizon. */
export function joinFragments(): void {
  // Fragments of a secret that repeats itself can overlap for ever.
  const longestChain = longestPattern * LONGEST_CHARACTER;
  let first = 0;
  let start = 0;
  let end = 0;
  for (let group = from; group < horizon; group += 64) {
    for (let bits = load<u64>(hitStarts + ((group - from) >> 3)); bits !== 0; bits &= bits - 1) {
      const at = group + i32(ctz(bits));
      const pattern = at < horizon ? fragmentAt(at) : 0;
      if (pattern === 0) continue;
      const ownEnd = hitEnd(at);
      dropHit(at);
      if (at >= end || at - start > longestChain) {
        if (first !== 0 && !closeChain(first, start, end)) return;
        first = pattern;
        start = at;
        end = ownEnd;
      } else if (ownEnd > end) end = ownEnd;
    }
  }
  if (first !== 0) closeChain(first, start, end);
}
