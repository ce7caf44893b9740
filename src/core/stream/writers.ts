import { runsOf } from '../decode/spelling.js';
import { TextFinder } from '../engine/edits.js';
import { type Engine, newSearch, scanBlocks } from '../engine/engine.js';
import { type Edit, type EditFinder, type Switch, switched } from '../engine/finder.js';
import type { WindowSearch } from '../engine/search.js';
import type { WarnAt } from '../errors.js';
import { MATCH_WORDS } from '../kernel/layout.js';
import type { Tally } from '../stats/tally.js';
import { ByteQueue, concatenate, NO_BYTES } from '../text/byte-queue.js';
import { withRoom } from '../text/growable.js';
import { encoder, utf8LengthOf } from '../text/utf8.js';
import { firstInDoubt, LENGTH_REACH, LONGEST_LENGTH, StatedLengths } from './stated-length.js';

/** Takes output. The bytes are lent: they are good only until it returns or uses the masker. */
export type Sink = (bytes: Uint8Array) => void;

export interface Writer {
  push(bytes: Uint8Array, isLast: boolean, sink: Sink): void;
  /** Returns the writer that goes on from here with another masker. It may be this one. */
  switchTo?(change: Switch): Writer;
}

function maskEncodedMatches({ kernel, masks }: Engine, search: WindowSearch, matchCount: number): void {
  const { words, bytes } = kernel.memory;
  const { origin } = search;
  const replacements: [number, Uint8Array][] = [];
  for (let match = 0; match < matchCount; match++) {
    const spelling = search.spellingOf(match);
    if (spelling === undefined) continue;
    const record = kernel.matches / 4 + match * MATCH_WORDS;
    let copied = Math.max(words[record], match === 0 ? search.coveredBefore : words[record - MATCH_WORDS + 1]);
    const pieces: Uint8Array[] = [];
    for (const [start, end, text] of runsOf(
      spelling,
      copied + origin,
      masks.maskChar,
      masks.fixed(words[record + 2]),
    )) {
      pieces.push(bytes.subarray(copied, start - origin), encoder.encode(text));
      copied = end - origin;
    }
    pieces.push(bytes.subarray(copied, words[record + 1]));
    replacements.push([match, concatenate(pieces, (length) => new Uint8Array(length))]);
  }
  kernel.replace(replacements);
}

/** The masked text of the window that was last scanned. It is lent. */
export function renderWindow(engine: Engine, search: WindowSearch, matchCount: number): Uint8Array {
  if (search.hasDecoded) maskEncodedMatches(engine, search, matchCount);
  return engine.kernel.render(search.coveredBefore, matchCount);
}

/** The fast writer, for UTF-8 text and masks that the kernel knows: no JavaScript runs for a plain match. */
export class KernelWriter implements Writer {
  private readonly engine: Engine;
  private readonly search: WindowSearch;
  private readonly lengths: StatedLengths | undefined;
  private readonly tally: Tally | undefined;
  private readonly warn: WarnAt | undefined;

  constructor(engine: Engine, tally: Tally | undefined, warn?: WarnAt) {
    this.engine = engine;
    this.search = newSearch(engine, { tally, warn });
    this.tally = tally;
    this.warn = warn;
    this.lengths = warn && new StatedLengths(warn);
  }

  push(bytes: Uint8Array, isLast: boolean, sink: Sink): void {
    const { engine, search } = this;
    scanBlocks(engine, search, bytes, isLast, (matchCount: number): void => {
      const output = renderWindow(engine, search, matchCount);
      // Masks that keep the length are written over the input.
      if (this.lengths !== undefined && output.byteOffset !== search.coveredBefore)
        this.noteChanges(this.lengths, matchCount);
      if (output.length > 0) sink(output);
    });
  }

  /** Two kernels cannot write one text, so the general writer takes over. */
  switchTo(change: Switch): Writer {
    const { engine, search, tally, warn } = this;
    const { text, start, doneTo } = search.handOver();
    const writer = new EditWriter(new TextFinder(engine, { tally, warn }, search), undefined, engine.blockSize, warn);
    writer.source.offset = doneTo;
    writer.source.append(text.subarray(doneTo - start));
    return writer.switchTo(change);
  }

  private noteChanges(lengths: StatedLengths, matchCount: number): void {
    const { kernel, masks } = this.engine;
    const { words, bytes } = kernel.memory;
    const { origin, settled } = this.search;
    const first = kernel.input + firstInDoubt(bytes.subarray(kernel.input, Math.max(kernel.input, settled - origin)));
    for (let match = 0; match < matchCount; match++) {
      const record = kernel.matches / 4 + match * MATCH_WORDS;
      const [start, end] = [words[record], words[record + 1]];
      if (end < first) continue;
      const mask = masks.fixed(words[record + 2]);
      const keepsLength =
        mask === undefined
          ? masks.maskChar < '\x80' && bytes.subarray(start, end).every((byte) => byte < 0x80)
          : utf8LengthOf(mask.toWellFormed()) === end - start;
      if (!keepsLength) lengths.noteChange(bytes, origin, start + origin);
    }
  }
}

const LONGEST_REMEMBERED = 100;
const MOST_REMEMBERED = 1000;

type Encode = (text: string) => Uint8Array;

/** Returns the end. A mask is mostly short and ASCII, for which a loop is far quicker than a call to the encoder. */
function writeText(output: Uint8Array, start: number, text: string): number {
  let allBits = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    output[start + index] = unit;
    allBits |= unit;
  }
  return start + (allBits < 0x80 ? text.length : encoder.encodeInto(text, output.subarray(start)).written);
}

/** The general writer. It copies the source's own bytes between edits, so they stay the same in any encoding. */
export class EditWriter implements Writer {
  /** What has not gone out. */
  readonly source: ByteQueue = new ByteQueue();
  private finder: EditFinder;
  private readonly encode: Encode | undefined;
  private readonly blockSize: number;
  private readonly lengths: StatedLengths | undefined;
  /** The last bytes of the source that have gone out. */
  private readonly past: ByteQueue = new ByteQueue();
  private output: Uint8Array = NO_BYTES;
  private readonly encoded: Map<string, Uint8Array> = new Map();

  /** Without `encode` it writes UTF-8. */
  constructor(finder: EditFinder, encode: Encode | undefined, blockSize: number, warn?: WarnAt) {
    this.lengths = warn && new StatedLengths(warn);
    this.finder = finder;
    this.encode = encode;
    this.blockSize = blockSize;
  }

  push(bytes: Uint8Array, isLast: boolean, sink: Sink): void {
    let at = 0;
    do {
      const end = Math.min(bytes.length, at + Math.max(this.blockSize, this.source.length));
      this.pushBlock(bytes.subarray(at, end), isLast && end === bytes.length, sink);
      at = end;
    } while (at < bytes.length);
  }

  switchTo(change: Switch): Writer {
    this.finder = switched(this.finder, { ...change, unwritten: this.source });
    return this;
  }

  private pushBlock(bytes: Uint8Array, isLast: boolean, sink: Sink): void {
    const { source, finder, encode } = this;
    source.append(bytes);
    const edits = finder.find(bytes, isLast);
    const masks = encode && edits.map(({ text }) => this.bytesOf(text, encode));
    const { offset } = source;
    const done = Math.max(isLast ? offset + source.length : finder.settled, edits.at(-1)?.end ?? offset) - offset;
    if (this.lengths !== undefined) this.noteChanges(this.lengths, edits, masks, source.view(0, done));
    // The source is put after room for all growth, and moved down piece by piece. Between fills, nothing moves.
    const room = edits.reduce(
      (sum, { start, end, text }, index) =>
        sum + Math.max(0, (masks?.[index].length ?? utf8LengthOf(text.toWellFormed())) - (end - start)),
      0,
    );
    this.output = withRoom(this.output, room + done);
    const { output } = this;
    output.set(source.view(0, done), room);
    source.drop(done);
    let [length, copied] = [0, room];
    for (let index = 0; index <= edits.length; index++) {
      const start = room + (index < edits.length ? edits[index].start - offset : done);
      if (start > copied) {
        if (length !== copied) output.copyWithin(length, copied, start);
        length += start - copied;
      }
      if (index === edits.length) break;
      if (masks === undefined) length = writeText(output, length, edits[index].text);
      else {
        output.set(masks[index], length);
        length += masks[index].length;
      }
      copied = room + edits[index].end - offset;
    }
    if (length > 0) sink(output.subarray(0, length));
  }

  private noteChanges(lengths: StatedLengths, edits: Edit[], masks: Uint8Array[] | undefined, bytes: Uint8Array): void {
    const { past } = this;
    const { offset } = this.source;
    const reach = LENGTH_REACH + LONGEST_LENGTH;
    const first = edits.length === 0 ? 0 : offset + firstInDoubt(bytes);
    past.append(bytes.subarray(0, reach));
    const seam = past.view();
    const seamOffset = offset + Math.min(bytes.length, reach) - seam.length;
    for (let index = 0; index < edits.length; index++) {
      const { start, end, text } = edits[index];
      if (end < first || (masks?.[index].length ?? utf8LengthOf(text.toWellFormed())) === end - start) continue;
      if (start < offset + reach) lengths.noteChange(seam, seamOffset, start);
      else lengths.noteChange(bytes, offset, start);
    }
    past.append(bytes.subarray(Math.max(reach, bytes.length - reach)));
    past.drop(Math.max(0, past.length - reach));
  }

  /** Masks recur, and encoding a short string costs far more than looking it up. */
  private bytesOf(text: string, encode: Encode): Uint8Array {
    if (text.length > LONGEST_REMEMBERED) return encode(text);
    let bytes = this.encoded.get(text);
    if (bytes !== undefined) return bytes;
    if (this.encoded.size === MOST_REMEMBERED) this.encoded.clear();
    bytes = encode(text);
    this.encoded.set(text, bytes);
    return bytes;
  }
}
