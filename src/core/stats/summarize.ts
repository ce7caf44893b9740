import { type EntryList, entryAt } from '../dictionary/entry.js';
import type { Counter, CountPairs, Counts } from '../kernel/counter.js';
import { nameOf } from '../mask/masks.js';
import { sumOfParts, underPeople } from './name-parts.js';
import {
  categoriesOf,
  type FileStats,
  STATS_VERSION,
  type Stats,
  sumOfCounts,
  type TermCount,
  withWarnings,
} from './stats.js';
import { addWarning, type Tally } from './tally.js';

/** What statistics need to know about the dictionary. */
export interface Catalog {
  readonly entries: EntryList;
  readonly hasPeople: boolean;
  readonly counter: Counter;
  readonly termsTotal: number;
  /** Whether a term is shown by its place. */
  hidesTerm(term: string): boolean;
  fingerprint(): string;
}

/** The terms by falling count, then in dictionary order. Buckets and a native sort beat a comparator several times over. */
function ranked(
  { entries, counter, hidesTerm, hasPeople }: Catalog,
  counts: Counts,
): { terms: TermCount[]; termIndexes: number[] } {
  const buckets = new Map<number, number[]>();
  const counted = counter.totals(counts);
  const people = hasPeople ? underPeople(entries, counted, hidesTerm) : undefined;
  const pairs = people?.pairs ?? counted;
  for (let index = 0; index < pairs.length; index += 2) {
    const [entry, count] = [pairs[index] | 0, pairs[index + 1]];
    if (buckets.get(count)?.push(entry) === undefined) buckets.set(count, [entry]);
  }
  const terms: TermCount[] = [];
  const termIndexes: number[] = [];
  for (const count of [...buckets.keys()].sort((left, right) => right - left)) {
    const bucket = buckets.get(count) as number[];
    const sorted = bucket.length === 1 ? bucket : new Int32Array(bucket).sort();
    for (let index = 0; index < sorted.length; index++) {
      const entry = entryAt(entries, sorted[index]);
      const { term, category } = nameOf(entry, sorted[index], hidesTerm(entry.term));
      const total: TermCount = category === undefined ? { term, count } : { term, category, count };
      const parts = people?.parts.get(sorted[index]);
      if (parts !== undefined) total.parts = sumOfParts(parts);
      if (entry.part !== undefined) total.sharedBy = entry.part.people;
      terms.push(total);
      termIndexes.push(sorted[index]);
    }
  }
  return { terms, termIndexes };
}

/** A tally as it is passed between threads, or added to another. */
export interface Totals extends Omit<Tally, 'counts' | 'onWarning'> {
  readonly counts: CountPairs;
}

export function totalsOf({ counter }: Catalog, { onWarning, ...tally }: Tally): Totals {
  return { ...tally, counts: counter.totals(tally.counts) };
}

export function addTotals({ counter }: Catalog, tally: Tally, totals: Totals): void {
  tally.bytesIn += totals.bytesIn;
  tally.bytesOut += totals.bytesOut;
  tally.invalidBytes += totals.invalidBytes;
  for (const warning of totals.warnings) addWarning(tally, warning);
  counter.include(totals.counts, tally.counts);
}

export function summarizeFile(
  catalog: Catalog,
  path: string,
  { counts, bytesIn, bytesOut, invalidBytes, warnings }: Tally,
): FileStats {
  const { terms } = ranked(catalog, counts);
  return { path, bytesIn, bytesOut, invalidBytes, replacements: sumOfCounts(terms), terms, ...withWarnings(warnings) };
}

/** It costs in proportion to what matched, not to the dictionary. */
export function summarize(catalog: Catalog, tally: Tally, complete: boolean, files: FileStats[] = []): Stats {
  const { terms, termIndexes } = ranked(catalog, tally.counts);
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
    termIndexes,
    ...withWarnings(tally.warnings),
  };
}
