// The fixed start of kernel memory, and the flags stored there. Both sides import this file.

// What the kernel reports about the last window, as indexes of words.
export const RESULT_LIMIT = 4;
export const RESULT_HORIZON = 5;
export const RESULT_COVERED = 6;
export const RESULT_ALLOWED = 7;
export const RESULT_STRAYS = 8;
export const RESULT_OUTPUT_BOUND = 9;
export const RESULT_OUTPUT = 10;
/** Where the decoded text and its segments end. */
export const RESULT_TEXT_END = 11;
export const RESULT_SEGMENTS_END = 12;
/** From here on, the address of the first of each kind of thing that cannot be read, or 0. */
export const RESULT_UNREADABLE = 16;
export const RESULT_WORDS = 64;

const WORD = 4;
const VECTOR = 16;
const BYTE_VALUES = 256;

export const ASTRAL_SLOTS = 1024;
/** Code points from U+0800 sit this many slots higher, so that overlong forms land on slots that stay empty. */
export const OVERLONG_SLOTS = 0x800;
export const MOST_PARTS = 0x10000;
/** A character has at most LONGEST_RUN bytes of marks, and none of those folds to more parts than it has bytes. */
export const MOST_CLUSTER_PARTS = 1536;
export const ENTITY_SLOTS = 512;
/** A row of the table of decoders describes the byte before an escape and its first four. */
export const ROW_PLACES = 5;
export const MOST_ROWS = 64;
export const MOST_READINGS = 32;

// Each area begins where the one above it ends.
/** The symbol of each ASCII character. */
export const ASCII_SYMBOLS = RESULT_WORDS * WORD;
/** The stand-ins of the two-byte alphabet that the text is in. */
export const ALPHABET_CODES = ASCII_SYMBOLS + 128;
/** The code point of each stray byte, as a half-word. */
export const STRAY_CODES = ALPHABET_CODES + 64;
/** For each lead byte, the shift and the bias that take its three-byte payload to a slot of CHARACTERS. */
export const LEADS = STRAY_CODES + 128 * 2;
/** For each byte, the positions of its set bits. */
export const SET_BITS = LEADS + BYTE_VALUES * 2 * WORD;
/** The parts of the character being read. */
export const CLUSTER = SET_BITS + BYTE_VALUES * 8;
/** 17 vectors: the nth has its first n bytes set. */
export const PREFIX_MASKS = CLUSTER + MOST_CLUSTER_PARTS * WORD;
/** Each byte, sixteen times. */
export const SPLATS = PREFIX_MASKS + 20 * VECTOR;
/** For each lead byte, the bits that tell its characters apart. */
export const PAYLOAD_MASKS = SPLATS + BYTE_VALUES * VECTOR;
/** A code point past U+FFFF, and its info. */
export const ASTRAL_CACHE = PAYLOAD_MASKS + BYTE_VALUES * WORD;
/** The info of each code point up to U+FFFF, filled on first sight. */
export const CHARACTERS = ASTRAL_CACHE + ASTRAL_SLOTS * 2 * WORD;
/** The parts of marks, and of characters that fold to several symbols. */
export const PARTS = CHARACTERS + (0x10000 + OVERLONG_SLOTS) * WORD;
/** Eight bytes for each character of two or three bytes: see assembly/stand-in-table.ts. */
export const STAND_INS = PARTS + MOST_PARTS * WORD;
/** For each place of a row and each byte, a bit for each row that allows it there. Two more places are for planning. */
export const ROW_SETS = STAND_INS + 0x20000 * 8;
/** Each row's decoder, as its place in the module's table of functions. */
export const ROW_DECODERS = ROW_SETS + (ROW_PLACES + 2) * BYTE_VALUES * 8;
/** For each reading, the rows that are its own, and then all that it uses. */
export const READING_ROWS = ROW_DECODERS + MOST_ROWS * WORD;
/** Three pairs of vectors, which classify a byte by its two halves: see assembly/decode/marks.ts. */
export const NIBBLE_CLASSES = READING_ROWS + MOST_READINGS * 2 * 8;
/** The value of each character of base64, and of each hex digit; -1 for any other byte. */
export const BASE64_VALUES = NIBBLE_CLASSES + 8 * VECTOR;
export const HEX_VALUES = BASE64_VALUES + BYTE_VALUES;
/** See assembly/chance/classes.ts. */
export const RUN_CLASSES = HEX_VALUES + BYTE_VALUES;
/** The hash of an entity's name, and its code point. */
export const ENTITY_CACHE = RUN_CLASSES + BYTE_VALUES;
/** These two say whether base64 opens with text: see assembly/decode/text-check.ts. */
export const TEXT_VERDICTS = ENTITY_CACHE + ENTITY_SLOTS * 2 * 8;
export const BASE64_PAIRS = TEXT_VERDICTS + 4096;
/** Room for the text and the segments of one escape, which is decoded to see whether it matters. */
export const TRIAL_TEXT = BASE64_PAIRS + 0x10000;
export const TRIAL_SEGMENTS = TRIAL_TEXT + 0x1000;
/** The compiler puts the module's own constants here. */
export const STATIC_DATA = TRIAL_SEGMENTS + 0x8000;
export const FIXED_END = STATIC_DATA + 0x4000;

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

/** A transition of the DFA is the address of a row, with this sign bit if shapes have ended; or it is unknown. */
export const DFA_ACCEPTS = -0x80000000;
export const DFA_UNKNOWN = -1;

// Whether some fuzzy term holds a space, or begins with neither a letter nor a digit.
export const NEAR_PHRASES = 1;
export const NEAR_PUNCTUATION = 2;
export const NEAR_MEMO_BYTES = 0x80000;

export const STRATEGY_AUTO = 0;
export const STRATEGY_LANES = 1;
export const STRATEGY_PREFILTER = 2;
/** The prefilter with no stand-ins, which is quicker where nearly all of the text is ASCII. */
export const STRATEGY_ASCII_PREFILTER = 3;

/** Vector loops read and write up to this far past the end of an area. */
export const PADDING = 128;
/** Room for the symbols of the last character of a slice. */
export const SLICE_SLACK = 2048;
