// Keeps base64 the strings of JSON that Kubernetes decodes. Only around a match is the source looked at.

import { BASE64_KEYS, type Base64Fitter } from '../document/base64-fit.js';
import type { Edit } from '../engine/finder.js';
import { isSecretKind, LONGEST_WAIT, SECRET_KINDS } from '../match/fields/siblings.js';
import { ByteQueue } from '../text/byte-queue.js';
import { BACKSLASH, LF, SPACE } from '../text/constants.js';
import { latin1Of } from '../text/latin1.js';
import type { View } from './view.js';

const [QUOTE, COMMA, COLON, OPEN, CLOSE] = [0x22, 0x2c, 0x3a, 0x7b, 0x7d];
const tableOf = (pattern: RegExp): Uint8Array =>
  new Uint8Array(256).map((_, byte) => Number(pattern.test(String.fromCharCode(byte))));
const IN_VALUE = tableOf(/[A-Za-z\d+/=\\]/);
const IN_KEY = tableOf(/[\w.-]/);
const IS_SIGN = tableOf(/["{}]/);
const LONGEST_KIND = 64;
/** How far back the start of a record is sought, in order to keep less of the source. */
const RECORD_SOUGHT = 1024;

/** A text that has such a string has one of these. */
export const MAY_NEED_BASE64: RegExp = new RegExp(`"(?:binaryData|${BASE64_KEYS.join('|')}|${SECRET_KINDS})"`);

/** An object whose members so far may all be base64, if it is one that Kubernetes decodes. */
interface Parent {
  readonly start: number;
  /** Undefined until the kind has been found. Until then, `sought` is how far the search for it has come. */
  isDecoded: boolean | undefined;
  sought?: { at: number; depth: number };
}

const OTHER: Parent = { start: 0, isDecoded: false };
const BY_KEY: Parent = { start: 0, isDecoded: true };

const unescaped = (mask: string): string =>
  mask.replace(/\\(?:u[\da-f]{4}|["\\/bfnrt])/g, (found) => JSON.parse(`"${found}"`));

/** Its offsets count from the start of the stream. */
export class JsonBase64 implements View {
  settled = 0;
  private readonly view: View;
  private readonly fitter: Base64Fitter;
  private readonly source: ByteQueue = new ByteQueue();
  private bytes: Uint8Array = this.source.view();
  private isLast = false;
  private held: Edit[] = [];
  /** The run of digits that was last looked at, and the object of the last that was a value. They keep the time linear. */
  private readonly run = { start: 0, end: 0, parent: OTHER };
  private readonly member = { start: -1, parent: OTHER };

  constructor(view: View, fitter: Base64Fitter) {
    this.view = view;
    this.fitter = fitter;
  }

  decode(bytes: Uint8Array, isLast: boolean): Uint8Array {
    this.source.append(bytes);
    this.bytes = this.source.view();
    this.isLast = isLast;
    return this.view.decode(bytes, isLast);
  }

  toSource(offset: number): number {
    return this.view.toSource(offset);
  }

  translate(given: Edit[], settled: number): Edit[] {
    const translated = this.view.translate(given, settled);
    const edits = this.held.length === 0 ? translated : this.held.concat(translated);
    const { run } = this;
    let next = 0;
    // The place that is settled comes last, as if it were an edit.
    for (; next <= edits.length; next++) {
      this.settled = this.view.settled;
      const isDecoded = this.isDecodedAt(edits[next]?.start ?? this.settled);
      if (isDecoded === false) continue;
      if (isDecoded === undefined || (run.end >= this.settled && !this.isLast)) {
        this.settled = Math.min(this.settled, run.start);
        break;
      }
      const first = next;
      while (edits[next]?.start < run.end && edits[next].end <= run.end) next++;
      if (next === first) continue;
      const value = { start: run.start, bytes: this.textOf(run.start, run.end) };
      this.fitter.fit(value, edits.slice(first, next--), unescaped);
    }
    this.held = edits.splice(next);
    this.forget();
    return edits;
  }

  private byteAt(offset: number): number {
    return this.bytes[offset - this.source.offset];
  }

  private textOf(start: number, end: number): string {
    const { offset } = this.source;
    return latin1Of(this.bytes.subarray(start - offset, end - offset));
  }

  /** The start of the run of such bytes that ends here. */
  private runStart(end: number, table: Uint8Array, floor = 0): number {
    const { bytes } = this;
    const { offset } = this.source;
    const stop = Math.max(0, floor - offset);
    let at = end - offset;
    while (at > stop && table[bytes[at - 1]] === 1) at--;
    return at + offset;
  }

  /** The offset of the last byte before this one that is no white space. */
  private signBefore(offset: number): number {
    let at = offset - 1;
    while (this.byteAt(at) <= SPACE) at--;
    return at;
  }

  /** The closing quote of the key of the value that begins here; -1 if it has none. */
  private keyEnd(value: number): number {
    const colon = this.signBefore(value);
    const quote = this.byteAt(colon) === COLON ? this.signBefore(colon) : -1;
    return this.byteAt(quote) === QUOTE ? quote : -1;
  }

  private isKey(end: number, key: string): boolean {
    const start = end - key.length;
    if (this.byteAt(start - 1) !== QUOTE) return false;
    for (let index = 0; index < key.length; index++)
      if (this.byteAt(start + index) !== key.charCodeAt(index)) return false;
    return true;
  }

  /** Whether a string that must be base64 is here, which is then `run`; undefined if more must come to tell. */
  private isDecodedAt(offset: number): boolean | undefined {
    const { run } = this;
    if (offset < run.start || offset > run.end) {
      const floor = offset > run.end ? run.end : 0;
      const start = this.runStart(offset, IN_VALUE, floor);
      if (start > floor || offset < run.start) [run.start, run.parent] = [start, this.parentOf(start)];
      run.end = offset;
    }
    // Until its first byte has come, it may be that the quote before it had not.
    if (run.start === run.end) run.parent = this.parentOf(run.start);
    const { parent } = run;
    if (parent.isDecoded === false) return false;
    while (IN_VALUE[this.byteAt(run.end)]) run.end++;
    const after = this.byteAt(run.end);
    if (run.end - run.start > LONGEST_WAIT || (after !== QUOTE && (after !== undefined || this.isLast))) return false;
    parent.isDecoded ??= this.isInSecret(parent);
    return parent.isDecoded;
  }

  /** Goes back from the first digit of a value, over the members before it. */
  private parentOf(start: number): Parent {
    const { member } = this;
    let keyEnd = this.byteAt(start - 1) === QUOTE ? this.keyEnd(start - 1) : -1;
    if (keyEnd < 0) return OTHER;
    for (const key of BASE64_KEYS) if (this.isKey(keyEnd, key)) return BY_KEY;
    let parent = OTHER;
    for (let value = start; keyEnd >= 0; keyEnd = this.byteAt(value - 1) === QUOTE ? this.keyEnd(value - 1) : -1) {
      if (value === member.start) {
        parent = member.parent;
        break;
      }
      const sign = this.signBefore(this.runStart(keyEnd, IN_KEY) - 1);
      if (this.byteAt(sign) === OPEN) parent = this.parentAt(sign);
      const quote = this.byteAt(sign) === COMMA ? this.signBefore(sign) : -1;
      if (this.byteAt(quote) !== QUOTE) break;
      value = this.runStart(quote, IN_VALUE);
    }
    member.start = start;
    member.parent = parent;
    return parent;
  }

  private parentAt(brace: number): Parent {
    const keyEnd = this.keyEnd(brace);
    if (keyEnd >= 0 && this.isKey(keyEnd, 'binaryData')) return BY_KEY;
    return keyEnd >= 0 && this.isKey(keyEnd, 'data') ? { start: brace, isDecoded: undefined } : OTHER;
  }

  /** The kind may come before the data, or after it. */
  private isInSecret(parent: Parent): boolean | undefined {
    if (parent.sought === undefined && this.findKind({ at: parent.start - 1, depth: 0 }, -1)) return true;
    parent.sought ??= { at: parent.start, depth: 0 };
    return this.findKind(parent.sought, 1) ?? (this.isLast ? false : undefined);
  }

  /** Goes back or on to the edge of the object. Undefined if the bytes end first; `place` is then where to go on. */
  private findKind(place: { at: number; depth: number }, step: number): boolean | undefined {
    const { start } = this.run;
    for (; Math.abs(place.at - start) < LONGEST_WAIT; place.at += step) {
      const byte = this.byteAt(place.at);
      if (byte === undefined) return undefined;
      if (!IS_SIGN[byte]) continue;
      if (byte === OPEN || byte === CLOSE) place.depth += byte === OPEN ? step : -step;
      // A record that was cut short ends where the next begins.
      if (place.depth < 0 || (byte === OPEN && this.byteAt(place.at - 1) === LF)) break;
      if (byte !== QUOTE) continue;
      const other = this.otherQuote(place.at, step);
      if (this.byteAt(other) !== QUOTE) return this.byteAt(other) === undefined ? undefined : false;
      const open = Math.min(place.at, other);
      const close = Math.max(place.at, other);
      const keyEnd = place.depth === 0 && close - open < LONGEST_KIND ? this.keyEnd(open) : -1;
      const isLabel = keyEnd >= 0 && (this.isKey(keyEnd, 'kind') || this.isKey(keyEnd, 'type'));
      if (isLabel && isSecretKind(this.textOf(open + 1, close))) return true;
      place.at = other;
    }
    return false;
  }

  /** Where the string with this quote ends or begins, or else where its line or the bytes do. */
  private otherQuote(quote: number, step: number): number {
    const { bytes } = this;
    const { offset } = this.source;
    let at = quote - offset + step;
    for (let left = LONGEST_WAIT; left > 0 && at >= 0 && at < bytes.length && bytes[at] !== LF; at += step, left--) {
      if (bytes[at] !== QUOTE) continue;
      let first = at;
      while (bytes[first - 1] === BACKSLASH) first--;
      if ((at - first) % 2 === 0) break;
    }
    return at + offset;
  }

  /** Nothing before a record that begins a line can matter. */
  private forget(): void {
    const { source, bytes } = this;
    const settled = Math.min(this.settled - source.offset, bytes.length);
    const floor = Math.max(0, settled - RECORD_SOUGHT);
    let record = settled - 1;
    while (record > floor && (bytes[record] !== OPEN || bytes[record - 1] !== LF)) record--;
    source.drop(Math.max(0, record > floor ? record : 0, settled - LONGEST_WAIT));
    this.bytes = source.view();
  }
}
