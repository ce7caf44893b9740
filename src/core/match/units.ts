// Reads text as whole folded characters, for the matchers that compare them one by one: globs and fuzzy terms.

import { CR, ESC, KIND_OTHER, LF, LONGEST_GAP, LONGEST_RUN } from '../text/constants.js';
import { withRoom } from '../text/growable.js';
import { characterLength, codePointAt, decodeLeniently } from '../text/utf8.js';
import { BARRIER, SPACE_UNIT, type UnitNames } from './unit-names.js';
import type { Window } from './window.js';

// A unit's traits. The low two bits are its character's kind.
export const KIND_MASK = 3;
/** There is a word edge before it. */
export const AFTER_EDGE = 4;
/** A whole-word match may start here. */
export const MAY_START = 8;
/** It is a later part of a character that folds to several, such as `ß`. */
export const IS_INNER = 16;
export const IS_UNSPACED = 32;

/** A stretch of a window. A run of white space is one unit, and what is skipped is none. */
export class Units {
  count = 0;
  ids: Int32Array = new Int32Array(0);
  traits: Uint8Array = new Uint8Array(0);
  /** The addresses of each unit's character. */
  starts: Int32Array = new Int32Array(0);
  ends: Int32Array = new Int32Array(0);
  /** The address at which reading stopped. */
  readTo = 0;
  /** More text may follow. It may also change the last character, which is then left out, and `readTo` is its start. */
  isOpen = false;
  private readonly names: UnitNames;
  private readonly endsAtLineBreak: boolean;

  constructor(names: UnitNames, endsAtLineBreak: boolean) {
    this.names = names;
    this.endsAtLineBreak = endsAtLineBreak;
  }

  /** Reads from a character's start up to `stop`, then the character that shows whether a word ends there, and `more` units. */
  read(window: Window, start: number, stop: number, more = 0): void {
    const { bytes, limit, calls } = window;
    const { asciiIds, asciiKinds } = this.names;
    this.reserve(Math.min(stop, limit) - start + more);
    let { ids, traits, starts, ends } = this;
    let count = 0;
    let kindBefore = KIND_OTHER;
    let at = start;
    let lastStart = start;
    while (at < limit && (lastStart < stop || (more > 0 && (count <= more || starts[count - 1 - more] < stop)))) {
      const byte = bytes[at];
      const id = byte < 0x80 && bytes[at + 1] < 0xcc ? asciiIds[byte] : BARRIER;
      if (id <= SPACE_UNIT || at - lastStart > LONGEST_GAP) {
        if (byte === 0x20 && count > 0 && ids[count - 1] === SPACE_UNIT) {
          at++;
          continue;
        }
        if (byte !== 0x20 || at - lastStart > LONGEST_GAP) {
          this.count = count;
          const next = this.readAny(window, at, lastStart, kindBefore);
          ({ ids, traits, starts, ends } = this);
          const isUnit = this.count > count && starts[this.count - 1] === at;
          kindBefore = isUnit ? traits[this.count - 1] & KIND_MASK : KIND_OTHER;
          if (isUnit || at - lastStart > LONGEST_GAP) lastStart = at;
          count = this.count;
          at = next;
          continue;
        }
      }
      const kind = asciiKinds[byte];
      const isEdge = kind !== kindBefore || kind === KIND_OTHER;
      const mayFollowEscape = bytes[at - 2] === 0x5c || bytes[at - 3] === 0x25;
      ids[count] = byte === 0x20 ? SPACE_UNIT : id;
      traits[count] =
        kind | (isEdge ? AFTER_EDGE | MAY_START : mayFollowEscape && calls.isStartEdge(at) ? MAY_START : 0);
      starts[count] = at;
      lastStart = at;
      ends[count++] = ++at;
      kindBefore = kind;
    }
    if (count > 0 && starts[0] === start && !calls.isStartEdge(start)) traits[0] &= ~MAY_START;
    this.count = count;
    this.readTo = at;
    this.close(window);
  }

  /** Ends the units with one that nothing matches, and that is a word edge if the text is known to have one there. */
  private close({ limit, isLast }: Window): void {
    const { ids, starts, ends } = this;
    this.isOpen = this.readTo >= limit && !isLast;
    const last = this.count - 1;
    let isEdge = this.readTo >= limit || (last >= 0 && ends[last] < this.readTo);
    if (this.isOpen && last >= 0 && ends[last] === limit && ids[last] > SPACE_UNIT) {
      this.readTo = starts[last];
      while (this.count > 0 && starts[this.count - 1] === this.readTo) this.count--;
      isEdge = false;
    }
    ids[this.count] = BARRIER;
    this.traits[this.count] = isEdge ? AFTER_EDGE : 0;
  }

  /** The general path. Returns the end of the character, or of the thing skipped. */
  private readAny({ bytes, limit, calls }: Window, at: number, lastStart: number, kindBefore: number): number {
    const { names } = this;
    if (at - lastStart > LONGEST_GAP && this.count > 0) this.push(BARRIER, AFTER_EDGE, at - 1, at - 1);
    const sequenceEnd = bytes[at] === ESC ? calls.csiEnd(at) : 0;
    if (sequenceEnd !== 0) return sequenceEnd;
    const length = characterLength(bytes, at, limit);
    const code = codePointAt(bytes, at, length);
    const { role, kind, unspaced, ids } = names.ofCode(code);
    let end = at + length;
    if (role === 'skipped') return end;
    if (role === 'space' || code === 0) {
      const id = code === 0 || (this.endsAtLineBreak && (code === LF || code === CR)) ? BARRIER : SPACE_UNIT;
      if (this.count === 0 || this.ids[this.count - 1] !== id) this.push(id, AFTER_EDGE, at, end);
      return end;
    }
    for (const stop = end + LONGEST_RUN; end < Math.min(limit, stop) && bytes[end] >= 0xcc; ) {
      const markLength = characterLength(bytes, end, limit);
      if (names.ofCode(codePointAt(bytes, end, markLength)).role !== 'mark') break;
      end += markLength;
    }
    const parts = end === at + length ? ids : names.ofText(decodeLeniently(bytes, at, end));
    const isEdge = kind !== kindBefore || kind === KIND_OTHER;
    const edge = isEdge ? AFTER_EDGE | MAY_START : bytes[at - 1] < 0x80 && calls.isStartEdge(at) ? MAY_START : 0;
    const traits = kind | (unspaced ? IS_UNSPACED : 0);
    this.reserve(this.count + parts.length + limit - end);
    for (let part = 0; part < parts.length; part++)
      this.push(parts[part], traits | (part === 0 ? edge : IS_INNER), at, end);
    return end;
  }

  private push(id: number, traits: number, start: number, end: number): void {
    this.ids[this.count] = id;
    this.traits[this.count] = traits;
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
  }

  private reserve(count: number): void {
    // Room for the character after the stop, barriers, and the reads that run past the end.
    const room = count + 64;
    if (room <= this.ids.length) return;
    this.ids = withRoom(this.ids, room);
    this.traits = withRoom(this.traits, room);
    this.starts = withRoom(this.starts, room);
    this.ends = withRoom(this.ends, room);
  }
}
