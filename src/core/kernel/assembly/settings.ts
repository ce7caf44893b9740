// biome-ignore-all lint/style/useConst: the host assigns them
// The host sets all of these. The address of an area is named for what it holds.

// The automaton
export let nodes: i32 = 0;
export let labels: i32 = 0;
export let patterns: i32 = 0;
export let denseRows: i32 = 0;
export let denseCount: i32 = 0;
export let nodeCount: i32 = 0;
export let rowShift: i32 = 0;
export let levelStarts: i32 = 0;
export let surroundings: i32 = 0;
export let longestPattern: i32 = 0;
/** The flags that any pattern has, and those that all have. */
export let anyFlags: i32 = 0;
export let allFlags: i32 = 0;

// The prefilter
export let hasFilter: i32 = 0;
export let keySieve: i32 = 0;
export let keyShift: i32 = 0;
export let slots: i32 = 0;
/** 0 if every term starts with an unspaced letter or a complex character. */
export let slotCount: i32 = 0;
/** Only the host reads this table. It is here to be saved with the others. */
export let standIns: i32 = 0;
/** The OPENS flags of all open patterns; 0 if there are none. */
export let opensAt: i32 = 0;
export let openingSieve: i32 = 0;
export let openingShift: i32 = 0;
export let trigramMarks: i32 = 0;
export let trigramShift: i32 = 0;
export let gramMarks: i32 = 0;
export let gramSpan: i32 = 0;
export let caseBit: i32 = 0;
export let startsWithPunctuation: i32 = 0;
export let startsWithDigit: i32 = 0;
/** The sieve of words has a bit for each whole key, and not a byte for each key's first seven. */
export let hasPackedSieve: i32 = 0;

// The term table
export let termSlotCount: i32 = 0;
export let termMarkShift: i32 = 0;
export let termSlots: i32 = 0;
export let termMarks: i32 = 0;
export let pairSieve: i32 = 0;
export let pairShift: i32 = 0;
export let loneSieve: i32 = 0;
export let loneShift: i32 = 0;
export let symbolCodes: i32 = 0;

// People
export let nameLinks: i32 = 0;
/** The cache of non-names.ts. */
export let nonNames: i32 = 0;
/** 0 if there are none. */
export let nameShift: i32 = 0;

// Options
export let strategy: i32 = 0;
export let splitsCase: i32 = 0;
export let lineBuffered: i32 = 0;
export let leftmostLongest: i32 = 0;
export let fillCharacter: i32 = 0;
export let fillLength: i32 = 0;

// Decoding
/** A bit for each reading that is on. */
export let readings: i32 = 0;
export let prefixMarks: i32 = 0;
export let prefixShift: i32 = 0;
/** The most runs of white space in a match. */
export let mostSpaces: i32 = 0;
/** The most bytes of base64 or hex that a match may take. */
export let longestInRun: i32 = 0;
export let needsLines: i32 = 0;
// Set when some matcher can match more than the automaton's patterns show.
export let mindsEveryEscape: i32 = 0;
// A bit for each reading, of FORM and MARKUP, in which a matcher may join any two words.
export let joinsAnyWords: i32 = 0;
// Set when the user named Windows-1252, so that a short value with a letter of it is text.
export let expectsWestern: i32 = 0;

// Areas sized by the dictionary
export let entryStates: i32 = 0;
export let countedEntries: i32 = 0;
export let sliceLength: i32 = 0;
export let symbols: i32 = 0;
export let offsets: i32 = 0;
export let states: i32 = 0;

// Areas sized by the window
/** Where a stream's own window begins. Any other text has been decoded. */
export let input: i32 = 0;
export let foldedText: i32 = 0;
export let wordStarts: i32 = 0;
export let unspacedStarts: i32 = 0;
/** A bit for each byte of a character that has no stand-in, which the prefilter leaves to the general path. */
export let complexBytes: i32 = 0;
export let hitStarts: i32 = 0;
export let anchorStarts: i32 = 0;
/** Of the hits that may be chance. */
export let doubtfulStarts: i32 = 0;
export let hits: i32 = 0;
export let allowEnds: i32 = 0;
export let matches: i32 = 0;
/** Scratch for a list of places, which is good until the next list is made. */
export let candidates: i32 = 0;
export let base64Bytes: i32 = 0;
export let capitals: i32 = 0;
export let hexBytes: i32 = 0;
export let runStarts: i32 = 0;
export let hexStarts: i32 = 0;
export let stretches: i32 = 0;
