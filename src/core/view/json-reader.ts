// Shows JSON as its values: strings decoded, NUL for each mark of structure, and a line feed for white space between
// tokens. It reads token by token and keeps only a depth, so a document may be of any size. What is not JSON is text.
import { withRoom } from '../automaton/growable.js';
import { ByteQueue, wordsOf } from '../text/byte-queue.js';
import { CR, LF, SPACE, TAB } from '../text/constants.js';
import { utf8Length, writeUtf8 } from '../text/utf8.js';
import { readEscape, UNFINISHED } from './json-escape.js';
import type { JsonStructure } from './json-structure.js';
import { GAP_CLOSES, GAP_OPENS, GAP_PARTS, GAP_SPACE, gapKinds, scalarEnd } from './json-tokens.js';
import { Shifts } from './shifts.js';
import { Spans } from './spans.js';

/** The kinds of span. Outside them is a string. */
export const SCALAR = 1;
export const TEXT = 2;

const BETWEEN = 0;
const IN_STRING = 1;
const IN_TEXT = 2;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
/** The most that is held back to tell JSON from text: a run of marks and spaces, and a number after it. */
const LONGEST_LOOK = 65_536;

/** Of four bytes, the top bit of the first that is a quote, a backslash or a control, and perhaps of later ones. */
function stopsIn(word: number): number {
  return (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & ~word & (0x80808080 | 0);
}

export class JsonReader {
  readonly shifts: Shifts = new Shifts();
  readonly spans: Spans = new Spans();
  private readonly unread: ByteQueue = new ByteQueue();
  private text: Uint8Array = new Uint8Array(0);
  private sourceWords: DataView = wordsOf(this.text);
  private textWords: DataView = wordsOf(this.text);
  /** The view's offset of `text`, and how much of it is written. */
  private origin = 0;
  private length = 0;
  private mode = BETWEEN;
  private depth = 0;
  /** The last byte that was not white space. */
  private last = 0;
  private hasStringInLine = false;
  private readonly structure: JsonStructure | undefined;

  constructor(structure: JsonStructure | undefined) {
    this.structure = structure;
  }

  read(bytes: Uint8Array, isLast: boolean): Uint8Array {
    const { unread } = this;
    unread.append(bytes);
    const source = unread.view();
    this.origin += this.length;
    this.length = 0;
    this.text = withRoom(this.text, source.length);
    this.sourceWords = wordsOf(source);
    this.textWords = wordsOf(this.text);
    let at = 0;
    for (let before = -1, modeBefore = -1; at < source.length && (at !== before || this.mode !== modeBefore); ) {
      before = at;
      modeBefore = this.mode;
      if (this.mode === IN_STRING) at = this.readString(source, at, isLast);
      else at = this.mode === BETWEEN ? this.readBetween(source, at, isLast) : this.readText(source, at);
    }
    unread.drop(at);
    return this.text.subarray(0, this.length);
  }

  private readString(source: Uint8Array, start: number, isLast: boolean): number {
    const { text, sourceWords, textWords, structure } = this;
    const lastWord = source.length - 4;
    let { length } = this;
    let at = start;
    while (at < source.length) {
      let stops = 0;
      for (; at <= lastWord; at += 4, length += 4) {
        const word = sourceWords.getInt32(at, true);
        textWords.setInt32(length, word, true);
        stops = stopsIn(word);
        if (stops !== 0) break;
      }
      const plain = stops === 0 ? 0 : (31 - Math.clz32(stops & ~(stops - 1))) >> 3;
      at += plain;
      length += plain;
      if (at === source.length) break;
      const byte = source[at];
      if (byte === BACKSLASH) {
        const escaped = readEscape(source, at, isLast);
        if (escaped === UNFINISHED) break;
        length = writeUtf8(text, length, escaped >> 4);
        this.shifts.add(this.origin + length, (escaped & 15) - utf8Length(escaped >> 4));
        at += escaped & 15;
      } else if (byte > QUOTE || (byte !== QUOTE && byte !== LF)) {
        text[length++] = byte;
        at++;
      } else if (
        structure === undefined &&
        byte === QUOTE &&
        at <= lastWord &&
        source[at + 2] === QUOTE &&
        gapKinds[source[at + 1]] === GAP_PARTS
      ) {
        // One string leads straight to the next, as most do.
        textWords.setInt32(length, 0);
        at += 3;
        length += 3;
      } else {
        structure?.closeString(this.origin + length);
        // A line that ends inside a string was cut short. The next may be whole.
        if (byte === LF) {
          structure?.reset();
          this.depth = 0;
          this.spans.open(this.origin + length, TEXT);
          this.spans.close(this.origin + length + 1, TEXT);
        } else {
          text[length++] = 0;
        }
        this.mode = BETWEEN;
        if (byte === QUOTE) at++;
        break;
      }
    }
    // The NUL of a closing quote is no part of the string.
    structure?.readString(text, this.length, length - Number(this.mode === BETWEEN && source[at - 1] === QUOTE));
    this.length = length;
    return at;
  }

  /** Reads marks and spaces up to a token, and then the token shows whether they are structure or text. */
  private readBetween(source: Uint8Array, start: number, isLast: boolean): number {
    const stop = Math.min(source.length, start + LONGEST_LOOK);
    const isOpen = !isLast && source.length < start + LONGEST_LOOK;
    const opensFile = this.unread.offset + start === 0 && source[0] === 0xef;
    if (opensFile && isOpen && source.length < 3) return start;
    let token = opensFile && source[1] === 0xbb && source[2] === 0xbf ? 3 : start;
    let { depth, last } = this;
    let hasMarks = false;
    const { text } = this;
    let length = this.length + token - start;
    if (token > start) text.fill(0, 0, 3);
    for (; token < stop && gapKinds[source[token]] !== 0; token++) {
      const byte = source[token];
      const kind = gapKinds[byte];
      text[length++] = kind === GAP_SPACE ? LF : 0;
      if (kind === GAP_SPACE) continue;
      hasMarks = true;
      // A new record mends the depth after one that was broken.
      if (kind === GAP_OPENS) depth = byte === OPEN_BRACE && last === CLOSE_BRACE ? 1 : depth + 1;
      else if (kind === GAP_CLOSES) depth = Math.max(0, depth - 1);
      last = byte;
    }
    if (token === stop && isOpen) return start;
    const byte = token < stop ? source[token] : -1;
    let end = token;
    if (byte === QUOTE || byte === LF) {
      text[length++] = byte === LF ? LF : 0;
      this.hasStringInLine = byte === QUOTE;
      this.structure?.readMarks(source, start, token);
      if (byte === QUOTE) {
        this.structure?.openString(this.origin + length);
        this.mode = IN_STRING;
        last = QUOTE;
      }
      end++;
    } else if (byte >= 0) {
      end = depth === 0 && hasMarks ? token : scalarEnd(source, token, stop, isOpen, depth > 0);
      if (end === UNFINISHED) return start;
      if (end === token) return this.beginText(start, depth);
      this.structure?.readMarks(source, start, token);
      this.structure?.readScalar(this.origin + length, this.origin + length + end - token);
      this.spans.open(this.origin + length, SCALAR);
      for (let at = token; at < end; at++) text[length++] = source[at];
      this.spans.close(this.origin + length, SCALAR);
      last = byte;
    }
    this.length = length;
    this.depth = depth;
    this.last = last;
    return end;
  }

  private beginText(at: number, depth: number): number {
    this.depth = Math.min(this.depth, depth);
    this.mode = IN_TEXT;
    this.spans.open(this.origin + this.length, TEXT);
    return at;
  }

  /** Text ends with its line, or at a string that is plainly JSON, as after a log line's prefix. */
  private readText(source: Uint8Array, start: number): number {
    const { text } = this;
    let { length, last } = this;
    let at = start;
    for (; at < source.length; at++) {
      const byte = source[at];
      const opens = byte === QUOTE && gapKinds[last] === GAP_OPENS;
      if (byte === LF || opens || (byte === QUOTE && this.hasStringInLine && (last === COMMA || last === COLON))) {
        if (opens) this.depth++;
        this.mode = BETWEEN;
        this.spans.close(this.origin + length, TEXT);
        break;
      }
      text[length++] = byte;
      if (byte !== SPACE && byte !== TAB && byte !== CR) last = byte;
    }
    this.structure?.readMarks(source, start, at);
    if (source[at] === LF && this.depth === 0) this.structure?.reset();
    this.length = length;
    this.last = last;
    return at;
  }
}
