// Splits CSV or TSV into rows, and works out the delimiter.
import type { parse } from 'csv-parse/sync';
import { countLineFeeds, type Source, sourceError, warnOncePerKind } from './source.js';
import { columnsAmong } from './term-columns.js';

export type CsvParser = typeof parse;

export interface Row {
  readonly line: number;
  readonly cells: string[];
}

const DELIMITERS: readonly string[] = [',', ';', '\t', '|'];
/** How far down a header may stand, under titles and empty rows. */
export const HEADER_DEPTH = 50;
const SEP_LINE = /^[ \n]*"?sep=(.)"?[,;\t ]*(?=\n|$)/i;

export const filledCells = ({ cells }: Row): string[] => cells.filter((cell) => cell !== '');

/** Some lines from the top, split roughly: enough to tell a delimiter by. */
function sampleRows(text: string, delimiter: string): string[][] {
  const lines = text
    .slice(0, 65_536)
    .split('\n')
    .filter((line) => line.trim() !== '');
  const withoutQuoted = (quoted: string): string => quoted.slice(1, -1).replaceAll(delimiter, '_');
  return lines.slice(0, HEADER_DEPTH).map((line) => line.replace(/"[^"]*"/g, withoutQuoted).split(delimiter));
}

/** The delimiter under which a row of several cells names the term column. */
function headerDelimiter({ text, termColumns }: Source): string | undefined {
  const specs = ['term', ...termColumns];
  const headerWidth = (delimiter: string): number =>
    sampleRows(text, delimiter).find((cells) => cells.length > 1 && columnsAmong(specs, cells).length > 0)?.length ?? 0;
  const widths = DELIMITERS.map(headerWidth);
  return Math.max(...widths) > 0 ? DELIMITERS[widths.indexOf(Math.max(...widths))] : undefined;
}

/** Whether a file that is not named as a table is one all the same, as Excel's "Unicode Text" is. */
export function looksLikeTable(source: Source): boolean {
  const uncommented = source.text.slice(0, 65_536).replace(/^\s*?#( .*)?$/gm, '');
  return SEP_LINE.test(source.text) || headerDelimiter({ ...source, text: uncommented }) !== undefined;
}

function guessDelimiter(source: Source, usual: string): string {
  const shareSplit = (delimiter: string): number => {
    const rows = sampleRows(source.text, delimiter);
    return rows.filter((cells) => cells.length > 1).length / rows.length;
  };
  const likeliest = [usual, ...DELIMITERS].reduce((best, each) => (shareSplit(each) > shareSplit(best) ? each : best));
  return headerDelimiter(source) ?? (shareSplit(likeliest) >= 0.5 ? likeliest : usual);
}

/** The rows that are not empty, with trimmed cells. */
export function readRows(source: Source, usualDelimiter: string, parseCsv: CsvParser): Row[] {
  const sep = SEP_LINE.exec(source.text);
  const delimiter = source.delimiter ?? sep?.[1] ?? guessDelimiter(source, usualDelimiter);
  const text = sep === null ? source.text : sep[0].replace(/[^\n]/g, '') + source.text.slice(sep[0].length);
  const options = { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true, trim: true };
  const rows: Row[] = [];
  let line = 1;
  const warn = warnOncePerKind(source);
  // The rows that a stray quote has swallowed bring all their delimiters with them.
  const holdsRows = (cell: string, width: number): boolean =>
    width > 1 && cell.includes('\n') && cell.split(delimiter).length - 1 >= countLineFeeds(cell) * (width - 1);
  const keep = (record: string[]): null => {
    if (record.some((cell) => holdsRows(cell, record.length)))
      warn(line, 'a quoted cell seems to hold whole rows, whose terms are then missed; look for a stray quote');
    const cells = record.map((cell) => cell.trim());
    if (cells.some((cell) => cell !== '')) rows.push({ line, cells });
    line = record.reduce((next, cell) => next + countLineFeeds(cell), line + 1);
    return null;
  };
  try {
    parseCsv(text, { ...options, on_record: keep });
  } catch {
    // The parser's own message quotes the file, which may hold secrets.
    throw sourceError(source, line, 'a quoted cell is not closed properly; end it with ", and double each " inside it');
  }
  return rows;
}
