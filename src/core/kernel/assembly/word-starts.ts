// The prefilter's first pass: sixteen bytes at a time, it marks where words may start and which bytes are complex, and
// so left to the general path. It also writes the text folded, with the top bit on each byte that continues no word.
import { LETTER_LEAD, MARK_LEAD, PREFIX_LEAD, STAND_IN_FLIP } from '../../automaton/format';
import { ESC, SPACE } from '../../text/constants';
import { STRATEGY_AUTO, STRATEGY_PREFILTER } from '../layout';
import { trimBitmap } from './bitmap';
import { ASCII_BITS, LEAD_OF_THREE, LEADS_OF_THREE, TOP_BIT } from './byte-classes';
import {
  caseBit,
  complexBytes,
  foldedText,
  startsWithDigit,
  startsWithPunctuation,
  strategy,
  unspacedStarts,
  wordStarts,
} from './settings';
import { writeStandIns } from './stand-ins';
import { complexOf, digitsOf, escapedAt, isInRange, lettersOf, shiftIn, splat, trailsOf, VECTOR } from './vectors';
import { byteAt, from, limit } from './window';

/** Multiplying by it moves a lead's bit to where the next character may begin. */
const TWO_AND_THREE_ON = 0b1100;

/**
 * Whether the window was read with stand-ins. If not, every byte beyond ASCII is complex, and `unspacedStarts` is
 * stale.
 */
export let hasStandIns: bool = false;

/**
 * `isWide` is a constant where this is inlined, so ASCII text pays nothing for stand-ins.
 * For a list in which every term starts with a letter:
 *
 *   text         h i   A N N % 2 0 L e e
 *   kinds        L L - L L L - - - L L L
 *   continues      x     x x         x x     it has the kind of the byte before
 *   starts       x     x           x
 *   top bit      x   x x     x x x x         in the folded text, where it ends the key before it
 * @inline
 */
function markAll(isWide: bool): bool {
  const foldBit = splat(caseBit);
  const punctuationFloor = splat(startsWithPunctuation !== 0 ? SPACE : ASCII_BITS);
  // Logs are full of numbers, which need be no words if all terms start with letters.
  const digitKind = splat((startsWithDigit | startsWithPunctuation) * TOP_BIT);
  const stop = limit;
  const toUnspaced = unspacedStarts - wordStarts;
  let previousKinds = splat(0);
  let prefixes = 0;
  let anyComplex = 0;
  for (let at = from, starts = wordStarts, complexBits = complexBytes, target = foldedText; at < stop; at += VECTOR) {
    const bytes = v128.load(isWide ? target : at);
    const letters = lettersOf(bytes);
    // All bits for a letter, the top one for a digit, else none.
    let kinds = v128.or(letters, v128.and(digitsOf(bytes), digitKind));
    let folded = v128.or(bytes, v128.and(letters, foldBit));
    let visible = v128.or(kinds, i8x16.gt_s(bytes, punctuationFloor));
    if (isWide) {
      const wide = i8x16.lt_s(bytes, splat(0));
      const leads = v128.and(wide, i8x16.gt_s(bytes, splat(LETTER_LEAD - 1)));
      const unspaced = isInRange(bytes, LEAD_OF_THREE, LEADS_OF_THREE);
      visible = v128.or(visible, leads);
      kinds = v128.or(kinds, v128.andnot(wide, v128.or(unspaced, trailsOf(bytes))));
      folded = v128.xor(folded, v128.and(wide, splat(STAND_IN_FLIP)));
      store<u16>(starts + toUnspaced, i8x16.bitmask(unspaced));
    }
    const continues = v128.and(i8x16.eq(kinds, shiftIn(previousKinds, kinds)), kinds);
    v128.store(target, v128.or(folded, v128.andnot(splat(TOP_BIT), continues)));
    let startBits = i8x16.bitmask(v128.andnot(visible, v128.andnot(continues, escapedAt(at))));
    let complex = i8x16.bitmask(complexOf(bytes));
    if (isWide) {
      prefixes = (prefixes >> VECTOR) | (i8x16.bitmask(i8x16.eq(bytes, splat(PREFIX_LEAD))) * TWO_AND_THREE_ON);
      startBits |= prefixes & i8x16.bitmask(visible);
      // A mark is complex where a term could start: on no letter, or on a prefix, since the start is then after the
      // mark.
      const marks = i8x16.bitmask(i8x16.eq(bytes, splat(MARK_LEAD)));
      complex = i8x16.bitmask(i8x16.eq(bytes, splat(ESC))) | (marks & startBits);
    }
    store<u16>(starts, startBits);
    store<u16>(complexBits, complex);
    anyComplex |= complex;
    previousKinds = kinds;
    starts += 2;
    complexBits += 2;
    target += VECTOR;
  }
  return anyComplex !== 0;
}

/** @noinline */
function markWide(): bool {
  return markAll(true);
}

/** @noinline */
function markAscii(): bool {
  return markAll(false);
}

/** All that is needed of `markAll` where no term starts at a word. */
function markUnspaced(): bool {
  const foldBit = splat(caseBit);
  const stop = foldedText + limit - from;
  let anyComplex = 0;
  for (let target = foldedText, starts = unspacedStarts, complexBits = complexBytes; target < stop; target += VECTOR) {
    const bytes = v128.load(target);
    const complex = i8x16.bitmask(i8x16.eq(bytes, splat(ESC)));
    const small = v128.or(bytes, v128.and(lettersOf(bytes), foldBit));
    v128.store(target, v128.xor(small, v128.and(i8x16.lt_s(bytes, splat(0)), splat(STAND_IN_FLIP))));
    store<u16>(starts, i8x16.bitmask(isInRange(bytes, LEAD_OF_THREE, LEADS_OF_THREE)));
    store<u16>(complexBits, complex);
    anyComplex |= complex;
    starts += 2;
    complexBits += 2;
  }
  memory.fill(wordStarts, 0, ((limit - from) >> 3) + 8);
  return anyComplex !== 0;
}

/** Stand-ins cost a little on every byte, so they pay only if more than a character in a thousand needs one. */
function needsStandIns(): bool {
  if (strategy !== STRATEGY_AUTO) return strategy === STRATEGY_PREFILTER;
  let balance = 0;
  for (let at = from; at < limit; at += 128) balance += i8x16.bitmask(v128.load(at)) !== 0 ? 64 : -1;
  return balance > 0;
}

/**
 * Returns whether any byte is complex. If it `closesUp`, words lose their optional marks, and only their keys are good.
 */
export function markWordStarts(needsWords: bool, closesUp: bool, mayStandIn: bool = true): bool {
  hasStandIns = mayStandIn && needsStandIns();
  // What lies past the limit must not finish a character that the text leaves unfinished.
  const past = byteAt(limit);
  store<u8>(limit, 0);
  if (hasStandIns) writeStandIns(closesUp);
  const anyComplex = !hasStandIns ? markAscii() : needsWords ? markWide() : markUnspaced();
  store<u8>(limit, past);
  trimBitmap(wordStarts, limit - from);
  trimBitmap(unspacedStarts, limit - from);
  trimBitmap(complexBytes, limit - from);
  return anyComplex;
}
