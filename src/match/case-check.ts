import { type EntryList, entryAt } from '../dictionary/entry.js';
import { Folder } from '../text/folder.js';
import { decodeLeniently } from '../text/utf8.js';

/** The automaton ignores case for all terms or for none, so a hit on a `case:` term is compared again here. */
export class CaseCheck {
  private readonly entries: EntryList;
  private readonly folder: Folder;
  private readonly spellings: Map<number, string> = new Map();

  constructor(entries: EntryList, ignoreAccents: boolean) {
    this.entries = entries;
    this.folder = new Folder({ caseSensitive: true, ignoreAccents });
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
