// The fixed start of kernel memory, and the flags stored there. Both sides import this file.

// What the kernel reports about the last window, as indexes of words.
export const RESULT_LIMIT = 4;
export const RESULT_HORIZON = 5;
export const RESULT_COVERED = 6;
export const RESULT_ALLOWED = 7;
export const RESULT_STRAYS = 8;
export const RESULT_OUTPUT_BOUND = 9;
export const RESULT_OUTPUT = 10;

/** 128 bytes: the symbol of each ASCII character. */
export const ASCII_SYMBOLS = 0x100;
/** 64 bytes: the stand-ins of the two-byte alphabet that the text is in. */
export const ALPHABET_CODES = 0x180;
/** 128 half-words: the code point of each stray byte. */
export const STRAY_CODES = 0x200;
/** 256 pairs of words: the shift and the bias that take a lead byte's three-byte payload to a slot of CHARACTERS. */
export const LEADS = 0x400;
/** 256 rows of 8 bytes: the positions of the set bits of each byte. */
export const SET_BITS = 0xc00;
/** The parts of the character being read. */
export const CLUSTER = 0x1400;
/** 17 vectors: the nth has its first n bytes set. */
export const PREFIX_MASKS = 0x2e00;
/** 256 vectors: each byte, sixteen times. */
export const SPLATS = 0x3000;
/** 1,024 pairs of words: a code point past U+FFFF, and its info. */
export const ASTRAL_CACHE = 0x4000;
export const ASTRAL_SLOTS = 1024;
/** The info of each code point up to U+FFFF, filled on first sight. */
export const CHARACTERS = 0x6000;
/** Code points from U+0800 sit this many slots higher, so that overlong forms land on slots that stay empty. */
export const OVERLONG_SLOTS = 0x800;
/** 65,536 words: the parts of marks, and of characters that fold to several symbols. */
export const PARTS = 0x48000;
/**
 * After the areas of decode-layout.ts, eight bytes for each character of two or three bytes: see assembly/stand-in-table.ts.
 */
export const STAND_INS = 0x8d000;
/** 256 words: for a lead byte, the bits that tell its characters apart. */
export const PAYLOAD_MASKS = 0x18d000;
export const FIXED_END = 0x195400;

// A character's info. Its low half is a symbol if it is PLAIN, else an index into PARTS.
export const INFO_KIND_SHIFT = 16;
export const INFO_KNOWN = 0x40000;
export const INFO_PLAIN = 0x80000;
export const INFO_MARK = 0x100000;
export const INFO_SKIPPED = 0x200000;
export const INFO_HAS_PARTS = 0x400000;
export const INFO_UPPER = 0x800000;
export const INFO_LOWER = 0x1000000;
/** In a plain character's info and in a part: a mark is dropped from a base with which it shares one of these bits. */
export const GROUPS_SHIFT = 25;

// A part is a symbol, with its combining rank in the third byte.
export const PART_RANK_SHIFT = 16;
export const PART_IS_LAST = 0x1000000;

/** An entry's state: its count as a double, then its mask. */
export const ENTRY_BYTES = 16;
export const ENTRY_MASK = 8;
/** A mask is 0 until it is first needed, then this or the address of a length and that many bytes. */
export const MASK_FILL = 1;

/** A match is four words: start, end, entry, and the rest of its rank or else the address of all that replaces it. */
export const MATCH_WORDS = 4;
export const MATCH_EXTRA = 3;

// Of two hits with one extent the lower rank wins. A rank is an entry, with these above it.
export const RANK_ENTRY_BITS = 27;
/** The text is not spelt as the entry is. */
export const RANK_RESPELT = 0x8000000;
export const RANK_DISTANCE_SHIFT = 28;
/** The text is encoded, and the host knows how to mask it. */
export const RANK_DECODED = 0x40000000;
/** The rank of an allowed phrase, where occurrences are listed. */
export const RANK_ALLOWED = -1;

/** The size of the detectors' table of byte pairs, and the number of bytes after a pair that a trigger may test. */
export const TRIGGER_PAIRS_BYTES = 0x20000;
export const TRIGGER_FOLLOWERS = 6;

// Whether some fuzzy term holds a space, or begins with neither a letter nor a digit.
export const NEAR_PHRASES = 1;
export const NEAR_PUNCTUATION = 2;
export const NEAR_MEMO_BYTES = 0x80000;

export const STRATEGY_AUTO = 0;
export const STRATEGY_LANES = 1;
export const STRATEGY_FILTER = 2;
/** The filter with no stand-ins, which is quicker where nearly all of the text is ASCII. */
export const STRATEGY_ASCII_FILTER = 3;

/** Vector loops read and write up to this far past the end of an area. */
export const PADDING = 128;
/** Room for the symbols of the last character of a slice. */
export const SLICE_SLACK = 2048;
