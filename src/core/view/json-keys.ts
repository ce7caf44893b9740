// Keeps apart the keys of one object that come out alike, of which a reader would keep only the last.

import type { Edit } from '../engine/finder.js';
import { ByteQueue } from '../text/byte-queue.js';
import { BACKSLASH, LF, SPACE } from '../text/constants.js';
import { latin1Of } from '../text/latin1.js';
import { quoteAt } from './shifts.js';

const [QUOTE, COLON] = [0x22, 0x3a];
/** In bytes, on each side of its first mask. */
const LONGEST_KEY = 4096;
/** Of one object. Only masks that differ, as pseudonyms do, come to so many. */
const MOST_NAMES = 1_000_000;

interface OpenObject {
  readonly depth: number;
  /** Each masked key, with the last number that was put after it. */
  readonly counts: Map<string, number>;
}

/** Whether a string is a key, by its closing quote; undefined if the bytes end before they tell. */
export function endsKey(bytes: Uint8Array, quote: number): boolean | undefined {
  let at = quote + 1;
  while (bytes[at] <= SPACE && bytes[at] !== LF && at - quote < LONGEST_KEY) at++;
  return at < bytes.length ? bytes[at] === COLON : undefined;
}

/** Works on the source and its edits. The nesting is followed only while an object with a masked key is open. */
export class JsonKeys {
  settled = 0;
  private readonly source: ByteQueue = new ByteQueue();
  private bytes: Uint8Array = this.source.view();
  private isLast = false;
  /** Those of the string in hand, and how far its end has been sought. */
  private readonly edits: Edit[] = [];
  private sought = 0;
  private readonly objects: OpenObject[] = [];
  private followed = 0;
  private depth = 0;
  private isInString = false;

  append(bytes: Uint8Array, isLast: boolean): void {
    this.source.append(bytes);
    this.bytes = this.source.view();
    this.isLast = isLast;
  }

  /** Adds `_2`, `_3` and so on. `inStrings` are those of the edits that are in strings, in order. */
  keepApart(edits: Edit[], inStrings: readonly Edit[], settled: number): Edit[] {
    const all: Edit[] = [];
    let next = 0;
    for (const edit of edits) {
      this.endString(edit.start, all);
      all.push(edit);
      if (edit !== inStrings[next]) continue;
      next++;
      this.edits.push({ ...edit });
      this.sought = edit.end;
    }
    this.endString(settled, all);
    const { source } = this;
    const isInHand = this.edits.length > 0;
    this.settled = isInHand && !this.isLast ? Math.min(settled, this.sought) : settled;
    const needed = isInHand ? Math.min(settled, this.edits[0].start) : settled;
    this.follow(needed);
    source.drop(Math.max(0, Math.min(source.length, needed - LONGEST_KEY - source.offset)));
    this.bytes = source.view();
    return all;
  }

  /** Finishes the string in hand if it ends before this offset. */
  private endString(before: number, all: Edit[]): void {
    const { bytes, edits } = this;
    if (edits.length === 0) return;
    const { offset } = this.source;
    const limit = edits[0].end + LONGEST_KEY - offset;
    const stop = Math.min(before - offset, bytes.length, limit);
    let at = this.sought - offset;
    while (at < stop && bytes[at] !== QUOTE && bytes[at] !== LF) at += bytes[at] === BACKSLASH ? 2 : 1;
    this.sought = at + offset;
    if (at >= stop && at < limit) return;
    const isKey = at < limit && bytes[at] === QUOTE && endsKey(bytes, at);
    if (isKey === undefined) return;
    const suffix = isKey ? this.suffixOfKey(at) : '';
    if (suffix !== '') all.push({ ...quoteAt(at + offset), text: suffix });
    edits.length = 0;
  }

  private suffixOfKey(quote: number): string {
    const { bytes, edits, objects } = this;
    const { offset } = this.source;
    let at = edits[0].start - offset;
    const floor = Math.max(0, at - LONGEST_KEY);
    while (at > floor && (bytes[at - 1] !== QUOTE || bytes[at - 2] === BACKSLASH)) at--;
    let name = '';
    for (const { start, end, text } of edits) {
      name += latin1Of(bytes.subarray(at, start - offset)) + text;
      at = end - offset;
    }
    name += latin1Of(bytes.subarray(at, quote));
    this.follow(quote + offset);
    [this.followed, this.isInString] = [quote + offset + 1, false];
    if (objects.at(-1)?.depth !== this.depth) objects.push({ depth: this.depth, counts: new Map() });
    const { counts } = objects[objects.length - 1];
    // A key may itself end in a number that has been given out.
    const [, stem = '', number] = /^(.*)_([2-9]|[1-9]\d+)$/s.exec(name) ?? [];
    let count = counts.get(name) ?? Number(Number(number) <= (counts.get(stem) ?? 0));
    do count++;
    while (count > 1 && counts.has(`${name}_${count}`));
    if (count > 1 || counts.size < MOST_NAMES) counts.set(name, count);
    return count > 1 ? `_${count}` : '';
  }

  private follow(end: number): void {
    const { bytes, objects } = this;
    const { offset } = this.source;
    let at = this.followed - offset;
    for (; objects.length > 0 && at < end - offset; at++) {
      const byte = bytes[at];
      if (this.isInString) {
        if (byte === BACKSLASH) at++;
        else this.isInString = byte !== QUOTE && byte !== LF;
        // A line that ends inside a string was cut short.
        if (byte === LF) objects.length = 0;
      } else if (byte === QUOTE) this.isInString = true;
      else if (byte === 0x7b) this.depth++;
      else if (byte === 0x7d && objects[objects.length - 1].depth === this.depth--) objects.pop();
    }
    this.followed = at + offset;
  }
}
