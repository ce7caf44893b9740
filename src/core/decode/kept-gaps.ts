// A match may span a tag, which its mask keeps. The overlap rule drops what lies inside a match, so a term in that tag
// is filled as a part of the match around it.
import { RANK_ALLOWED, RESULT_HORIZON } from '../kernel/layout.js';
import type { Decoding } from './decoding.js';
import { FILL, type Hit, SPAN_FIELDS, type Spelling, spell } from './spelling.js';

/** The indexes of the spans that follow bytes which survive. */
function spansAfterGaps({ spans }: Spelling): number[] {
  const indexes: number[] = [];
  for (let index = SPAN_FIELDS; index < spans.length; index += SPAN_FIELDS)
    if (spans[index] > spans[index - SPAN_FIELDS + 1]) indexes.push(index);
  return indexes;
}

/** The window's occurrences, in order, less those that are allowed. */
function occurrencesIn({ kernel }: Decoding, decoded: ReadonlyMap<number, Hit>): Hit[] {
  const stop = kernel.calls.listOccurrences() >> 2;
  const { words } = kernel.memory;
  const found: Hit[] = [];
  for (let at = kernel.matches >> 2, allowedTo = 0; at < stop; at += 3) {
    const [start, end, rank] = [words[at], words[at + 1], words[at + 2]];
    if (rank === RANK_ALLOWED) {
      allowedTo = Math.max(allowedTo, end);
      if ((found.at(-1)?.end ?? Infinity) <= end && found.at(-1)?.start === start) found.pop();
    } else if (end > allowedTo)
      found.push(decoded.get(start)?.rank === rank ? (decoded.get(start) as Hit) : { start, end, rank, route: 0 });
  }
  return found;
}

/** Takes the best decoded hit at each start, once the kernel has all of the window's hits. */
export function fillKeptGaps(decoding: Decoding, decoded: ReadonlyMap<number, Hit>): void {
  const { calls, memory } = decoding.kernel;
  const outers = [...decoded.values()].filter(({ spelling }) => spelling && spansAfterGaps(spelling).length > 0);
  if (outers.length === 0) return;
  // What is inside a match must be decided before the match is. The last goes first, so it is whole when it is inside another.
  outers.sort((left, right) => right.start - left.start);
  for (const { start, end } of outers) if (end > memory.words[RESULT_HORIZON]) calls.holdFrom(start);
  const all = occurrencesIn(decoding, decoded);
  let first = all.length;
  for (const { start, spelling } of outers) {
    while (first > 0 && all[first - 1].start > start) first--;
    const { spans } = spelling as Spelling;
    for (const index of spansAfterGaps(spelling as Spelling).reverse()) {
      const added: number[] = [];
      for (let next = first; next < all.length && all[next].start < spans[index]; next++) {
        const inner = all[next];
        if (inner.start < spans[index - SPAN_FIELDS + 1] || inner.end > spans[index]) continue;
        const own = (inner.spelling ?? spell(decoding, inner)).spans;
        for (let at = 0; at < own.length; at += SPAN_FIELDS)
          if (own[at] >= (added.at(-2) ?? 0))
            added.push(own[at], own[at + 1], own[at + 2] === FILL ? decoding.fillByte : own[at + 2]);
      }
      spans.splice(index, 0, ...added);
    }
  }
}
