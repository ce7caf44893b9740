import type { KernelCalls } from '../kernel/instance.js';
import type { Kernel } from '../kernel/kernel.js';
import { RANK_ALLOWED, RANK_DECODED } from '../kernel/layout.js';
import { FILL, type Hit } from './spelling.js';

/** The decided occurrences of the kernel's window, in order. An allowed phrase follows the hit that starts with it. */
export function listHits({ calls, memory, matches }: Kernel): Hit[] {
  const stop = calls.listOccurrences() >> 2;
  const { words } = memory;
  const hits: Hit[] = [];
  for (let at = matches >> 2; at < stop; at += 3)
    hits.push({ start: words[at], end: words[at + 1], rank: words[at + 2], route: 0, spelling: undefined });
  return hits;
}

const fillsOf = ({ spelling }: Hit): number => spelling?.spans.filter((field) => field === FILL).length ?? 0;

/** The kernel's rule; then, of two readings of one text, that which changes less of it or is the more direct. */
const isBetter = (hit: Hit, other: Hit): boolean =>
  (other.end - hit.end || hit.rank - other.rank || fillsOf(hit) - fillsOf(other) || hit.route - other.route) < 0;

/** Gives the kernel the hits that start at or after `from`, and returns the best at each start. */
export function addDecodedHits(hits: readonly Hit[], from: number, calls: KernelCalls): Map<number, Hit> {
  const best = new Map<number, Hit>();
  for (const hit of hits) {
    if (hit.start < from) continue;
    if (hit.spelling !== undefined) hit.rank |= RANK_DECODED;
    const known = best.get(hit.start);
    if (hit.rank === RANK_ALLOWED) calls.addAllowed(hit.start, hit.end);
    else if (known === undefined || isBetter(hit, known)) best.set(hit.start, hit);
  }
  for (const { start, end, rank } of best.values()) calls.addHit(start, end, rank);
  return best;
}
