// PHP's serialised strings state their lengths, as in `s:12:"…"`, and do not load once a mask has changed one.

import type { WarnAt } from '../errors.js';
import { platform } from '../platform.js';
import { BACKSLASH } from '../text/constants.js';

const WRONG_LENGTH =
  'a mask changes the length of a string that PHP has serialised, so it will not load; mask the data before it is serialised';
/** In bytes: how far before a match the opening of its string is looked for. */
export const LENGTH_REACH = 2000;
/** `s:`, the digits, `:` and the backslashes of a quote that is escaped twice. */
export const LONGEST_LENGTH = 16;
const [QUOTE, COLON, ZERO, STRING] = [0x22, 0x3a, 0x30, 0x73];

/** The length that is stated before this quote; 0 if none is. */
function lengthBefore(bytes: Uint8Array, quote: number): number {
  let at = quote - 1;
  while (bytes[at] === BACKSLASH && at > quote - 4) at--;
  if (bytes[at--] !== COLON) return 0;
  let length = 0;
  for (let scale = 1; scale < 1e9 && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; scale *= 10)
    length += (bytes[at--] - ZERO) * scale;
  return bytes[at] === COLON && bytes[at - 1] === STRING ? length : 0;
}

/** The index before which no match of this text need be looked at: a string that has not ended may end in the next. */
export const firstInDoubt = (bytes: Uint8Array): number =>
  platform.includes(bytes, '";') ? 0 : bytes.length - LENGTH_REACH;

/** Watches one stream, and warns once. */
export class StatedLengths {
  private readonly warn: WarnAt;
  private hasWarned = false;
  /** The offsets up to which the source has been read, and at which its last string of a stated length ends. */
  private readTo = 0;
  private stringEnd = 0;

  constructor(warn: WarnAt) {
    this.warn = warn;
  }

  /** A mask of another length replaces the source at `offset`. `bytes` is the source from `origin` on. */
  noteChange(bytes: Uint8Array, origin: number, offset: number): void {
    if (this.hasWarned) return;
    for (let at = Math.max(this.readTo, offset - LENGTH_REACH); at < offset; at++) {
      const byte = bytes[at - origin];
      // In SQL and JSON, escapes make the string longer as it is written.
      if (byte === BACKSLASH && at < this.stringEnd && bytes[at - origin + 1] !== QUOTE) this.stringEnd++;
      const length = byte === QUOTE ? lengthBefore(bytes, at - origin) : 0;
      if (length > 0) this.stringEnd = at + 1 + length;
    }
    this.readTo = offset;
    this.hasWarned = offset < this.stringEnd;
    if (this.hasWarned) this.warn(WRONG_LENGTH, offset);
  }
}
