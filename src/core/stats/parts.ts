import { type FileStats, sumOfCounts, withWarnings } from './stats.js';
import { type TermPlaces, TermTotals } from './term-totals.js';

const MOST_NAMED = 20;

export const sumOf = <T>(items: readonly T[], value: (item: T) => number | undefined): number =>
  items.reduce((sum, item) => sum + (value(item) ?? 0), 0);

function joined(parts: readonly FileStats[], places: TermPlaces): FileStats {
  const totals = new TermTotals();
  for (const { terms } of parts) for (const term of terms) totals.add(places.of(term), term, term.count);
  const terms = totals.ranked().map(([, term]) => term);
  return {
    path: parts[0].path,
    bytesIn: sumOf(parts, (part) => part.bytesIn),
    bytesOut: sumOf(parts, (part) => part.bytesOut),
    invalidBytes: sumOf(parts, (part) => part.invalidBytes),
    replacements: sumOfCounts(terms),
    terms,
    ...withWarnings(parts.flatMap(({ warnings = [] }) => warnings)),
  };
}

/** Makes one file of each full set of parts, and says what the other sets lack. */
export function joinParts(files: readonly FileStats[], places: TermPlaces): { files: FileStats[]; lacks: string[] } {
  const groups = new Map<string | FileStats, FileStats[]>();
  for (const file of files) {
    const key = file.part === undefined ? file : `${file.part.of} ${file.path}`;
    if (groups.get(key)?.push(file) === undefined) groups.set(key, [file]);
  }
  const lacks: string[] = [];
  const whole = [...groups.values()].flatMap((parts) => {
    const [{ path, part }] = parts;
    if (part === undefined) return parts;
    const done = new Set(parts.filter(({ error }) => error === undefined).map((each) => each.part?.index));
    const missing = Array.from({ length: part.of }, (_, index) => index + 1).filter((index) => !done.has(index));
    const named = missing
      .slice(0, MOST_NAMED)
      .map((index) => `${index}/${part.of}`)
      .join(', ');
    const more = missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : '';
    if (missing.length > 0) lacks.push(`${path}: missing part ${named}${more}; mask that part and merge again`);
    return missing.length === 0 && parts.length === part.of ? [joined(parts, places)] : parts;
  });
  return { files: whole, lacks };
}
