import type { KernelCalls } from '../kernel/instance.js';
import type { Kernel } from '../kernel/kernel.js';
import { RANK_ALLOWED, RESULT_HORIZON, RESULT_LIMIT } from '../kernel/layout.js';

/**
 * What a search reads: plain text; the values of JSON or CSV, with NUL between them; decoded stretches, likewise;
 * or text from the middle of a file, of which only the holds matter.
 */
export type Reading = 'text' | 'values' | 'stretches' | 'probe';

/** The text that the kernel has in hand. Positions are indexes into `bytes`, which is all of kernel memory. */
export interface Window {
  readonly calls: KernelCalls;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  /** Earlier text that may be looked at begins here. */
  readonly context: number;
  readonly from: number;
  readonly limit: number;
  readonly isLast: boolean;
  /** A position plus this is an offset in the stream. */
  readonly origin: number;
  /** A bitmap, counted from `from`, of where the anchors of globs start. */
  readonly anchorStarts: number;
  readonly escapes: Escapes | undefined;
  /** Of each hit that lost its start to an escape: where it was found, and where it ends. */
  readonly clipped: [number, number][];
  /** Whether the tab at this offset parts two cells of a row. */
  readonly partsCells?: (offset: number) => boolean;
}

interface Escapes {
  /** The start and end of the escape that a position lies strictly inside. */
  escapeAround(at: number): [number, number] | undefined;
}

/**
 * Finds what the automaton cannot. It passes to `calls.addHit` its occurrences that start at or after `from`,
 * and to `calls.holdFrom` the first place where one may start that more text could change.
 */
export interface Matcher {
  scan(window: Window): void;
}

/** The start of the character, or of the escape sequence, that holds the byte at `at`. */
export function characterAt({ calls, limit }: Window, at: number): number {
  if (at >= limit) return limit;
  const base = calls.baseOf(at);
  return calls.csiAround(base) || base;
}

/** As `calls.addHit`, for a pattern that could take half of an escape and so leave a text that no longer decodes. */
export function addBetweenEscapes({ calls, escapes, clipped }: Window, start: number, end: number, rank: number): void {
  if (rank === RANK_ALLOWED) {
    calls.addAllowed(start, end);
    return;
  }
  const first = escapes?.escapeAround(start)?.[1] ?? start;
  const last = escapes?.escapeAround(end)?.[0] ?? end;
  if (first >= last) return;
  calls.addHit(first, last, rank);
  if (first > start) clipped.push([start, last]);
}

/** Runs the matchers on the window that the kernel has just searched. */
export function runMatchers(
  { calls, memory, anchorStarts }: Kernel,
  matchers: readonly Matcher[],
  from: number,
  contextLength: number,
  origin: number,
  isLast: boolean,
  decoded: { readonly escapes: Escapes | undefined; readonly horizon: number } | undefined,
): void {
  if (matchers.length === 0) return;
  const { bytes, words } = memory;
  const [context, limit] = [from - contextLength, words[RESULT_LIMIT]];
  const escapes = decoded?.escapes;
  const window: Window = {
    calls,
    bytes,
    words,
    context,
    from,
    limit,
    isLast,
    origin,
    anchorStarts,
    escapes,
    clipped: [],
  };
  for (const matcher of matchers) matcher.scan(window);
  // One that may have to wait is found again only from where it was found now.
  for (const [found, end] of window.clipped.sort(([left], [right]) => right - left))
    if (end > Math.min(words[RESULT_HORIZON], decoded?.horizon ?? limit)) calls.holdFrom(found);
}
