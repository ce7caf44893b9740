// Masks the table of shared strings, some strings at a time.
import { edited } from './batch.js';
import type { Book } from './book.js';
import { editedRichText, ITEM, readingsOf, richText } from './markup.js';
import { IN_FIELD, SEARCHED, SPARED } from './shared-strings.js';

export class StringTable {
  private readonly book: Book;
  private readonly onStray: (xml: string) => void;
  private next = 0;

  constructor(book: Book, onStray: (xml: string) => void) {
    this.onStray = onStray;
    this.book = book;
  }

  mask(xml: string): string {
    const { strings, texts, results } = this.book;
    const items = [...xml.matchAll(ITEM)];
    if (items.reduce((length, [item]) => length + item.length, 0) < xml.length) this.onStray(xml.replace(ITEM, ''));
    const changed = new Map<number, string>();
    const searched: string[] = [];
    const owners: number[] = [];
    const hasReadings = xml.includes('rPh');
    for (const [at, [, prefix, , content = '']] of items.entries()) {
      const uses = strings.usesOf(this.next + at);
      // Its cells now hold their own masks.
      if (uses === IN_FIELD) changed.set(at, `<${prefix}si><${prefix}t></${prefix}t></${prefix}si>`);
      if (uses === IN_FIELD || (uses & (SPARED | SEARCHED)) === SPARED) continue;
      owners.push(at);
      searched.push(richText(content));
      if (hasReadings) for (const reading of readingsOf(content)) owners[searched.push(reading) - 1] = at;
    }
    texts.searchEach(searched, (index, edits) => {
      const at = owners[index];
      if (changed.has(at)) return false;
      const isReading = owners[index - 1] === at;
      changed.set(at, editedRichText(items[at][0], isReading ? [] : edits));
      if (isReading) return true;
      strings.noteMasked(this.next + at);
      results.noteMask(searched[index], edited(searched[index], edits));
      return true;
    });
    this.next += items.length;
    const edits = Array.from(changed, ([at, text]) => ({
      start: items[at].index,
      end: items[at].index + items[at][0].length,
      text,
      entry: -1,
    }));
    return edited(
      xml,
      edits.sort((left, right) => left.start - right.start),
    );
  }
}
