import { type EntryList, entryAt } from '../dictionary/entry.js';
import type { Counts } from '../kernel/kernel.js';
import { nameOf } from '../mask/masks.js';
import type { Tally } from '../match/search.js';
import { categoriesOf, type FileStats, STATS_VERSION, type Stats, sumOfCounts, type TermCount } from './stats.js';

/** What statistics need to know about the dictionary. */
export interface Catalog {
  readonly entries: EntryList;
  readonly termsTotal: number;
  readonly hidesTerms: boolean;
  fingerprint(): string;
}

function ranked(counts: Counts): [entry: number, count: number][] {
  return [...counts].sort((left, right) => right[1] - left[1] || left[0] - right[0]);
}

function termCount({ entries, hidesTerms }: Catalog, [entry, count]: [number, number]): TermCount {
  return { ...nameOf(entryAt(entries, entry), entry, hidesTerms), count };
}

export function addTally(total: Tally, part: Tally): void {
  total.bytesIn += part.bytesIn;
  total.bytesOut += part.bytesOut;
  total.invalidBytes += part.invalidBytes;
  for (const [entry, count] of part.counts) total.counts.set(entry, (total.counts.get(entry) ?? 0) + count);
}

export function summarizeFile(
  catalog: Catalog,
  path: string,
  { counts, bytesIn, bytesOut, invalidBytes }: Tally,
): FileStats {
  const terms = ranked(counts).map((pair) => termCount(catalog, pair));
  return { path, bytesIn, bytesOut, invalidBytes, replacements: sumOfCounts(terms), terms };
}

/** It costs in proportion to what matched, not to the dictionary. */
export function summarize(catalog: Catalog, tally: Tally, complete: boolean, files: FileStats[] = []): Stats {
  const pairs = ranked(tally.counts);
  const terms = pairs.map((pair) => termCount(catalog, pair));
  return {
    version: STATS_VERSION,
    complete,
    fingerprint: catalog.fingerprint(),
    bytesIn: tally.bytesIn,
    bytesOut: tally.bytesOut,
    invalidBytes: tally.invalidBytes,
    replacements: sumOfCounts(terms),
    termsTotal: catalog.termsTotal,
    termsMatched: terms.length,
    terms,
    categories: categoriesOf(terms),
    files,
    termIndexes: pairs.map(([entry]) => entry),
  };
}
