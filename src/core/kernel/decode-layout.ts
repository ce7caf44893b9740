import { ROW_SETS } from './layout.js';
// What the decoding half of the kernel shares with its host. Both sides import this file.

// A pass reads text in one way. The first four yield text that every pass reads again; the others are last steps.
export const PASS_ESCAPES = 0;
export const PASS_BASE64 = 1;
/** The encoded words of mail headers, which join only once the line breaks between them are decoded. */
export const PASS_MAIL = 2;
/** As PASS_ESCAPES, but what may only look like an escape stays, as the `=DA` of `name=DAVID%20LEE` must. */
export const PASS_LITERAL = 3;
/** `+` as a space. It is apart from the escapes, as base64, addresses and secrets hold real ones. */
export const PASS_FORM = 4;
/** Tags and terminal sequences are passed over. The text inside them is left to the other passes. */
export const PASS_MARKUP = 5;
/** Line breaks inside a secret are passed over. */
export const PASS_UNWRAP = 6;
/** What groups digits is passed over. */
export const PASS_UNGROUP = 7;
/** For detectors, which compare bytes: what is invisible is passed over, and widths, spaces and digits are folded. */
export const PASS_FOLD = 8;
export const PASS_COUNT = 9;
export const NESTING_PASSES = 0b1111;

// A segment says where a piece of decoded text came from. It is three doubles, and ends where the next begins.
export const SEGMENT_FIELDS = 3;
export const SEGMENT_OFFSET = 0;
export const SEGMENT_SOURCE = 1;
export const SEGMENT_KIND = 2;

export const COPIED = 0;
export const ESCAPED = 1;
/** An escape that is as likely to be plain text, such as the `=20` of `ip=20.1.2.3`. */
export const DOUBTFUL = 2;
/** Its source survives a mask, as a tag or a soft line break does. */
export const KEPT = 3;
/** To this is added the number of bits of the first character that belong to the byte before: 0, 2 or 4. */
export const BASE64 = 8;

/** Follows the NUL before a stretch that had to begin in the middle of a word. */
export const CUT = 0x1a;

/** A pass stops when it has written this much, and is called again. One more escape may overrun it by the slack. */
export const DECODED_BYTES = 0x10000;
export const DECODED_SEGMENTS = 0x2000;
export const DECODED_SLACK = 0x1000;
/** The longest tag, encoded word or terminal string, in bytes. */
export const LONGEST_ESCAPE = 2000;

// A pass's state between calls, then its results, as indexes of words.
export const STATE_CURSOR = 16;
export const STATE_IS_ACTIVE = 17;
export const STATE_FIRST = 18;
export const STATE_SECOND = 19;
export const STATE_THIRD = 20;
export const STATE_END = 21;
/** The first address whose reading more text could change. */
export const RESULT_UNREAD = 21;
export const RESULT_DECODED_END = 22;
export const RESULT_SEGMENTS_END = 23;
/** Bits for what was met and cannot be read. The host clears them. */
export const RESULT_OPAQUE = 24;
export const OPAQUE_PACKED = 1;
export const OPAQUE_UTF16 = 2;
export const OPAQUE_CHARSET = 4;
export const OPAQUE_SHIFTED = 8;

/** Which ASCII characters are neighbours in some pattern: 128 rows of 128 bits. Character 0 stands for either end. */
export const NEIGHBOUR_BYTES = 2048;
/**
 * After those, a bit for the last three ASCII letters of each word that a space follows in some pattern. A letter takes
 * five bits, with the last one lowest. Before a shorter word is 0, or ANY_LETTER where it begins its pattern.
 */
export const ENDING_BYTES = 4096;
export const ANY_LETTER = 31;
/** A bit for the hash of each three bytes in a row of a secret. */
export const TRIGRAM_BITS = 16;
export const TRIGRAM_HASH = 0x61c88647;

export { BASE64_PAIRS } from './layout.js';

const OLD_DECODING = ROW_SETS;
/** 256 words each: the decoders that a byte may begin, follow the first byte of, and come before. */
export const DECODER_FIRSTS = OLD_DECODING + 0x0;
export const DECODER_SECONDS = OLD_DECODING + 0x400;
export const DECODER_BEFORES = OLD_DECODING + 0x800;
/** 32 words: each decoder's place in the module's table of functions. */
export const DECODER_CALLS = OLD_DECODING + 0xc00;
/** A word for each pass: the decoders that it uses, and those that start it. */
export const PASS_MEMBERS = OLD_DECODING + 0xc80;
export const PASS_STARTERS = OLD_DECODING + 0xcc0;
/** 16 bytes each: the classes of a byte's two halves. */
export const LOW_CLASSES = OLD_DECODING + 0xd00;
export const HIGH_CLASSES = OLD_DECODING + 0xd10;
/** 256 bytes each: a base64 character's value or -1; a hex digit's; a byte's role at the border of a stretch. */
export const BASE64_VALUES = OLD_DECODING + 0xe00;
export const HEX_VALUES = OLD_DECODING + 0xf00;
export const BORDER_ROLES = OLD_DECODING + 0x1000;
/** The hash of an entity's name, and its code point. */
export const ENTITY_CACHE = OLD_DECODING + 0x1100;
export const ENTITY_SLOTS = 512;
/** As DECODER_SECONDS, for the two bytes after. */
export const DECODER_THIRDS = OLD_DECODING + 0x3100;
export const DECODER_FOURTHS = OLD_DECODING + 0x3500;
