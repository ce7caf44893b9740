// The kernel imports this file too, so it holds plain integers only.

/** Two neighbours of the same kind, other than OTHER, have no word edge between them. */
export const KIND_OTHER = 0;
export const KIND_LETTER = 1;
export const KIND_DIGIT = 2;

/** The most bytes of one CSI sequence, of the marks on one base, and of growth to a word edge. */
export const LONGEST_RUN = 1024;

/** Symbols that start further apart than this are never in one match: a run, plus the character before it. */
export const LONGEST_GAP = 1028;

/** How far before a position the bytes can decide whether it is a word edge. */
export const LOOK_BEHIND = 2064;

export const TAB = 0x09;
export const LF = 0x0a;
export const VT = 0x0b;
export const CR = 0x0d;
export const ESC = 0x1b;
export const SPACE = 0x20;
export const BACKSLASH = 0x5c;
export const ZERO_WIDTH_SPACE = 0x200b;
