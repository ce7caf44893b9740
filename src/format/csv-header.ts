// Reads the first row of CSV, for its delimiter and the places of the columns that are to be masked.
import { headerName } from '../dictionary/source.js';
import { MaskpipeError } from '../errors.js';
import { CR, LF } from '../text/constants.js';
import { decodeLeniently } from '../text/utf8.js';

export const LONGEST_HEADER = 1024 * 1024;
const DELIMITERS = [',', ';', '\t', '|'];
const MOST_LISTED = 20;

export interface Header {
  readonly delimiter: string;
  readonly names: readonly string[];
}

/** The end of the first row that is neither blank nor Excel's `sep=` line; undefined if it has not ended. */
function headerEnd(bytes: Uint8Array): number | undefined {
  for (let at = 0, start = 0, isQuoted = false; at < bytes.length; at++) {
    // A quote in the middle of a bare cell opens nothing.
    const opensCell =
      at === start || at === 3 || bytes[at - 1] === 0x22 || DELIMITERS.includes(String.fromCharCode(bytes[at - 1]));
    if (bytes[at] === 0x22 && (isQuoted || opensCell)) isQuoted = !isQuoted;
    if (isQuoted || (bytes[at] !== LF && bytes[at] !== CR)) continue;
    if (!/^\ufeff?(sep=.)?$/i.test(decodeLeniently(bytes, start, at))) return at;
    start = at + 1;
  }
  return undefined;
}

function cellsOf(row: string, delimiter: string): string[] {
  const mark = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const cells = [...row.matchAll(new RegExp(`(?:^|${mark})(?:"((?:[^"]|"")*)")?([^${mark}]*)`, 'g'))];
  return cells.map(([, quoted = '', bare]) => quoted.replaceAll('""', '"') + bare);
}

/** Undefined if more bytes are needed. */
export function readHeader(bytes: Uint8Array, isLast: boolean, given: string | undefined): Header | undefined {
  const opening = bytes.subarray(0, LONGEST_HEADER);
  const end = headerEnd(opening) ?? (isLast || bytes.length >= LONGEST_HEADER ? opening.length : undefined);
  if (end === undefined) return undefined;
  const [, declared, row] = /^\ufeff?[\r\n]*(?:sep=([!-~\t])[\r\n]+)?(.*)$/is.exec(
    decodeLeniently(bytes, 0, end),
  ) as RegExpExecArray;
  const bare = row.replace(/"[^"]*"/g, '');
  const commonest = DELIMITERS.reduce((best, each) =>
    bare.split(each).length > bare.split(best).length ? each : best,
  );
  const delimiter = declared ?? given ?? commonest;
  // A row that begins with its delimiter has an empty first cell, which the pattern would pass over.
  return { delimiter, names: cellsOf(` ${delimiter}${row}`, delimiter).slice(1) };
}

/** Whether each column is masked. `isShowable` keeps a first row that is really data out of the message. */
export function chooseColumns(
  { names }: Header,
  wanted: readonly string[],
  isShowable: (text: string) => boolean,
): boolean[] {
  const keys = names.map(headerName);
  const unknown = wanted.find((name) => !keys.includes(headerName(name)));
  if (unknown === undefined) return keys.map((key) => wanted.some((name) => headerName(name) === key));
  const listed = names
    .slice(0, MOST_LISTED)
    .map((name) => name.slice(0, 40))
    .join(', ');
  const mend = isShowable(names.join('\n'))
    ? `use one of: ${listed}${names.length > MOST_LISTED ? ', ...' : ''}`
    : 'the first row must name the columns';
  throw new MaskpipeError('UNKNOWN_COLUMN', `line 1: there is no column "${unknown}"; ${mend}`);
}
