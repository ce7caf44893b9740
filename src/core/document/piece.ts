// What the reader of a document tells of a stretch of its source. Offsets count from the start of the stream.

import type { Edit } from '../engine/finder.js';
import type { Place } from '../match/fields/fields.js';
import { bytesOfLatin1 } from '../text/latin1.js';
import { decodeLeniently } from '../text/utf8.js';

/** A stretch in which a mask may stand. Between regions there is only punctuation and white space. */
export interface Region {
  readonly start: number;
  readonly end: number;
  /** `text` did not parse, a `name` is one that others refer to, and `syntax` takes no mask without harm. */
  readonly kind: string;
  /** The parse has decided whether it is a field's value to mask. */
  isJudged?: boolean;
  /** A mask that lies within it is not cut into lines. */
  readonly isVerbatim?: boolean;
  /** Of the name in an end tag: the offset of its start tag. */
  readonly openedAt?: number | undefined;
}

export interface Value {
  readonly region: Region;
  place: Place | undefined;
  /** Without escapes and indentation. */
  readonly text: string;
}

export interface Source {
  readonly start: number;
  /** A character for each byte. */
  readonly bytes: string;
}

export interface Piece extends Source {
  /** In order. They may be worked out only when asked for, and with `edits`, only near those. */
  regions(edits?: readonly Edit[]): readonly Region[];
  readonly values: readonly Value[];
}

export interface DocumentReader {
  /** The piece with which the source begins; undefined until enough has come. No mask may depend on how the bytes came. */
  next(source: Source, isLast: boolean): Piece | undefined;
  /** Makes the masks in a region of the reader's own kinds legal there. It may add edits. */
  fit(region: Region, edits: Edit[], source: Source): void;
  /** Matches each character that a region of the kind `name` must not hold. */
  readonly notInName?: RegExp;
  /** It gives no values, so a field that is found in the text is taken as it is. */
  readonly leavesFields?: boolean;
  /** It reads the marks of Terraform, where they are keys. */
  readonly readsMarks?: boolean;
  /** Called when all masks have been fitted. */
  finish?(): void;
}

/** The most bytes that are held in order to be parsed. */
export const LONGEST_PIECE: number = 32 * 2 ** 20;

export const endOf = ({ start, bytes }: Source): number => start + bytes.length;

export const decoded = (bytes: string): string =>
  /[\x80-\xff]/.test(bytes) ? decodeLeniently(bytesOfLatin1(bytes)) : bytes;

export const bytesIn = (source: Source, start: number, end: number): string =>
  source.bytes.slice(Math.max(0, start - source.start), Math.max(0, end - source.start));

export const textIn = (source: Source, start: number, end: number): string => decoded(bytesIn(source, start, end));

export function unparsed(start: number, bytes: string): Piece {
  const regions = [{ start, end: start + bytes.length, kind: 'text' }];
  return { start, bytes, regions: () => regions, values: [] };
}

/** An edit that only keeps the format valid. */
export const repair = (start: number, end: number, text: string): Edit => ({
  start,
  end,
  text,
  entry: -1,
  matchStart: start,
  matchEnd: start,
});

/** Puts a region in quotes. */
export function enclose({ start, end }: Region, edits: Edit[], quote: string): void {
  edits.unshift(repair(start, start, quote));
  edits.push(repair(end, end, quote));
}

/** What a region reads after its edits. */
export function edited(region: Region, edits: readonly Edit[], source: Source): string {
  let [text, at] = ['', region.start];
  for (const edit of edits) {
    text += textIn(source, at, edit.start) + edit.text;
    at = edit.end;
  }
  return text + textIn(source, at, region.end);
}

/** Widens each edit that would leave a part of an escape. */
export function takeWholeEscapes(region: Region, edits: Edit[], source: Source, escapes: RegExp): void {
  let index = 0;
  for (const found of bytesIn(source, region.start, region.end).matchAll(escapes)) {
    const start = region.start + found.index;
    const end = start + found[0].length;
    while (index < edits.length && edits[index].end <= start) index++;
    for (let each = index, from = start; each < edits.length && edits[each].start < end; each++) {
      edits[each].start = each === index ? Math.min(edits[each].start, from) : from;
      from = edits[each].end = Math.max(edits[each].end, end);
    }
  }
}

/** Of stretches in order: the index of the first that ends after the offset. */
export function firstAfter<T>(stretches: readonly T[], end: (stretch: T) => number, offset: number): number {
  let [low, high] = [0, stretches.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (end(stretches[middle]) <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const regionAfter = (regions: readonly Region[], offset: number): number =>
  firstAfter(regions, ({ end }) => end, offset);
