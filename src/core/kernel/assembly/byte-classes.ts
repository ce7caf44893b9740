// The classes of bytes in ASCII and UTF-8.

/** The bytes from here on are not ASCII. It is also the first trail byte. */
export const TOP_BIT = 0x80;
export const ASCII_BITS = 0x7f;
/** It is set in a small letter, and clear in a capital. */
export const SMALL_BIT = 0x20;
export const BELL = 0x07;
export const BACKSPACE = 0x08;
export const FORM_FEED = 0x0c;
export const LETTERS = 26;
export const DIGITS = 10;
export const HEX_LETTERS = 6;
/** Tab, line feed, vertical tab, form feed and carriage return. */
export const SPACE_CONTROLS = 5;

export const TRAILS = 64;
export const TRAIL_BITS = 0x3f;
/** What a lead of two or three bytes holds of its code point. */
export const LEAD_BITS = 0x1f;
export const TRAILS_END = 0xc0;
/** The two before it could only begin overlong forms. */
export const LEAD_OF_TWO = 0xc2;
export const LEAD_OF_THREE = 0xe0;
export const LEAD_OF_FOUR = 0xf0;
/** Those after it would begin code points past U+10FFFF. */
export const LAST_LEAD = 0xf4;
export const LEADS_OF_TWO = LEAD_OF_THREE - LEAD_OF_TWO;
export const LEADS_OF_THREE = LEAD_OF_FOUR - LEAD_OF_THREE;

// The first code points of three and four bytes, and the bounds of Unicode.
export const FIRST_OF_THREE = 0x800;
export const FIRST_ASTRAL = 0x10000;
export const LAST_CODE = 0x10ffff;
export const REPLACEMENT_CHARACTER = 0xfffd;
// UTF-16 writes a code point from FIRST_ASTRAL on as a high and a low surrogate, each with ten of its bits.
export const HIGH_SURROGATE = 0xd800;
export const LOW_SURROGATE = 0xdc00;
export const SURROGATES_END = 0xe000;
export const SURROGATES = SURROGATES_END - HIGH_SURROGATE;
export const SURROGATE_BITS = 0x3ff;

// The lead bytes of some blocks of Unicode.
/** U+00C0 */
export const LATIN_LEAD = 0xc3;
/** U+0300, the first mark. */
export const ACCENT_LEAD = 0xcc;
/** U+0380 to U+047F */
export const GREEK_LEAD = 0xce;
export const GREEK_AND_CYRILLIC_LEADS = 4;
/** U+4000 to U+9FFF */
export const IDEOGRAPH_LEAD = 0xe4;
export const IDEOGRAPH_LEADS = 6;

/** @inline */
export function isWithin(value: i32, first: i32, count: i32): bool {
  return u32(value - first) < u32(count);
}

/** @inline */
export function isLetter(byte: i32): bool {
  return isWithin(byte | SMALL_BIT, ascii('a'), LETTERS);
}

/** @inline */
export function isDigit(byte: i32): bool {
  return isWithin(byte, ascii('0'), DIGITS);
}

/** @inline */
export function isHex(byte: i32): bool {
  return isDigit(byte) || isWithin(byte | SMALL_BIT, ascii('a'), HEX_LETTERS);
}

/** @inline */
export function isTrail(byte: i32): bool {
  return (byte & TRAILS_END) === TOP_BIT;
}

/** Whether the two bytes at `at` are ASCII, so that the first has no mark on it. @inline */
export function isAsciiPair(at: i32): bool {
  return (i32(load<u16>(at)) & (TOP_BIT | (TOP_BIT << 8))) === 0;
}
