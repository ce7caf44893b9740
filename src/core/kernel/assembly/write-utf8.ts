import { FIRST_ASTRAL, FIRST_OF_THREE, TOP_BIT, TRAIL_BITS } from './byte-classes';

/** Returns the length. */
export function writeUtf8(at: i32, code: i32): i32 {
  const length = code < TOP_BIT ? 1 : code < FIRST_OF_THREE ? 2 : code < FIRST_ASTRAL ? 3 : 4;
  let rest = code;
  for (let index = length - 1; index > 0; index--, rest >>= 6) store<u8>(at + index, TOP_BIT | (rest & TRAIL_BITS));
  store<u8>(at, length === 1 ? rest : (0xf00 >> length) | rest);
  return length;
}
