import type { Edit } from '../engine/finder.js';
import { ByteQueue } from '../text/byte-queue.js';
import { withRoom } from '../text/growable.js';
import { writeUtf8 } from '../text/utf8.js';
import type { View } from './view.js';

/** How the strings of a binary file are written. */
export interface Script {
  /** The bytes of a unit. */
  readonly step: number;
  readonly isBigEndian: boolean;
  /** The bytes that the last character took. */
  readonly width: number;
  unitAt(bytes: Uint8Array, at: number): number;
  /** The character at `at`, or -1 if it is no text. */
  read(bytes: Uint8Array, at: number): number;
  /** The first place from `at` on where a string may start, or one at or past `stop`. */
  skip(bytes: Uint8Array, at: number, stop: number): number;
}

/** A string is judged by the length before it, and by what follows it up to the longest length that is a letter. */
const BEHIND = 8;
const AHEAD = 512;
/** A shorter length is believed only if the text ends soon after it. */
const SURE_LENGTH = 6;
const SLACK = 2;
/** A long gap is shown as several NULs, so that a search that waits for so much more text does not wait for ever. */
const LONGEST_GAP = 256;

/**
 * Shows only the strings of binary data, with NUL between them. Many formats put a length before a string and the
 * next field straight after it. Either may read as a letter, so the string is also cut where its length says.
 */
export class StringsView implements View {
  settled = 0;
  private readonly script: Script;
  private readonly source: ByteQueue = new ByteQueue();
  private text: Uint8Array = new Uint8Array(0);
  /** For each byte of text from `first` on, where its character is in the source, counted from `settled`. */
  private places: Int32Array = new Int32Array(0);
  private first = 0;
  private length = 0;
  /** In the source: the next unit, and where the string that is being read is cut. */
  private cursor: number;
  private cuts: number[] = [];
  private isInString = false;

  /** The units begin at the offset `alignment`. */
  constructor(script: Script, alignment: number) {
    this.script = script;
    this.cursor = alignment;
  }

  decode(bytes: Uint8Array, isLast: boolean): Uint8Array {
    const { script, source } = this;
    source.append(bytes);
    const view = source.view();
    const stop = isLast ? view.length - script.step + 1 : view.length - AHEAD;
    this.text = withRoom(this.text, view.length * 2 + 1);
    this.places = withRoom(this.places, this.length + view.length * 2 + 1);
    const { text, places, length: before } = this;
    const { offset } = source;
    const base = offset - this.settled;
    let at = this.cursor - offset;
    let length = 0;
    while (at < stop) {
      if (!this.isInString) {
        const gapEnd = at + LONGEST_GAP - ((at + offset - ((at + offset) % script.step)) % LONGEST_GAP);
        at = script.skip(view, at, Math.min(stop, gapEnd));
        if (at >= gapEnd) {
          places[before + length] = base + at;
          text[length++] = 0;
          continue;
        }
        if (at >= stop) break;
        this.isInString = true;
        this.noteCuts(view, at);
      }
      const code = script.read(view, at);
      if (code < 0 || (this.cuts.length > 0 && this.passesCut(at + offset))) {
        places[before + length] = base + at;
        text[length++] = 0;
      }
      if (code < 0) {
        this.isInString = false;
        at += script.step;
        continue;
      }
      const start = length;
      if (code < 0x80) text[length++] = code;
      else length = writeUtf8(text, length, code);
      for (let index = start; index < length; index++) places[before + index] = base + at;
      at += script.width;
    }
    this.cursor = at + offset;
    this.length += length;
    source.drop(Math.max(0, Math.min(at, view.length) - BEHIND));
    return text.subarray(0, length);
  }

  toSource(offset: number): number {
    const index = Math.max(0, offset - this.first);
    return index < this.length ? this.settled + this.places[index] : this.cursor;
  }

  translate(edits: Edit[], settled: number): Edit[] {
    for (const edit of edits) {
      edit.matchStart = this.toSource(edit.matchStart);
      edit.start = this.toSource(edit.start);
      edit.end = this.toSource(edit.end);
      edit.matchEnd = this.toSource(edit.matchEnd);
    }
    const [dropped, moved] = [settled - this.first, this.toSource(settled) - this.settled];
    this.length -= dropped;
    for (let index = 0; index < this.length; index++) this.places[index] = this.places[index + dropped] - moved;
    this.first = settled;
    this.settled += moved;
    return edits;
  }

  private passesCut(offset: number): boolean {
    return offset >= this.cuts[0] && this.cuts.shift() === offset;
  }

  private noteCuts(view: Uint8Array, start: number): void {
    const { script } = this;
    const { step } = script;
    let end = start;
    while (end - start < AHEAD - BEHIND && end + step <= view.length && script.read(view, end) >= 0)
      end += script.width;
    const units = (end - start) / step;
    const offset = start + this.source.offset;
    // A length of four bytes may have its low byte first.
    let before = start - step;
    while (before > start - 4 && script.unitAt(view, before) === 0) before -= step;
    const stated = script.unitAt(view, before);
    const own = script.unitAt(view, start);
    if (stated > 1 && stated < units && (stated >= SURE_LENGTH || units - stated <= SLACK))
      this.cuts = [offset + stated * step];
    else if (stated !== units && own < 0x80 && own < units) this.cuts = [offset + step, offset + (own + 1) * step];
    else if (this.cuts.length > 0) this.cuts = [];
  }
}
