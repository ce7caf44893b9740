// A glob stands in the automaton as one literal piece of it, its anchor.
import { SURROUNDING_BYTES } from './format.js';

export interface Anchor {
  /** Empty if the glob has no usable piece. */
  readonly text: string;
  /** The rest of the glob. */
  readonly before: string;
  readonly after: string;
}

/** The longest literal piece that every match holds with only letters and digits before it. */
export function anchorOf(glob: string): Anchor {
  let best: Anchor = { text: '', before: '', after: glob };
  for (const { 0: text, index } of glob.matchAll(/[^*?]+/g)) {
    // White space or a mark at the start of a later piece would be folded away, and the piece found too late.
    const isUsable = index === 0 || !/^[\s\p{M}\p{C}]/u.test(text);
    if (isUsable && text.length > best.text.length)
      best = { text, before: glob.slice(0, index), after: glob.slice(index + text.length) };
    if (!/^[\p{L}\p{M}\p{Nd}]*$/u.test(text)) break;
  }
  return best;
}

/** Folding leaves the ends of such an anchor where they are. */
export const isPlainAnchor = ({ text }: Anchor): boolean => /^[!-~]+$/.test(text);

/** What plain ASCII text must hold just before and just after the anchor: each byte with bit 0x20 set, or 0 for any. */
export function surroundingsOf(anchor: Anchor): number[] {
  const [before, after] = isPlainAnchor(anchor) ? [anchor.before, anchor.after] : ['', ''];
  // Visible ASCII other than a star stands for one byte, a question mark too.
  // A letter at the end of a colour code is not text.
  const known = before.includes('\x1b') ? '' : (/[!-)+-~]*$/.exec(before)?.[0] ?? '');
  const sides =
    known.slice(-SURROUNDING_BYTES).padStart(SURROUNDING_BYTES, '?') +
    (/^[!-)+-~]*/.exec(after)?.[0] ?? '').slice(0, SURROUNDING_BYTES).padEnd(SURROUNDING_BYTES, '?');
  return Array.from(sides, (char) => (char === '?' ? 0 : char.charCodeAt(0) | 0x20));
}
