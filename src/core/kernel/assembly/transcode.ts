// Turns bytes into symbols, a slice at a time: folded, with white space collapsed and skipped things left out.
// Beside each symbol goes the address of its character, which is how a hit finds its bytes again.
import { SYMBOL_NONE, SYMBOL_SPACE } from '../../automaton/format';
import { LONGEST_GAP } from '../../text/constants';
import { ASCII_SYMBOLS, CHARACTERS, INFO_PLAIN, LEADS, SET_BITS, SLICE_SLACK } from '../layout';
import { LEAD_OF_THREE, TOP_BIT, TRAIL_BITS, TRAILS_END } from './byte-classes';
import { characterEnd, clusterSymbol, codeLength, infoAt, isMarkAt, isStrayAt, readCharacter } from './characters';
import { offsets, sliceLength, symbols } from './settings';
import { noteStray } from './strays';
import { complexOf, lookUp, splat } from './vectors';
import { byteAt, limit } from './window';

const GROUP = 64;

/** The number of symbols in the slice. Index -1 holds the last one of the slice before. */
export let symbolCount: i32 = 0;

/** @inline */
export function offsetOf(index: i32): i32 {
  return load<i32>(offsets + (index << 2));
}

/** @inline */
export function symbolAt(index: i32): i32 {
  return i32(load<u16>(symbols + (index << 1)));
}

/** @inline */
export function putSymbol(index: i32, symbol: i32, at: i32): void {
  store<u16>(symbols + (index << 1), symbol);
  store<i32>(offsets + (index << 2), at);
}

/** The general path: one character of any sort. */
function takeCharacter(position: i32): i32 {
  let at = position;
  if (isMarkAt(at) && symbolAt(symbolCount - 1) !== SYMBOL_SPACE) {
    // A fast path took the base without looking for marks.
    const base = offsetOf(symbolCount - 1);
    infoAt(base);
    if (base + codeLength === at) {
      symbolCount--;
      at = base;
    }
  }
  if (at - offsetOf(symbolCount - 1) > LONGEST_GAP) putSymbol(symbolCount++, SYMBOL_NONE, at - 1);
  if (isStrayAt(at)) noteStray();
  const count = readCharacter(at);
  if (clusterSymbol(0) !== SYMBOL_SPACE || symbolAt(symbolCount - 1) !== SYMBOL_SPACE) {
    for (let index = 0; index < count; index++) putSymbol(symbolCount++, clusterSymbol(index), at);
  }
  return characterEnd;
}

/**
 * Stores those of eight symbols whose bit is set in `kept`.
 * SET_BITS turns the bits into the order of a swizzle, which is also each symbol's distance from `at`:
 *
 *   symbols     a ␣ ␣ ␣ b c ␣ d
 *   kept        x x     x x x x
 *   order       0 1 4 5 6 7
 * @inline
 */
function putKept(index: i32, eight: v128, kept: i32, at: i32): i32 {
  const order = v128.load64_zero(SET_BITS + (kept << 3));
  v128.store(symbols + (index << 1), i16x8.extend_low_i8x16_u(i8x16.swizzle(eight, order)));
  const distances = i16x8.extend_low_i8x16_u(order);
  const base = i32x4.splat(at);
  v128.store(offsets + (index << 2), i32x4.add(base, i32x4.extend_low_i16x8_u(distances)));
  v128.store(offsets + (index << 2), i32x4.add(base, i32x4.extend_high_i16x8_u(distances)), 16);
  return index + popcnt(kept);
}

/** Sixteen bytes at a time, while they are ASCII without ESC. */
function takeAscii(position: i32): i32 {
  let at = position;
  let count = symbolCount;
  let afterSpace = i32(symbolAt(count - 1) === SYMBOL_SPACE);
  const stop = min(limit - 16, at + sliceLength - count);
  while (at <= stop) {
    const bytes = v128.load(at);
    if (i8x16.bitmask(complexOf(bytes)) !== 0) break;
    const sixteen = lookUp(ASCII_SYMBOLS, bytes);
    const spaces = i8x16.bitmask(i8x16.eq(sixteen, splat(SYMBOL_SPACE)));
    const kept = ~(spaces & ((spaces << 1) | afterSpace));
    if ((kept & 1) === 0 && at + 16 - offsetOf(count - 1) > LONGEST_GAP) break;
    count = putKept(count, sixteen, i32(u8(kept)), at);
    count = putKept(count, i64x2.shuffle(sixteen, sixteen, 1, 1), i32(u8(kept >> 8)), at + 8);
    afterSpace = spaces >> 15;
    at += 16;
  }
  symbolCount = count;
  return at;
}

/** A bit for each byte of a group that, read as signed, is below `bound`. @inline */
function bytesBelow(at: i32, bound: i32): u64 {
  const bounds = splat(bound);
  return (
    u64(i8x16.bitmask(i8x16.lt_s(v128.load(at), bounds))) |
    (u64(i8x16.bitmask(i8x16.lt_s(v128.load(at, 16), bounds))) << 16) |
    (u64(i8x16.bitmask(i8x16.lt_s(v128.load(at, 32), bounds))) << 32) |
    (u64(i8x16.bitmask(i8x16.lt_s(v128.load(at, 48), bounds))) << 48)
  );
}

/**
 * A group of valid UTF-8, up to the first character that is not one plain symbol. The lead bytes come from a bitmap
 * and are decoded by table, so no branch depends on a character's length.
 * The text is valid as far as the trail bytes are just where the leads expect them:
 *
 *   bytes        61 c3 a9 e2 82 ac 62 a9      aé€b and a stray byte
 *   wide             x  x  x  x  x     x
 *   following           x     x  x     x
 *   expected            x     x  x            one place after each lead, and two after a lead of three
 */
function takeGroup(at: i32): i32 {
  const wide = bytesBelow(at, 0);
  const following = bytesBelow(at, TRAILS_END);
  const expected = ((wide & ~following) << 1) | ((wide & ~bytesBelow(at, LEAD_OF_THREE)) << 2);
  const validLength = i32(ctz(following ^ expected));
  if (validLength < 3) return at;
  const whole = (u64(1) << u64(validLength - 2)) - 1;
  let next = at + min(validLength, i32(ctz(~following & ~whole)));
  let count = symbolCount;
  let previous = symbolAt(count - 1);
  for (let leads = ~following & whole; leads !== 0; leads &= leads - 1) {
    const lead = at + i32(ctz(leads));
    const byte = byteAt(lead);
    const payload = (byte << 12) | ((i32(load<u8>(lead, 1)) & TRAIL_BITS) << 6) | (i32(load<u8>(lead, 2)) & TRAIL_BITS);
    const slot = (payload >> load<i32>(byte << 3, LEADS)) + load<i32>(byte << 3, LEADS + 4);
    const info = load<i32>(slot << 2, CHARACTERS);
    if ((info & INFO_PLAIN) === 0) {
      next = lead;
      break;
    }
    const symbol = i32(u16(info));
    putSymbol(count, symbol, lead);
    count += i32(((symbol ^ SYMBOL_SPACE) | (previous ^ SYMBOL_SPACE)) !== 0);
    previous = symbol;
  }
  symbolCount = count;
  return next;
}

/** Fills the slice from `position`, ending on a whole character, and returns where it ended. */
export function transcodeSlice(position: i32): i32 {
  let at = position;
  symbolCount = 0;
  while (at < limit && symbolCount < sliceLength) {
    const before = at;
    if (at + GROUP - offsetOf(symbolCount - 1) <= LONGEST_GAP) {
      if (byteAt(at) < TOP_BIT) at = takeAscii(at);
      if (at === before && at + GROUP <= limit) at = takeGroup(at);
    }
    if (at === before) at = takeCharacter(at);
  }
  if (isMarkAt(at)) at = takeCharacter(at);
  assert(symbolCount < sliceLength + SLICE_SLACK);
  store<i32>(offsets + (symbolCount << 2), at);
  return at;
}
