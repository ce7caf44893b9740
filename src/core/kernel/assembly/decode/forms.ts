// Forms of escape that several encodings have.

import { COPIED } from '../../decode-layout';
import { FIRST_ASTRAL, HIGH_SURROGATE, isTrail, LOW_SURROGATE, SURROGATE_BITS, TOP_BIT } from '../byte-classes';
import { byteAt } from '../window';
import { put, putByte, putCode, setKind } from './output';
import { hexAt, peek, trailCount } from './source';

/** A longer row of backslashes or quotes is not read in pairs, since a window may begin anywhere in it. */
const MOST_PAIRED = 16;

export function mayPair(at: i32): bool {
  for (let before = at - 1; before >= at - MOST_PAIRED; before--) if (byteAt(before) !== byteAt(at)) return true;
  return false;
}

/** Four hex digits after the two bytes at `at`, and a second such escape if they are half of a surrogate pair. */
export function readUtf16(at: i32): i32 {
  const unit = hexAt(at + 2, 4);
  // Python writes a byte that it could not decode as a low surrogate.
  if (unit - LOW_SURROGATE >= TOP_BIT && unit - LOW_SURROGATE <= 0xff) return putByte(unit - LOW_SURROGATE, at + 6);
  if ((unit & ~SURROGATE_BITS) !== HIGH_SURROGATE) return putCode(unit, at + 6);
  const trail = peek(at + 6) === peek(at) && peek(at + 7) === ascii('u') ? hexAt(at + 8, 4) : -1;
  return (trail & ~SURROGATE_BITS) === LOW_SURROGATE
    ? putCode(FIRST_ASTRAL + ((unit & SURROGATE_BITS) << 10) + (trail & SURROGATE_BITS), at + 12)
    : 0;
}

/**
 * A whole character of UTF-8, as a sign and two hex digits for each byte. That is seldom an accident, as one byte may
 * be.
 */
export function readHexCharacter(at: i32): i32 {
  const trails = trailCount(hexAt(at + 1, 2));
  if (trails === 0) return 0;
  put(hexAt(at + 1, 2));
  for (let next = at + 3; next <= at + trails * 3; next += 3) {
    if (peek(next) !== byteAt(at) || !isTrail(hexAt(next + 1, 2)) || hexAt(next + 1, 2) < 0) return 0;
    put(hexAt(next + 1, 2));
  }
  return at + trails * 3 + 3;
}

/** For LITERAL: writes the source as it is. */
export function keepUpTo(at: i32, end: i32): i32 {
  setKind(COPIED);
  for (let next = at; next < end; next++) put(byteAt(next));
  return end;
}

/** For LITERAL: keeps the sign before two hex digits, unless they are one of the bytes of a character of UTF-8. */
export function keepUnlessInCharacter(at: i32): i32 {
  const byte = hexAt(at + 1, 2);
  const isInCharacter = byte >= TOP_BIT && (isTrail(byte) ? byteAt(at - 3) : peek(at + 3)) === byteAt(at);
  return isInCharacter ? 0 : keepUpTo(at, at + 1);
}
