// The layout of the table of names. The kernel imports this file too, so it holds plain integers only.
//
// It is one hash table of links, each from two numbers to a third. None of the first and third is 0.
//
//   (node, code point)     → the next node of a trie, above its flags
//   (node, LINK_PART)      → 1 + the entry of the part that ends at the node
//   (node, LINK_STEMS - n) → for even n, 1 + the entry of a part with this stem; for the odd n after it, the root of the
//                            trie of its endings, above ONLY_JOINED
//   (~part, other part)    → 1 + the entry of the person who has both, or SEVERAL. The lesser part comes first.
//   (~part, ~code point)   → the same, for a part and an initial

export const LINK_WORDS = 3;
export const LINK_PART = -2;
export const LINK_STEMS = -3;
export const SEVERAL = -1;

export const NAMES_ROOT = 1;
export const PARTICLES_ROOT = 2;
/** What makes another word of a name that it follows, as in `Don't`. */
export const CONTRACTIONS_ROOT = 3;

export const ENDS_WORD = 1;
export const ENDS_STEM = 2;
export const NODE_FLAG_BITS = 2;
/** The stem is so short that it counts only beside another of its person's names. */
export const ONLY_JOINED = 1;

/** The most names, initials and particles that are joined into one match. */
export const MOST_JOINED = 8;

/** The kernel remembers two to the power of this many words that are no names, in eight bytes each. */
export const NON_NAME_BITS = 13;

/** A part is three words: its first person's entry, its place in that name, and how many people have it. */
export const PART_WORDS = 3;
