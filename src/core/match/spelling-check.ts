import { type EntryList, entryAt } from '../dictionary/entry.js';
import type { Folding } from '../text/character.js';
import { Folder } from '../text/folder.js';
import { decodeLeniently } from '../text/utf8.js';

/** The automaton folds all terms alike, so a hit on one that needs a narrower folding is compared again here. */
export class SpellingCheck {
  private readonly entries: EntryList;
  private readonly folder: Folder;
  private readonly spellings: Map<number, string> = new Map();

  constructor(entries: EntryList, folding: Folding) {
    this.entries = entries;
    this.folder = new Folder(folding);
  }

  holds(entry: number, bytes: Uint8Array, start: number, end: number): boolean {
    let spelling = this.spellings.get(entry);
    if (spelling === undefined) {
      spelling = this.folder.foldToString(entryAt(this.entries, entry).term);
      this.spellings.set(entry, spelling);
    }
    const text = decodeLeniently(bytes, start, end);
    return text === spelling || this.folder.foldToString(text) === spelling;
  }
}
