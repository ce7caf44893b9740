/** In UTF-16 code units. A 4,096-bit PEM key has about 3,300. */
export const LONGEST_TERM = 65_536;
export const LONGEST_REPLACEMENT = 65_536;
export const MOST_ENTRIES = 10_000_000;
/** Of all terms together, after folding. */
export const MOST_CHARACTERS = 200_000_000;
export const MOST_DISTINCT_CHARACTERS = 65_000;
/** Just under the longest string that V8 can hold. */
export const LARGEST_FILE = 500_000_000;
/** The most that Node reads at once. */
export const LARGEST_COMPILED = 2 ** 31 - 1;

export const figure = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');
