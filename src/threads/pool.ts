import { Piscina } from 'piscina';
import { packagePath } from '../api/package-path.js';
import type { Program } from '../api/program.js';
import { MaskpipeError } from '../errors.js';
import { fileCreationMask } from '../files/atomic-file.js';
import type { FileTask, Outcome, RangeTask, WorkerSetup } from './tasks.js';

function shared(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(new SharedArrayBuffer(pieces.reduce((sum, piece) => sum + piece.length, 0)));
  let at = 0;
  for (const piece of pieces) at += Buffer.prototype.copy.call(piece, whole, at);
  return whole;
}

/** The worker threads of one run. They start when the first task comes. */
export class Pool {
  readonly size: number;
  private readonly program: Program;
  private threads: Piscina | undefined;
  private failure: MaskpipeError | undefined;

  constructor(program: Program, size: number) {
    this.program = program;
    this.size = size;
  }

  maskFiles(tasks: FileTask[]): Promise<Outcome[]> {
    return this.run('maskFiles', tasks);
  }

  maskRange(task: RangeTask): Promise<Outcome> {
    return this.run('maskRange', task);
  }

  async close(): Promise<void> {
    this.failure ??= new MaskpipeError('WORKER_FAILED', 'the run was cut short');
    await this.threads?.destroy();
  }

  private async run<T>(name: string, task: unknown): Promise<T> {
    try {
      if (this.failure !== undefined) throw this.failure;
      this.threads ??= this.start();
      return await this.threads.run(task, { name });
    } catch (cause) {
      const problem = `a worker thread died (${(cause as Error).message}); run again, with -j 1 if memory is short`;
      this.failure ??= new MaskpipeError('WORKER_FAILED', problem, { cause });
      throw this.failure;
    }
  }

  private start(): Piscina {
    const { onWarning, ...settings } = this.program.settings;
    const workerData: WorkerSetup = {
      dictionary: shared(this.program.save()),
      // The compiled dictionary holds these entries already.
      settings: { ...settings, allow: undefined, secretEnv: [] },
      umask: fileCreationMask(),
    };
    const threads = new Piscina({
      filename: packagePath('dist/worker.cjs'),
      minThreads: this.size,
      maxThreads: this.size,
      workerData,
      recordTiming: false,
      trackUnmanagedFds: false,
      // A worker's objects are few and short-lived, and the default would add 32 MB to each.
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    // A worker that dies with a task rejects it. One that dies idle is replaced, and nothing is lost.
    return threads.on('error', (): void => {});
  }
}
