import { Piscina } from 'piscina';
import type { Compilation } from '../../core/compile/compilation.js';
import { MaskpipeError } from '../../core/errors.js';
import { concatenate } from '../../core/text/byte-queue.js';
import { fileCreationMask } from '../files/atomic-file.js';
import { crc32 } from '../libraries.js';
import { packagePath } from '../package-path.js';
import type { FileTask, Outcome, PieceTask, WorkerSetup } from './tasks.js';

/** A worker must have its next tasks at hand, as the main thread may be busy reading, masking and writing. */
export const MOST_TASKS = 4;

/** The worker threads of one run. */
export class Pool {
  /** The threads that the run may keep busy, of which the main one may be one. */
  readonly threadCount: number;
  isReady = false;
  /** The batches of whole files that are under way, which a piece would have to wait for. */
  batchCount = 0;
  private readonly compilation: Compilation;
  private threads: Piscina | undefined;
  private failure: MaskpipeError | undefined;

  constructor(compilation: Compilation, threadCount: number) {
    this.compilation = compilation;
    this.threadCount = threadCount;
  }

  /** Starts this many workers, unless some were started before. Returns how many there are. */
  start(count: number): number {
    if (this.failure !== undefined) throw this.failure;
    if (this.threads === undefined) {
      this.threads = this.newThreads(count);
      // A failure is kept for the next task.
      const note = (): void => {
        this.isReady = true;
      };
      this.run('greet', undefined).then(note, note);
    }
    return this.threads.maxThreads;
  }

  maskFiles(tasks: FileTask[]): Promise<Outcome[]> {
    this.batchCount++;
    return this.run<Outcome[]>('maskFiles', tasks).finally(() => this.batchCount--);
  }

  maskPiece(task: PieceTask): Promise<Outcome> {
    return this.run('maskPiece', task);
  }

  async close(): Promise<void> {
    this.failure ??= new MaskpipeError('WORKER_FAILED', 'the run was cut short');
    await this.threads?.destroy();
  }

  private async run<T>(name: string, task: unknown): Promise<T> {
    try {
      if (this.failure !== undefined) throw this.failure;
      return await (this.threads as Piscina).run(task, { name });
    } catch (cause) {
      const problem = `a worker thread died (${(cause as Error).message}); run again, with -j 1 if memory is short`;
      this.failure ??= new MaskpipeError('WORKER_FAILED', problem, { cause });
      throw this.failure;
    }
  }

  private newThreads(count: number): Piscina {
    const { onWarning, ...settings } = this.compilation.settings;
    const workerData: WorkerSetup = {
      dictionary: concatenate(this.compilation.save(crc32), (length) => new Uint8Array(new SharedArrayBuffer(length))),
      // The compiled dictionary holds these entries already.
      settings: { ...settings, allow: undefined, secretEnv: [], optionalSecretEnv: [] },
      umask: fileCreationMask(),
    };
    const threads = new Piscina({
      filename: packagePath('dist/worker.cjs'),
      minThreads: count,
      maxThreads: count,
      workerData,
      concurrentTasksPerWorker: MOST_TASKS,
      recordTiming: false,
      trackUnmanagedFds: false,
      // A worker's objects are few and short-lived, and the default would add 32 MB to each.
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    // A worker that dies with a task rejects it. One that dies idle is replaced, and nothing is lost.
    return threads.on('error', (): void => {});
  }
}
