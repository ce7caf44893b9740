import { figure } from '../dictionary/limits.js';
import type { FileStats, Stats, TermCount } from '../stats/stats.js';
import { formatBytes } from '../text/printable.js';

export interface UnmatchedTerm extends Omit<TermCount, 'count'> {
  /** Its `file:line`. */
  source: string;
}

export interface Report {
  readonly title: string;
  readonly stats: Stats;
  /** Known only if the dictionary was given. */
  readonly unmatched: readonly UnmatchedTerm[] | undefined;
}

export const INCOMPLETE = 'Incomplete: the run was cut short, a file failed or a part is missing.';

export function totalsOf(stats: Stats): [label: string, value: string][] {
  const totals: [string, string][] = [
    ['Replacements', figure(stats.replacements)],
    ['Terms matched', `${figure(stats.termsMatched)} of ${figure(stats.termsTotal)}`],
    ['Files', figure(stats.files.length)],
    ['Read', formatBytes(stats.bytesIn)],
  ];
  return stats.invalidBytes === 0 ? totals : [...totals, ['Invalid bytes', figure(stats.invalidBytes)]];
}

export const labelOf = ({ path, part }: FileStats): string =>
  part === undefined ? path : `${path} (part ${part.index}/${part.of})`;
