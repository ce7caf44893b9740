import { figure } from '../../core/dictionary/limits.js';
import { flagOf } from '../../core/options/kinds.js';
import type { FileStats, Stats, TermCount } from '../../core/stats/stats.js';
import { formatBytes } from '../../core/text/printable.js';

export interface UnmatchedTerm extends Omit<TermCount, 'count'> {
  /** Its `file:line`. */
  source: string;
}

export interface Report {
  readonly title: string;
  readonly stats: Stats;
  /** When the run ended, which is when it wrote the sidecar. */
  readonly date: Date | undefined;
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
  if (stats.invalidBytes > 0) totals.push(['Invalid bytes', figure(stats.invalidBytes)]);
  if (stats.excluded) totals.push(['Excluded', figure(stats.excluded.length)]);
  return totals;
}

export const NAMES_ALONE = 'Name alone';

/** The parts of people's names that matched, commonest first, which is where one that is also a word shows. */
export function namesAlone({ terms }: Stats): [name: string, whose: string, count: number][] {
  return terms
    .flatMap(({ term, count, parts = [], sharedBy }): [string, string, number][] =>
      sharedBy === undefined
        ? parts.map((part) => [part.term, term, part.count])
        : [[term, `${figure(sharedBy)} people`, count]],
    )
    .sort((left, right) => right[2] - left[2]);
}

export const labelOf = ({ path, part }: FileStats): string =>
  part === undefined ? path : `${path} (part ${part.index}/${part.of})`;

/** When the run was, and with what settings. */
export function aboutRun({ date, stats: { settings } }: Report): string[] {
  const flags = Object.entries(settings ?? {}).map(([name, value]) =>
    typeof value === 'boolean' ? flagOf(name).replace('--', value ? '--' : '--no-') : `${flagOf(name)} ${value}`,
  );
  return [
    ...(date === undefined ? [] : [`Written: ${date.toISOString().replace(/T(.{5}).*/, ' $1')} UTC`]),
    ...(flags.length === 0 ? [] : [`Settings: ${flags.join(' ')}`]),
  ];
}

/** A report shows only this much of a file's terms, and a million files' would not fit in memory. */
export type BriefFile = FileStats & { termsMatched?: number };
export const withTopTerm = (file: FileStats): BriefFile => ({
  ...file,
  terms: file.terms.slice(0, 1),
  termsMatched: file.terms.length,
});
