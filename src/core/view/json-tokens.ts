import { LF } from '../text/constants.js';
import { UNFINISHED } from './json-escape.js';

export const GAP_SPACE = 1;
export const GAP_OPENS = 2;
export const GAP_CLOSES = 3;
export const GAP_PARTS = 4;

/** What each byte is between tokens; 0 if it begins one or ends the line. 0x1E parts the records of RFC 7464. */
export const gapKinds: Uint8Array = new Uint8Array(0x100);
for (const [chars, kind] of [
  [' \t\r', GAP_SPACE],
  ['[{', GAP_OPENS],
  [']}', GAP_CLOSES],
  [',:\x1e', GAP_PARTS],
] as const)
  for (const char of chars) gapKinds[char.charCodeAt(0)] = kind;

const WORDS: readonly string[] = ['true', 'false', 'null'];
const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

function isNumber(bytes: Uint8Array, start: number, end: number): boolean {
  let at = bytes[start] === 0x2d ? start + 1 : start;
  for (let part = 0; ; ) {
    const digits = at;
    while (at < end && isDigit(bytes[at])) at++;
    if (at === digits || at === end) return at > digits;
    const next = bytes[at] === 0x2e ? 1 : (bytes[at] | 0x20) === 0x65 ? 2 : 0;
    if (next <= part) return false;
    part = next;
    at += part === 2 && (bytes[at + 1] === 0x2b || bytes[at + 1] === 0x2d) ? 2 : 1;
  }
}

function isWord(bytes: Uint8Array, start: number, end: number): boolean {
  for (const word of WORDS) {
    let at = 0;
    while (at < word.length && bytes[start + at] === word.charCodeAt(at)) at++;
    if (at === word.length && start + at === end) return true;
  }
  return false;
}

/**
 * The end of the number, true, false or null at `start`; `start` if there is none that stands as JSON has it;
 * UNFINISHED if the bytes up to `stop` do not tell and more may come.
 */
export function scalarEnd(bytes: Uint8Array, start: number, stop: number, isOpen: boolean, isNested: boolean): number {
  const first = bytes[start];
  if (!isDigit(first) && first !== 0x2d && first !== 0x74 && first !== 0x66 && first !== 0x6e) return start;
  let end = start;
  while (end < stop && gapKinds[bytes[end]] === 0 && bytes[end] !== LF) end++;
  let next = end;
  while (next < stop && gapKinds[bytes[next]] === GAP_SPACE) next++;
  if (next === stop && isOpen) return UNFINISHED;
  const isDelimited =
    next === stop || bytes[next] === LF || (isNested && (bytes[next] === 0x2c || gapKinds[bytes[next]] === GAP_CLOSES));
  return isDelimited && (isNumber(bytes, start, end) || isWord(bytes, start, end)) ? end : start;
}
