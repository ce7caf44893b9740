// The host sets all of these. The address of an area is named for what it holds.

// The automaton
export const nodes: i32 = 0;
export const labels: i32 = 0;
export const patterns: i32 = 0;
export const denseRows: i32 = 0;
export const denseCount: i32 = 0;
export const nodeCount: i32 = 0;
export const rowShift: i32 = 0;
export const levelStarts: i32 = 0;
export const longestPattern: i32 = 0;
/** The flags that any pattern has, and those that all have. */
export const anyFlags: i32 = 0;
export const allFlags: i32 = 0;
/** -1 when case matters. */
export const symbolOfI: i32 = 0;
export const symbolOfDot: i32 = 0;

// The word filter; keyBits is 0 without one
export const keyMarks: i32 = 0;
export const keyBits: i32 = 0;
export const slots: i32 = 0;
export const slotBits: i32 = 0;
export const gramMarks: i32 = 0;
export const gramSpan: i32 = 0;
export const caseBit: i32 = 0;
export const startsWithPunctuation: i32 = 0;

// Options
export const strategy: i32 = 0;
export const leftmostLongest: i32 = 0;
export const fillCharacter: i32 = 0;
export const fillLength: i32 = 0;

// Areas sized by the dictionary
export const entryStates: i32 = 0;
export const countedEntries: i32 = 0;
export const sliceLength: i32 = 0;
export const symbols: i32 = 0;
export const offsets: i32 = 0;
export const states: i32 = 0;

// Areas sized by the window
export const foldedText: i32 = 0;
export const wordStarts: i32 = 0;
export const oddBytes: i32 = 0;
export const hitStarts: i32 = 0;
export const anchorStarts: i32 = 0;
export const hits: i32 = 0;
export const allowEnds: i32 = 0;
export const matches: i32 = 0;
