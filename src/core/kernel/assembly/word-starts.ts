// The word filter's first pass: sixteen bytes at a time, it marks where words may start and which bytes are odd
// (ESC, or neither ASCII nor a home letter). It also writes the text folded, with the top bit set on each byte that
// continues no word. A home letter is written as its code and HOME_TRAIL.
import { HOME_TRAIL } from '../../automaton/format';
import { HOME_CODES } from '../layout';
import { trimBitmap } from './bitmap';
import { caseBit, foldedText, homeCodes, homeLead, oddBytes, startsWithPunctuation, wordStarts } from './settings';
import { escapedAt, lookUpIn64, oddOf, shiftIn, splat } from './vectors';
import { byteAt, from, limit } from './window';

/** `hasHome` is a constant where this is inlined, so text without a home script pays nothing for one. @inline */
function markAll(hasHome: bool): bool {
  const lowerCase = splat(0x20);
  const foldBit = splat(caseBit);
  const topBit = splat(0x80);
  const punctuationFloor = splat(startsWithPunctuation !== 0 ? 0x20 : 0x7f);
  // As in `isInRange`.
  const letterShift = splat(0x80 - 0x61);
  const letterBound = splat(0x80 + 26);
  const digitShift = splat(0x80 - 0x30);
  const digitBound = splat(0x80 + 10);
  const stop = limit;
  let previousKinds = splat(0);
  let previousLeads = previousKinds;
  let anyOdd = 0;
  for (let at = from, starts = wordStarts, odds = oddBytes, target = foldedText; at < stop; at += 16) {
    const bytes = v128.load(at);
    const letters = i8x16.lt_s(i8x16.add(v128.or(bytes, lowerCase), letterShift), letterBound);
    // 0xFF for a letter, 0x80 for a digit, else 0.
    let kinds = v128.or(letters, v128.and(i8x16.lt_s(i8x16.add(bytes, digitShift), digitBound), topBit));
    let folded = v128.or(bytes, v128.and(letters, foldBit));
    let odd = oddOf(bytes);
    let visible = v128.or(kinds, i8x16.gt_s(bytes, punctuationFloor));
    if (hasHome) {
      const codes = lookUpIn64(HOME_CODES, v128.xor(v128.load(at, 1), topBit), splat(16));
      const wantedLeads = i8x16.sub(splat(homeLead), i8x16.lt_s(codes, splat(0)));
      const leads = v128.andnot(i8x16.eq(bytes, wantedLeads), i8x16.eq(codes, splat(0)));
      const trails = shiftIn(previousLeads, leads);
      const both = v128.or(leads, trails);
      const written = v128.bitselect(v128.andnot(codes, topBit), splat(HOME_TRAIL), leads);
      folded = v128.bitselect(written, folded, both);
      kinds = v128.or(kinds, both);
      odd = v128.andnot(odd, both);
      visible = v128.or(visible, leads);
      previousLeads = leads;
    }
    const continues = v128.and(i8x16.eq(kinds, shiftIn(previousKinds, kinds)), kinds);
    const escaped = escapedAt(at);
    store<u16>(starts, i8x16.bitmask(v128.andnot(visible, v128.andnot(continues, escaped))));
    store<u16>(odds, i8x16.bitmask(odd));
    v128.store(target, v128.or(folded, v128.andnot(topBit, continues)));
    anyOdd |= i8x16.bitmask(odd);
    previousKinds = kinds;
    starts += 2;
    odds += 2;
    target += 16;
  }
  return anyOdd !== 0;
}

/** In Hebrew a term may follow up to four letters of prefixes, and in Arabic two. Each letter is two bytes. */
function markAfterPrefixes(mostLetters: i32): void {
  let before: u64 = 0;
  for (let index = 0; index <= (limit - from) >> 3; index += 8) {
    const starts = load<u64>(wordStarts + index);
    let inner: u64 = 0;
    for (let shift: u64 = 2; shift <= u64(mostLetters << 1); shift += 2)
      inner |= (starts << shift) | (before >> (64 - shift));
    store<u64>(wordStarts + index, starts | (inner & ~load<u64>(oddBytes + index)));
    before = starts;
  }
}

/** Returns whether any byte is odd. */
export function markWordStarts(): bool {
  // What lies past the limit must not finish a letter that the text leaves unfinished.
  const past = byteAt(limit);
  store<u8>(limit, 0);
  if (homeLead !== 0) memory.copy(HOME_CODES, homeCodes, 64);
  const anyOdd = homeLead !== 0 ? markAll(true) : markAll(false);
  store<u8>(limit, past);
  if (u32(homeLead - 0xd6) < 6) markAfterPrefixes(homeLead === 0xd6 ? 4 : 2);
  trimBitmap(wordStarts, limit - from);
  trimBitmap(oddBytes, limit - from);
  return anyOdd;
}
