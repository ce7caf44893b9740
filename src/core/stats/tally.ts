import type { Warn } from '../errors.js';
import { type Counts, newCounts } from '../kernel/counter.js';

/** What one stream has counted. */
export interface Tally {
  counts: Counts;
  bytesIn: number;
  bytesOut: number;
  invalidBytes: number;
  /** How much of a file has been read, before it was unpacked. It is only for showing progress. */
  packedBytes?: number;
  /** Why terms may have been missed; each reason once. */
  warnings: string[];
  /** Is told of each new warning, in place of the masker's own listener. */
  onWarning?: Warn;
}

/** Some name a line, so a masker that lives long could gather any number. */
const MOST_WARNINGS = 100;

export function newTally(onWarning?: Warn): Tally {
  return { counts: newCounts(), bytesIn: 0, bytesOut: 0, invalidBytes: 0, warnings: [], onWarning };
}

export function addWarning(tally: Tally, message: string): void {
  if (tally.warnings.length === MOST_WARNINGS || tally.warnings.includes(message)) return;
  tally.warnings.push(message);
  tally.onWarning?.(message);
}
