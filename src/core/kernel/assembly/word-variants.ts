// What the prefilter does for --variants, under which `. - _` are one character and a change of case is a word edge.
// It reads ASCII only, so every other character must be complex.
import { KEY_BYTES } from '../../automaton/format';
import { clearBit, hasBit } from './bitmap';
import { LETTERS, TOP_BIT } from './byte-classes';
import { foldedText, wordStarts } from './settings';
import { csiAround } from './terminal';
import { isInRange, lettersOf, splat, VECTOR } from './vectors';
import { budget, walkFromRoot } from './walk';
import { byteAt, from, limit } from './window';

export function foldSeparators(): void {
  const stop = foldedText + limit - from;
  for (let at = foldedText; at < stop; at += VECTOR) {
    const bytes = v128.load(at);
    const isStop = i8x16.eq(bytes, splat(ascii('.') | TOP_BIT));
    const isSeparator = v128.or(isStop, i8x16.eq(bytes, splat(ascii('_') | TOP_BIT)));
    v128.store(at, v128.bitselect(splat(ascii('-') | TOP_BIT), bytes, isSeparator));
  }
}

/** @inline */
function capitalsAt(at: i32): v128 {
  return isInRange(v128.load(at), ascii('A'), LETTERS);
}

/**
 * A bit for each capital that follows a small letter, or lies between a capital and what may be a small letter.
 * The bits of the last line are those of the first, less those of the second:
 *
 *   text                           g e t H T T P K e y
 *   capital after a letter               x x x x x
 *   after one, before no small             x x x
 *   change                               x       x
 * @inline
 */
function caseChangesAt(at: i32): i32 {
  const next = v128.load(at, 1);
  const mayPrecedeSmall = v128.or(isInRange(next, ascii('a'), LETTERS), next);
  const innerCapitals = v128.and(capitalsAt(at), lettersOf(v128.load(at - 1)));
  return i8x16.bitmask(v128.andnot(innerCapitals, v128.andnot(capitalsAt(at - 1), mayPrecedeSmall)));
}

/** A term may start at the change. One may also end there, so the keys that run over it say nothing. */
function walkAroundChange(change: i32, lastChange: i32): void {
  walkFromRoot(change);
  for (let at = change - 1; at >= max(lastChange, change - KEY_BYTES); at--) {
    if (hasBit(wordStarts, at - from)) walkFromRoot(at);
    clearBit(wordStarts, at - from);
    if (byteAt(foldedText + at - from) >= TOP_BIT) break;
  }
}

export function walkCaseChanges(): void {
  const stop = limit;
  let lastChange = from;
  for (let group = from; group < stop; group += VECTOR) {
    for (let bits = caseChangesAt(group); bits !== 0; bits &= bits - 1) {
      const change = group + ctz(bits);
      if (change >= stop || budget < 0) break;
      walkAroundChange(change, lastChange);
      lastChange = change;
    }
  }
  // The text to come may make a change of the last capital.
  if (stop > from && (i8x16.bitmask(capitalsAt(stop - 1)) & 1) !== 0 && csiAround(stop - 1) === 0)
    walkFromRoot(stop - 1);
}
