import { type Codec, INVALID, UNFINISHED } from '../encoding/codec.js';
import type { Edit } from '../engine/finder.js';
import { ByteQueue, wordsOf } from '../text/byte-queue.js';
import { withRoom } from '../text/growable.js';
import { writeUtf8 } from '../text/utf8.js';
import type { View } from './view.js';

const NOT_ASCII = 0x80808080 | 0;
/** ASCII that has gone on this long is likely to go on, and the rest is copied at once. */
const LONG_RUN = 256;

/** Four units of UTF-16 as four bytes, or NOT_ASCII. */
function narrowed(words: DataView, at: number, shift: number): number {
  const first = words.getInt32(at, true);
  const second = words.getInt32(at + 4, true);
  if (((first | second) & ~(0x007f007f << shift)) !== 0) return NOT_ASCII;
  const low = first >>> shift;
  const high = second >>> shift;
  return ((low | (low >>> 8)) & 0xffff) | ((high | (high >>> 8)) << 16);
}

/** The end of a run of single-byte ASCII, to the last whole sixteen. */
function asciiEnd(words: DataView, start: number, end: number): number {
  let at = start;
  for (; at + 16 <= end; at += 16) {
    const bits =
      words.getInt32(at, true) |
      words.getInt32(at + 4, true) |
      words.getInt32(at + 8, true) |
      words.getInt32(at + 12, true);
    if ((bits & NOT_ASCII) !== 0) break;
  }
  return at;
}

function sumOf(widths: DataView, start: number, end: number): number {
  let sum = 0;
  let at = start;
  // The product's top byte is the sum of the four.
  for (; at + 8 <= end; at += 8)
    sum += Math.imul(widths.getInt32(at, true) + widths.getInt32(at + 4, true), 0x01010101) >>> 24;
  for (; at < end; at++) sum += widths.getUint8(at);
  return sum;
}

type NoteInvalid = (offset: number, length: number) => void;

/** Shows text in another encoding as UTF-8. What cannot be decoded is shown as U+FFFD. */
export class EncodingView implements View {
  settled = 0;
  private readonly codec: Codec;
  private readonly noteInvalid: NoteInvalid | undefined;
  private readonly undecoded: ByteQueue = new ByteQueue();
  /** For each byte of unsettled text, the bytes of source that it stands for; all go to a character's first. */
  private readonly widths: ByteQueue = new ByteQueue();
  private text: Uint8Array = new Uint8Array(0);
  private newWidths: Uint8Array = new Uint8Array(0);

  constructor(codec: Codec, noteInvalid?: NoteInvalid) {
    this.codec = codec;
    this.noteInvalid = noteInvalid;
  }

  decode(bytes: Uint8Array, isLast: boolean): Uint8Array {
    const { codec, undecoded } = this;
    undecoded.append(bytes);
    const source = undecoded.view();
    this.text = withRoom(this.text, source.length * 4);
    this.newWidths = withRoom(this.newWidths, source.length * 4 + 4);
    const { text, newWidths } = this;
    let length = 0;
    let at = 0;
    const [sourceWords, textWords, widthWords] = [source, text, newWidths].map(wordsOf);
    const { asciiWidth = 0, isBigEndian } = codec;
    const lastRun = asciiWidth === 0 ? -1 : source.length - 8;
    for (; at < source.length; at += codec.width) {
      // Most text is ASCII, which goes four characters at a time.
      const stop = asciiWidth === 1 && at + LONG_RUN < lastRun ? at + LONG_RUN : lastRun;
      for (; at < stop; at += asciiWidth * 4, length += 4) {
        const word = asciiWidth === 1 ? sourceWords.getInt32(at, true) : narrowed(sourceWords, at, isBigEndian ? 8 : 0);
        if ((word & NOT_ASCII) !== 0) break;
        textWords.setInt32(length, word, true);
        widthWords.setInt32(length, asciiWidth * 0x01010101);
      }
      if (at === stop && asciiWidth === 1) {
        const run = asciiEnd(sourceWords, at, lastRun) - at;
        text.set(source.subarray(at, at + run), length);
        newWidths.fill(1, length, length + run);
        at += run;
        length += run;
      }
      const code = codec.read(source, at);
      if (code === UNFINISHED && !isLast) break;
      widthWords.setInt32(length, codec.width, true);
      if (code === INVALID || code === UNFINISHED) {
        this.noteInvalid?.(undecoded.offset + at, codec.width);
        length = writeUtf8(text, length, 0xfffd);
      } else if (code < 0x80) {
        text[length++] = code;
      } else {
        length = writeUtf8(text, length, code);
      }
    }
    undecoded.drop(at);
    this.widths.append(newWidths.subarray(0, length));
    return text.subarray(0, length);
  }

  /** Settled text is said to be where the rest begins. */
  toSource(offset: number): number {
    return this.settled + sumOf(wordsOf(this.widths.view()), 0, offset - this.widths.offset);
  }

  translate(edits: Edit[], settled: number): Edit[] {
    const words = wordsOf(this.widths.view());
    const first = this.widths.offset;
    let index = 0;
    let sourceOffset = this.settled;
    const toSource = (offset: number): number => {
      const next = offset - first;
      sourceOffset += next >= index ? sumOf(words, index, next) : -sumOf(words, next, index);
      index = next;
      return sourceOffset;
    };
    for (const edit of edits) {
      edit.matchStart = toSource(edit.matchStart);
      edit.start = toSource(edit.start);
      edit.end = toSource(edit.end);
      edit.matchEnd = toSource(edit.matchEnd);
    }
    this.settled = toSource(settled);
    this.widths.drop(settled - first);
    return edits;
  }
}
