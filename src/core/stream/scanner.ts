import { BinaryFinder, privateKeyEntry } from '../binary/binary-finder.js';
import { type Binary, Recogniser } from '../binary/recognise.js';
import { fillOf } from '../binary/strings-finder.js';
import type { Codec } from '../encoding/codec.js';
import { INVALID_BYTES } from '../encoding/codec.js';
import { ALWAYS_UTF8, type Sniffer } from '../encoding/sniff.js';
import { type Engine, warnerFor } from '../engine/engine.js';
import type { EditFinder, Shift } from '../engine/finder.js';
import { MaskpipeError, option, type WarnAt } from '../errors.js';
import type { Tally } from '../stats/tally.js';
import { ByteQueue, NO_BYTES } from '../text/byte-queue.js';
import { bytesOfLatin1 } from '../text/latin1.js';
import { EncodingView } from '../view/encoding-view.js';
import { type Layout, newFinder } from '../view/formats.js';
import { ViewFinder } from '../view/view.js';
import { binaryWarning, InputWatch } from './input-watch.js';
import { LoggedWatch } from './logged-watch.js';
import { closed, Switches } from './switches.js';
import { EditWriter, KernelWriter, type Sink, type Writer } from './writers.js';

/** How a stream of text is read: its view if it is not UTF-8, and what takes warnings at offsets in the UTF-8. */
interface Reader {
  readonly view: EncodingView | undefined;
  readonly warn: WarnAt;
}

/** Writes something other than the masked stream. */
export interface Inspecting {
  /** A key store is one match, and no failure. */
  readonly takesKeyStores?: boolean;
  text(reader: Reader): Writer;
  binary(finder: EditFinder): Writer;
}

interface StreamOptions {
  /** It is a file of the command's. Its chunks are quick to look through, and it can be left out. */
  readonly isFile?: boolean;
  /** The offset in its file at which it starts. */
  readonly origin?: number;
  readonly inspecting?: Inspecting;
}

/** Masks one stream of bytes. Streams, files and workers all go through it. */
export class StreamMasker {
  readonly tally: Tally;
  isComplete = false;
  readonly switches: Switches;
  private readonly layout: Layout;
  private readonly sniff: Sniffer;
  private readonly options: StreamOptions;
  private readonly warn: WarnAt;
  private readonly watch: InputWatch;
  private readonly logged: LoggedWatch;
  private isClosed = false;
  private isUtf8 = false;
  /** It is read as text with a byte for each character of ASCII, as signatures are written. */
  private isNarrow = false;
  private writer: Writer | undefined;
  /** Until it is sure, the input and the output so far are kept. */
  private recogniser: Recogniser | undefined;
  private opening: ByteQueue = new ByteQueue();
  /** How much of the opening the writer has taken. */
  private fed = 0;
  private released: ByteQueue = new ByteQueue();
  /** The bytes of the writer's output that an earlier writer has let out. */
  private repeated = 0;
  private binary: Binary | undefined;
  private binaryFinder: BinaryFinder | undefined;

  constructor(engine: Engine, layout: Layout, sniff: Sniffer, tally: Tally, options: StreamOptions = {}) {
    const { origin = 0, isFile = false } = options;
    // A range from the middle of a file has none.
    const hasOpening = sniff !== ALWAYS_UTF8;
    this.switches = new Switches(engine, tally);
    this.layout = layout;
    this.sniff = sniff;
    this.tally = tally;
    this.options = options;
    this.warn = (message: string, offset?: number): void => {
      if (!this.watch.isOpaque) warnerFor(this.engine, tally)(message, offset === undefined ? offset : origin + offset);
    };
    this.watch = new InputWatch(this.warn, isFile);
    this.logged = new LoggedWatch(layout, this.warn);
    this.recogniser = hasOpening ? new Recogniser(sniff) : undefined;
    if (!hasOpening) this.openText(undefined);
  }

  private get engine(): Engine {
    return this.switches.current.engine;
  }

  /** It is compressed or a container, so its text has not been seen. */
  get isOpaque(): boolean {
    return this.watch.isOpaque;
  }

  switchTo(engine: Engine, queued: number): Shift {
    if (this.isClosed) throw closed();
    return this.switches.add(engine, this.tally.bytesIn, queued);
  }

  push(bytes: Uint8Array, isLast: boolean, sink: Sink): void {
    if (this.isClosed) throw closed();
    // It stays closed if anything below throws, so text that was held back can never come out later.
    this.isClosed = true;
    this.tally.bytesIn += bytes.length;
    const ready = this.recogniser === undefined ? bytes : this.readOpening(this.recogniser, bytes, isLast);
    if (this.isUtf8 && this.binary === undefined) {
      this.watch.noteText(ready);
      this.logged.noteText(ready, this.engine);
    }
    if (this.writer !== undefined) this.write(ready, isLast, (output: Uint8Array): void => this.release(output, sink));
    if (isLast && this.binary !== undefined) this.warnOfBinary(this.binary);
    this.isClosed = isLast;
    this.isComplete = isLast;
  }

  /** The bytes end where the input so far does. They begin before a switch if the opening was kept back. */
  private write(bytes: Uint8Array, isLast: boolean, sink: Sink): void {
    const { switches } = this;
    let writer = this.writer as Writer;
    let rest = bytes;
    while (switches.nextAt < Infinity) {
      const before = Math.max(0, rest.length - (this.tally.bytesIn - switches.nextAt));
      if (before > 0) writer.push(rest.subarray(0, before), false, sink);
      rest = rest.subarray(before);
      this.writer = writer = (writer as Required<Writer>).switchTo(switches.take());
    }
    writer.push(rest, isLast, sink);
  }

  private release(output: Uint8Array, sink: Sink): void {
    const fresh = this.repeated === 0 ? output : output.subarray(this.repeated);
    this.repeated -= output.length - fresh.length;
    this.tally.bytesOut += fresh.length;
    if (this.recogniser !== undefined) this.released.append(fresh);
    if (fresh.length > 0) sink(fresh);
  }

  /**
   * Chooses the writer, and returns the bytes that it is to take. A live stream must not be held up, so what looks
   * like text so far goes out as text. If it then proves binary, it is read again from its start.
   */
  private readOpening(recogniser: Recogniser, bytes: Uint8Array, isLast: boolean): Uint8Array {
    const { opening } = this;
    const isFirst = opening.length === 0;
    if (!isFirst) opening.append(bytes);
    const gathered = isFirst ? bytes : opening.view();
    const binary = recogniser.binaryOf(gathered, isLast);
    const isBinary = binary !== undefined && !this.engine.restores;
    const { fed } = this;
    if (isBinary) this.watch.noteOpening(gathered, isLast);
    if (!recogniser.isSure) {
      if (isFirst) opening.append(bytes);
      if (isBinary || (this.writer === undefined && recogniser.isDoubtful(gathered))) return NO_BYTES;
    }
    const found = this.writer === undefined || isBinary ? this.sniff(gathered, isLast) : undefined;
    const isReadAgain = isBinary && this.openBinary(binary, gathered, found?.codec);
    if (this.writer === undefined && found !== undefined) this.openText(found.codec);
    if (this.isNarrow) this.watch.noteOpening(gathered, isLast);
    if (this.writer !== undefined) this.fed = gathered.length;
    if (recogniser.isSure) {
      this.recogniser = undefined;
      this.opening = this.released = new ByteQueue();
    }
    return isReadAgain ? gathered : gathered.subarray(fed);
  }

  private openText(codec: Codec | undefined): void {
    const { engine, layout, tally } = this;
    const noteInvalid = (offset: number, length: number): void => {
      if (tally.invalidBytes === 0) this.warn(INVALID_BYTES, offset);
      tally.invalidBytes += length;
    };
    const view = codec && new EncodingView(codec, noteInvalid);
    const warn: WarnAt = (message, at) => this.warn(message, view && at !== undefined ? view.toSource(at) : at);
    this.isUtf8 = codec === undefined;
    this.isNarrow = (codec?.asciiWidth ?? 1) === 1;
    if (this.options.inspecting !== undefined) {
      this.writer = this.options.inspecting.text({ view, warn });
    } else if (codec === undefined && layout.format === 'text' && engine.masks.suitsKernel) {
      this.writer = new KernelWriter(engine, tally, warn);
    } else {
      const finder = newFinder(engine, layout, { tally, warn });
      const encode = codec && ((text: string): Uint8Array => codec.encode(text));
      // A vault puts back the lengths that were stated.
      const warnOfLengths = engine.restores ? undefined : this.warn;
      this.writer = new EditWriter(
        view ? new ViewFinder(view, finder) : finder,
        encode,
        engine.blockSize,
        warnOfLengths,
      );
    }
  }

  /** Returns false if it is too late, as a mask of another length has gone out. */
  private openBinary(binary: Binary, opening: Uint8Array, codec: Codec | undefined): boolean {
    const { engine, tally, options } = this;
    const refusesKeyStores = options.isFile && !options.inspecting?.takesKeyStores;
    if (refusesKeyStores && binary.keyStore !== undefined && privateKeyEntry(engine) !== undefined) {
      const mend = `so it is not written; leave it out with ${option('exclude')}`;
      throw new MaskpipeError('INVALID_INPUT', `this is ${binary.keyStore}, which cannot be masked, ${mend}`);
    }
    if (engine.isStrict) this.warn(binaryWarning(binary));
    this.binary = binary;
    const fill = fillOf(engine).charCodeAt(0);
    if (this.released.view().some((byte, at) => byte !== opening[at] && byte !== fill)) return false;
    this.repeated = this.released.length;
    this.isUtf8 = false;
    tally.invalidBytes = 0;
    const source = { binary, opening, codec: codec?.asciiWidth === 1 ? codec : undefined, countedTo: this.repeated };
    const finder = new BinaryFinder(engine, source, tally, this.warn);
    this.binaryFinder = finder;
    this.writer = options.inspecting?.binary(finder) ?? new EditWriter(finder, bytesOfLatin1, engine.blockSize);
    return true;
  }

  private warnOfBinary(binary: Binary): void {
    const { binaryFinder, options } = this;
    const at = binaryFinder?.firstMatch;
    const verb = options.inspecting === undefined ? 'was' : 'would be';
    const outcome =
      binaryFinder === undefined
        ? `its start came as text, so it ${verb} changed as text is`
        : at === undefined
          ? `nothing matched, so it ${verb === 'was' ? 'was not' : 'would not be'} changed`
          : `it ${verb} changed: each match is filled, the first at this offset`;
    this.warn(binaryWarning(binary, outcome), at);
  }
}
