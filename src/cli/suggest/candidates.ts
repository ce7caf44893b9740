// Counts candidates in bounded memory.

export interface Place {
  readonly file: string;
  /** It is 0 in a file's name, and in a binary file. */
  readonly line: number;
}

/** Some whole lines of what would remain. */
export interface Passage {
  readonly text: string;
  placeOf(index: number): Place;
}

export interface Candidate {
  readonly term: string;
  readonly place: Place;
  count: number;
  /** The sum of what its sightings say for it. */
  evidence: number;
}

export const MOST_CANDIDATES = 50_000;
export const LONGEST_CANDIDATE = 254;

/** A slice would keep its whole passage in memory. */
export const detached = (text: string): string => Buffer.from(text).toString();

export const bestFirst = (left: Candidate, right: Candidate): number =>
  right.evidence - left.evidence || right.count - left.count;

/** When it is full it forgets its weaker half, so from then on a count is a lower bound. */
export class Candidates {
  hasForgotten = false;
  private byTerm: Map<string, Candidate> = new Map();

  add(term: string, passage: Passage, index: number, evidence = 1): void {
    const known = this.byTerm.get(term);
    if (known !== undefined) {
      known.count++;
      known.evidence += evidence;
    } else if (term.length <= LONGEST_CANDIDATE) {
      if (this.byTerm.size === MOST_CANDIDATES) this.forget();
      const own = detached(term);
      this.byTerm.set(own, { term: own, place: passage.placeOf(index), count: 1, evidence });
    }
  }

  all(): Candidate[] {
    return [...this.byTerm.values()];
  }

  private forget(): void {
    const kept = this.all().sort(bestFirst);
    this.byTerm = new Map(kept.slice(0, MOST_CANDIDATES / 2).map((each) => [each.term, each]));
    this.hasForgotten = true;
  }
}

/** Joins those whose terms differ only in case, as a dictionary would, and sorts them. */
export function merged(candidates: Iterable<Candidate>): Candidate[] {
  const byKey = new Map<string, Candidate>();
  for (const each of candidates) {
    const known = byKey.get(each.term.toLowerCase());
    if (known === undefined) byKey.set(each.term.toLowerCase(), { ...each });
    else {
      known.count += each.count;
      known.evidence += each.evidence;
    }
  }
  return [...byKey.values()].sort(bestFirst);
}
