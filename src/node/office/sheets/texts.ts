// The document's search, in the forms that cells need.
import type { Place } from '../../../core/match/fields/fields.js';
import { newTally, type Tally } from '../../../core/stats/tally.js';
import { Strings } from '../../../core/stream/strings.js';
import type { Finding } from '../../files/context.js';
import type { Search } from '../search.js';
import { edited, editsOfEach } from './batch.js';

export class CellTexts {
  readonly search: Search;
  private readonly strings: Strings;
  private readonly scratch: Tally = newTally();

  constructor(search: Search) {
    this.search = search;
    this.strings = new Strings(search.compilation.engine, { format: 'text' });
  }

  readonly mask = (text: string): string =>
    this.search.isShown || this.search.hasMatch(text) ? this.search.mask(text) : text;

  readonly maskUncounted = (text: string): string => edited(text, this.search.edits(text));

  /** Masks all of a text as a field's value. */
  maskAt(text: string, place: Place): string {
    const masked = this.strings.maskAt(text, place, this.scratch);
    const finding = { start: 0, end: text.length, text: masked, entry: place.entry ?? -1 };
    if (masked !== text) this.use([finding]);
    if (this.search.isShown) this.search.show(`${text}\n`, masked === text ? [] : [finding]);
    return masked;
  }

  /** Searches many texts at once. `take` is given the edits of each that has some, and says whether it has made them. */
  searchEach(texts: readonly string[], take: (index: number, edits: readonly Finding[]) => boolean): void {
    const found = editsOfEach(texts, (text) => this.search.edits(text));
    for (const [index, edits] of found) {
      if (take(index, edits)) this.use(edits);
      else found.delete(index);
    }
    if (!this.search.isShown || texts.length === 0) return;
    const findings: Finding[] = [];
    let origin = 0;
    for (const [index, { length }] of texts.entries()) {
      for (const edit of found.get(index) ?? [])
        findings.push({ ...edit, start: origin + edit.start, end: origin + edit.end });
      origin += length + 1;
    }
    this.search.show(`${texts.join('\n')}\n`, findings);
  }

  private use(edits: readonly Finding[]): void {
    for (const { entry, text } of edits) {
      this.search.count(entry);
      this.search.noteMask(text);
    }
  }
}
