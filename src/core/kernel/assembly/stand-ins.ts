// Copies the text with a stand-in for each character beyond ASCII (see automaton/stand-ins.ts), and with ESC for each
// byte that has none.
import { LETTER_LEAD, LETTER_TRAIL } from '../../automaton/format';
import { ESC } from '../../text/constants';
import { ALPHABET_CODES, STAND_INS } from '../layout';
import { clearBit, trimBitmap } from './bitmap';
import {
  IDEOGRAPH_LEAD,
  IDEOGRAPH_LEADS,
  isWithin,
  LEAD_OF_THREE,
  LEAD_OF_TWO,
  LEADS_OF_THREE,
  LEADS_OF_TWO,
  TOP_BIT,
} from './byte-classes';
import { closeUpWords } from './optional-marks';
import { candidates, complexBytes, foldedText, wordStarts } from './settings';
import {
  alphabetLead,
  FIRST_RANK,
  IS_OPTIONAL_MARK,
  LAST_BYTE,
  LAST_PLACE,
  LAST_RANK,
  learn,
  slotOf,
  useAlphabet,
} from './stand-in-table';
import { isInRange, lookUpIn64, shiftIn, shiftInTwo, splat, trailsOf, VECTOR } from './vectors';
import { byteAt, from, limit } from './window';

// The syllables of Hangul, as far as their first two bytes tell them: U+AC00 to U+D77F.
const HANGUL_LEAD = 0xea;
const HANGUL_SECOND = 0xb0;
const LAST_HANGUL_LEAD = 0xed;
const LAST_HANGUL_SECOND = 0x9d;
/** The bytes between the places at which the text's alphabet is sampled. */
const SAMPLE_STEP = 512;

/** Of the character before the one at which `replaceKnown` stopped. */
let lastRank: i32 = 0;

/**
 * The lead bytes of the characters that stand for themselves. Hangul begins at `ea b0`, so the lead of `ea af` is
 * lowered to `e9`, and that of `ed 9e` after its end is raised to `ee`. @inline
 */
function selfStandingOf(bytes: v128, seconds: v128): v128 {
  // A comparison that holds is -1, so adding it moves a lead out of the range.
  const fromFirst = i8x16.gt_s(i8x16.add(bytes, i8x16.lt_s(seconds, splat(HANGUL_SECOND))), splat(HANGUL_LEAD - 1));
  const toLast = i8x16.lt_s(
    i8x16.sub(bytes, i8x16.gt_s(seconds, splat(LAST_HANGUL_SECOND))),
    splat(LAST_HANGUL_LEAD + 1),
  );
  return v128.or(isInRange(bytes, IDEOGRAPH_LEAD, IDEOGRAPH_LEADS), v128.and(fromFirst, toLast));
}

/**
 * Copies the text, and marks in `wordStarts` the characters to look up, and in `complexBytes` the bytes that are in
 * none. `hasAlphabet` is a constant where this is inlined.
 *
 *   bytes      61 c3 a9 e2 82 ac c3 62      aé€, a stray byte and b
 *   leads          x     x                  all its trail bytes follow
 *   long                 x
 *   whole          x  x  x  x  x            the leads, one place after each, and two after a long one
 *   complex                       x
 * @inline
 */
function markCharacters(hasAlphabet: bool): void {
  const stop = limit;
  const alphabet = splat(alphabetLead);
  let previousLeads = splat(0);
  let previousLong = previousLeads;
  let previousTrails = previousLeads;
  for (let at = from, starts = wordStarts, complexBits = complexBytes, target = foldedText; at < stop; at += VECTOR) {
    const bytes = v128.load(at);
    const seconds = v128.load(at, 1);
    const mayBeLong = v128.and(isInRange(bytes, LEAD_OF_THREE, LEADS_OF_THREE), trailsOf(v128.load(at, 2)));
    const leads = v128.and(v128.or(isInRange(bytes, LEAD_OF_TWO, LEADS_OF_TWO), mayBeLong), trailsOf(seconds));
    const long = v128.and(mayBeLong, leads);
    const whole = v128.or(v128.or(leads, shiftIn(previousLeads, leads)), shiftInTwo(previousLong, long));
    let done = bytes;
    if (hasAlphabet) {
      // See `offerLetter` for what a code holds.
      const codes = lookUpIn64(ALPHABET_CODES, v128.xor(seconds, splat(TOP_BIT)), splat(VECTOR));
      const expectedLeads = i8x16.sub(alphabet, i8x16.lt_s(codes, splat(0)));
      done = v128.andnot(i8x16.eq(bytes, expectedLeads), i8x16.eq(codes, splat(0)));
      const newLeads = v128.andnot(done, v128.andnot(codes, splat(LETTER_LEAD)));
      const newTrails = v128.and(v128.or(v128.and(i16x8.shr_u(codes, 4), splat(7)), splat(LETTER_TRAIL)), done);
      const written = v128.or(newLeads, shiftIn(previousTrails, newTrails));
      v128.store(target, v128.or(written, v128.and(bytes, i8x16.eq(written, splat(0)))));
      previousTrails = newTrails;
    } else {
      done = selfStandingOf(bytes, seconds);
      v128.store(target, bytes);
    }
    store<u16>(starts, i8x16.bitmask(v128.andnot(leads, done)));
    store<u16>(complexBits, i8x16.bitmask(v128.andnot(bytes, whole)));
    previousLeads = leads;
    previousLong = long;
    starts += 2;
    complexBits += 2;
    target += VECTOR;
  }
}

/** @noinline */
function markWithAlphabet(): void {
  markCharacters(true);
}

/** @noinline */
function markWithoutAlphabet(): void {
  markCharacters(false);
}

/** The first of two lead bytes that begin at least a third of the window, as far as a sample shows; or 0. */
function busiestAlphabet(): i32 {
  let lead = -1;
  let balance = 0;
  for (let at = from; at + 1 < limit; at += SAMPLE_STEP) {
    const first = max(byteAt(at), byteAt(at + 1)) & ~1;
    if (balance <= 0 && isWithin(first, LEAD_OF_TWO, LEADS_OF_TWO)) {
      lead = first;
      balance = 0;
    }
    balance += first === lead ? 2 : -1;
  }
  return balance > (limit - from) >> 12 ? lead : 0;
}

/**
 * Goes on from the group at `first` to a character that is new, or a mark that folding would move. Returns where it is.
 */
function replaceKnown(first: i32, distance: i32): i32 {
  const stop = limit;
  let rank = lastRank;
  for (let group = first, bitmap = wordStarts + ((first - from) >> 3); group < stop; group += 64, bitmap += 8) {
    for (let bits = load<u64>(bitmap); bits !== 0; bits &= bits - 1) {
      const at = group + i32(ctz(bits));
      const slot = slotOf(load<i32>(at));
      if (rank > i32(load<u8>(slot, FIRST_RANK))) {
        store<u64>(bitmap, bits);
        lastRank = rank;
        return at;
      }
      rank = i32(load<u8>(slot, LAST_RANK));
      store<u16>(at + distance, load<u16>(slot, STAND_INS));
      store<u8>(at + distance + i32(load<u8>(slot, LAST_PLACE)), load<u8>(slot, LAST_BYTE));
    }
  }
  return stop;
}

/** Leaves the copy in `foldedText`. The byte at the limit must not be a trail byte. */
export function writeStandIns(closesUp: bool): void {
  const lead = busiestAlphabet();
  if (lead === 0) markWithoutAlphabet();
  else {
    useAlphabet(lead);
    markWithAlphabet();
  }
  trimBitmap(wordStarts, limit - from);
  trimBitmap(complexBytes, limit - from);
  lastRank = 1;
  const distance = foldedText - from;
  let marksEnd = candidates;
  for (let at = replaceKnown(from, distance); at < limit; at = replaceKnown(at - ((at - from) & 63), distance)) {
    const slot = slotOf(load<i32>(at));
    if ((byteAt(slot + FIRST_RANK) | byteAt(slot + IS_OPTIONAL_MARK)) === 0 && learn(at, slot)) continue;
    store<u16>(at + distance, ESC | (ESC << 8));
    if (byteAt(at) >= LEAD_OF_THREE) store<u8>(at + distance, ESC, 2);
    store<i32>(marksEnd, at + distance);
    marksEnd += byteAt(slot + IS_OPTIONAL_MARK) << 2;
    clearBit(wordStarts, at - from);
  }
  for (let index = 0; index < limit - from; index += 64) {
    for (let bits = load<u64>(complexBytes + (index >> 3)); bits !== 0; bits &= bits - 1)
      store<u8>(foldedText + index + i32(ctz(bits)), ESC);
  }
  if (closesUp) closeUpWords(candidates, marksEnd);
}
