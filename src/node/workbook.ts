// The first sheet of an .xlsx file, as the CSV that it would be saved as.
import { figure, LARGEST_FILE } from '../core/dictionary/limits.js';
import { MaskpipeError } from '../core/errors.js';
import { decoder } from '../core/text/utf8.js';
import { loadNumberFormats, loadUnzip, loadXmlParser } from './libraries.js';

type Attributes = Record<string, string>;

/** The formats that ECMA-376 gives numbers to, as a sheet in English shows them. */
const BUILT_IN: Readonly<Record<string, string>> = {
  1: '0',
  2: '0.00',
  3: '#,##0',
  4: '#,##0.00',
  9: '0%',
  10: '0.00%',
  14: 'm/d/yyyy',
  15: 'd-mmm-yy',
  16: 'd-mmm',
  17: 'mmm-yy',
  18: 'h:mm AM/PM',
  19: 'h:mm:ss AM/PM',
  20: 'h:mm',
  21: 'h:mm:ss',
  22: 'm/d/yyyy h:mm',
};

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Calls `open` at each element and `text` inside one, with the names of the elements around. */
function readXml(
  xml: string,
  open: (path: readonly string[], attributes: () => Attributes) => void,
  text?: (path: readonly string[], value: string) => void,
): void {
  const parser = new (loadXmlParser().Parser)();
  const path: string[] = [];
  parser.on('openTag', (name, attributes, decode) => {
    path.push(localName(name));
    open(path, () =>
      Object.fromEntries(Object.entries(attributes()).map(([key, value]) => [localName(key), decode(value)])),
    );
  });
  parser.on('closeTag', () => void path.pop());
  parser.on('text', (value, decode) => text?.(path, decode(value)));
  parser.on('cdata', (value) => text?.(path, value));
  parser.parse(xml);
}

function elementsOf(xml: string, name: string, parent?: string): Attributes[] {
  const found: Attributes[] = [];
  readXml(
    xml,
    (path, attributes) =>
      void (path.at(-1) === name && (parent ?? path.at(-2)) === path.at(-2) && found.push(attributes())),
  );
  return found;
}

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

/** For each style of cell, its format for numbers. */
function numberFormats(xml: string): (string | undefined)[] {
  const own = new Map(elementsOf(xml, 'numFmt').map(({ numFmtId, formatCode }) => [numFmtId, formatCode]));
  return elementsOf(xml, 'xf', 'cellXfs').map(({ numFmtId }) => own.get(numFmtId) ?? BUILT_IN[numFmtId]);
}

function cellText(
  { t: type = 'n', s: style = '0' }: Attributes,
  value: string,
  strings: string[],
  formats: (string | undefined)[],
): string {
  if (type === 's') return unescaped(strings[Number(value)] ?? '');
  if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  if (type !== 'n' || value === '') return unescaped(value);
  const format = formats[Number(style)];
  // Excel would round a long number to 4.11E+15, which no text holds.
  if (format === undefined || /^(?:general|@)$/i.test(format))
    return /^\d+$/.test(value) ? value : String(Number(value));
  return loadNumberFormats().format(format, Number(value), { throws: false, nbsp: false });
}

function rowsOf(xml: string, text: (cell: Attributes, value: string) => string): string[][] {
  const rows: string[][] = [];
  let [row, column, cell, value]: [number, number, Attributes, string] = [-1, -1, {}, ''];
  const open = (path: readonly string[], attributes: () => Attributes): void => {
    if (path.at(-1) === 'row') [row, column] = [Number(attributes().r ?? row + 2) - 1, -1];
    if (path.at(-1) !== 'c') return;
    [cell, value] = [attributes(), ''];
    const letters = /^[A-Z]+/.exec(cell.r ?? '')?.[0];
    column =
      letters === undefined
        ? column + 1
        : [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  };
  readXml(xml, open, (path, piece) => {
    if (!path.includes('c') || (path.at(-1) !== 'v' && !isCellText(path))) return;
    value += piece;
    rows[row] ??= [];
    rows[row][column] = text(cell, value);
  });
  return rows;
}

/** Undefined if the ZIP is no workbook. */
export function workbookAsCsv(name: string, bytes: Uint8Array, warn: (message: string) => void): string | undefined {
  const part = (wanted: string): string => {
    const filter = ({ name: each, originalSize }: { name: string; originalSize: number }): boolean => {
      if (each === wanted && originalSize > LARGEST_FILE)
        throw new MaskpipeError(
          'LIMIT_EXCEEDED',
          `${name}: a sheet may have up to ${figure(LARGEST_FILE / 1e6)} MB of XML; save it as CSV`,
        );
      return each === wanted;
    };
    return decoder.decode(loadUnzip().unzipSync(bytes, { filter })[wanted]).replace(/^\ufeff/, '') || '<none/>';
  };
  try {
    const sheets = elementsOf(part('xl/workbook.xml'), 'sheet');
    if (sheets.length === 0) return undefined;
    if (sheets.length > 1)
      warn(
        `${name}: only the first of its ${sheets.length} sheets is read; save each other one that has terms as a file of its own`,
      );
    const { Target } = elementsOf(part('xl/_rels/workbook.xml.rels'), 'Relationship').find(
      ({ Id }) => Id === sheets[0].id,
    ) as Attributes;
    const [strings, formats] = [sharedStrings(part('xl/sharedStrings.xml')), numberFormats(part('xl/styles.xml'))];
    const rows = rowsOf(part(Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`), (cell, value) =>
      cellText(cell, value, strings, formats),
    );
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
