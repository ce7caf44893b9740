// A match may span a tag, which its mask keeps. The overlap rule drops what lies inside a match, so a term in that tag
// is filled as a part of the match around it.
import { RANK_ALLOWED, RESULT_HORIZON } from '../kernel/layout.js';
import { listHits } from './decoded-hits.js';
import type { Decoding } from './decoding.js';
import { FILL, type Hit, SPAN_FIELDS, type Spelling, spell } from './spelling.js';

/** A match with bytes inside it that survive its mask. */
interface Gapped {
  readonly start: number;
  readonly end: number;
  readonly spans: number[];
  readonly afterGaps: number[];
}

/** The indexes of the spans that follow bytes which survive. */
function spansAfterGaps({ spans }: Spelling): number[] {
  const indexes: number[] = [];
  for (let index = SPAN_FIELDS; index < spans.length; index += SPAN_FIELDS)
    if (spans[index] > spans[index - SPAN_FIELDS + 1]) indexes.push(index);
  return indexes;
}

/** The window's occurrences, in order, less those that are allowed. */
function occurrencesIn({ kernel }: Decoding, decoded: ReadonlyMap<number, Hit>): Hit[] {
  const found: Hit[] = [];
  let allowedTo = 0;
  for (const hit of listHits(kernel)) {
    const { start, end, rank } = hit;
    if (rank === RANK_ALLOWED) {
      allowedTo = Math.max(allowedTo, end);
      if ((found.at(-1)?.end ?? Infinity) <= end && found.at(-1)?.start === start) found.pop();
    } else if (end > allowedTo) found.push(decoded.get(start)?.rank === rank ? (decoded.get(start) as Hit) : hit);
  }
  return found;
}

/** Takes the best decoded hit at each start, once the kernel has all of the window's hits. */
export function fillKeptGaps(decoding: Decoding, decoded: ReadonlyMap<number, Hit>): void {
  const { calls, memory } = decoding.kernel;
  const outers: Gapped[] = [];
  for (const { start, end, spelling } of decoded.values()) {
    const afterGaps = spelling === undefined ? [] : spansAfterGaps(spelling);
    if (afterGaps.length > 0) outers.push({ start, end, spans: (spelling as Spelling).spans, afterGaps });
  }
  if (outers.length === 0) return;
  // What is inside a match must be decided before the match is. The last goes first, so it is whole when it is inside another.
  outers.sort((left, right) => right.start - left.start);
  for (const { start, end } of outers) if (end > memory.words[RESULT_HORIZON]) calls.holdFrom(start);
  const all = occurrencesIn(decoding, decoded);
  let first = all.length;
  for (const { start, spans, afterGaps } of outers) {
    while (first > 0 && all[first - 1].start > start) first--;
    for (const index of afterGaps.reverse()) {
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
