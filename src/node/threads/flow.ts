// Masks a stream on the main thread, and calls for more threads once it comes faster than one core takes it.

import { ALWAYS_UTF8, type Sniffer } from '../../core/encoding/sniff.js';
import { StreamMasker } from '../../core/stream/scanner.js';
import { ByteQueue, NO_BYTES } from '../../core/text/byte-queue.js';
import { type Layout, whyWhole } from '../../core/view/formats.js';
import type { FileContext, TextTransfer, TextWork } from '../files/context.js';
import { openingLength, whyNotUtf8 } from '../files/cuts.js';
import { layoutOf } from '../files/layout.js';
import { plainTransfer } from '../files/pump.js';

/** The pace is judged over this much time. */
const SPAN_MS = 20;
/** If masking takes less of the time than this, reading or writing is what holds the run up. */
const BUSY_SHARE = 0.7;

/** Whether masking is what a run's streams wait for, and has been for long enough to pay for starting threads. */
class Pace {
  isOutrun = false;
  private readonly startMs: number;
  private creditMs = 0;
  private maskingMs = 0;
  private totalMs = 0;

  constructor(startMs: number) {
    this.startMs = startMs;
  }

  note(maskingMs: number, totalMs: number): void {
    this.maskingMs += maskingMs;
    this.totalMs += totalMs;
    if (this.totalMs < SPAN_MS) return;
    const isBusy = this.maskingMs >= this.totalMs * BUSY_SHARE;
    if (this.creditMs < this.startMs)
      this.creditMs = Math.max(0, this.creditMs + (isBusy ? this.maskingMs : this.maskingMs - this.totalMs));
    this.isOutrun = isBusy && this.creditMs >= this.startMs;
    this.maskingMs = this.totalMs = 0;
  }
}

/** `performance` would be loaded at start-up for this alone. */
const now = (): number => process.uptime() * 1000;

/** One stream, and the main thread's scanner of it. */
export class Flow {
  readonly work: TextWork;
  /** Of the next byte that the scanner is to take. */
  offset = 0;
  /** The threads have taken it to its end. */
  hasEnded = false;
  private readonly context: FileContext;
  private readonly layout: Layout;
  private readonly chunks: AsyncIterator<Uint8Array>;
  private readonly opening: ByteQueue = new ByteQueue();
  private scanner: StreamMasker;
  private ahead: Promise<IteratorResult<Uint8Array>> | undefined;
  private isUtf8: boolean | undefined;
  private writingMs = 0;

  constructor(context: FileContext, work: TextWork, layout: Layout) {
    this.context = context;
    this.work = work;
    this.layout = layout;
    this.chunks = work.chunks[Symbol.asyncIterator]();
    // A live stream's encoding may be chosen from fewer bytes than the whole opening.
    const sniff: Sniffer = (opening, isLast) => {
      const found = context.sniff(opening, isLast);
      if (found?.codec !== undefined) this.isUtf8 = false;
      return found;
    };
    this.scanner = new StreamMasker(context.compilation.engine, layout, sniff, work.tally, { isFile: true });
  }

  get isCuttable(): boolean {
    const opening = this.opening.view();
    if (opening.length < openingLength(opening[0])) return false;
    this.isUtf8 ??= whyNotUtf8(opening, this.context.sniff) === undefined;
    return this.isUtf8;
  }

  /** The next chunk, which stays the next until `advance`. */
  peek(): Promise<IteratorResult<Uint8Array>> {
    this.ahead ??= this.chunks.next();
    return this.ahead;
  }

  advance(): void {
    this.ahead = undefined;
  }

  /** Returns the milliseconds that the masking took, without the writing. */
  async mask(bytes: Uint8Array, isLast: boolean): Promise<number> {
    const wanted = openingLength(this.offset === 0 ? bytes[0] : this.opening.view(0, 1)[0]) - this.offset;
    if (wanted > 0) this.opening.append(bytes.subarray(0, wanted));
    this.offset += bytes.length;
    this.writingMs = 0;
    const start = now();
    this.scanner.push(bytes, isLast, this.write);
    const maskingMs = now() - start - this.writingMs;
    await this.work.output.drain();
    return maskingMs;
  }

  /** Goes on from a cut, after the threads have masked the text before it. */
  restartAt(origin: number): void {
    const { engine } = this.context.compilation;
    this.offset = origin;
    this.scanner = new StreamMasker(engine, this.layout, ALWAYS_UTF8, this.work.tally, { isFile: true, origin });
  }

  async close(): Promise<void> {
    const closed = this.chunks.return?.().catch((): void => {});
    // A read from a quiet pipe may never end, but an archive's next member cannot be read until it has.
    if (this.ahead === undefined || this.work.job.root !== undefined) await closed;
  }

  private readonly write = (bytes: Uint8Array): void => {
    const start = now();
    this.work.output.write(bytes);
    this.writingMs += now() - start;
  };
}

/** `spread` takes over a flow for a while, if the threads are free. */
export function pacedTransfer(
  context: FileContext,
  startMs: number,
  spread: (flow: Flow) => Promise<void>,
): TextTransfer {
  const pace = new Pace(startMs);
  return async (work: TextWork): Promise<void> => {
    const layout = layoutOf(work.job, context.compilation);
    if (whyWhole(layout) !== undefined) return plainTransfer(context)(work);
    const flow = new Flow(context, work, layout);
    try {
      for (;;) {
        const start = now();
        const { done, value } = await flow.peek();
        flow.advance();
        if (done) break;
        pace.note(await flow.mask(value, false), now() - start);
        if (!pace.isOutrun || !flow.isCuttable) continue;
        await spread(flow);
        // It must prove fast again, unless it has only ended, as an archive's members do.
        pace.isOutrun = flow.hasEnded;
      }
      await flow.mask(NO_BYTES, true);
    } finally {
      await flow.close();
    }
  };
}
