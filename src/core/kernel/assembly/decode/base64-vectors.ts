// Base64, sixteen characters at a time.
import { ESC } from '../../../text/constants';
import { HIGH_CLASSES, LOW_CLASSES } from '../../decode-layout';
import { isInRange, splat } from '../vectors';

// A byte has a class if both of its halves do. The lowest three make up the letters and digits, the next two the
// other characters of base64, and the top three hold at least the bytes that begin an escape.
export const ALPHANUMERIC = 0x07;
export const BASE64_CLASSES = 0x1f;
const TWELVE_LANES = 0xfff;
const MOST_LONE_LEADS = 3;

/** @inline */
export function classesOf(bytes: v128, lows: v128, highs: v128, nibble: v128): v128 {
  return v128.and(
    i8x16.swizzle(lows, v128.and(bytes, nibble)),
    i8x16.swizzle(highs, v128.and(i16x8.shr_u(bytes, 4), nibble)),
  );
}

/** @inline */
export function areBase64(characters: v128): bool {
  const classes = classesOf(characters, v128.load(LOW_CLASSES), v128.load(HIGH_CLASSES), splat(0x0f));
  return i8x16.all_true(v128.and(classes, splat(BASE64_CLASSES)));
}

/** The twelve bytes of sixteen characters of either alphabet. @inline */
export function decodeSixteen(characters: v128): v128 {
  const isLetter = i8x16.gt_s(characters, splat(0x40));
  const letters = i8x16.sub(characters, v128.bitselect(splat(71), splat(65), i8x16.gt_s(characters, splat(0x60))));
  const is63 = v128.or(i8x16.eq(characters, splat(0x2f)), i8x16.eq(characters, splat(0x5f)));
  const isSymbol = v128.or(is63, i8x16.lt_s(characters, splat(0x30)));
  const plain = v128.bitselect(letters, i8x16.add(characters, splat(4)), isLetter);
  const values = v128.bitselect(i8x16.sub(splat(62), is63), plain, isSymbol);
  const pairs = v128.or(i16x8.shr_u(i16x8.shl(values, 8), 2), i16x8.shr_u(values, 8));
  const groups = v128.or(i32x4.shr_u(i32x4.shl(pairs, 16), 4), i32x4.shr_u(pairs, 16));
  return i8x16.shuffle(groups, groups, 2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 3, 3, 3, 3);
}

/** Whether the twelve bytes are all printable ASCII or white space. @inline */
export function arePlain(bytes: v128): bool {
  return (i8x16.bitmask(v128.or(isInRange(bytes, 0x20, 0x5f), isInRange(bytes, 9, 5))) & TWELVE_LANES) === TWELVE_LANES;
}

/** Whether the twelve bytes have a control that text has not, broken UTF-8, or too many letters of Latin-1. @inline */
export function areBinary(bytes: v128): bool {
  const usual = v128.or(isInRange(bytes, 7, 7), i8x16.eq(bytes, splat(ESC)));
  const controls = i8x16.bitmask(v128.andnot(isInRange(bytes, 1, 0x1f), usual));
  // Doubling moves each bit in turn to the top.
  const doubled = i8x16.add(bytes, bytes);
  const high = i8x16.bitmask(bytes);
  const leads = high & i8x16.bitmask(doubled);
  const longLeads = leads & i8x16.bitmask(i8x16.add(doubled, doubled));
  const trails = high & ~leads;
  // The first three may belong to a character of the line before.
  const owed = (leads << 1) | (((longLeads << 2) | (longLeads << 3) | 7) & ((trails << 1) | 1));
  const cutShort = (longLeads << 2) & (trails << 1) & ~trails;
  const lone = (leads << 1) & ~trails & TWELVE_LANES;
  return (((controls | (trails & ~owed) | cutShort) & TWELVE_LANES) | i32(popcnt(lone) > MOST_LONE_LEADS)) !== 0;
}
