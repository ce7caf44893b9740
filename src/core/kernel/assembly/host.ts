/** The info of a code point that the kernel has not seen before. */
export declare function describe(code: i32): i32;

/** Whether the text at these addresses is the entry when case counts; or, with `isStrict`, when spelling does. */
export declare function isSpeltAs(entry: i32, start: i32, end: i32, isStrict: bool): bool;

/** The code point of the HTML entity with the name at these addresses, or -1. */
export declare function entityCode(start: i32, end: i32): i32;

/** Whether bytes in the charset with the name at these addresses are read as what they are. */
export declare function isCharsetRead(start: i32, end: i32): bool;

/** The character of the code page at `at`: see WIDTH_BITS. */
export declare function codePageCharacter(at: i32, end: i32): i32;

/** The stand-in of a code point, with its first byte lowest; 0 if it has none. */
export declare function standInOf(code: i32): i32;

/** The transition of the DFA from the state whose row is at this address. */
export declare function nextState(row: i32, byte: i32): i32;

/**
 * The word of the place that this key of JSON leads to from the place with this id; or, for `~id`, that this label
 * gives.
 */
export declare function placeOf(from: i32, start: i32, end: i32): i32;
