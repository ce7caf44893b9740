// Asks JavaScript where a key of JSON leads, or what a label says, and remembers the answers.
import { KEY_SLOT_BITS, KEY_SLOT_BYTES } from '../../view-layout';
import { placeOf } from '../host';
import { firstBytes, VECTOR } from '../vectors';
import { keyCache } from './records';

/** As `placeOf`, which is asked once about each text that fits the cache. @inline */
export function cachedPlace(from: i32, text: i32, length: i32): i32 {
  if (length > 2 * VECTOR) return placeOf(from, text, text + length);
  const head = firstBytes(v128.load(text), min(length, VECTOR));
  const tail = firstBytes(v128.load(text, VECTOR), max(length - VECTOR, 0));
  const both = v128.xor(head, tail);
  const question = (i64(from) << 8) | i64(length + 1);
  const hash = (i64x2.extract_lane(both, 0) + i64x2.extract_lane(both, 1) * 31 + question) * 0x1e3779b97f4a7d;
  const slot = keyCache + i32(hash >>> (64 - KEY_SLOT_BITS)) * KEY_SLOT_BYTES;
  const difference = v128.or(v128.xor(head, v128.load(slot)), v128.xor(tail, v128.load(slot, VECTOR)));
  if (v128.any_true(difference) || load<i64>(slot, 2 * VECTOR) !== question) {
    store<i32>(slot, placeOf(from, text, text + length), 2 * VECTOR + 8);
    store<i64>(slot, question, 2 * VECTOR);
    v128.store(slot, head);
    v128.store(slot, tail, VECTOR);
  }
  return load<i32>(slot, 2 * VECTOR + 8);
}
