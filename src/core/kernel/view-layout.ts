// What the kernel's readers of JSON and CSV share with their views. Both sides import this file.

/** A span is its start, end and kind, and a note is its kind, offset and value: three doubles each. */
export const RECORD_DOUBLES = 3;
export const RECORD_BYTES = RECORD_DOUBLES * 8;

// The kinds of span. Outside them is a string of JSON, or a quoted cell.
export const SCALAR = 1;
export const TEXT = 2;
/** A cell without quotes, and one that is its whole row. */
export const BARE = 3;
export const BARE_ROW = 4;

// The kinds of note.
/** An escape ends here. The value is by how many bytes its source is longer. */
export const NOTE_SHIFT = 0;
/** A field's value starts here. The note's value is the id of its place. */
export const NOTE_VALUE = 1;
export const NOTE_VALUE_END = 2;
export const NOTE_BARE_QUOTE = 3;
// The value of each of these is a line.
export const NOTE_TEXT_AFTER_QUOTE = 4;
export const NOTE_SWALLOWED_ROWS = 5;
export const NOTE_FEWER_CELLS = 6;
export const NOTE_MORE_CELLS = 7;
export const NOTE_UNCLOSED_QUOTE = 8;
/** A member of JSON starts that a later label may speak of. The value is a word with its depth for an id. */
export const NOTE_SLOT = 9;
export const NOTE_SLOT_END = 10;
/** Such a label ends. The value is the word of the place that it gives, with the slot that it gives it to. */
export const NOTE_LABEL = 11;
/** No more labels come for slots at the depth that is the value, or deeper. */
export const NOTE_DECIDED = 12;
/** A key ends that Terraform writes. The value is the id of its place. */
export const NOTE_TERRAFORM_KEY = 13;
/** A record of JSON that had such a key ends, or a row of CSV that is a pair. */
export const NOTE_RECORD_END = 14;

// The word of a place has its id above these bits. That of the root is 0.
export const PLACE_BITS = 6;
/** Values here are noted. */
export const PLACE_NOTED = 1;
export const PLACE_VALUE = 2;
export const PLACE_DATA = 4;
export const PLACE_SLOTS = PLACE_VALUE | PLACE_DATA;
/** A label has the bit of the slot that it speaks of, moved up by this. */
export const PLACE_LABEL_SHIFT = 2;
export const PLACE_TERRAFORM_KEY = 32;
/** Asks where a flag puts the next item. It stands for the root's label, of which there is none. */
export const ASKS_OF_FLAG = -1;

// A reader's state is a block of words, which each stream keeps between calls. These are indexes in it.
/** What the last call gave: the lengths of its lists, in records, and of its text. */
export const SPAN_COUNT = 0;
export const NOTE_COUNT = 1;
export const TEXT_LENGTH = 2;
/** How many words of the block must be kept. */
export const STATE_LENGTH = 3;
export const JSON_KEEPS_KEYS = 4;
/** How much of a key is read, in bytes; 0 if there are no fields. */
export const JSON_LONGEST_NAME = 5;
export const CSV_DELIMITER = 4;
/** The cells that a row must have; 0 if it does not matter. */
export const CSV_WIDTH = 5;
export const CSV_COLUMN_COUNT = 6;
/** Spaces after a delimiter are no part of the cell, so a quote may follow them. */
export const CSV_SKIPS_SPACES = 7;
/** Whether the end of the record or row is to be noted. */
export const NOTES_RECORD_END = 8;
/** From here on the words are the reader's own, and begin as zeros. */
export const OWN_WORDS = 10;
/** After these come the last key and the open brackets of JSON, or a word for each column of CSV. */
export const STATE_WORDS = 24;

/** In the word of a column. The bits above it are the id of its place, if it is a field. */
export const COLUMN_SKIPPED = 1;
/** Deeper levels of JSON are taken for arrays, whose strings are all searched. */
export const DEEPEST = 65_536;
export const FRAME_BYTES = 16;

/** The cache of keys has slots of two vectors for the key, and a third for its length, the place it is in and the one it leads to. */
export const KEY_SLOT_BITS = 10;
export const KEY_SLOT_BYTES = 48;
