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

function isPlain(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] >= 0x80 || bytes[at] === ESC) return false;
  return true;
}

export function regexText({ bytes, calls }: Window, folder: Folder, start: number, end: number): RegexText {
  if (isPlain(bytes, start, end)) {
    const addressOf = (index: number): number => start + index;
    return { text: decoder.decode(bytes.subarray(start, end)), isPlain: true, startOf: addressOf, endOf: addressOf };
  }
  let text = '';
  const starts: number[] = [];
  const ends: number[] = [start];
  for (let at = start, base = 0, afterBase = false; at < end; ) {
    const sequenceEnd = bytes[at] === ESC ? calls.csiEnd(at) : 0;
    const next = sequenceEnd || at + characterLength(bytes, at, end);
    const code = sequenceEnd === 0 ? codePointAt(bytes, at, next - at) : 0;
    const role = sequenceEnd === 0 ? folder.character(code).role : 'skipped';
    if (role !== 'mark' || !afterBase) base = text.length;
    if (role !== 'skipped') text += String.fromCodePoint(code);
    while (starts.length < text.length) {
      starts.push(starts[base] ?? at);
      ends.push(next);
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
      while (starts[last] === starts[index - 1]) last++;
      return ends[last];
    },
  };
}
