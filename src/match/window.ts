import type { KernelCalls } from '../kernel/instance.js';

/**
 * What a search reads: plain text; the values of JSON or CSV, with NUL between them; or text from the middle of a
 * file, of which only the holds matter.
 */
export type Reading = 'text' | 'values' | 'probe';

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
}

/**
 * Finds what the automaton cannot. It passes to `calls.addHit` its occurrences that start at or after `from`,
 * and to `calls.holdFrom` the first place where one may start that more text could change.
 */
export interface Matcher {
  scan(window: Window): void;
  /** True if this much more text cannot move its hold, so that the scan may be put off. */
  waitsPast?(bytes: Uint8Array): boolean;
}

/** The start of the character, or of the escape sequence, that holds the byte at `at`. */
export function characterAt({ calls, limit }: Window, at: number): number {
  if (at >= limit) return limit;
  const base = calls.baseOf(at);
  return calls.csiAround(base) || base;
}
