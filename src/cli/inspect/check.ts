import { type EntryList, entryAt } from '../../core/dictionary/entry.js';
import { nameOf } from '../../core/mask/masks.js';
import { printable } from '../../core/text/printable.js';
import type { Visitor } from './locator.js';
import { Position } from './position.js';

/** Without a position it is in the file's name or header, which is line 0. */
export function findingOf(
  file: string,
  position: Position | undefined,
  entries: EntryList,
  entry: number,
  asJson: boolean,
): string {
  const { line = 0, column = 0 } = position ?? {};
  const { term: source, category } = nameOf(entryAt(entries, entry), entry, true);
  if (asJson) return `${JSON.stringify({ file, line, column, source, category })}\n`;
  const kind = category === undefined || category === source ? '' : ` (${category})`;
  return `${printable(`${file}:${line}:${column}: ${source}${kind}${position ? '' : ', in its name or header'}`)}\n`;
}

/** Lists where each match is and which entry it is of, and never its text. */
export function checkVisitor(file: string, entries: EntryList, asJson: boolean): Visitor {
  const position = new Position();
  return {
    text(bytes: Uint8Array): string {
      position.advance(bytes);
      return '';
    },
    match: (entry: number): string => findingOf(file, position, entries, entry, asJson),
    end: (): string => '',
  };
}
