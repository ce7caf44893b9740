// Shares out a run: whole files go to the workers in batches, and a file that would keep one busy alone is split.
import { MaskpipeError } from '../../core/errors.js';
import { addTotals } from '../../core/stats/summarize.js';
import type { Tally } from '../../core/stats/tally.js';
import { whyWhole } from '../../core/view/formats.js';
import { compressionNamed } from '../compression/table.js';
import { claimTemporary, releaseTemporary } from '../files/atomic-file.js';
import type { FileContext, Recorder, TextTransfer, Transfer, Work } from '../files/context.js';
import { whyUncuttable } from '../files/cuts.js';
import { layoutOf } from '../files/layout.js';
import { maskFile, NEEDS_MAIN_THREAD } from '../files/mask-file.js';
import { plainRangeTransfer, type RangeTransfer } from '../files/part.js';
import type { Job, Planned } from '../files/plan.js';
import type { Flow } from './flow.js';
import { Pool } from './pool.js';
import { SMALLEST_SHARE, splitFile, splitStream } from './split.js';
import { Spares, Spread } from './spread.js';
import type { FileTask } from './tasks.js';

const BATCH_FILES = 64;
const BATCH_BYTES = 4 * 1024 * 1024;

function* batchesOf(jobs: readonly Job[], mostFiles: number): Generator<Job[]> {
  for (let first = 0, end = 0; first < jobs.length; first = end) {
    for (let bytes = 0; end < jobs.length && end - first < mostFiles && bytes < BATCH_BYTES; )
      bytes += jobs[end++].size;
    yield jobs.slice(first, end);
  }
}

export class Threads {
  private readonly context: FileContext;
  private readonly pool: Pool;
  private readonly spares: Spares = new Spares();
  private readonly transferStream: TextTransfer;
  private lastArchive: Promise<void> = Promise.resolve();

  constructor(context: FileContext, count: number, transferStream: TextTransfer) {
    this.context = context;
    this.pool = new Pool(context.compilation, count);
    this.transferStream = transferStream;
  }

  readonly transferRange: RangeTransfer = async (work, range): Promise<void> => {
    const { context, pool, spares } = this;
    if (range[1] - range[0] < SMALLEST_SHARE * 2) return plainRangeTransfer(context)(work, range);
    await splitFile(context.compilation.engine, pool, new Spread(context, pool, spares, work), work.input, range);
  };

  /** A stream never waits for the workers to start, or to finish other files. */
  async spread(flow: Flow): Promise<void> {
    const { context, pool, spares } = this;
    const spread = new Spread(context, pool, spares, flow.work);
    if (pool.isReady && pool.batchCount === 0) await splitStream(context.compilation.engine, spread, flow);
  }

  /** For the files that the main thread opens. */
  readonly transfer: Transfer = (work: Work): Promise<void> => {
    const { compilation, sniff } = this.context;
    const { input, isCompressed, job } = work;
    // Files in /proc and the like say that they are empty.
    const isStream =
      input.stat.size === 0 || whyUncuttable(input, isCompressed, layoutOf(job, compilation), sniff) !== undefined;
    return isStream ? this.transferStream(work) : this.transferRange(work, [0, input.stat.size]);
  };

  /** The files that are best masked whole, each by one worker. */
  wholeFiles(files: readonly Planned[]): Job[] {
    const total = files.reduce((sum, { job }) => sum + job.size, 0);
    const isWorthSplitting = (job: Job): boolean =>
      job.size * this.pool.threadCount * 2 > total &&
      compressionNamed(job.path) === undefined &&
      whyWhole(layoutOf(job, this.context.compilation)) === undefined;
    const suitsWorker = ({ job, stat }: Planned): boolean =>
      files.length > 1 &&
      stat?.isFile() === true &&
      job.target !== undefined &&
      job.part === undefined &&
      !isWorthSplitting(job);
    return files.filter(suitsWorker).map(({ job }) => job);
  }

  async maskWhole(jobs: readonly Job[], record: Recorder): Promise<void> {
    if (jobs.length === 0) return;
    const lanes = this.pool.start(this.pool.threadCount) * 2;
    const batches = batchesOf(jobs, Math.min(BATCH_FILES, Math.ceil(jobs.length / lanes)));
    const takeBatches = async (): Promise<void> => {
      for (const batch of batches) await this.maskBatch(batch, record);
    };
    await Promise.all(Array.from({ length: lanes }, takeBatches));
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private async maskBatch(jobs: readonly Job[], record: Recorder): Promise<void> {
    const tasks = jobs.map((job): FileTask => ({ job, temporary: claimTemporary(job.target?.realPath as string) }));
    const outcomes = this.pool.maskFiles(tasks);
    const collect = async (index: number, tally: Tally): Promise<void> => {
      const outcome = (await outcomes)[index];
      releaseTemporary(tasks[index].temporary);
      if (outcome.error?.message === NEEDS_MAIN_THREAD) {
        // One at a time, since each holds buffers and may have a compressor running.
        const turn = this.lastArchive.then(() => maskFile(this.context, jobs[index], tally, this.transferStream));
        this.lastArchive = turn.catch((): void => {});
        return turn;
      }
      addTotals(this.context.compilation.catalog, tally, outcome);
      for (const warning of outcome.notices) this.context.warn(warning);
      if (outcome.error !== undefined) throw new MaskpipeError(outcome.error.code, outcome.error.message);
    };
    await Promise.all(jobs.map((job, index) => record(job, (tally) => collect(index, tally))));
  }
}
