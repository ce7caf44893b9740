// What a run that fails says of its output.
import { figure } from '../core/dictionary/limits.js';
import type { Job } from '../node/files/plan.js';
import type { Account } from '../node/run/ledger.js';
import { counted } from './counted.js';

let onlyReads = false;
let accounts: ReadonlyMap<Job, Account> | undefined;

/** For --check and --preview. */
export function expectNoOutput(): void {
  onlyReads = true;
}

export function followAccounts(ofRun: ReadonlyMap<Job, Account>): void {
  accounts = ofRun;
}

const noted = (message: string, note: string): string => `${message} (${note})`;

/** What has gone to a stream cannot be taken back. */
const mayHaveStreamed = ({ job, tally }: Account): boolean =>
  job.target === undefined && (tally.bytesIn > 0 || (tally.packedBytes ?? 0) > 0);

/** The error of one file, with what became of it. */
export function withFate(error: string, account: Account): string {
  const { job } = account;
  if (job.root !== undefined) return noted(error, 'left out');
  if (onlyReads || error.includes('left as it is')) return error;
  if (job.inPlace) return noted(error, 'left as it is, unmasked');
  return noted(
    error,
    mayHaveStreamed(account) ? 'its output is incomplete or not written' : 'its output was not written',
  );
}

/** An error that stops the whole run, with what had been written by then. */
export function withOutcome(error: string): string {
  if (accounts === undefined || onlyReads) return error;
  const inputs = [...accounts.values()].filter(({ job }) => job.root === undefined);
  const done = inputs.filter((account) => account.error === undefined).length;
  if (inputs.length > 0 && inputs.every(({ job }) => job.target === undefined))
    return noted(error, 'the output may be incomplete');
  if (inputs.some(({ job }) => job.inPlace))
    return noted(error, `${counted(done, 'file')} done; any others are left as they are, unmasked`);
  return noted(
    error,
    done === 0 ? 'no output was written' : `output was written for ${counted(done, 'file')}, no more`,
  );
}

/** The last word of a run that went on after failures. There is none if the one error has said it all. */
export function closingLine(): string | undefined {
  const all = [...(accounts?.values() ?? [])];
  if (all.length < 2) return undefined;
  const failed = new Set(all.filter(({ error }) => error !== undefined).map(({ job }) => job));
  const inputs = all.filter(({ job }) => job.root === undefined).map(({ job }) => job);
  const done = inputs.filter((job) => !failed.has(job)).length;
  const members = [...failed].filter(({ root }) => root !== undefined && !failed.has(root)).length;
  if (inputs.length === 1 && done === 0) return undefined;
  const share = `${figure(done)} of ${counted(inputs.length, 'file')}`;
  const without = members === 0 ? '' : `, without ${counted(members, 'archive member')}`;
  if (onlyReads) return `the search is incomplete: it covered ${share}${without}`;
  if (inputs.some(({ inPlace }) => inPlace)) return `${share} done in place; the rest are left as they are, unmasked`;
  if (done === 0 && !all.some((account) => account.job.root === undefined && mayHaveStreamed(account)))
    return 'no output was written';
  return `the output was written${done === inputs.length ? '' : ` for ${share}`}${without}`;
}
