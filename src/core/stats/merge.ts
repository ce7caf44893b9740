import { MaskpipeError, option, type Warn } from '../errors.js';
import { fingerprintOfValue } from './fingerprint.js';
import { joinParts, sumOf } from './parts.js';
import { categoriesOf, type FileStats, STATS_VERSION, type Stats, sumOfCounts, withWarnings } from './stats.js';
import { nameKey, TermPlaces, TermTotals } from './term-totals.js';

/** Standard input has no name, so two reports of it may be of different text. */
const NAMELESS = '-';

/** Takes the files of each run. */
function separateRepeats(runs: readonly FileStats[][], warn: Warn): { files: FileStats[]; repeats: FileStats[] } {
  const files: FileStats[] = [];
  const repeats: FileStats[] = [];
  const firstReporter = new Map<string, number>();
  runs.forEach((reported, reporter) => {
    for (const file of reported) {
      const { path, part, bytesIn, terms, error } = file;
      const key = JSON.stringify([
        path,
        part?.index,
        part?.of,
        bytesIn,
        error,
        terms.map(({ term, count }) => [term, count]),
      ]);
      // One run that was given a file twice did mask it twice.
      const isRepeat = path !== NAMELESS && (firstReporter.get(key) ?? reporter) !== reporter;
      if (isRepeat)
        warn(
          `${path}${part ? ` (part ${part.index}/${part.of})` : ''}: reported twice with the same size and counts, so counted once`,
        );
      else firstReporter.set(key, reporter);
      (isRepeat ? repeats : files).push(file);
    }
  });
  return { files, repeats };
}

/** The files joined from parts that were also given whole, as when an earlier merge lies among its sources. */
function rejoinedRepeats(given: readonly FileStats[], whole: readonly FileStats[], warn: Warn): FileStats[] {
  const known = new Set(given);
  const joined = whole.filter((file) => !known.has(file));
  const paths = new Set(joined.map(({ path }) => path));
  return separateRepeats([whole.filter((file) => known.has(file) && paths.has(file.path)), joined], warn).repeats;
}

/** Makes statistics of different dictionaries look like those of one, whose terms have no places. */
function underOneFingerprint(all: readonly Stats[]): readonly Stats[] {
  const fingerprints = [...new Set(all.map(({ fingerprint }) => fingerprint))].sort();
  if (fingerprints.length === 1) return all;
  const fingerprint = fingerprintOfValue(fingerprints);
  const matched = new Set(all.flatMap(({ terms }) => terms.map(nameKey))).size;
  const termsTotal = all.reduce((most, stats) => Math.max(most, stats.termsTotal), matched);
  return all.map(({ termIndexes, settings, ...stats }) => ({ ...stats, fingerprint, termsTotal }));
}

/** `names` says which is which in messages. */
export function merge(given: readonly Stats[], names: readonly string[], warn: Warn, isMixed = false): Stats {
  const all = isMixed ? underOneFingerprint(given) : given;
  const [{ fingerprint, termsTotal }] = all;
  const settings = all.find((stats) => stats.settings)?.settings;
  const excluded = [...new Set(all.flatMap((stats) => stats.excluded ?? []))].sort();
  const odd = all.findIndex((stats) => stats.fingerprint !== fingerprint);
  if (odd >= 0)
    throw new MaskpipeError(
      'FINGERPRINT_MISMATCH',
      `${names[odd]}: its fingerprint differs from that of ${names[0]}; merge only runs with the same dictionary and options, or use ${option('mixed')}`,
    );

  const places = new TermPlaces(all);
  const totals = new TermTotals();
  const distinct = separateRepeats(
    all.map(({ files }) => files),
    warn,
  );
  const { files: whole, lacks } = joinParts(distinct.files, places);
  const rejoined = new Set(rejoinedRepeats(distinct.files, whole, warn));
  const files = whole.filter((file) => !rejoined.has(file));
  const repeats = [...distinct.repeats, ...rejoined];
  for (const stats of all)
    stats.terms.forEach((term, index) => void totals.add(places.inTotals(stats, index), term, term.count));
  for (const file of repeats) for (const term of file.terms) totals.add(places.of(term), term, -term.count);
  const ranked = totals.ranked();
  const terms = ranked.map(([, term]) => term);

  for (const lack of lacks) warn(lack);
  const unfinished = names.filter((_, index) => !all[index].complete && !all[index].awaitsParts);
  for (const name of unfinished) warn(`${name}: that run was incomplete, so the whole is too`);
  const total = (field: 'bytesIn' | 'bytesOut' | 'invalidBytes'): number =>
    sumOf(all, (stats) => stats[field]) - sumOf(repeats, (file) => file[field]);
  return {
    version: STATS_VERSION,
    complete: unfinished.length === 0 && lacks.length === 0,
    fingerprint,
    bytesIn: total('bytesIn'),
    bytesOut: total('bytesOut'),
    invalidBytes: total('invalidBytes'),
    replacements: sumOfCounts(terms),
    termsTotal,
    termsMatched: terms.length,
    terms,
    categories: categoriesOf(terms),
    files,
    ...(all.every(({ termIndexes }) => termIndexes !== undefined) && { termIndexes: ranked.map(([place]) => place) }),
    ...(unfinished.length === 0 && lacks.length > 0 && { awaitsParts: true }),
    ...withWarnings(all.flatMap(({ warnings = [] }) => warnings)),
    ...(settings && { settings }),
    ...(excluded.length > 0 && { excluded }),
  };
}
