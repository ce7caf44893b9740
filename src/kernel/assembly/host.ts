/** The info of a code point that the kernel has not seen before. */
export declare function describe(code: i32): i32;

/** Whether the text at these addresses has the letter case of the entry. */
export declare function hasCaseOf(entry: i32, start: i32, end: i32): bool;
