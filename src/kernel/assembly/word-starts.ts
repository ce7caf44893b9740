// The word filter's first pass: sixteen bytes at a time, it marks where words may start and which bytes are odd
// (not ASCII, or ESC). It also writes the text folded, with the top bit set on each byte that continues no word.
import { ESC } from '../../text/constants';
import { caseBit, foldedText, oddBytes, startsWithPunctuation, wordStarts } from './settings';
import { from, limit } from './window';

/** Returns whether any byte is odd. Bits past the limit are left as they fall. */
export function markWordStarts(): bool {
  const lowerCase = i8x16.splat(0x20);
  const foldBit = i8x16.splat(i8(caseBit));
  const topBit = i8x16.splat(-0x80);
  const punctuationFloor = i8x16.splat(startsWithPunctuation !== 0 ? 0x20 : 0x7f);
  const stop = limit;
  const foldedDistance = foldedText - from;
  const oddDistance = oddBytes - wordStarts;
  let previous = i8x16.splat(0);
  let anyOdd = 0;
  for (let at = from, bits = wordStarts; at < stop; at += 16, bits += 2) {
    const bytes = v128.load(at);
    // Adding moves a range down to the lowest signed bytes, where one comparison finds it.
    const letters = i8x16.lt_s(
      i8x16.add(v128.or(bytes, lowerCase), i8x16.splat(i8(0x80 - 0x61))),
      i8x16.splat(i8(-0x80 + 26)),
    );
    const digits = i8x16.lt_s(i8x16.add(bytes, i8x16.splat(i8(0x80 - 0x30))), i8x16.splat(i8(-0x80 + 10)));
    // 0xFF for a letter, 0x80 for a digit, else 0.
    const kinds = v128.or(letters, v128.and(digits, topBit));
    const before = i8x16.shuffle(previous, kinds, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
    const continues = v128.and(i8x16.eq(kinds, before), kinds);
    const escaped = v128.or(
      i8x16.eq(v128.load(at - 2), i8x16.splat(0x5c)),
      i8x16.eq(v128.load(at - 3), i8x16.splat(0x25)),
    );
    const visible = v128.or(kinds, i8x16.gt_s(bytes, punctuationFloor));
    const odd = i8x16.bitmask(v128.or(bytes, i8x16.eq(bytes, i8x16.splat(i8(ESC)))));
    store<u16>(bits, i8x16.bitmask(v128.andnot(visible, v128.andnot(continues, escaped))));
    store<u16>(bits + oddDistance, odd);
    v128.store(
      at + foldedDistance,
      v128.or(v128.or(bytes, v128.and(letters, foldBit)), v128.andnot(topBit, continues)),
    );
    anyOdd |= odd;
    previous = kinds;
  }
  // The passes that follow read the bitmaps 64 bits at a time.
  const last = (stop - from) >> 6;
  const used = (u64(1) << u64((stop - from) & 63)) - 1;
  store<u64>(wordStarts + (last << 3), load<u64>(wordStarts + (last << 3)) & used);
  store<u64>(oddBytes + (last << 3), load<u64>(oddBytes + (last << 3)) & used);
  return anyOdd !== 0;
}
