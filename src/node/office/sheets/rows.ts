// Masks the cells of one sheet, some rows at a time.
import type { Place } from '../../../core/match/fields/fields.js';
import type { Finding } from '../../files/context.js';
import { edited } from './batch.js';
import type { Book, Sheet } from './book.js';
import { type Cell, CellReader, FORMULA, INLINE } from './cells.js';
import type { Treatment } from './columns.js';
import { attributePattern, editedRichText, elementPattern, readingsOf, run, spelled, toXml } from './markup.js';
import { storedText } from './numbers.js';
import { rangeOf } from './ranges.js';
import { SEARCHED } from './shared-strings.js';

const CELL = elementPattern('c', '');
const TYPE_AND_METADATA = /\s(?:t|vm)\s*=\s*(?:"[^"]*"|'[^']*')/g;
const SHARED_OVER = attributePattern('ref');
const MOST_SHAPES = 10_000;

const isNumber = ({ type }: Cell): boolean => type === 'n' || type === 'd';

/** A cell of text, with its style and formula. No text is ever read as a formula, whatever it begins with. */
function asText(xml: string, text: string): string {
  const [, prefix, attributes, content = ''] = CELL.exec(xml) as RegExpExecArray;
  const formula = FORMULA.exec(content)?.[0];
  const inside = formula
    ? `${formula}<${prefix}v>${spelled(text)}</${prefix}v>`
    : `<${prefix}is>${run(prefix, text)}</${prefix}is>`;
  return `<${prefix}c${attributes.replace(TYPE_AND_METADATA, '')} t="${formula ? 'str' : 'inlineStr'}">${inside}</${prefix}c>`;
}

/** Says how each cell is treated. `textOf` is asked only for the labels of pairs. */
export function treatments(sheet: Sheet, cells: readonly Cell[], textOf: (cell: Cell) => string): Treatment[] {
  const labels = new Map<number, string>();
  const under = cells.map((cell) => {
    const columns = sheet.columns.find((each) => each.holds(cell.row, cell.column));
    if (cell.column === columns?.labelColumn) labels.set(cell.row, textOf(cell));
    return columns;
  });
  return cells.map(({ row, column }, index) => under[index]?.treatment(column, labels.get(row)) ?? 'searched');
}

export class SheetRows {
  private readonly book: Book;
  private readonly sheet: Sheet;
  private readonly onStray: (xml: string) => void;
  private readonly reader: CellReader = new CellReader();
  private readonly noteMasked: (column: number, wasNumber: boolean) => void;
  /** Formulas with nothing to mask, less their rows' numbers. A column is mostly one formula, filled down. */
  private readonly cleanShapes: Set<string> = new Set();

  constructor(book: Book, sheet: Sheet, onStray: (xml: string) => void) {
    this.onStray = onStray;
    this.book = book;
    this.sheet = sheet;
    this.noteMasked = book.results.cellsOf(sheet.name);
  }

  mask(xml: string): string {
    const { book, sheet } = this;
    const cells = this.reader.read(xml, this.onStray);
    const treated = sheet.columns.length > 0 ? treatments(sheet, cells, (cell) => book.textOf(cell)) : undefined;
    const changed = new Map<Cell, string>();
    const xmlOf = (cell: Cell): string => changed.get(cell) ?? xml.slice(cell.start, cell.end);
    const texts: string[] = [];
    const owners: Cell[] = [];
    const search = (cell: Cell, text: string): void => {
      texts.push(text);
      owners.push(cell);
    };
    const hasReadings = xml.includes('rPh');
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index];
      const treatment = treated?.[index] ?? 'searched';
      const formula = cell.formula ? this.formulaOf(cell, xml, treatment) : undefined;
      if (formula !== undefined) changed.set(cell, formula);
      if (cell.value === '' || cell.type === 'b' || (cell.type === 'e' && cell.value.startsWith('#'))) continue;
      const heading = sheet.headings.get(cell.row)?.get(cell.column);
      const text = heading ?? this.decidedText(cell, treatment);
      if (text !== undefined) changed.set(cell, asText(xmlOf(cell), text));
      if (text !== undefined || treatment !== 'searched') continue;
      if (cell.type === 's') book.strings.noteColumn(Number(cell.value), sheet.bitOf(cell.column));
      else if (isNumber(cell)) {
        const stored = storedText(cell.value);
        // A number that is left shows as it did in the first pass.
        const shown = book.texts.search.isSecondPass ? stored : book.numbers.shown(cell.value, cell.style);
        search(cell, shown);
        if (stored !== shown) search(cell, stored);
      } else {
        search(cell, cell.value);
        if (hasReadings) for (const reading of readingsOf(xmlOf(cell))) search(cell, reading);
      }
    }
    let done: Cell | undefined;
    book.texts.searchEach(texts, (index, edits) => {
      const cell = owners[index];
      const masked = cell === done ? undefined : this.maskedCell(cell, xmlOf(cell), texts[index], edits);
      if (masked === undefined) return false;
      changed.set(cell, masked);
      done = cell;
      return true;
    });
    const edits = Array.from(changed, ([{ start, end }, text]) => ({ start, end, text, entry: -1 }));
    return edited(
      xml,
      edits.sort((left, right) => left.start - right.start),
    );
  }

  /** The text that a cell must hold itself, whatever a search would find. */
  private decidedText(cell: Cell, treatment: Treatment): string | undefined {
    const { book } = this;
    if (treatment === 'spared')
      return cell.type === 's' && book.strings.usesOf(Number(cell.value)) & SEARCHED ? book.textOf(cell) : undefined;
    const place = treatment === 'searched' ? cell.formula !== undefined && book.fieldValues.get(cell.value) : treatment;
    return place ? this.fieldText(cell, place) : undefined;
  }

  private fieldText(cell: Cell, place: Place): string | undefined {
    const text = this.book.textOf(cell);
    const masked = this.book.texts.maskAt(text, place);
    if (masked !== text) this.note(cell, text, masked);
    return masked === text && cell.type !== 's' ? undefined : masked;
  }

  private maskedCell(cell: Cell, xml: string, text: string, edits: readonly Finding[]): string | undefined {
    const { texts, numbers } = this.book;
    const isShown = isNumber(cell) && text !== storedText(cell.value);
    if (isShown && numbers.isMaskedByFormat(cell.value, cell.style, texts.maskUncounted)) return undefined;
    const masked = edited(text, edits);
    this.note(cell, text, masked);
    if (cell.type !== 'inlineStr') return asText(xml, masked);
    return xml.replace(INLINE, (inline) => editedRichText(inline, text === cell.value ? edits : []));
  }

  private note(cell: Cell, text: string, masked: string): void {
    // A formula's result is worked out again.
    if (cell.formula !== undefined) return;
    this.noteMasked(cell.column, isNumber(cell));
    this.book.results.noteMask(text, masked);
  }

  /** The cell with its formula rewritten, or undefined if that is as it was. */
  private formulaOf({ formula = '', start, end }: Cell, rows: string, treatment: Treatment): string | undefined {
    const isField = typeof treatment !== 'string';
    const shape = /["'[]/.test(formula)
      ? formula
      : formula.replace(/(?<=(?<![\w.\x80-\uffff])[A-Z]{1,3}\$?)\d+(?![\w.!(\x80-\uffff])/g, '1');
    if (!isField && this.cleanShapes.has(shape)) return undefined;
    const xml = rows.slice(start, end);
    const [element, prefix, attributes] = FORMULA.exec(xml) as RegExpExecArray;
    const { left, right } = rangeOf(SHARED_OVER.exec(attributes)?.[1] ?? 'A1');
    const mask = isField ? (text: string): string => this.book.texts.maskAt(text, treatment) : undefined;
    const rewritten = this.book.formulas.rewrite(formula, { sheet: this.sheet.name, spread: right - left, mask });
    if (rewritten !== formula)
      return xml.replace(element, () => `<${prefix}f${attributes}>${toXml(rewritten)}</${prefix}f>`);
    if (!isField && this.cleanShapes.size < MOST_SHAPES) this.cleanShapes.add(structuredClone(shape));
    return undefined;
  }
}
