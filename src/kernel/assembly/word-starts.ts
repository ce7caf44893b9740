// The word filter's first pass: sixteen bytes at a time, it marks where words may start and which bytes are odd
// (ESC, or neither ASCII nor a home letter). It also writes the text folded, with the top bit set on each byte that
// continues no word. A home letter is written as its code and HOME_TRAIL.
import { HOME_TRAIL } from '../../automaton/format';
import { ESC } from '../../text/constants';
import { HOME_CODES } from '../layout';
import { caseBit, foldedText, homeCodes, homeLead, oddBytes, startsWithPunctuation, wordStarts } from './settings';
import { lookUp, shiftIn, splat } from './vectors';
import { byteAt, from, limit } from './window';

/** `hasHome` is a constant where this is inlined, so text without a home script pays nothing for one. @inline */
function markAll(hasHome: bool): bool {
  const lowerCase = splat(0x20);
  const foldBit = splat(caseBit);
  const topBit = splat(0x80);
  const punctuationFloor = splat(startsWithPunctuation !== 0 ? 0x20 : 0x7f);
  // Adding moves a range down to the lowest signed bytes, where one comparison finds it.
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
    let odd = v128.or(bytes, i8x16.eq(bytes, splat(ESC)));
    let visible = v128.or(kinds, i8x16.gt_s(bytes, punctuationFloor));
    if (hasHome) {
      const next = v128.load(at, 1);
      const isUpperHalf = i8x16.eq(bytes, splat(homeLead + 1));
      const isPair = v128.and(v128.or(i8x16.eq(bytes, splat(homeLead)), isUpperHalf), i8x16.lt_s(next, splat(0xc0)));
      const codes = lookUp(HOME_CODES, v128.or(v128.xor(next, topBit), v128.and(isUpperHalf, splat(0x40))));
      const leads = v128.and(isPair, i8x16.lt_s(codes, splat(0)));
      const trails = shiftIn(previousLeads, leads);
      const both = v128.or(leads, trails);
      const written = v128.or(v128.and(leads, v128.xor(codes, topBit)), v128.and(trails, splat(HOME_TRAIL)));
      folded = v128.or(v128.andnot(folded, both), written);
      kinds = v128.or(kinds, both);
      odd = v128.andnot(odd, both);
      visible = v128.or(visible, leads);
      previousLeads = leads;
    }
    const continues = v128.and(i8x16.eq(kinds, shiftIn(previousKinds, kinds)), kinds);
    const escaped = v128.or(i8x16.eq(v128.load(at - 2), splat(0x5c)), i8x16.eq(v128.load(at - 3), splat(0x25)));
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

/** Returns whether any byte is odd. */
export function markWordStarts(): bool {
  // What lies past the limit must not finish a letter that the text leaves unfinished.
  const past = byteAt(limit);
  store<u8>(limit, 0);
  if (homeLead !== 0) memory.copy(HOME_CODES, homeCodes, 128);
  const anyOdd = homeLead !== 0 ? markAll(true) : markAll(false);
  store<u8>(limit, past);
  // The passes that follow read the bitmaps 64 bits at a time.
  const last = (limit - from) >> 6;
  const used = (u64(1) << u64((limit - from) & 63)) - 1;
  store<u64>(wordStarts + (last << 3), load<u64>(wordStarts + (last << 3)) & used);
  store<u64>(oddBytes + (last << 3), load<u64>(oddBytes + (last << 3)) & used);
  return anyOdd;
}
