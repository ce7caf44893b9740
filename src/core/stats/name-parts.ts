// A part of a name is counted apart, and reported under its person.
import { type EntryList, entryAt } from '../dictionary/entry.js';
import type { CountPairs } from '../kernel/counter.js';
import type { PartCount } from './stats.js';

/** Sums those of the same name. They come by falling count, and then by name. */
export function sumOfParts(parts: readonly PartCount[]): PartCount[] {
  const totals = new Map<string, number>();
  for (const { term, count } of parts) totals.set(term, (totals.get(term) ?? 0) + count);
  return Array.from(totals, ([term, count]) => ({ term, count }))
    .filter(({ count }) => count > 0)
    .sort((left, right) => right.count - left.count || (left.term < right.term ? -1 : 1));
}

/** Moves the count of each part that has one person to that person. */
export function underPeople(
  entries: EntryList,
  counted: CountPairs,
  hidesTerm: (term: string) => boolean,
): { pairs: CountPairs; parts: Map<number, PartCount[]> } {
  const totals = new Map<number, number>();
  const parts = new Map<number, PartCount[]>();
  for (let index = 0; index < counted.length; index += 2) {
    const [entry, count] = [counted[index], counted[index + 1]];
    const { term, part } = entryAt(entries, entry);
    const owner = part?.people === 1 ? part.person : entry;
    totals.set(owner, (totals.get(owner) ?? 0) + count);
    if (part?.people === 1)
      parts.set(owner, [...(parts.get(owner) ?? []), { term: hidesTerm(term) ? part.source : part.name, count }]);
  }
  return { pairs: Float64Array.from([...totals].flat()), parts };
}
