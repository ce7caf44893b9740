import { type EntryList, entryAt } from '../dictionary/entry.js';
import type { Counts } from '../kernel/counter.js';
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

/** The terms by falling count, then in dictionary order. Buckets and a native sort beat a comparator several times over. */
function ranked({ entries, hidesTerms }: Catalog, counts: Counts): { terms: TermCount[]; termIndexes: number[] } {
  const buckets = new Map<number, number[]>();
  counts.forEach((count, entry) => {
    if (buckets.get(count)?.push(entry) === undefined) buckets.set(count, [entry]);
  });
  const terms: TermCount[] = [];
  const termIndexes: number[] = [];
  for (const count of [...buckets.keys()].sort((left, right) => right - left)) {
    const bucket = buckets.get(count) as number[];
    const sorted = bucket.length === 1 ? bucket : new Int32Array(bucket).sort();
    for (let index = 0; index < sorted.length; index++) {
      const { term, category } = nameOf(entryAt(entries, sorted[index]), sorted[index], hidesTerms);
      terms.push(category === undefined ? { term, count } : { term, category, count });
      termIndexes.push(sorted[index]);
    }
  }
  return { terms, termIndexes };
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
  const { terms } = ranked(catalog, counts);
  return { path, bytesIn, bytesOut, invalidBytes, replacements: sumOfCounts(terms), terms };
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
  };
}
