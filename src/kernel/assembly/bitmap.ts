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
