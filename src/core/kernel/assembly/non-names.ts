// Most capitalised words are no names, and come again and again. This cache has them by their first bytes, so that they
// cost one load and no walk.
import { NON_NAME_BITS } from '../../automaton/people/format';
import { ESC } from '../../text/constants';
import { TOP_BIT } from './byte-classes';
import { nonNames } from './settings';
import { lettersOf } from './vectors';
import { byteAt, limit } from './window';
import { hashOf } from './word-keys';

const KEY_BYTES = 8;

/**
 * A key is a word's letters and the byte after them, or as many as fit.
 * That of `The cat` is `The `, and that of `Nevertheless` is `Neverthe`.
 * @inline
 */
function keyLengthAt(start: i32): i32 {
  return ctz(~i8x16.bitmask(lettersOf(v128.load(start))) | (1 << (KEY_BYTES - 1))) + 1;
}

/** @inline */
function keyAt(start: i32): u64 {
  return load<u64>(start) & (u64.MAX_VALUE >> u64((KEY_BYTES - keyLengthAt(start)) << 3));
}

/** @inline */
function slotOf(key: u64): i32 {
  return nonNames + (i32(hashOf(key) >> u64(64 - NON_NAME_BITS)) << 3);
}

/** Near the end of the text the key may take in bytes beyond it, so the answer there is no. @inline */
export function isKnownNonName(start: i32): bool {
  const key = keyAt(start);
  return (i32(load<u64>(slotOf(key)) === key) & i32(start + KEY_BYTES <= limit)) !== 0;
}

/** Takes a word that begins no name, as reading up to `readTo` has shown. It is kept if its key alone shows that. */
export function addNonName(start: i32, readTo: i32): void {
  const length = keyLengthAt(start);
  const last = byteAt(start + length - 1);
  if (readTo - start > min(length, KEY_BYTES - 1) || last >= TOP_BIT || last === ESC || start + KEY_BYTES > limit)
    return;
  store<u64>(slotOf(keyAt(start)), keyAt(start));
}
