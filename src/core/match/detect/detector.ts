// What the detectors share. Each is called where one of its shapes ends, and decides from the text around alone.

import { asciiKind } from '../../text/character.js';
import { KIND_OTHER } from '../../text/constants.js';
import type { Folder } from '../../text/folder.js';
import { latin1Of } from '../../text/latin1.js';
import type { Window } from '../window.js';

/** No detector but those for tokens and key blocks, which hold for themselves, reads further ahead than this. */
export const LONGEST_SHORT_MATCH = 600;

/** A window, as one detector sees it. */
export interface Scene extends Window {
  readonly folder: Folder;
  /** Takes an address. */
  warn(message: string, at: number): void;
  /** NUL parts values, and no match may cross it. */
  readonly hasValues: boolean;
  /** Unless it `isExact`, a match gives up any half of an escape at its ends. */
  found(start: number, end: number, isExact?: boolean): void;
  /** For a piece of a match that starts earlier, and whose start may be released before the piece is. */
  foundLater(start: number, end: number): void;
  /** The values belong to the records of a log or a table, so that one text may go on in the next. */
  readonly hasRecords: boolean;
  readonly findsUrlPasswords: boolean;
  isMask(text: string): boolean;
}

/**
 * A shape, written as in dfa/written-shape.ts, is a part of every match of some form, and holds no line break after its
 * first byte. `look` is given the address at which it ends.
 */
export type Form = readonly [shape: string, look: (scene: Scene, end: number) => void];
export type Detector = readonly Form[];

export const HEX = '[\\dA-Fa-f]';
/** The shape of what `opensToken` takes before a token. */
export const OPENING = `(?:[^A-Za-z\\d]|\\\\[nrt]|%${HEX}{2}|\\x1b\\[[ -?]*[@-~])`;

/** The address of the `count`th such byte before `end`. The shape that ends there must have as many. */
export function backTo({ bytes }: Window, end: number, byte: number, count: number): number {
  let at = end;
  for (let left = count; left > 0; ) if (bytes[--at] === byte) left--;
  return at;
}

export const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
export const isHex = (byte: number): boolean => isDigit(byte) || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x66);
export const isAlphanumeric = (byte: number): boolean => byte < 0x80 && asciiKind(byte) !== KIND_OTHER;

/** The byte at an address, or 0 outside the text. */
export const byteAt = ({ bytes, context, limit }: Window, at: number): number =>
  at >= context && at < limit ? bytes[at] : 0;

/** The bytes as Latin-1, so that an index is an offset. */
export function latin1({ bytes, context, limit }: Window, start: number, length: number): string {
  return latin1Of(bytes.subarray(Math.max(context, start), Math.min(limit, start + length)));
}

export function followsEscape(window: Window, at: number): boolean {
  const last = byteAt(window, at - 1);
  if (byteAt(window, at - 2) === 0x5c) return last === 0x6e || last === 0x72 || last === 0x74;
  return byteAt(window, at - 3) === 0x25 && isHex(byteAt(window, at - 2)) && isHex(last);
}

/** Whether no ASCII letter or digit comes just before, other than the end of a colour code or an escape. */
export function opensToken(window: Window, at: number): boolean {
  return !isAlphanumeric(byteAt(window, at - 1)) || followsEscape(window, at) || window.calls.csiAround(at - 1) !== 0;
}

/** Whether this word, given in small letters, ends at `end`: on its own, after `_`, or after a change of case. */
export function endsWithWord(window: Window, end: number, word: string): boolean {
  const start = end - word.length;
  for (let index = word.length - 1; index >= 0; index--)
    if ((byteAt(window, start + index) | 0x20) !== word.charCodeAt(index)) return false;
  return opensToken(window, start) || (byteAt(window, start) < 0x60 && byteAt(window, start - 1) > 0x60);
}

/** The end of the run of bytes that `holds`, of at most `most`. */
export function runEnd(
  { bytes, limit }: Window,
  start: number,
  most: number,
  holds: (byte: number) => boolean,
): number {
  const stop = Math.min(limit, start + most);
  let at = start;
  while (at < stop && holds(bytes[at])) at++;
  return at;
}

export function beginsWith(scene: Scene, start: number, text: string): boolean {
  for (let index = 0; index < text.length; index++)
    if (byteAt(scene, start + index) !== text.charCodeAt(index)) return false;
  return true;
}
