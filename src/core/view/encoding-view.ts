import { withRoom } from '../automaton/growable.js';
import { type Codec, INVALID, UNFINISHED } from '../encoding/codec.js';
import type { Tally } from '../stats/tally.js';
import type { Edit } from '../stream/edits.js';
import { ByteQueue } from '../text/byte-queue.js';
import { writeUtf8 } from '../text/utf8.js';
import type { View } from './view.js';

/** Shows text in another encoding as UTF-8. What cannot be decoded is shown as U+FFFD. */
export class EncodingView implements View {
  settled = 0;
  private readonly codec: Codec;
  private readonly tally: Tally;
  private readonly undecoded: ByteQueue = new ByteQueue();
  /** For each byte of unsettled text, the bytes of source that it stands for; all go to a character's first. */
  private readonly widths: ByteQueue = new ByteQueue();
  private text: Uint8Array = new Uint8Array(0);
  private newWidths: Uint8Array = new Uint8Array(0);

  constructor(codec: Codec, tally: Tally) {
    this.codec = codec;
    this.tally = tally;
  }

  decode(bytes: Uint8Array, isLast: boolean): Uint8Array {
    const { codec, undecoded } = this;
    undecoded.append(bytes);
    const source = undecoded.view();
    this.text = withRoom(this.text, source.length * 4);
    this.newWidths = withRoom(this.newWidths, source.length * 4).fill(0, 0, source.length * 4);
    const { text, newWidths } = this;
    let length = 0;
    let at = 0;
    for (; at < source.length; at += codec.width) {
      const code = codec.read(source, at);
      if (code === UNFINISHED && !isLast) break;
      newWidths[length] = codec.width;
      if (code === INVALID || code === UNFINISHED) {
        this.tally.invalidBytes += codec.width;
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

  translate(edits: Edit[], settled: number): Edit[] {
    const widths = this.widths.view();
    const first = this.widths.offset;
    let index = 0;
    let sourceOffset = this.settled;
    const toSource = (offset: number): number => {
      while (index < offset - first) sourceOffset += widths[index++];
      while (index > offset - first) sourceOffset -= widths[--index];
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
