// What the decoding half of the kernel shares with its host. Both sides import this file.

// A reading is one way to decode a text. These read escapes, by the table of decoders.
export const ESCAPES = 0;
/** The encoded words of mail headers, which join only once the line breaks between them are decoded. */
export const MAIL = 1;
/** As ESCAPES, but what may only look like an escape stays, as the `=DA` of `name=DAVID%20LEE` must. */
export const LITERAL = 2;
/** `+` as a space. It is apart from the escapes, as base64, addresses and secrets hold real ones. */
export const FORM = 3;
/** Tags and terminal sequences are passed over. The text inside them is left to the other readings. */
export const MARKUP = 4;
/** A line that goes on after a line break and a blank, as in vCard and LDIF. */
export const UNFOLD = 5;
/** It is apart from the escapes, in which the `\'e` of `l\'eau` is a quote and a letter. */
export const RTF = 6;
/** Line breaks inside a secret are passed over. */
export const UNWRAP = 7;
/** What groups digits is passed over. */
export const UNGROUP = 8;
/** For detectors, which compare bytes: what is invisible is passed over, and widths, spaces and digits are folded. */
export const FOLD = 9;
/** As MARKUP, but a tag inside a word is nothing, as in `<b>V</b>ossberg`. */
export const INLINE = 10;
// These two give bytes of any kind, which only STRINGS reads.
export const BASE64 = 11;
export const HEX = 12;
/** The text among bytes. */
export const STRINGS = 13;
/** Decoded bytes as characters of the code page that the user named. */
export const CODE_PAGE = 14;
export const READING_COUNT = 15;

// A segment says where a piece of decoded text came from. It is three words, and ends where the next begins.
export const SEGMENT_WORDS = 3;
export const SEGMENT_TEXT = 0;
export const SEGMENT_SOURCE = 1;
export const SEGMENT_KIND = 2;

export const COPIED = 0;
export const ESCAPED = 1;
/** An escape that is as likely to be plain text, such as the `=20` of `ip=20.1.2.3`. */
export const DOUBTFUL = 2;
/** Its source survives a mask, as a tag or a soft line break does. */
export const KEPT = 3;
/** One character of UTF-16. */
export const LITTLE_ENDIAN = 4;
export const BIG_ENDIAN = 5;
/** Two digits for each byte. */
export const IN_HEX = 6;
/** To this is added the number of bits of the first character that belong to the byte before: 0, 2 or 4. */
export const IN_BASE64 = 8;
/** A flag on a kind: the piece is a string in binary data, where a short match is chance. */
export const AMID_BINARY = 16;
/** In bytes. */
export const SHORTEST_AMID_BINARY = 6;

// The bytes of BASE64 and HEX come in blocks. A block opens with two words: its length, and these flags.
export const BLOCK_HEADER = 8;
/** It may be all of a value, so that it is text if all of it reads as text, however short. */
export const MAY_BE_VALUE = 1;
/** It may be the beginning of a file. */
export const OPENS_RUN = 2;

/** The longest tag, encoded word or terminal string, in bytes. */
export const LONGEST_ESCAPE = 2048;

// What may hold terms and cannot be read.
export const UNREAD_HEADER = 0;
export const UNREAD_MAIL_PART = 1;
export const UNREAD_ISO_2022 = 2;
export const UNREAD_HEX_DUMP = 3;
export const UNREAD_UUENCODING = 4;
export const UNREAD_RTF = 5;
export const UNREAD_WIDE_ESCAPES = 6;
export const UNREAD_GIT_PATCH = 7;
export const UNREAD_CURL_TRACE = 8;
export const UNREAD_ESCAPED_BINARY = 9;
export const UNREAD_WRAPPED_TABLE = 10;
export const UNREAD_KINDS = 11;

// What the host says of bytes in a code page, unless they are a character.
export const NO_CHARACTER = -1;
export const UNFINISHED_CHARACTER = -2;
/** A character is its code point, above its number of bytes. */
export const WIDTH_BITS = 3;

/** vCard and LDIF fold at 75 to 78 bytes, or a little before if a character would be cut. */
export const NARROWEST_FOLD = 70;
export const WIDEST_FOLD = 80;
