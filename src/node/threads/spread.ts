// Spreads the pieces of one text over the threads: each masks a piece into a slot, and the slots are written in order.

import { isNewTo } from '../../core/engine/engine.js';
import { addTotals } from '../../core/stats/summarize.js';
import type { Layout } from '../../core/view/formats.js';
import type { FileContext, TextWork } from '../files/context.js';
import { type Range, turn } from '../files/input.js';
import { layoutOf } from '../files/layout.js';
import { MOST_TASKS, type Pool } from './pool.js';
import { copyShared, maskIntoSlot, maskPiece } from './slot.js';
import type { OpenFile, Outcome, Piece, PieceTask } from './tasks.js';

/** Masks may be longer than their terms. Pages never written take no memory. */
const SLOT_BYTES = 16 * 1024 * 1024;
const WRITE_BYTES = 256 * 1024;
/** A worker is given more pieces at once as a text proves long, since at its end the main thread waits for them. */
const [FIRST_TASKS, PIECES_PER_TASK] = [2, 8];

interface Running {
  readonly task: PieceTask;
  readonly outcome: Promise<Outcome>;
  isDone: boolean;
}

/** Shared memory is used again, and for the same purpose, so that no more of its pages are touched. */
export class Spares {
  readonly texts: SharedArrayBuffer[] = [];
  readonly slots: SharedArrayBuffer[] = [];
}

export class Spread {
  readonly layout: Layout;
  private readonly context: FileContext;
  private readonly pool: Pool;
  private readonly spares: Spares;
  private readonly work: TextWork;
  private readonly workerCount: number;
  private readonly queue: Running[] = [];
  private pieceCount = 0;

  constructor(context: FileContext, pool: Pool, spares: Spares, work: TextWork) {
    this.context = context;
    this.pool = pool;
    this.spares = spares;
    this.work = work;
    this.layout = layoutOf(work.job, context.compilation);
    this.workerCount = pool.start(pool.threadCount - 1);
  }

  /** Takes the next piece of a file, which each thread reads for itself. */
  async addRange({ name, fd }: OpenFile, range: Range, staysHere: boolean): Promise<void> {
    const piece = { source: { name, fd }, range, layout: this.layout };
    if (!staysHere && range[1] - range[0] <= SLOT_BYTES) return this.add(piece);
    await this.finish();
    await this.maskHere(piece);
  }

  /** Takes the next piece of a stream, which is lent. */
  addBytes(bytes: Uint8Array, offset: number, isLast: boolean): Promise<void> {
    const spare = this.spares.texts.pop();
    const fits = spare !== undefined && spare.byteLength >= bytes.length;
    const source = fits ? spare : new SharedArrayBuffer(Math.max(SLOT_BYTES, bytes.length));
    copyShared(bytes, Buffer.from(source));
    return this.add({ source, range: [offset, offset + bytes.length], layout: this.layout }, isLast);
  }

  /** Writes all the pieces so far. */
  async finish(): Promise<void> {
    while (this.queue.length > 0) await this.writeFirst();
  }

  /** After a failure, waits until no worker reads the file, as its descriptor may soon name another. */
  async settle(): Promise<void> {
    await Promise.allSettled(this.queue.map(({ outcome }) => outcome));
  }

  /** The workers come first. The main thread writes, and then masks, only while they have enough to go on with. */
  private async add(piece: Piece, isLast = false): Promise<void> {
    const { queue, workerCount } = this;
    const tasksEach = isLast ? 1 : Math.min(MOST_TASKS, FIRST_TASKS + Math.floor(this.pieceCount++ / PIECES_PER_TASK));
    const areWorkersFed = (): boolean => queue.filter(({ isDone }) => !isDone).length >= workerCount * tasksEach;
    await turn();
    while (queue.length >= (workerCount + 1) * MOST_TASKS || (queue[0]?.isDone && areWorkersFed())) {
      await this.writeFirst();
      await turn();
    }
    const isHere = areWorkersFed();
    const task = { ...piece, slot: this.spares.slots.pop() ?? new SharedArrayBuffer(SLOT_BYTES) };
    const outcome = isHere ? maskIntoSlot(this.context.compilation, task) : this.pool.maskPiece(task);
    const running = { task, outcome, isDone: false };
    // A failure is seen when its turn comes.
    const note = (): void => {
      running.isDone = true;
    };
    const noted = outcome.then(note, note);
    queue.push(running);
    if (isHere) await noted;
    // Where the workers keep up with the input, they are never fed, and the output must not wait for that.
    else if (queue[0].isDone) await this.writeFirst();
  }

  private maskHere(piece: Piece): Promise<void> {
    return maskPiece(this.context.compilation, piece, this.work.tally, this.work.output);
  }

  private async writeFirst(): Promise<void> {
    const { tally, output } = this.work;
    const { task, outcome: pending } = this.queue.shift() as Running;
    const outcome = await pending;
    if (outcome.error === undefined) {
      for (const warning of outcome.notices) this.context.warn(warning);
      const warnings = outcome.warnings.filter((warning) => isNewTo(tally, warning));
      addTotals(this.context.compilation.catalog, tally, { ...outcome, warnings });
      for (let at = 0; at < outcome.bytesOut; at += WRITE_BYTES) {
        output.write(new Uint8Array(task.slot, at, Math.min(WRITE_BYTES, outcome.bytesOut - at)));
        await output.drain();
      }
    } else {
      // Doing it again here either mends the fault, as when the slot was too small, or reports it.
      await this.maskHere(task);
    }
    this.spares.slots.push(task.slot);
    if (!('fd' in task.source)) this.spares.texts.push(task.source);
  }
}
