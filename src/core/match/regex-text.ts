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

/** Whether one of a word's four bytes is beyond ASCII or a control character. */
export const hasOddByte = (word: number): boolean => ((word | (word - 0x20202020)) & 0x80808080) !== 0;

function plainEnd({ bytes, words }: Window, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] < 0x80 && bytes[at] !== ESC)
    if ((++at & 3) === 0) while (at + 4 <= end && !hasOddByte(words[at >> 2])) at += 4;
  return at;
}

export function regexText(window: Window, folder: Folder, start: number, end: number): RegexText {
  const { bytes, calls } = window;
  if (plainEnd(window, start, end) === end) {
    const addressOf = (index: number): number => start + index;
    return { text: decoder.decode(bytes.subarray(start, end)), isPlain: true, startOf: addressOf, endOf: addressOf };
  }
  let text = '';
  // No character has more UTF-16 units than bytes.
  const both = new Int32Array((end - start + 1) * 2).fill(end);
  const [starts, ends] = [both.subarray(0, end - start + 1), both.subarray(end - start + 1)];
  ends[0] = start;
  for (let at = start, base = 0, afterBase = false; at < end; ) {
    // The last plain character may be the base of a mark.
    const lastPlain = plainEnd(window, at, end) - 1;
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
