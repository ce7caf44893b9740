// The first sheet of an .xlsx file, as the CSV that it would be saved as.
import { figure, LARGEST_FILE } from '../core/dictionary/limits.js';
import { warnOncePerKind } from '../core/dictionary/source.js';
import { MaskpipeError, type Warn } from '../core/errors.js';
import { type ZipEntry, zipEntries } from './archive/zip-entries.js';
import { asBuffer } from './files/byte-reader.js';
import { keyOf, kindOfType, targetOf } from './office/part-names.js';
import { type Cell, CellReader } from './office/sheets/cells.js';
import { ITEM, richText } from './office/sheets/markup.js';
import { inFull } from './office/sheets/number-formats.js';
import { Numbers } from './office/sheets/numbers.js';
import { isTrue, XmlPart } from './office/xml-part.js';
import { encodingOf } from './office/xml-text.js';

interface Book {
  readonly strings: readonly string[];
  readonly numbers: Numbers;
  /** Its writer has left the formulas for Excel to work out, and may have stored 0 for each. */
  readonly isUncalculated: boolean;
  warn(line: number, message: string): void;
}

const NO_RESULT =
  'a formula has no stored result, so any term that it gives is missed; open the workbook in Excel or LibreOffice and save it';
const UNKNOWN_FORMAT =
  'a number or date may not be read as it is shown, as its format is unknown or depends on the language; save the sheet as CSV';

const withSlashes = (name: string): string => name.replaceAll('\\', '/');

class Parts {
  private readonly name: string;
  private readonly members: Map<string, ZipEntry>;

  constructor(name: string, bytes: Uint8Array) {
    this.name = name;
    const entries = zipEntries(asBuffer(bytes));
    this.members = new Map(entries.map((entry) => [keyOf(targetOf(withSlashes(entry.name), '')), entry]));
  }

  read(part: string): XmlPart {
    const member = this.members.get(keyOf(part));
    if (member !== undefined && member.size > LARGEST_FILE)
      throw new MaskpipeError(
        'LIMIT_EXCEEDED',
        `${this.name}: a sheet may have up to ${figure(LARGEST_FILE / 1e6)} MB of XML; save it as CSV`,
      );
    const bytes = member?.read();
    const xml = bytes ? new TextDecoder(encodingOf(asBuffer(bytes)), { fatal: true }).decode(bytes) : '';
    return new XmlPart(`${this.name}!${part}`, xml);
  }

  /** Those of the whole package if `part` is empty. */
  relationshipsOf(part: string): { id: string; kind: string; part: string }[] {
    return this.read(part.replace(/[^/]*$/, '_rels/$&.rels'))
      .elements('Relationships', 'Relationship')
      .map(({ Id, Type = '', Target = '' }) => ({
        id: Id,
        kind: kindOfType(Type),
        part: targetOf(withSlashes(Target), part),
      }));
  }
}

/** Cells and strings are read by patterns, which would pass over damage, and take a comment for content. */
function checkedXml({ xml }: XmlPart): string {
  const open: string[] = [];
  const tags = /<!\[CDATA\[.*?\]\]>|<!--.*?-->|<(\/?)([^\s/>!?]+)(?![^\s/>])(?:"[^"]*"|'[^']*'|[^<>"'])*?(\/?)>/gs;
  for (let tag = tags.exec(xml); tag !== null; tag = tags.exec(xml)) {
    if (tag[2] === undefined || tag[3] !== '') continue;
    if (tag[1] === '') open.push(tag[2]);
    else if (open.pop() !== tag[2]) throw new Error('an element is not closed');
  }
  if (open.length > 0 || !/^$|>$/.test(xml.trimEnd().slice(-1))) throw new Error('the XML is cut short');
  return xml.includes('<!--') ? xml.replace(/(<!\[CDATA\[.*?\]\]>)|<!--.*?-->/gs, '$1') : xml;
}

const sharedStrings = (part: XmlPart): string[] =>
  Array.from(checkedXml(part).matchAll(ITEM), ([, , , content = '']) => richText(content));

function cellText({ type, style, row, value, formula }: Cell, book: Book): string {
  const hasNoResult = value === '' ? type !== 'str' || book.isUncalculated : value === '0' && book.isUncalculated;
  if (formula !== undefined && hasNoResult) {
    book.warn(row + 1, NO_RESULT);
    return '';
  }
  // An error, such as #N/A, is no term.
  if (value === '' || type === 'e') return '';
  if (type === 'b') return isTrue(value) ? 'TRUE' : 'FALSE';
  if (type === 'n' || type === 'd') {
    const shown = book.numbers.shown(inFull(value.trim()), style);
    if (book.numbers.hasDoubts) book.warn(row + 1, UNKNOWN_FORMAT);
    return shown;
  }
  const text = type === 's' ? book.strings[Number(value)] : value;
  if (text === undefined) throw new Error('a shared string is missing');
  return text;
}

function rowsOf(sheet: XmlPart, book: Book): string[][] {
  const rows: string[][] = [];
  for (const cell of new CellReader().read(checkedXml(sheet))) {
    const text = cellText(cell, book);
    if (text === '') continue;
    rows[cell.row] ??= [];
    rows[cell.row][cell.column] = text;
  }
  return rows;
}

function firstSheet(name: string, parts: Parts, warn: Warn): string[][] | undefined {
  const main = parts.relationshipsOf('').find(({ kind }) => kind === 'officeDocument')?.part ?? 'xl/workbook.xml';
  if (/\.bin$/i.test(main)) return undefined;
  const workbook = parts.read(main);
  const related = parts.relationshipsOf(main);
  const sheets = workbook
    .elements('sheets', 'sheet')
    .map(({ id }) => related.find((each) => each.id === id))
    .filter((sheet) => sheet?.kind !== 'chartsheet');
  if (sheets.length === 0) return undefined;
  if (sheets.length > 1)
    warn(
      `${name}: only the first of its ${sheets.length} sheets is read; save each other one that has terms as a file of its own`,
    );
  const sheet = sheets[0] && parts.read(sheets[0].part);
  if (!sheet?.xml) throw new Error('the sheet is missing');
  const partOf = (wanted: string): XmlPart =>
    parts.read(related.find(({ kind }) => kind === wanted)?.part ?? `xl/${wanted}.xml`);
  return rowsOf(sheet, {
    strings: sharedStrings(partOf('sharedStrings')),
    numbers: new Numbers(partOf('styles'), workbook),
    isUncalculated: isTrue(workbook.elements('workbook', 'calcPr')[0]?.fullCalcOnLoad),
    warn: warnOncePerKind({ name, warn, text: sheet.xml, termColumns: [], usedColumns: new Set() }),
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
