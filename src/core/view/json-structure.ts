// Follows the nesting of JSON, to tell keys from values. Only `fields` and `keepKeys` need it.
import type { FieldValues } from '../match/field-values.js';
import { decodeLeniently } from '../text/utf8.js';

const [COMMA, COLON, OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [0x2c, 0x3a, 0x5b, 0x5d, 0x7b, 0x7d];
/** Deeper levels are taken for arrays, whose strings are all searched. */
const DEEPEST = 65_536;

export class JsonStructure {
  private readonly fields: FieldValues | undefined;
  private readonly keepsKeys: boolean;
  private readonly isObject: boolean[] = [false];
  /** The last string, a character for each byte. */
  private lastString = '';
  private depth = 0;
  private lastMark = 0;
  private isKey = false;
  /** The field that the text is in the value of, and the depth of its key. */
  private entry: number | undefined;
  private fieldDepth = 0;

  constructor(fields: FieldValues | undefined, keepsKeys: boolean) {
    this.fields = fields;
    this.keepsKeys = keepsKeys;
  }

  /** Forgets a record that was cut short, or a line that was no JSON. */
  reset(): void {
    this.depth = this.lastMark = 0;
    this.entry = undefined;
  }

  /** Takes bytes from outside strings. */
  readMarks(source: Uint8Array, start: number, end: number): void {
    for (let at = start; at < end; at++) {
      const byte = source[at];
      if (byte === OPEN_BRACE && this.lastMark === CLOSE_BRACE) this.reset();
      if (byte === OPEN_BRACE || byte === OPEN_BRACKET) this.open(byte === OPEN_BRACE);
      else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) this.endValue(Math.max(0, this.depth - 1));
      else if (byte === COMMA) this.endValue(this.depth);
      else if (byte === COLON) this.endKey();
      else continue;
      this.lastMark = byte;
    }
  }

  openString(start: number): void {
    this.isKey = this.isObject[this.depth] === true && (this.lastMark === OPEN_BRACE || this.lastMark === COMMA);
    this.lastMark = 0;
    this.lastString = '';
    if (!this.isKey && this.entry !== undefined) this.fields?.open(start, this.entry);
  }

  /** Takes a piece of the string's text, and blanks it if it is a key to be kept. */
  readString(text: Uint8Array, start: number, end: number): void {
    const stop = Math.min(end, start + (this.fields?.longestName ?? 0) - this.lastString.length);
    for (let at = start; at < stop; at++) this.lastString += String.fromCharCode(text[at]);
    if (this.isKey && this.keepsKeys) text.fill(0, start, end);
  }

  closeString(end: number): void {
    this.fields?.close(end);
  }

  readScalar(start: number, end: number): void {
    this.lastMark = 0;
    if (this.entry === undefined) return;
    this.fields?.open(start, this.entry);
    this.fields?.close(end);
  }

  private open(isObject: boolean): void {
    if (++this.depth < DEEPEST) this.isObject[this.depth] = isObject;
  }

  private endKey(): void {
    if (this.entry !== undefined || this.lastMark !== 0) return;
    const key = this.lastString;
    const isAscii = !/[\x80-\xff]/.test(key);
    this.entry = this.fields?.entryOf(
      isAscii ? key : decodeLeniently(Uint8Array.from(key, (char) => char.charCodeAt(0))),
    );
    this.fieldDepth = this.depth;
    this.lastString = '';
  }

  private endValue(depthAfter: number): void {
    if (this.depth <= this.fieldDepth) this.entry = undefined;
    this.depth = depthAfter;
  }
}
