// Decides how a run's files are worked through: here or in threads, whole or in part.
import os from 'node:os';
import type { Compilation } from '../core/compile/compilation.js';
import { compressionNamed } from '../node/compression/table.js';
import type { Bundles, FileContext, Recorder, Transfer } from '../node/files/context.js';
import { maskInTurn } from '../node/files/mask-file.js';
import type { Planned } from '../node/files/plan.js';
import { plainTransfer } from '../node/files/pump.js';
import { type Flow, pacedTransfer } from '../node/threads/flow.js';
import type { Threads } from '../node/threads/threads.js';
import type { Flags } from './flags.js';

/** Starting threads costs about as much as masking this much text, and each entry adds to it. */
const BYTES_WORTH_THREADS = 128e6;
const BYTES_PER_ENTRY = 2000;
/** Opening and renaming a file cost about as much as this much text. */
const BYTES_PER_FILE = 50e3;
/** Each thread has its own tables, of about this size for an entry. */
const MEMORY_PER_ENTRY = 400;

/** Without --jobs. Each takes memory, and more than this outrun most disks. */
const MOST_THREADS = 8;

/** A plain list masks about this much in a millisecond. */
const BYTES_PER_MS = 800e3;

/** The threads that a run may use. */
function mostThreads({ engine, settings }: Compilation, flags: Flags): number {
  // Findings are listed in order, and a vault keeps the first spelling of a name.
  if (flags.check || flags.preview || settings.vault !== undefined) return 1;
  if (flags.jobs !== undefined) return flags.jobs;
  const fitting = os.freemem() / 2 / (engine.entries.length * MEMORY_PER_ENTRY + 64e6);
  return Math.floor(Math.min(os.availableParallelism(), MOST_THREADS, fitting));
}

/** The work, in bytes of text, that pays for starting threads. */
const startingCost = ({ engine }: Compilation, flags: Flags): number =>
  flags.jobs === undefined ? BYTES_WORTH_THREADS + engine.entries.length * BYTES_PER_ENTRY : 0;

/** The threads that the sizes of the files call for from the start. */
function threadsAtOnce(compilation: Compilation, files: readonly Planned[], flags: Flags, most: number): number {
  if (flags.jobs !== undefined) return most;
  const work = files.reduce((sum, { job }) => sum + job.size + BYTES_PER_FILE, 0) / (flags.part?.of ?? 1);
  if (work < startingCost(compilation, flags)) return 1;
  const isUnderstated = files.some(({ job }) => compressionNamed(job.path) !== undefined);
  return isUnderstated ? most : Math.min(most, Math.floor((work * 2) / BYTES_WORTH_THREADS));
}

export class Dispatcher {
  private readonly flags: Flags;
  private threads: Threads | undefined;

  constructor(flags: Flags) {
    this.flags = flags;
  }

  /** The archives' own transfer in `given` is replaced where threads may help. */
  async run(
    given: FileContext & { bundles: Bundles },
    files: readonly Planned[],
    record: Recorder,
    inspect?: Transfer,
  ): Promise<void> {
    const { compilation } = given;
    const most = mostThreads(compilation, this.flags);
    const threadsOf = async (count: number): Promise<Threads> => {
      const { Threads } = await import('../node/threads/threads.js');
      this.threads ??= new Threads(context, count, transferStream);
      return this.threads;
    };
    const startMs = startingCost(compilation, this.flags) / BYTES_PER_MS;
    const spread = async (flow: Flow): Promise<void> => (this.threads ?? (await threadsOf(most))).spread(flow);
    const transferStream = most > 1 ? pacedTransfer(given, startMs, spread) : plainTransfer(given);
    const context: FileContext =
      most > 1 ? { ...given, bundles: { ...given.bundles, transfer: transferStream } } : given;
    const count = threadsAtOnce(compilation, files, this.flags, most);
    if (count > 1) await threadsOf(count);
    const transfer = inspect ?? (await this.transferFor(context, files, this.threads?.transfer ?? transferStream));
    const whole = new Set(this.threads?.wholeFiles(files));
    const others = files.filter(({ job }) => !whole.has(job));
    await Promise.all([this.threads?.maskWhole([...whole], record), maskInTurn(context, others, record, transfer)]);
  }

  async stop(): Promise<void> {
    await this.threads?.close();
  }

  private async transferFor(context: FileContext, files: readonly Planned[], whole: Transfer): Promise<Transfer> {
    if (files.every(({ job }) => job.part === undefined)) return whole;
    const { partTransfer, plainRangeTransfer } = await import('../node/files/part.js');
    const transferRange = this.threads?.transferRange ?? plainRangeTransfer(context);
    return (work) => (work.job.part === undefined ? whole : partTransfer(context, work.job.part, transferRange))(work);
  }
}
