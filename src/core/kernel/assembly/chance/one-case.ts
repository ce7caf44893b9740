// Hex, base32 and their like have one case and no separators. Such a run may have a hit at every byte, so what is
// counted around one hit is kept, and slides on to the next.
import { isHex, isWithin } from '../byte-classes';
import { byteAt } from '../window';
import { ALPHANUMERIC, classOf, DIGIT, isChange, LOWER, UPPER } from './classes';
import { classAt, FEWEST_CHANGES, isEscaped, REACH, SHORTEST_DATA } from './surroundings';

// A tally is six counts in one word, so that one addition counts a character. These are their places.
const DIGITS = 0;
const UPPERS = 10;
const LOWERS = 20;
const NOT_HEX = 30;
const NOT_BASE32 = 40;
const CHANGES = 50;
const MOST_COUNTED = 1023;

/** The tally is of the characters from `first` up to `last`. */
let tally: u64 = 0;
let first = 0;
let last = 0;

export function forgetTally(): void {
  if (REACH * 3 > MOST_COUNTED) ERROR('a count of the tally would overflow');
  last = 0;
}

/** Of one character, with its change from the one before. @inline */
function tallyOf(at: i32): u64 {
  const byte = byteAt(at);
  const own = classOf(byte);
  return (
    (u64(own === DIGIT) << DIGITS) |
    (u64(own === UPPER) << UPPERS) |
    (u64(own === LOWER) << LOWERS) |
    (u64(!isHex(byte)) << NOT_HEX) |
    (u64(own === DIGIT && !isWithin(byte, ascii('2'), 6)) << NOT_BASE32) |
    (u64(isChange(classOf(byteAt(at - 1)), own)) << CHANGES)
  );
}

/** @inline */
function countIn(counts: u64, place: i32): i32 {
  return i32(counts >> u64(place)) & MOST_COUNTED;
}

/** To the letters and digits within reach of a hit. Hits come in the order of their starts. */
function slideTo(start: i32, end: i32): void {
  if (start >= last) {
    tally = 0;
    first = last = start;
    while (start - first < REACH && (classAt(first - 1) & ALPHANUMERIC) !== 0) tally += tallyOf(--first);
  }
  while (start - first > REACH) tally -= tallyOf(first++);
  while (last - end > REACH) tally -= tallyOf(--last);
  while (last < end || (last - end < REACH && (classAt(last) & ALPHANUMERIC) !== 0)) tally += tallyOf(last++);
}

export function isInOneCase(start: i32, end: i32): bool {
  // The letter of `\n` is no part of a run, nor are those of `0x` and `\x` of the data.
  if (isEscaped(start, ascii('n'))) return false;
  slideTo(start, end);
  if (last - first < SHORTEST_DATA) return false;
  const hasZeroX = byteAt(first) === ascii('0') && byteAt(first + 1) === ascii('x');
  const data = first + (hasZeroX ? 2 : i32(isEscaped(first, ascii('x'))));
  let counts = tally - (tallyOf(data) & (u64(1) << CHANGES));
  for (let at = first; at < data; at++) counts -= tallyOf(at);
  const hasLowers = countIn(counts, LOWERS) !== 0;
  if (hasLowers && countIn(counts, UPPERS) !== 0 && countIn(counts, DIGITS) !== 0) return false;
  if (countIn(counts, NOT_HEX) === 0) return countIn(counts, CHANGES) >= FEWEST_CHANGES;
  const isBase32 = countIn(counts, NOT_BASE32) === 0;
  // At either end of small letters, it may be a name with a random suffix or prefix.
  const isInside = (data < start && last > end) || (isBase32 && !hasLowers);
  return isInside && countIn(counts, CHANGES) * (isBase32 ? 6 : 3) >= last - data;
}
