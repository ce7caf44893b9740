// Copies the text with a stand-in for each character beyond ASCII (see automaton/stand-ins.ts), and with ESC for each
// byte that has none.
import { LETTER_LEAD, LETTER_TRAIL } from '../../automaton/format';
import { ESC } from '../../text/constants';
import { ALPHABET_CODES, STAND_INS } from '../layout';
import { clearBit, trimBitmap } from './bitmap';
import { foldedText, oddBytes, wordStarts } from './settings';
import {
  alphabetLead,
  FIRST_RANK,
  LAST_BYTE,
  LAST_PLACE,
  LAST_RANK,
  learn,
  slotOf,
  useAlphabet,
} from './stand-in-table';
import { isInRange, lookUpIn64, shiftIn, shiftInTwo, splat } from './vectors';
import { byteAt, from, limit } from './window';

/** Of the character before the one at which `replaceKnown` stopped. */
let lastRank: i32 = 0;

/**
 * Copies the text, and marks in `wordStarts` the characters to look up, and in `oddBytes` the bytes that are in none.
 * `hasAlphabet` is a constant where this is inlined. @inline
 */
function markCharacters(hasAlphabet: bool): void {
  const stop = limit;
  const firstLead = splat(0xc0);
  const alphabet = splat(alphabetLead);
  let previousLeads = splat(0);
  let previousLong = previousLeads;
  let previousTrails = previousLeads;
  for (let at = from, starts = wordStarts, odds = oddBytes, target = foldedText; at < stop; at += 16) {
    const bytes = v128.load(at);
    const seconds = v128.load(at, 1);
    const hasTrail = i8x16.lt_s(seconds, firstLead);
    const long = v128.and(v128.and(isInRange(bytes, 0xe0, 16), hasTrail), i8x16.lt_s(v128.load(at, 2), firstLead));
    const leads = v128.or(v128.and(isInRange(bytes, 0xc2, 30), hasTrail), long);
    const whole = v128.or(v128.or(leads, shiftIn(previousLeads, leads)), shiftInTwo(previousLong, long));
    let done = bytes;
    if (hasAlphabet) {
      const codes = lookUpIn64(ALPHABET_CODES, v128.xor(seconds, splat(0x80)), splat(16));
      done = v128.andnot(i8x16.eq(bytes, i8x16.sub(alphabet, i8x16.lt_s(codes, splat(0)))), i8x16.eq(codes, splat(0)));
      const trails = v128.and(v128.or(v128.and(i16x8.shr_u(codes, 4), splat(7)), splat(LETTER_TRAIL)), done);
      const written = v128.or(
        v128.andnot(done, v128.andnot(codes, splat(LETTER_LEAD))),
        shiftIn(previousTrails, trails),
      );
      v128.store(target, v128.or(written, v128.and(bytes, i8x16.eq(written, splat(0)))));
      previousTrails = trails;
    } else {
      // The ideographs and most Hangul syllables stand for themselves.
      done = v128.or(isInRange(bytes, 0xe4, 6), isInRange(bytes, 0xeb, 2));
      v128.store(target, bytes);
    }
    store<u16>(starts, i8x16.bitmask(v128.andnot(leads, done)));
    store<u16>(odds, i8x16.bitmask(v128.andnot(bytes, whole)));
    previousLeads = leads;
    previousLong = long;
    starts += 2;
    odds += 2;
    target += 16;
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
  for (let at = from; at + 1 < limit; at += 512) {
    const first = max(byteAt(at), byteAt(at + 1)) & ~1;
    if (balance <= 0 && u32(first - 0xc2) < 30) {
      lead = first;
      balance = 0;
    }
    balance += first === lead ? 2 : -1;
  }
  return balance > (limit - from) >> 12 ? lead : 0;
}

/** Goes on from the group at `first` to a character that is new, or a mark that folding would move. Returns where it is. */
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
export function writeStandIns(): void {
  const lead = busiestAlphabet();
  if (lead === 0) markWithoutAlphabet();
  else {
    useAlphabet(lead);
    markWithAlphabet();
  }
  trimBitmap(wordStarts, limit - from);
  trimBitmap(oddBytes, limit - from);
  lastRank = 1;
  const distance = foldedText - from;
  for (let at = replaceKnown(from, distance); at < limit; at = replaceKnown(at - ((at - from) & 63), distance)) {
    const slot = slotOf(load<i32>(at));
    if (byteAt(slot + FIRST_RANK) === 0 && learn(at, slot)) continue;
    memory.fill(at + distance, u8(ESC), byteAt(at) < 0xe0 ? 2 : 3);
    clearBit(wordStarts, at - from);
  }
  for (let index = 0; index < limit - from; index += 64) {
    for (let bits = load<u64>(oddBytes + (index >> 3)); bits !== 0; bits &= bits - 1)
      store<u8>(foldedText + index + i32(ctz(bits)), ESC);
  }
}
