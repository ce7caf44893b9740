// Looks for shapes in a bitmap of the text, two words at a time. A word has the bit of one byte, then those of the STRIDE
// bytes at which a shape may start, and then those that it may reach.
export const STRIDE = 40;
export const STRIDE_BITS: u64 = (u64(2) << STRIDE) - 2;

/** @inline */
export function twoWordsOf(bitmap: i32, index: i32): v128 {
  return v128.load64_lane(bitmap + ((index + STRIDE) >> 3), v128.load64_zero(bitmap + (index >> 3)), 1);
}

/** Each bit that is set, and is also set `distance` bytes on. @inline */
export function andNext(bits: v128, distance: i32): v128 {
  return v128.and(bits, i64x2.shr_u(bits, distance));
}

/** @inline */
export function orNext(bits: v128, distance: i32): v128 {
  return v128.or(bits, i64x2.shr_u(bits, distance));
}
