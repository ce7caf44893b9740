// Takes the plain terms out of a very long list. Whatever needs more than a lookup is left to the automaton.
import { type EntryList, entryAt, type ValidEntry } from '../dictionary/entry.js';
import { asciiKind, strictFolding } from '../text/character.js';
import { KIND_OTHER, SPACE } from '../text/constants.js';
import { Folder } from '../text/folder.js';
import { LONGEST_HASHED } from './format.js';
import { Prefixes } from './prefixes.js';
import type { TableOptions } from './tables.js';
import { TermTable } from './term-table.js';
import { WordPairs } from './word-pairs.js';

export interface HashedTerms {
  readonly table: TermTable;
  readonly words: WordPairs;
  /** The indexes of the other entries, in order. */
  readonly others: Int32Array;
  /** How many different terms the table has. */
  readonly count: number;
  /** Which code points its terms hold. */
  readonly codes: readonly number[];
  readonly prefixes: Prefixes;
  readonly longest: number;
  readonly startsWithPunctuation: boolean;
}

/** It sets the leader of each term that repeats an earlier one. */
export function hashPlainTerms(
  entries: EntryList,
  options: TableOptions,
  isPlain: (entry: ValidEntry) => boolean,
  leaders: Int32Array,
): HashedTerms {
  const [folder, strictly] = [new Folder(options), new Folder(strictFolding(options))];
  const [table, prefixes, isUsed] = [new TermTable(entries.length), new Prefixes(Infinity), new Uint8Array(0x110000)];
  const words = new WordPairs(entries.length);
  const others: number[] = [];
  let [count, longest, startsWithPunctuation] = [0, 0, false];

  /** Entries that share a text but differ otherwise go to the automaton together, which knows how to choose. */
  function moveOut(slot: number): void {
    const entry = table.entryIn(slot);
    if (entry === undefined) return;
    others.push(entry);
    table.remove(slot);
    count--;
  }

  const isRepeat = (entry: ValidEntry, first: ValidEntry): boolean =>
    entry.replacement === first.replacement &&
    (entry.term === first.term || strictly.foldToString(entry.term) === strictly.foldToString(first.term));

  for (let index = 0; index < entries.length; index++) {
    const entry = entryAt(entries, index);
    const length = isPlain(entry) ? folder.fold(entry.term) : 0;
    if (length === 0 || length > LONGEST_HASHED || folder.codes[0] < SPACE) {
      others.push(index);
      continue;
    }
    const { codes } = folder;
    const slot = table.find(codes, length, true);
    const first = table.entryIn(slot);
    if (table.isEmpty(slot)) {
      table.put(slot, index);
      count++;
      longest = Math.max(longest, length);
      startsWithPunctuation ||= codes[0] < 0x80 && asciiKind(codes[0]) === KIND_OTHER;
      for (let at = 0; at < length; at++) isUsed[codes[at]] = 1;
      prefixes.add(codes, length);
      words.add(codes, length);
    } else if (first !== undefined && isRepeat(entry, entryAt(entries, first))) {
      leaders[index] = first;
    } else {
      moveOut(slot);
      others.push(index);
    }
  }
  for (const index of [...others]) {
    const length = folder.fold(entryAt(entries, index).term);
    moveOut(table.find(folder.codes, length, false));
  }
  const codes: number[] = [];
  for (let code = isUsed.indexOf(1); code >= 0; code = isUsed.indexOf(1, code + 1)) codes.push(code);
  return {
    table,
    words,
    others: Int32Array.from(others).sort(),
    count,
    codes,
    prefixes,
    longest,
    startsWithPunctuation,
  };
}
