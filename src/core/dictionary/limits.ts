/** In UTF-16 code units. A 4,096-bit PEM key has about 3,300. */
export const LONGEST_TERM = 65_536;
export const LONGEST_REPLACEMENT = 65_536;
export const MOST_ENTRIES = 50_000_000;
export const MOST_PEOPLE = 5_000_000;
export const MOST_NAME_PARTS = 1_000_000;
/** Of all entries as a compiled dictionary holds them. */
export const MOST_PACKED_BYTES = 2e9;
/** Of all the terms in the automaton, after folding. */
export const MOST_CHARACTERS = 200_000_000;
export const MOST_DISTINCT_CHARACTERS = 65_000;
/** Just under the longest string that V8 can hold. */
export const LARGEST_FILE = 500_000_000;
/** A list of one term a line, in UTF-8, is read a piece at a time. */
export const LARGEST_TEXT_LIST = 2e9;
/** The most that a Buffer holds. */
export const LARGEST_COMPILED = 2 ** 32 - 1;

export const figure = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');
