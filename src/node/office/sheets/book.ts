// What the parts of one .xlsx file share while they are masked.
import type { Place } from '../../../core/match/fields/fields.js';
import { BookNames } from './book-names.js';
import type { Cell } from './cells.js';
import type { Columns } from './columns.js';
import { Formulas } from './formulas.js';
import { type Numbers, storedText } from './numbers.js';
import { Results } from './results.js';
import { SharedStrings } from './shared-strings.js';
import type { CellTexts } from './texts.js';

export class Sheet {
  readonly name: string;
  readonly part: string;
  /** The new names of columns that tables and pivot tables read, by the row and column of the cell that must hold each. */
  readonly headings: Map<number, Map<number, string>> = new Map();
  /** The first that holds a cell says how it is treated. */
  readonly columns: Columns[] = [];
  /** The bit that stands for each column with shared strings. */
  readonly bits: number[] = [];
  private readonly firstBit: number;

  constructor(name: string, part: string, index: number) {
    this.name = name;
    this.part = part;
    this.firstBit = index * 11;
  }

  bitOf(column: number): number {
    this.bits[column] ??= 1 << ((this.firstBit + column) % 32);
    return this.bits[column];
  }
}

export class Book {
  readonly texts: CellTexts;
  readonly numbers: Numbers;
  readonly names: BookNames;
  readonly formulas: Formulas;
  readonly results: Results = new Results();
  readonly strings: SharedStrings = new SharedStrings();
  /** Caches, filters and links hold copies of cells, and do not say of which. */
  readonly fieldValues: Map<string, Place> = new Map();
  /** The names of Excel's own cell styles, in the workbook's language. */
  readonly builtInStyles: Set<string> = new Set();
  readonly sheets: Sheet[] = [];
  stringsPart: string | undefined;

  constructor(texts: CellTexts, numbers: Numbers) {
    this.texts = texts;
    this.numbers = numbers;
    this.names = new BookNames(texts.search, texts.mask);
    this.formulas = new Formulas(this.names, texts, this.results, 'excel');
  }

  /** A shared string is known only if its column is treated specially. */
  textOf({ type, value, style }: Cell): string {
    if (type === 's') return this.strings.texts.get(Number(value)) ?? '';
    return type === 'n' && value !== '' ? this.numbers.shown(value, style) || storedText(value) : value;
  }

  /** Of a text that may be a copy of a cell's. */
  readonly maskCopy = (text: string): string => {
    const place = this.fieldValues.get(text);
    return place === undefined ? this.texts.mask(text) : this.texts.maskAt(text, place);
  };

  warnings(): string[] {
    const masked = this.strings.maskedColumns();
    for (const { name, bits } of this.sheets) {
      const note = this.results.cellsOf(name);
      for (const [column, bit] of bits.entries()) if (bit & masked) note(column, false);
    }
    return this.results.warnings(this.names.hasChanged);
  }
}
