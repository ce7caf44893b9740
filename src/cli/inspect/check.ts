import { type EntryList, entryAt } from '../../core/dictionary/entry.js';
import { nameOf } from '../../core/mask/masks.js';
import { printable } from '../../core/text/printable.js';
import type { Visitor } from './locator.js';
import { Position } from './position.js';

/** Lists where each match is and which entry it is of, and never its text. */
export function checkVisitor(file: string, entries: EntryList, asJson: boolean): Visitor {
  const position = new Position();
  return {
    text(bytes: Uint8Array): string {
      position.advance(bytes);
      return '';
    },
    match(entry: number): string {
      const { line, column } = position;
      const { term: source, category } = nameOf(entryAt(entries, entry), entry, true);
      if (asJson) return `${JSON.stringify({ file, line, column, source, category })}\n`;
      return `${printable(`${file}:${line}:${column}: ${source}${category === undefined || category === source ? '' : ` (${category})`}`)}\n`;
    },
    end: (): string => '',
  };
}
