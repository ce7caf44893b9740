// The first sheet of an .xlsx file, as the CSV that it would be saved as.
import { warnOncePerKind } from '../core/dictionary/source.js';
import { MaskpipeError, type Warn } from '../core/errors.js';
import { columnAt } from './office/sheets/ranges.js';
import { numberShower, type ShowNumber } from './workbook-numbers.js';
import { type Attributes, elementsOf, Parts, readXml } from './workbook-parts.js';

interface Cell {
  readonly attributes: Attributes;
  readonly row: number;
  readonly column: number;
  value: string;
  isFormula: boolean;
}

interface Book {
  readonly strings: readonly string[];
  readonly showNumber: ShowNumber;
  /** Its writer has left the formulas for Excel to work out, and may have stored 0 for each. */
  readonly isUncalculated: boolean;
  warn(line: number, message: string): void;
}

const NO_RESULT =
  'a formula has no stored result, so any term that it gives is missed; open the workbook in Excel or LibreOffice and save it';
const UNKNOWN_FORMAT =
  'a number or date may not be read as it is shown, as its format is unknown or depends on the language; save the sheet as CSV';

const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';
/** A run of text, but not the reading that Japanese Excel stores with it. */
const isCellText = (path: readonly string[]): boolean => path.at(-1) === 't' && path.at(-2) !== 'rPh';
const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));

function sharedStrings(xml: string): string[] {
  const strings: string[] = [];
  const append = (path: readonly string[], value: string): void => {
    if (isCellText(path)) strings[strings.length - 1] += value;
  };
  readXml(xml, (path) => void (path.at(-1) === 'si' && strings.push('')), append);
  return strings;
}

function cellText({ attributes: { t: type = 'n', s: style = '0' }, row, value, isFormula }: Cell, book: Book): string {
  if (isFormula && (value === '' ? type !== 'str' || book.isUncalculated : value === '0' && book.isUncalculated)) {
    book.warn(row + 1, NO_RESULT);
    return '';
  }
  // An error, such as #N/A, is no term.
  if (value === '' || type === 'e') return '';
  if (type === 'b') return isTrue(value) ? 'TRUE' : 'FALSE';
  if (type === 'n' || type === 'd')
    return book.showNumber(value.trim(), Number(style), type === 'd', () => book.warn(row + 1, UNKNOWN_FORMAT));
  const text = type === 's' ? book.strings[Number(value)] : value;
  if (text === undefined) throw new Error('a shared string is missing');
  return unescaped(text);
}

function rowsOf(xml: string, book: Book): string[][] {
  const rows: string[][] = [];
  let [row, column] = [-1, -1];
  let cell: Cell | undefined;
  const open = (path: readonly string[], attributesOf: () => Attributes): void => {
    const name = path.at(-1);
    if (name === 'row') [row, column] = [Number(attributesOf().r ?? row + 2) - 1, -1];
    if (name === 'f' && cell !== undefined) cell.isFormula = true;
    if (name !== 'c' || path.at(-2) !== 'row') return;
    const attributes = attributesOf();
    const letters = /^[A-Z]+/.exec(attributes.r ?? '')?.[0];
    column = letters === undefined ? column + 1 : columnAt(letters);
    cell = { attributes, row, column, value: '', isFormula: false };
  };
  const append = (path: readonly string[], piece: string): void => {
    if (cell !== undefined && (path.at(-1) === 'v' || isCellText(path))) cell.value += piece;
  };
  readXml(xml, open, append, (name) => {
    if (name !== 'c' || cell === undefined) return;
    const text = cellText(cell, book);
    if (text !== '') {
      rows[cell.row] ??= [];
      rows[cell.row][cell.column] = text;
    }
    cell = undefined;
  });
  return rows;
}

function firstSheet(name: string, parts: Parts, warn: Warn): string[][] | undefined {
  const main = parts.relationshipsOf('').find(({ kind }) => kind === 'officeDocument')?.part ?? '/xl/workbook.xml';
  const workbook = /\.bin$/i.test(main) ? '' : parts.xml(main);
  const related = parts.relationshipsOf(main);
  const sheets = elementsOf(workbook, 'sheets', 'sheet')
    .map(({ id }) => related.find((each) => each.id === id))
    .filter((sheet) => sheet?.kind !== 'chartsheet');
  if (sheets.length === 0) return undefined;
  if (sheets.length > 1)
    warn(
      `${name}: only the first of its ${sheets.length} sheets is read; save each other one that has terms as a file of its own`,
    );
  const sheet = sheets[0] && parts.xml(sheets[0].part);
  if (!sheet) throw new Error('the sheet is missing');
  const xmlOf = (wanted: string): string =>
    parts.xml(related.find(({ kind }) => kind === wanted)?.part ?? `/xl/${wanted}.xml`);
  const isSet = (element: string, attribute: string): boolean =>
    isTrue(elementsOf(workbook, 'workbook', element)[0]?.[attribute]);
  return rowsOf(sheet, {
    strings: sharedStrings(xmlOf('sharedStrings')),
    showNumber: numberShower(xmlOf('styles'), isSet('workbookPr', 'date1904')),
    isUncalculated: isSet('calcPr', 'fullCalcOnLoad'),
    warn: warnOncePerKind({ name, warn, text: sheet, termColumns: [], usedColumns: new Set() }),
  });
}

/** Undefined if the ZIP is no workbook. */
export function workbookAsCsv(name: string, bytes: Uint8Array, warn: Warn): string | undefined {
  try {
    const rows = firstSheet(name, new Parts(name, bytes), warn);
    if (rows === undefined) return undefined;
    const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
    const lineOf = (row: string[] = []): string =>
      Array.from({ length: row.length && width }, (_, at) => `"${(row[at] ?? '').replaceAll('"', '""')}"`).join(',');
    return Array.from(rows, lineOf).join('\n');
  } catch (cause) {
    if (cause instanceof MaskpipeError) throw cause;
    throw new MaskpipeError(
      'INVALID_DICTIONARY',
      `${name}: this workbook or ZIP file is damaged; save it again, or save it as CSV`,
      { cause },
    );
  }
}
