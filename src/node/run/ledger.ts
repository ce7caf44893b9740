import type { Compilation } from '../../core/compile/compilation.js';
import { type ErrorCode, MaskpipeError, type Warn } from '../../core/errors.js';
import { shapingOptions } from '../../core/options/settings.js';
import type { FileStats, Stats } from '../../core/stats/stats.js';
import { addTotals, summarize, summarizeFile, totalsOf } from '../../core/stats/summarize.js';
import { newTally, type Tally } from '../../core/stats/tally.js';
import { ArchiveFailure } from '../archive/member.js';
import { compressionNamed } from '../compression/table.js';
import { isClosedPipe } from '../files/file-error.js';
import { displayName } from '../files/input.js';
import type { Job, Plan } from '../files/plan.js';
import { FileWarnings, type RunWarnings } from './leak-warnings.js';
import type { Names } from './names.js';

export interface Account {
  readonly job: Job;
  readonly tally: Tally;
  /** Set until the file is finished. */
  error: string | undefined;
}

/** Whoever a run reports to: the terminal, or a program. */
export interface Listener extends RunWarnings {
  readonly warnOfFile: Warn;
  /** A file has failed, and the run goes on. The error names the file. */
  fail(error: MaskpipeError, account: Account): void;
  /** Words a message for the sidecar. */
  reword(message: string): string;
}

const FAILS_THE_RUN: readonly ErrorCode[] = ['WORKER_FAILED', 'PSEUDONYM_COLLISION', 'INVALID_VAULT', 'INVALID_KEY'];

/** What a run has done so far, file by file. It can be summed up at any moment, as a signal demands. */
export class Ledger {
  hasFailure = false;
  readonly accounts: Map<Job, Account> = new Map();
  private readonly compilation: Compilation;
  private readonly names: Names;
  private readonly running: Set<Account> = new Set();
  private finishedBytes = 0;
  private readonly listener: Listener;
  private readonly warnings: FileWarnings;

  constructor(compilation: Compilation, names: Names, listener: Listener) {
    this.compilation = compilation;
    this.names = names;
    this.listener = listener;
    this.warnings = new FileWarnings(listener.warnOfFile);
  }

  /** The bytes of input dealt with. */
  get progress(): number {
    // Threads read a plain file by themselves, so there the text counts.
    const read = ({ job, tally }: Account): number =>
      job.root
        ? 0
        : Math.min(
            job.size || Infinity,
            Math.max(tally.packedBytes ?? 0, job.size > 0 && compressionNamed(job.path) ? 0 : tally.bytesIn),
          );
    return [...this.running].reduce((sum, account) => sum + read(account), this.finishedBytes);
  }

  /** Runs one file's work. Its failure is reported and the run goes on, unless the run's own output is gone. */
  async record(job: Job, work: (tally: Tally) => Promise<void>): Promise<void> {
    const tally = newTally((message) => this.warnings.add(displayName(job.path), message));
    const account: Account = { job, tally, error: 'the run was cut short' };
    this.accounts.set(job, account);
    this.running.add(account);
    try {
      await work(tally);
      account.error = undefined;
    } catch (error) {
      if (!(error instanceof MaskpipeError) || error instanceof ArchiveFailure || FAILS_THE_RUN.includes(error.code))
        throw error;
      if (job.target === undefined && (error.code === 'WRITE_FAILED' || isClosedPipe(error))) throw error;
      const namesFile = ['READ_FAILED', 'WRITE_FAILED', 'UNSAFE_OUTPUT', 'UNSUPPORTED_INPUT'].includes(error.code);
      account.error = namesFile ? error.message : `${displayName(job.path)}: ${error.message}`;
      this.hasFailure = true;
      this.listener.fail(
        namesFile ? error : new MaskpipeError(error.code, account.error, { cause: error.cause }),
        account,
      );
    } finally {
      this.running.delete(account);
      this.finishedBytes += job.size;
    }
  }

  /** Says how many files had a warning that was not shown for each. */
  sumUpWarnings(): void {
    this.warnings.sumUp();
  }

  get hasMatch(): boolean {
    return [...this.accounts.values()].some(({ tally }) => totalsOf(this.compilation.catalog, tally).counts.length > 0);
  }

  /** The plan gives the order of the files, which threads may have begun in another. Members follow their archive. */
  stats(plan: Plan, hasEnded: boolean): Stats {
    const { catalog, settings: all, withoutSecrets } = this.compilation;
    const { reword, runWarnings } = this.listener;
    const shown = (message: string): string => this.names.forSidecar(reword(message));
    const families = new Map(plan.files.map(({ job }): [Job, FileStats[]] => [job, []]));
    for (const { job, tally, error } of this.accounts.values()) {
      const file = summarizeFile(catalog, this.names.forSidecar(job.path), {
        ...tally,
        warnings: tally.warnings.map(reword),
      });
      families.get(job.root ?? job)?.push({ ...file, part: job.part, error: error && shown(error) });
    }
    const total = { ...this.total(), warnings: runWarnings.map(shown) };
    const settings = shapingOptions(all, withoutSecrets);
    return {
      ...summarize(catalog, total, hasEnded && !this.hasFailure, [...families.values()].flat()),
      ...(settings && { settings }),
      ...(plan.excluded.length > 0 && { excluded: plan.excluded.map(shown).sort() }),
    };
  }

  total(): Tally {
    const { catalog } = this.compilation;
    const total = newTally();
    for (const { tally } of [this.names, ...this.accounts.values()])
      addTotals(catalog, total, totalsOf(catalog, tally));
    return total;
  }
}
