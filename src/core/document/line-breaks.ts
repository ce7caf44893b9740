// A mask that is no fill leaves the later lines of its match empty. Where line breaks are no part of a string's value,
// that would change the blanks around the mask.
import type { Edit } from '../engine/finder.js';
import { bytesIn, type Source } from './piece.js';

/** The edits of one match, of which only the first has text. */
export interface BrokenMask {
  readonly edits: readonly Edit[];
  /** What stands between them: line breaks, with any backslash before and indentation after. */
  readonly gaps: readonly string[];
  /** The next two bytes. */
  readonly after: string;
}

export function brokenMasks(all: readonly Edit[], source: Source): BrokenMask[] {
  const found: BrokenMask[] = [];
  for (let first = 0, next = 1; first < all.length; first = next++) {
    const gaps: string[] = [];
    for (; all[next]?.matchStart === all[first].matchStart && all[next].text === ''; next++) {
      const gap = bytesIn(source, all[next - 1].end, all[next].start);
      if (!/^\\?[ \t]*[\r\n][ \t\r\n]*$/.test(gap)) break;
      gaps.push(gap);
    }
    const { end } = all[next - 1];
    if (gaps.length > 0) found.push({ edits: all.slice(first, next), gaps, after: bytesIn(source, end, end + 2) });
  }
  return found;
}

/** A backslash at the end of a line swallows the blanks that begin the next, so the mask goes before them. */
export function keepBlanksAfter({ edits, gaps, after }: BrokenMask): void {
  if (!/^[ \t\r\n]/.test(after) || !gaps.every((gap) => gap[0] === '\\')) return;
  [edits[0].text, edits[edits.length - 1].text] = ['', edits[0].text];
}
