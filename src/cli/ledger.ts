import type { Compilation } from '../core/compile/compilation.js';
import { type ErrorCode, MaskpipeError } from '../core/errors.js';
import { shapingOptions } from '../core/options/settings.js';
import { underPeople } from '../core/stats/name-parts.js';
import type { FileStats, Stats } from '../core/stats/stats.js';
import { addTotals, summarize, summarizeFile, totalsOf } from '../core/stats/summarize.js';
import { newTally, type Tally } from '../core/stats/tally.js';
import { formatBytes } from '../core/text/printable.js';
import { ArchiveFailure } from '../node/archive/member.js';
import { compressionNamed } from '../node/compression/table.js';
import { isClosedPipe } from '../node/files/file-error.js';
import { displayName } from '../node/files/input.js';
import type { Job, Plan } from '../node/files/plan.js';
import { counted } from './counted.js';
import { FileWarnings, listWarnings } from './leak-warnings.js';
import type { Names } from './names.js';
import { type Account, followAccounts, withFate } from './outcome.js';
import { say, warningsGiven, withFlags } from './terminal.js';

const FAILS_THE_RUN: readonly ErrorCode[] = ['WORKER_FAILED', 'PSEUDONYM_COLLISION', 'INVALID_VAULT', 'INVALID_KEY'];

/** What a run has done so far, file by file. It can be summed up at any moment, as a signal demands. */
export class Ledger {
  hasFailure = false;
  private readonly compilation: Compilation;
  private readonly names: Names;
  private readonly accounts: Map<Job, Account> = new Map();
  private readonly running: Set<Account> = new Set();
  private finishedBytes = 0;
  private readonly warnings: FileWarnings = new FileWarnings();
  /** The lines that have told of files' warnings, which may be fewer than those. */
  private fileWarningLines = 0;

  constructor(compilation: Compilation, names: Names) {
    this.compilation = compilation;
    this.names = names;
    followAccounts(this.accounts);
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
    const tally = newTally((message) => this.tellOfFiles(() => this.warnings.add(displayName(job.path), message)));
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
      say(withFate(account.error, account));
    } finally {
      this.running.delete(account);
      this.finishedBytes += job.size;
    }
  }

  /** Says how many files had a warning that was not shown for each. */
  sumUpWarnings(): void {
    this.tellOfFiles(() => this.warnings.sumUp());
  }

  get hasMatch(): boolean {
    return [...this.accounts.values()].some(({ tally }) => totalsOf(this.compilation.catalog, tally).counts.length > 0);
  }

  /** The plan gives the order of the files, which threads may have begun in another. Members follow their archive. */
  stats(plan: Plan, hasEnded: boolean): Stats {
    const { catalog, settings: all, withoutSecrets } = this.compilation;
    const shown = (message: string): string => this.names.forSidecar(withFlags(message));
    const families = new Map(plan.files.map(({ job }): [Job, FileStats[]] => [job, []]));
    for (const { job, tally, error } of this.accounts.values()) {
      const file = summarizeFile(catalog, this.names.forSidecar(job.path), {
        ...tally,
        warnings: tally.warnings.map(withFlags),
      });
      families.get(job.root ?? job)?.push({ ...file, part: job.part, error: error && shown(error) });
    }
    const total = { ...this.total(), warnings: listWarnings.map(shown) };
    const settings = shapingOptions(all, withoutSecrets);
    return {
      ...summarize(catalog, total, hasEnded && !this.hasFailure, [...families.values()].flat()),
      ...(settings && { settings }),
      ...(plan.excluded.length > 0 && { excluded: plan.excluded.map(shown).sort() }),
    };
  }

  summary(verb: string, seconds: number): string {
    const { counts, bytesIn } = totalsOf(this.compilation.catalog, this.total());
    const matches = counts.reduce((sum, count, index) => sum + count * (index % 2), 0);
    const { hasPeople, entries, hidesTerm } = this.compilation.catalog;
    const terms = hasPeople ? underPeople(entries, counts, hidesTerm).pairs : counts;
    const files = this.accounts.size > 1 ? `${counted(this.accounts.size, 'file')}, ` : '';
    const size = `${files}${formatBytes(bytesIn)}, ${seconds.toFixed(1)} s`;
    const accounts = [...this.accounts.values()];
    const leftOut = accounts.filter(({ error }) => error !== undefined).length;
    const warnings = accounts.reduce(
      (sum, { tally }) => sum + tally.warnings.length,
      warningsGiven() - this.fileWarningLines,
    );
    return [
      `${verb} ${counted(matches, 'match', 'matches')} of ${counted(terms.length / 2, 'term')} (${size})`,
      ...(leftOut === 0 ? [] : [`${counted(leftOut, 'file')} left out`]),
      ...(warnings === 0 ? [] : [counted(warnings, 'warning')]),
    ].join('; ');
  }

  private tellOfFiles(tell: () => void): void {
    const before = warningsGiven();
    tell();
    this.fileWarningLines += warningsGiven() - before;
  }

  private total(): Tally {
    const { catalog } = this.compilation;
    const total = newTally();
    for (const { tally } of [this.names, ...this.accounts.values()])
      addTotals(catalog, total, totalsOf(catalog, tally));
    return total;
  }
}
