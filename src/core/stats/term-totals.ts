import { sumOfParts } from './name-parts.js';
import type { Stats, TermCount } from './stats.js';

/** A term as reports tell it from others. */
export const nameKey = ({ term, category }: Omit<TermCount, 'count'>): string => JSON.stringify([term, category]);

/** Gives each term of some statistics its place in the dictionary, or failing that, in the order met. */
export class TermPlaces {
  private readonly byName: Map<string, number> = new Map();
  private readonly areIndexed: boolean;

  constructor(all: readonly Stats[]) {
    this.areIndexed = all.every(({ terms, termIndexes }) => termIndexes?.length === terms.length);
    for (const stats of all)
      stats.terms.forEach((term, index) => void this.byName.set(nameKey(term), this.inTotals(stats, index)));
  }

  inTotals(stats: Stats, index: number): number {
    return this.areIndexed ? (stats.termIndexes as number[])[index] : this.of(stats.terms[index]);
  }

  of(term: TermCount): number {
    return this.byName.get(nameKey(term)) ?? this.byName.size;
  }
}

/** Sums counts by a term's place. The first name met stands. */
export class TermTotals {
  private readonly totals: Map<number, TermCount> = new Map();

  add(place: number, term: TermCount, count: number): void {
    const { parts, ...name } = term;
    const total: TermCount = this.totals.get(place) ?? { ...name, count: 0 };
    total.count += count;
    if (parts !== undefined) {
      const signed = parts.map((part) => ({ ...part, count: part.count * Math.sign(count) }));
      total.parts = sumOfParts([...(total.parts ?? []), ...signed]);
    }
    this.totals.set(place, total);
  }

  ranked(): [place: number, term: TermCount][] {
    return [...this.totals]
      .filter(([, { count }]) => count > 0)
      .sort((left, right) => right[1].count - left[1].count || left[0] - right[0]);
  }
}
