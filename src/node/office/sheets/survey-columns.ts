// Finds each sheet's header. If it names fields, reads the sheets once more, since any other cell may share their strings.
import type { Place } from '../../../core/match/fields/fields.js';
import type { Book, Sheet } from './book.js';
import { type Cell, CellReader } from './cells.js';
import { columnsOf, HEADER_DEPTH, requireColumns, type Wanted } from './columns.js';
import { ITEM, richText } from './markup.js';
import { storedText } from './numbers.js';
import { whole } from './pieces.js';
import { treatments } from './rows.js';
import { IN_FIELD, SEARCHED, SPARED } from './shared-strings.js';
import type { ReadPart } from './survey.js';

async function* cellsOf(sheet: Sheet, read: ReadPart): AsyncGenerator<Cell[]> {
  const reader = new CellReader();
  for await (const rows of whole('row', read(sheet.part))) yield reader.read(rows);
}

async function loadStrings(book: Book, read: ReadPart, indexes: Set<number>): Promise<void> {
  let index = 0;
  if (indexes.size === 0) return;
  for await (const items of whole('si', read(book.stringsPart ?? ''))) {
    for (const [, , , content = ''] of items.matchAll(ITEM)) {
      if (indexes.delete(index)) book.strings.texts.set(index, structuredClone(richText(content)));
      index++;
    }
    if (indexes.size === 0) return;
  }
}

const sharedIn = (cells: readonly Cell[]): number[] =>
  cells.filter(({ type }) => type === 's').map(({ value }) => Number(value));

async function findHeaders(book: Book, read: ReadPart, wanted: Wanted): Promise<void> {
  const tops: Cell[][] = [];
  for (const sheet of book.sheets) {
    const [top, rows]: [Cell[], Set<number>] = [[], new Set()];
    for await (const cells of cellsOf(sheet, read)) {
      for (const cell of cells) if (rows.add(cell.row).size <= HEADER_DEPTH) top.push(cell);
      if (rows.size > HEADER_DEPTH) break;
    }
    tops.push(top);
  }
  await loadStrings(book, read, new Set(tops.flatMap(sharedIn)));
  for (const [index, sheet] of book.sheets.entries()) {
    const rows = new Map<number, string[]>();
    for (const cell of tops[index]) {
      const texts = rows.get(cell.row) ?? [];
      texts[cell.column] = book.textOf(cell);
      rows.set(cell.row, texts);
    }
    const columns = columnsOf(rows, wanted);
    if (columns !== undefined) sheet.columns.push(columns);
  }
}

export async function surveyColumns(book: Book, read: ReadPart, wanted: Wanted): Promise<void> {
  await findHeaders(book, read, wanted);
  const all = book.sheets.flatMap(({ columns }) => columns);
  requireColumns(all, wanted);
  if (all.length === 0) return;
  const needed = new Set<number>();
  for (const sheet of book.sheets.filter(({ columns }) => columns.some(({ labelColumn }) => labelColumn >= 0)))
    for await (const cells of cellsOf(sheet, read))
      for (const index of sharedIn(
        cells.filter(({ column }) => sheet.columns.some(({ labelColumn }) => labelColumn === column)),
      ))
        needed.add(index);
  await loadStrings(book, read, needed);

  const places = new Map<number, Place>();
  const spared = new Set<number>();
  for (const sheet of book.sheets)
    for await (const cells of cellsOf(sheet, read))
      for (const [at, treatment] of treatments(sheet, cells, (cell) => book.textOf(cell)).entries()) {
        const { type, value } = cells[at];
        const isField = typeof treatment !== 'string';
        if (type === 's') {
          book.strings.noteUse(Number(value), isField ? IN_FIELD : treatment === 'spared' ? SPARED : SEARCHED);
          if (isField) places.set(Number(value), treatment);
          if (book.strings.usesOf(Number(value)) & SPARED && book.strings.usesOf(Number(value)) & SEARCHED)
            spared.add(Number(value));
        } else if (isField && value !== '' && type !== 'b' && type !== 'e')
          book.fieldValues.set(structuredClone(type === 'n' ? storedText(value) : value), treatment);
      }
  await loadStrings(book, read, new Set([...places.keys(), ...spared]));
  for (const [index, place] of places) book.fieldValues.set(book.strings.texts.get(index) ?? '', place);
  book.fieldValues.delete('');
}
