import { NameTable } from '../names.js';
import type { Search } from '../search.js';
import { IDENTIFIER, LABEL, type Mask, Names, needsNoQuotes, RESTORED_SHEET, SHEET } from './names.js';

/** Excel's own prefixes. What follows the first kind is Excel's too, and what follows the second is the user's. */
const BUILT_IN = /^_xl(?:nm|fn|ws|eta|chart)\./i;
const PREFIXED = /^(_xl(?:pm|op|cn|udf|l)\.)?(.*)$/is;

export const quoted = (name: string): string => `'${name.replaceAll("'", "''")}'`;
export const unquoted = (name: string): string =>
  name.length > 1 && name.startsWith("'") && name.endsWith("'") ? name.slice(1, -1).replaceAll("''", "'") : name;
export const sheetInFormula = (name: string): string => (needsNoQuotes(name) ? name : quoted(name));

/** All the names of a workbook, and of those that it links to. */
export class BookNames {
  readonly sheets: Names;
  /** Tables and defined names. */
  readonly identifiers: Names;
  /** Columns and pivot fields. A formula need not say whose column it means, so each has one new name in all tables. */
  readonly labels: Names;
  /** The defined names that are functions, in lower case. Any other call is of a built-in function. */
  readonly lambdas: Set<string> = new Set();

  constructor(search: Search, mask: Mask) {
    // It finds the words of a name that has no spaces.
    const words = new NameTable(search);
    this.sheets = new Names(search.compilation.engine.restores ? RESTORED_SHEET : SHEET, mask);
    this.identifiers = new Names(IDENTIFIER, (name) => words.of(name));
    this.labels = new Names(LABEL, mask);
  }

  get hasChanged(): boolean {
    return this.sheets.hasChanged || this.identifiers.hasChanged || this.labels.hasChanged;
  }

  declareIdentifiers(names: readonly string[]): void {
    this.identifiers.declare(names.filter((name) => !name.startsWith('_xl')));
  }

  identifier(name: string): string {
    if (BUILT_IN.test(name)) return name;
    const [, prefix = '', own] = PREFIXED.exec(name) as RegExpExecArray;
    return prefix + this.identifiers.of(own);
  }
}
