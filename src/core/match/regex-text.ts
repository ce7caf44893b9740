// A stretch of a line as a regular expression sees it: decoded, and without what matching skips.
import { ESC } from '../text/constants.js';
import type { Folder } from '../text/folder.js';
import { characterLength, codePointAt, decoder } from '../text/utf8.js';
import type { Window } from './window.js';

export interface RegexText {
  readonly text: string;
  /** Each character is one byte. */
  readonly isPlain: boolean;
  /** The address of the character at an index. */
  startOf(index: number): number;
  /** The address after the character before an index, and after its marks. */
  endOf(index: number): number;
}

function plainEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] < 0x80 && bytes[at] !== ESC) at++;
  return at;
}

export function regexText({ bytes, calls }: Window, folder: Folder, start: number, end: number): RegexText {
  if (plainEnd(bytes, start, end) === end) {
    const addressOf = (index: number): number => start + index;
    return { text: decoder.decode(bytes.subarray(start, end)), isPlain: true, startOf: addressOf, endOf: addressOf };
  }
  let text = '';
  // No character has more UTF-16 units than bytes.
  const starts = new Int32Array(end - start + 1).fill(end);
  const ends = new Int32Array(end - start + 1).fill(start, 0, 1);
  for (let at = start, base = 0, afterBase = false; at < end; ) {
    // The last plain character may be the base of a mark.
    const lastPlain = plainEnd(bytes, at, end) - 1;
    let index = text.length;
    if (lastPlain > at) text += decoder.decode(bytes.subarray(at, lastPlain));
    for (; at < lastPlain; at++) {
      starts[index] = at;
      ends[++index] = at + 1;
    }
    const sequenceEnd = bytes[at] === ESC ? calls.csiEnd(at) : 0;
    const next = sequenceEnd || at + characterLength(bytes, at, end);
    const code = sequenceEnd === 0 ? codePointAt(bytes, at, next - at) : 0;
    const role = sequenceEnd === 0 ? folder.character(code).role : 'skipped';
    if (role !== 'mark' || !afterBase) base = text.length;
    if (role !== 'skipped') text += String.fromCodePoint(code);
    for (; index < text.length; index++) {
      starts[index] = base < index ? starts[base] : at;
      ends[index + 1] = next;
    }
    afterBase = role === 'base' || role === 'mark';
    at = next;
  }
  return {
    text,
    isPlain: false,
    startOf: (index: number): number => starts[index] ?? end,
    endOf(index: number): number {
      let last = index;
      while (last < text.length && starts[last] === starts[index - 1]) last++;
      return ends[last];
    },
  };
}
