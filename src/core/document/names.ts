import type { Edit } from '../engine/finder.js';
import { edited, type Region, repair, type Source, textIn } from './piece.js';

/** Names that must stay apart. */
export class DistinctNames {
  /** Each name, with the last number that was put after it. */
  private readonly counts: Map<string, number> = new Map();

  add(name: string): void {
    if (!this.counts.has(name)) this.counts.set(name, 1);
  }

  /** Takes the name, and returns what must follow it to make it a new one. */
  suffixFor(name: string): string {
    let suffix = '';
    for (let count = this.counts.get(name) ?? 1; this.counts.has(name + suffix); suffix = `_${count}`)
      this.counts.set(name, ++count);
    this.add(name + suffix);
    return suffix;
  }
}

export const asName = (mask: string, notInName: RegExp): string =>
  /^-+$/.test(mask) ? '_'.repeat(mask.length) : mask.replace(/^\[|\]$/g, '').replace(notInName, '_');

/** Gives a name that holds a match one legal stand-in, wherever it is written: in both tags, or in an anchor and its aliases. */
export class Renamer {
  private readonly notInName: RegExp;
  private readonly taken: DistinctNames = new DistinctNames();
  private readonly renamed: Map<string, { name: string; since: number }> = new Map();

  constructor(notInName: RegExp = /\W/g) {
    this.notInName = notInName;
  }

  get isInUse(): boolean {
    return this.renamed.size > 0;
  }

  /** Rewrites the edits of all names. Returns the offset of an end tag whose start tag has gone out unmasked, if any. */
  rename(regions: readonly Region[], editsIn: Map<Region, Edit[]>, source: Source): number | undefined {
    const { renamed, taken } = this;
    const nameOf = ({ start, end }: Region): string => textIn(source, start, end);
    const fresh = [...editsIn].filter(([region]) => region.kind === 'name' && !renamed.has(nameOf(region)));
    if (fresh.length + renamed.size === 0) return undefined;
    const names = regions.filter(({ kind }) => kind === 'name');
    if (fresh.length > 0) for (const region of names) taken.add(nameOf(region));
    for (const [region, edits] of fresh) {
      if (renamed.has(nameOf(region))) continue;
      for (const edit of edits) edit.text = asName(edit.text, this.notInName);
      const name = edited(region, edits, source).replace(/^(?![\p{L}_])/u, '_');
      renamed.set(nameOf(region), { name: name + taken.suffixFor(name), since: source.start });
    }
    let unmatched: number | undefined;
    for (const region of names) {
      const known = renamed.get(nameOf(region));
      if (known === undefined) continue;
      const { start, end, openedAt = Infinity } = region;
      const [first = repair(start, end, ''), ...others] = editsIn.get(region) ?? [];
      const emptied = others.map((edit) => ({ ...edit, start: end, end, text: '' }));
      editsIn.set(region, [{ ...first, start, end, text: known.name }, ...emptied]);
      if (openedAt < known.since) unmatched ??= start;
    }
    return unmatched;
  }
}
