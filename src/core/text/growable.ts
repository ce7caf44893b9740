type Numbers = Uint8Array | Uint16Array | Int32Array | Uint32Array;

/** Returns `array`, or a copy of it with room for `length` items. */
export function withRoom<T extends Numbers>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}
