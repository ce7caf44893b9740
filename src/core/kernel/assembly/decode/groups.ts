// A group is 64 bytes of text, as four vectors or as a word with a bit for each.

/** @inline */
export function topBits(first: v128, second: v128, third: v128, fourth: v128): u64 {
  const low = u32(i8x16.bitmask(first) | (i8x16.bitmask(second) << 16));
  return u64(low) | (u64(i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16)) << 32);
}

/** A bit for each of 64 bytes that has one of the classes in `wanted`. @inline */
export function bitsOf(first: v128, second: v128, third: v128, fourth: v128, wanted: v128, lift: v128): u64 {
  return topBits(
    i8x16.add(v128.and(first, wanted), lift),
    i8x16.add(v128.and(second, wanted), lift),
    i8x16.add(v128.and(third, wanted), lift),
    i8x16.add(v128.and(fourth, wanted), lift),
  );
}

/** Adds the address of each bit to the list. It writes four at a time, since a branch on each is mispredicted. @inline */
export function listBits(list: i32, at: i32, marked: u64): i32 {
  let bits = marked;
  let next = list;
  do {
    store<i32>(next, at + i32(ctz(bits)));
    bits &= bits - 1;
    store<i32>(next, at + i32(ctz(bits)), 4);
    bits &= bits - 1;
    store<i32>(next, at + i32(ctz(bits)), 8);
    bits &= bits - 1;
    store<i32>(next, at + i32(ctz(bits)), 12);
    bits &= bits - 1;
    next += 16;
  } while (bits !== 0);
  return list + (i32(popcnt(marked)) << 2);
}
