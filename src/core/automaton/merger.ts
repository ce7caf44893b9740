import { type EntryList, entryAt, placeOf } from '../dictionary/entry.js';
import type { Warn } from '../errors.js';
import { strictFolding } from '../text/character.js';
import { Folder } from '../text/folder.js';
import { ALLOWS, ANCHORS, CHECKS_CASE, CHECKS_SPELLING } from './format.js';
import { IS_MAIN, KERNEL_FLAGS, type PatternSet } from './pattern-set.js';
import type { TableOptions } from './tables.js';

const MOST_WARNINGS = 10;

/** Merges entries that are the same text into the first of them. */
export class Merger {
  readonly leaders: Int32Array;
  private readonly entries: EntryList;
  private readonly withCase: Folder;
  private readonly strictly: Folder;
  private readonly warn: Warn;
  private readonly leaderOfText: Map<string, number> = new Map();
  private conflicts = 0;

  constructor(entries: EntryList, options: TableOptions, warn: Warn) {
    this.leaders = new Int32Array(entries.length).map((_, index) => index);
    this.entries = entries;
    this.withCase = new Folder({ ...strictFolding(options), caseSensitive: true });
    this.strictly = new Folder(strictFolding(options));
    this.warn = warn;
  }

  /**
   * Takes the patterns that end at one node, in dictionary order, and returns those that the automaton needs.
   * A merged entry keeps its pattern if its match mode differs, so that merging never narrows what is masked.
   * Entries that are spelt otherwise stay apart, and the kernel then asks which of them the text is spelt as.
   */
  mergeAtNode(patterns: PatternSet, group: Int32Array): number[] {
    const leaderOfSpelling = new Map<string, number>();
    const needed = new Map<string, number>();
    const spell = (folder: Folder, pattern: number): string =>
      folder.foldToString(entryAt(this.entries, patterns.entries[pattern]).term);
    const spellings = Array.from(group, (pattern) =>
      patterns.flags[pattern] & IS_MAIN ? spell(this.strictly, pattern) : '',
    );
    const hasTwins = new Set(spellings.filter((spelling) => spelling !== '')).size > 1;
    for (const [index, pattern] of group.entries()) {
      if (hasTwins && spellings[index] !== '') patterns.flags[pattern] |= CHECKS_SPELLING;
      const entry = patterns.entries[pattern];
      const flags = patterns.flags[pattern];
      const spelling = flags & CHECKS_CASE ? `case ${spell(this.withCase, pattern)}` : spellings[index];
      if (flags & IS_MAIN)
        patterns.entries[pattern] = this.merge(leaderOfSpelling, `${flags & ALLOWS} ${spelling}`, entry);
      const effect = `${flags & KERNEL_FLAGS} ${flags & ANCHORS ? patterns.surroundings[entry] : spelling}`;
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
