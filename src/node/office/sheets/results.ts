// Tells whether masking may have changed what formulas give, from the columns that they read and those that were masked.
import { COLUMNS, type Range } from './ranges.js';

/** What may have befallen a column, and what a formula may depend on. */
const NUMBER = 1;
const SAMENESS = 2;
const SPELLING = 4;
const ADDRESSES = 8;

const MOST_REMEMBERED = 50_000;
const COMPARES =
  /\b(?:[VHX]?LOOKUP|X?MATCH|(?:COUNT|SUM|AVERAGE|MAX|MIN)IFS?|D(?:SUM|GET|COUNTA?|AVERAGE|MAX|MIN)|EXACT|SWITCH|UNIQUE|GROUPBY|PIVOTBY|GETPIVOTDATA)\(|.=|<>/i;
/** A lookup that is not exact depends on the order of its keys. */
const SPELLS =
  /\b(?:LEFTB?|RIGHTB?|MIDB?|LENB?|FINDB?|SEARCHB?|SUBSTITUTE|REPLACE|CODE|UNICODE|VALUE|SORT(?:BY)?|TEXT(?:BEFORE|AFTER|SPLIT)|REGEX\w*|LOOKUP)\(|\b(?:[VH]LOOKUP|MATCH)\((?!.*[,;]\s*(?:0|FALSE(?:\(\))?)?\s*\))|"[^",;]*\*"|"\*[^",;]*"/i;
const BUILDS_ADDRESS = /\bINDIRECT\((?!"[^"]*"\s*[,;)]|"[^"]+[!.][^"]*"&)/i;

const REASONS: readonly (readonly [number, string])[] = [
  [NUMBER, 'a masked number has become text, so formulas that read it may give other results'],
  [
    SAMENESS,
    'different values are masked alike, so lookups, comparisons and pivot tables may give other results; pseudonyms keep them apart',
  ],
  [SPELLING, 'formulas that cut, search or sort masked text may give other results'],
  [ADDRESSES, 'INDIRECT builds an address from text, so it may not find a sheet or a name that has been masked'],
];

/** A pivot table groups rows by their values, and sums them. */
export const PIVOT_DEPENDENCE: number = NUMBER | SAMENESS;

export const dependenceOf = (formula: string): number =>
  NUMBER |
  (COMPARES.test(formula) ? SAMENESS : 0) |
  (SPELLS.test(formula) ? SPELLING : 0) |
  (BUILDS_ADDRESS.test(formula) ? ADDRESSES : 0);

/** Bits for each column of each sheet. */
class Marks {
  any = 0;
  readonly sheets: Map<string, number[]> = new Map();

  of(sheet: string): number[] {
    const key = sheet.toLowerCase();
    if (!this.sheets.has(key)) this.sheets.set(key, []);
    return this.sheets.get(key) as number[];
  }
}

export class Results {
  private readonly masked: Marks = new Marks();
  private readonly read: Marks = new Marks();
  /** What formulas depend on in places that they reach by a name, and so in any column. */
  private readAnywhere = 0;
  private readonly originals: Map<string, string> = new Map();
  /** Where each table and named range is, by its name in lower case. Null if several sheets have that name. */
  private readonly areas: Map<string, { sheet: string; range: Range } | null> = new Map();
  private areSomeAlike = false;

  /** Of a cell's text or a formula's string. */
  noteMask(original: string, masked: string): void {
    if (this.areSomeAlike) return;
    const [key, text] = [masked.toLowerCase(), original.toLowerCase()];
    const earlier = this.originals.get(key);
    if (earlier !== undefined) this.areSomeAlike = earlier !== text;
    // A slice would keep the whole text that it was cut from.
    else if (this.originals.size < MOST_REMEMBERED) this.originals.set(structuredClone(key), structuredClone(text));
  }

  /** Returns what notes a masked cell of the sheet. */
  cellsOf(sheet: string): (column: number, wasNumber: boolean) => void {
    const columns = this.masked.of(sheet);
    return (column, wasNumber): void => {
      const bits = SAMENESS | SPELLING | (wasNumber ? NUMBER : 0);
      columns[column] |= bits;
      this.masked.any |= bits;
    };
  }

  noteRead(dependence: number, sheet?: string, left = 0, right: number = COLUMNS - 1): void {
    this.read.any |= dependence;
    if (sheet === undefined || right >= COLUMNS - 1) this.readAnywhere |= dependence;
    else
      for (let column = left, columns = this.read.of(sheet); column <= right; column++) columns[column] |= dependence;
  }

  noteArea(name: string, sheet: string, range: Range): void {
    this.areas.set(name.toLowerCase(), this.areas.has(name.toLowerCase()) ? null : { sheet, range });
  }

  noteReadByName(dependence: number, name: string): void {
    const area = this.areas.get(name.toLowerCase());
    this.noteRead(dependence, area?.sheet, area?.range.left, area?.range.right);
  }

  noteMaskedConstant(): void {
    this.masked.any |= NUMBER;
    this.readAnywhere |= NUMBER;
  }

  warnings(haveNamesChanged: boolean): string[] {
    let bits = (this.readAnywhere & this.masked.any) | (haveNamesChanged ? this.read.any & ADDRESSES : 0);
    for (const [sheet, columns] of this.masked.sheets) {
      const read = this.read.of(sheet);
      for (const [column, marks] of columns.entries()) bits |= marks & read[column];
    }
    if (!this.areSomeAlike) bits &= ~SAMENESS;
    return REASONS.filter(([bit]) => bits & bit).map(([, reason]) => reason);
  }
}
