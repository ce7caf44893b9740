// The layout of the automaton's tables. The kernel imports this file too, so it holds plain integers only.

/** Raise it with any change to the tables or to folding: saved dictionaries then rebuild from their entries. */
export const TABLES_VERSION = 14;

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
/** A piece of a secret, which is joined with the pieces that overlap it. */
export const IS_FRAGMENT = 512;
/** Above its flags, a fragment has the number of symbols at its start that are no secret and are not masked. */
export const FLAG_BITS = 12;
/** An anchor's entry is the index of its surroundings: this many bytes before it, and as many after. */
export const SURROUNDING_BYTES = 8;

// The prefilter keys on the first bytes of a term's first run of letters or digits.
export const KEY_BYTES = 16;
/** A slot is six words: the key's four, the node that the key leads to, and an outcome. */
export const SLOT_WORDS = 6;
export const SLOT_NODE = 4;
/** The node's depth, and above it one more than the entry that the word matches outright, if there is one. */
export const SLOT_OUTCOME = 5;
export const SLOT_DEPTH_BITS = 6;
/** A sieve's mark is the size of an item in a list, so that adding it keeps the item without a branch. */
export const SIEVE_MARK = 4;
export const HASH_LOW = 0x2545f491;
export const HASH_HIGH = 0x61c88647;
export const HASH_THIRD = 0x27d4eb2f;
export const HASH_FOURTH = 0x165667b1;
/** Terms that need no word edges are found by samples of this many bytes. */
export const GRAM_BYTES = 4;
export const GRAM_TABLE_BITS = 18;

// Other terms are found by their trigrams: the first three bytes, the next three, and so on.
export const TRIGRAM_BYTES = 3;
// Where such terms may start.
export const OPENS_UNSPACED = 1;
export const OPENS_WORDS = 2;
export const OPENS_ANYWHERE = 4;
/** Some have only one trigram, and some have more. */
export const OPENS_BRIEFLY = 8;
export const OPENS_AT_LENGTH = 16;
// The marks of an opening's first trigrams: it goes on after them, or ends before another is whole.
export const GOES_ON = 1;
export const ENDS = 2;

// The prefilter reads a stand-in of the same length in place of each character beyond ASCII. That of a letter or a mark in a
// script with spaces is one of these lead bytes and then trail bytes, which together number it.
export const LETTER_LEAD = 0xf0;
export const LETTER_LEADS = 13;
/** A letter that may end a prefix, so that a term may start after it. */
export const PREFIX_LEAD = 0xfd;
export const MARK_LEAD = 0xfe;
export const LETTER_TRAIL = 0xc0;
export const LETTER_TRAILS = 32;
/** Flipping these bits makes a stand-in's bytes fit seven bits, with leads that are no ASCII letter. */
export const STAND_IN_FLIP = 0xe0;

// The term table holds the plain terms of a very long list by three hashes of their folded code points.
export const HASH_SEED = 0x1b873593;
export const HASH_TURN = 13;
/** A slot is two of the hashes and one more than the entry: 0 if it is empty, and -1 if the automaton has the term. */
export const TERM_SLOT_WORDS = 3;
/** In code points. */
export const LONGEST_HASHED = 255;
/** A term's prefixes are marked before each space, at each multiple of the first, and after a wide character at each of the second. */
export const PREFIX_STEP = 16;
export const WIDE_PREFIX_STEP = 3;
export const FIRST_WIDE = 0x800;

// The marks of prefixes.ts, for a character and the last few before it in some pattern.
export const PREFIX_DEPTH = 6;
export const PREFIX_GOES_ON = 1;
/** They are all of a beginning of a pattern that starts at a word edge. */
export const PREFIX_AT_EDGE = 2;
/** They are all of a beginning of one that may start anywhere, or there are PREFIX_DEPTH of them. */
export const PREFIX_IS_ENOUGH = 4;
/** A mark for the last four letters before a space, as the top bytes of a word, or for all if there are fewer. */
export const ENDS_WORD = 8;
/** It stands for a character that is not known yet. */
export const ANY_CODE = 0x110000;
/** Before the marks comes a bit for each two ASCII characters that are neighbours in some pattern. */
export const PAIR_BITS_BYTES = 2048;
