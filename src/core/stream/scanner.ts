import type { Codec } from '../encoding/codec.js';
import { ALWAYS_UTF8, type Sniffer } from '../encoding/sniff.js';
import { MaskpipeError, type Warn } from '../errors.js';
import { FieldValues } from '../match/field-values.js';
import type { Tally } from '../stats/tally.js';
import { ByteQueue } from '../text/byte-queue.js';
import { encoder } from '../text/utf8.js';
import { CsvView } from '../view/csv-view.js';
import { EncodingView } from '../view/encoding-view.js';
import { JsonStructure } from '../view/json-structure.js';
import { JsonView } from '../view/json-view.js';
import { ViewFinder } from '../view/view.js';
import { type EditFinder, type FinderOptions, TextFinder } from './edits.js';
import { type Engine, warnerFor } from './engine.js';
import { InputWatch } from './input-watch.js';
import { EditWriter, KernelWriter, type Sink, type Writer } from './writers.js';

/** How the text is structured. */
export interface Layout {
  readonly format: 'text' | 'json' | 'csv';
  readonly columns?: readonly string[];
  /** JSON keys and the header of CSV are not masked. */
  readonly keepKeys?: boolean;
  /** Of CSV. By default it is taken from the first line. */
  readonly delimiter?: string;
}

/** The finder for UTF-8 in any format. */
export function newFinder(engine: Engine, layout: Layout, options: FinderOptions): EditFinder {
  if (layout.format === 'text') return new TextFinder(engine, options);
  const hasNoMatch = (text: string): boolean =>
    new TextFinder(engine, { onlyLocates: true }).find(encoder.encode(text), true).length === 0;
  const { positionOf = (offset: number): number => offset } = options;
  const warn = warnerFor(engine, options.tally);
  const fields = engine.fields.size === 0 ? undefined : new FieldValues(engine.fields);
  if (layout.format === 'json' && engine.jsonWarning !== undefined) warn(engine.jsonWarning);
  const view =
    layout.format === 'json'
      ? new JsonView(fields || layout.keepKeys ? new JsonStructure(fields, layout.keepKeys === true) : undefined)
      : new CsvView(layout, fields, hasNoMatch, warn);
  return new ViewFinder(
    view,
    new TextFinder(engine, {
      ...options,
      reading: 'values',
      matcher: fields,
      positionOf: (offset) => positionOf(view.toSource(offset)),
    }),
  );
}

function newWriter(engine: Engine, layout: Layout, codec: Codec | undefined, tally: Tally): Writer {
  if (codec === undefined && layout.format === 'text' && engine.masks.suitsKernel)
    return new KernelWriter(engine, tally);
  const finder = newFinder(engine, layout, { tally });
  if (codec === undefined) return new EditWriter(finder, (text) => encoder.encode(text), engine.blockSize);
  return new EditWriter(
    new ViewFinder(new EncodingView(codec, tally), finder),
    (text) => codec.encode(text),
    engine.blockSize,
  );
}

/** Masks one stream of bytes. Streams, files and workers all go through it. */
export class StreamMasker {
  readonly tally: Tally;
  readonly warn: Warn;
  readonly watch: InputWatch;
  isComplete = false;
  /** Whether the input is known to be read as UTF-8. */
  isUtf8 = false;
  private isClosed = false;
  private writer: Writer | undefined;
  private readonly opening: ByteQueue = new ByteQueue();
  private readonly sniff: Sniffer;
  private readonly open: (codec: Codec | undefined) => Writer;

  constructor(
    engine: Engine,
    layout: Layout,
    sniff: Sniffer,
    tally: Tally,
    open?: (codec: Codec | undefined) => Writer,
  ) {
    this.tally = tally;
    this.warn = warnerFor(engine, tally);
    this.watch = new InputWatch(this.warn, sniff !== ALWAYS_UTF8);
    this.sniff = sniff;
    this.open = open ?? ((codec: Codec | undefined): Writer => newWriter(engine, layout, codec, tally));
  }

  push(bytes: Uint8Array, isLast: boolean, sink: Sink): void {
    if (this.isClosed)
      throw new MaskpipeError(
        'SCANNER_CLOSED',
        'this scanner has ended, failed or is being written to; make a new one',
      );
    // It stays closed if anything below throws, so text that was held back can never come out later.
    this.isClosed = true;
    this.tally.bytesIn += bytes.length;
    const ready = this.writer === undefined ? this.awaitEncoding(bytes, isLast) : bytes;
    if (this.writer !== undefined) this.watch.noteInput(ready, isLast, this.isUtf8);
    this.writer?.push(ready, isLast, (output: Uint8Array): void => {
      // A strict run must fail before it lets the text out.
      if (this.tally.invalidBytes > 0) this.watch.noteInvalidBytes();
      this.tally.bytesOut += output.length;
      sink(output);
    });
    if (this.tally.invalidBytes > 0) this.watch.noteInvalidBytes();
    this.isClosed = isLast;
    this.isComplete = isLast;
  }

  /** Gathers the first bytes until they show the encoding, and returns them all. */
  private awaitEncoding(bytes: Uint8Array, isLast: boolean): Uint8Array {
    const { opening } = this;
    const isFirst = opening.length === 0;
    if (!isFirst) opening.append(bytes);
    const gathered = isFirst ? bytes : opening.view();
    const found = this.sniff(gathered, isLast);
    this.isUtf8 = found !== undefined && found.codec === undefined;
    if (found !== undefined) this.writer = this.open(found.codec);
    else if (isFirst) opening.append(bytes);
    return gathered;
  }
}
