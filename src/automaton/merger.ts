import { type EntryList, entryAt, placeOf } from '../dictionary/entry.js';
import type { Warn } from '../errors.js';
import { Folder } from '../text/folder.js';
import { ALLOWS, ANCHORS, CHECKS_CASE } from './format.js';
import { IS_MAIN, type PatternSet } from './pattern-set.js';
import type { TableOptions } from './tables.js';

const MOST_WARNINGS = 10;

/** Merges entries that are the same text into the first of them. */
export class Merger {
  readonly leaders: Int32Array;
  private readonly entries: EntryList;
  private readonly withCase: Folder;
  private readonly warn: Warn;
  private readonly leaderOfText: Map<string, number> = new Map();
  private conflicts = 0;

  constructor(entries: EntryList, options: TableOptions, warn: Warn) {
    this.leaders = new Int32Array(entries.length).map((_, index) => index);
    this.entries = entries;
    this.withCase = new Folder({ ...options, caseSensitive: true });
    this.warn = warn;
  }

  /**
   * Takes the patterns that end at one node, in dictionary order, and returns those that the automaton needs.
   * A merged entry keeps its pattern if its match mode differs, so that merging never narrows what is masked.
   */
  mergeAtNode(patterns: PatternSet, group: Int32Array): number[] {
    const leaderOfSpelling = new Map<string, number>();
    const needed = new Map<string, number>();
    for (const pattern of group) {
      const entry = patterns.entries[pattern];
      const flags = patterns.flags[pattern];
      const spelling = flags & CHECKS_CASE ? this.withCase.foldToString(entryAt(this.entries, entry).term) : '';
      if (flags & IS_MAIN)
        patterns.entries[pattern] = this.merge(leaderOfSpelling, `${flags & ALLOWS} ${spelling}`, entry);
      const effect = `${flags & ~IS_MAIN} ${flags & ANCHORS ? patterns.surroundings[entry] : spelling}`;
      if (!needed.has(effect)) needed.set(effect, pattern);
    }
    return [...needed.values()];
  }

  /** For globs and regular expressions, which have no node of their own. */
  mergeByText(index: number): void {
    const { kind, term, caseSensitive } = entryAt(this.entries, index);
    this.merge(this.leaderOfText, `${kind} ${caseSensitive} ${term}`, index);
  }

  finish(): void {
    if (this.conflicts > MOST_WARNINGS)
      this.warn(`${this.conflicts - MOST_WARNINGS} more repeated terms have different replacements`);
  }

  private merge(leaders: Map<string, number>, key: string, index: number): number {
    const leader = leaders.get(key);
    if (leader === undefined) {
      leaders.set(key, index);
      return index;
    }
    this.leaders[index] = leader;
    const [first, later] = [entryAt(this.entries, leader), entryAt(this.entries, index)];
    if (first.replacement !== later.replacement && ++this.conflicts <= MOST_WARNINGS) {
      this.warn(
        `${placeOf(later, index)}: the same term as ${placeOf(first, leader)} with a different replacement; the first is used`,
      );
    }
    return leader;
  }
}
