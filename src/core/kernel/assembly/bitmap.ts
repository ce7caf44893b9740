/** @inline */
export function hasBit(bitmap: i32, index: i32): bool {
  return (i32(load<u8>(bitmap + (index >> 3))) & (1 << (index & 7))) !== 0;
}

/** @inline */
export function setBit(bitmap: i32, index: i32): void {
  const at = bitmap + (index >> 3);
  store<u8>(at, i32(load<u8>(at)) | (1 << (index & 7)));
}

/** @inline */
export function clearBit(bitmap: i32, index: i32): void {
  const at = bitmap + (index >> 3);
  store<u8>(at, i32(load<u8>(at)) & ~(1 << (index & 7)));
}

/** Clears the bits from `length` on in the last 64, since bitmaps are read that many at a time. */
export function trimBitmap(bitmap: i32, length: i32): void {
  const last = bitmap + ((length >> 6) << 3);
  store<u64>(last, load<u64>(last) & ((u64(1) << u64(length & 63)) - 1));
}

/** The bits from `index` on: 64 if that is a multiple of eight, and else at least 56. @inline */
export function bitsFrom(bitmap: i32, index: i32): u64 {
  return load<u64>(bitmap + (index >> 3)) >> u64(index & 7);
}

/** @inline */
export function clearBits(bitmap: i32, first: i32, end: i32): void {
  for (let index = first; index < end; index += 32) {
    const at = bitmap + (index >> 3);
    store<u64>(at, load<u64>(at) & ~(((u64(1) << u64(min(end - index, 32))) - 1) << u64(index & 7)));
  }
}
