// The layout of the automaton's tables. The kernel imports this file too, so it holds plain integers only.

/** Raise it with any change to the tables or to folding: saved dictionaries then rebuild from their entries. */
export const TABLES_VERSION = 5;

/** Every character that is in no term. */
export const SYMBOL_NONE = 0;
export const SYMBOL_SPACE = 1;

// A node is three words. Nodes are numbered breadth first, so a node's children end where the next node's begin.
export const NODE_WORDS = 3;
export const NODE_FIRST_CHILD = 0;
export const NODE_FAIL = 1;
/** The first of the patterns that end here, longest first; 0 for none. */
export const NODE_PATTERN = 2;
// The fail word also holds two flags.
export const NODE_ID_MASK = 0x1fffffff;
/** A pattern ends at this very node, not only at a suffix of it. */
export const NODE_IS_TERMINAL = 0x20000000;
/** A pattern through this node may start inside a word. */
export const NODE_STARTS_ANYWHERE = 0x40000000;

/** The sign bit of a transition: patterns end at its target. */
export const ACCEPTS = -0x80000000;

// A pattern is four words. Pattern 0 is unused.
export const PATTERN_WORDS = 4;
export const PATTERN_ENTRY = 0;
export const PATTERN_LENGTH = 1;
export const PATTERN_FLAGS = 2;
export const PATTERN_NEXT = 3;

export const NEEDS_START_EDGE = 1;
export const NEEDS_END_EDGE = 2;
export const WHOLE_WORD = 3;
export const GROWS_LEFT = 4;
export const GROWS_RIGHT = 8;
export const CHECKS_CASE = 16;
export const ALLOWS = 32;
/** Not a match, but a place where a glob may be. */
export const ANCHORS = 64;
/** A form of its entry, which loses to any entry that the text spells out. */
export const IS_RESPELT = 128;
/** Another entry differs from it only in spelling, so the text must be compared with it again. */
export const CHECKS_SPELLING = 256;
/** An anchor's entry is the index of its surroundings: this many bytes before it, and as many after. */
export const SURROUNDING_BYTES = 8;

// The word filter keys on the first bytes of a term's first run of letters or digits.
export const KEY_BYTES = 16;
/** A slot is six words: the key's four, the node that the key leads to, and an outcome. */
export const SLOT_WORDS = 6;
export const SLOT_NODE = 4;
/** The node's depth, and above it one more than the entry that the word matches outright, if there is one. */
export const SLOT_OUTCOME = 5;
export const SLOT_DEPTH_BITS = 6;
/** The second byte of a home letter in a key. */
export const HOME_TRAIL = 1;
/** Of a 64-bit hash, the top three bits pick a mark's bit, and those from here up its byte. */
export const MARK_BYTE_SHIFT = 38;
export const HASH_LOW = 0x2545f491;
export const HASH_HIGH = 0x61c88647;
export const HASH_THIRD = 0x27d4eb2f;
export const HASH_FOURTH = 0x165667b1;
/** Terms that need no word edges are found by samples of this many bytes. */
export const GRAM_BYTES = 4;
export const GRAM_TABLE_BITS = 18;
/** Its low byte is zero, so that of four bytes read, the last does not count. */
export const IDEOGRAPH_HASH = 0x1e377900;
export const IDEOGRAPH_ROW_BITS = 13;

// A sketch has a byte for each symbol: a value in seven bits, and the top bit if no term can start or end just before it.
/** In place of a byte of its own, the symbol's value is added to the last byte, or it is left out. */
export const SKETCH_ADDS = 0x100;
export const SKETCH_SKIPS = 0x200;
export const SKETCH_KEY_BYTES = 8;
export const SKETCH_OPENINGS_BYTES = 0x8000;
/** What a key is hashed with: it is the start of some key, a whole key, or a whole key that must end at a word edge. */
export const TAG_OPENING = 0;
export const TAG_OPEN = 1;
export const TAG_WORD = 2;

// The term table holds the plain terms of a very long list by three hashes of their folded code points.
export const HASH_SEED = 0x1b873593;
export const HASH_TURN = 13;
/** A slot is two of the hashes and one more than the entry: 0 if it is empty, and -1 if the automaton has the term. */
export const TERM_SLOT_WORDS = 3;
/** In code points. */
export const LONGEST_HASHED = 255;
/** A term's openings are marked before each space, at each multiple of the first, and after a wide character at each of the second. */
export const OPENING_STEP = 16;
export const WIDE_OPENING_STEP = 3;
export const FIRST_WIDE = 0x800;
