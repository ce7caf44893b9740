import type { KernelCalls } from '../kernel/instance.js';
import { RANK_ALLOWED, RANK_DECODED } from '../kernel/layout.js';
import { FILL, type Hit, type Spelling } from './spelling.js';

const fillsOf = ({ spelling }: Hit): number => spelling?.spans.filter((field) => field === FILL).length ?? 0;

/** The kernel's rule; then, of two readings of one text, that which changes less of it or is the more direct. */
const isBetter = (hit: Hit, other: Hit): boolean =>
  (other.end - hit.end || hit.rank - other.rank || fillsOf(hit) - fillsOf(other) || hit.route - other.route) < 0;

/** The hits that decoding has found in a stream, until its window reaches them. */
export class DecodedHits {
  /** The best at each start. */
  private readonly best: Map<number, Hit> = new Map();
  private allowed: Hit[] = [];

  /** Forgets those before the offset `settled`, takes the new ones, and gives all to the kernel. */
  update(found: readonly Hit[], settled: number, calls: KernelCalls, origin: number): void {
    const { best } = this;
    for (const hit of found) {
      if (hit.spelling !== undefined) hit.rank |= RANK_DECODED;
      const known = best.get(hit.start);
      if (hit.rank === RANK_ALLOWED) this.allowed.push(hit);
      else if (known === undefined || isBetter(hit, known)) best.set(hit.start, hit);
    }
    for (const { start, end, rank } of best.values()) {
      if (start < settled) best.delete(start);
      else calls.addHit(start - origin, end - origin, rank);
    }
    if (this.allowed.length > 0) this.allowed = this.allowed.filter(({ start }) => start >= settled);
    for (const { start, end } of this.allowed) calls.addAllowed(start - origin, end - origin);
  }

  spellingAt(start: number): Spelling {
    return this.best.get(start)?.spelling as Spelling;
  }
}
