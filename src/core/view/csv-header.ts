// Reads the first rows of CSV, for its delimiter and the places of the columns that are to be masked.
import { headerName } from '../dictionary/source.js';
import { MaskpipeError } from '../errors.js';
import type { Place } from '../match/fields/fields.js';
import { CR, LF, SPACE } from '../text/constants.js';
import { decodeLeniently } from '../text/utf8.js';
import { pairedPlaces } from './csv-pairs.js';

const LONGEST_HEADER = 1024 * 1024;
const DELIMITERS = [',', ';', '\t', '|'];
const MOST_LISTED = 20;
/** How many rows are read to find a header that was named, and one that was not. */
const [NAMED_DEPTH, GUESSED_DEPTH] = [50, 6];

export interface Header {
  readonly delimiter: string;
  readonly names: readonly string[];
  /** It has a space between a delimiter and a quote, as the rows then may. */
  readonly isSpaced: boolean;
  /** The offsets of its row, with the line end. What comes before is a title. */
  readonly start: number;
  readonly end: number;
}

export interface Wanted {
  readonly delimiter?: string;
  /** The header names all of these. */
  readonly columns: readonly string[];
  /** It may name some fields. */
  readonly root?: Place | undefined;
}

interface Row {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly followsBlank?: boolean;
}

/** The first rows that have ended and are not blank. */
function firstRows(bytes: Uint8Array, isFinal: boolean, most: number): Row[] {
  const rows: Row[] = [];
  let start = 0;
  let followsBlank = false;
  const add = (end: number): void => {
    const text = decodeLeniently(bytes, start, end).replace(/^\ufeff/, '');
    if (text !== '') rows.push({ text, start, end: Math.min(bytes.length, end + 1), followsBlank });
    if (text !== '' || bytes[end - 1] !== CR) followsBlank = text === '';
    start = end + 1;
  };
  // A quote in the middle of a bare cell opens nothing.
  const opensCell = (at: number): boolean => {
    let before = at - 1;
    while (rows.length === 0 && bytes[before] === SPACE) before--;
    return (
      at === start || at === 3 || bytes[at - 1] === 0x22 || DELIMITERS.includes(String.fromCharCode(bytes[before]))
    );
  };
  for (let at = 0, isQuoted = false; at < bytes.length && rows.length < most; at++) {
    if (bytes[at] === 0x22 && (isQuoted || opensCell(at))) isQuoted = !isQuoted;
    if (!isQuoted && (bytes[at] === LF || bytes[at] === CR)) add(at);
  }
  if (isFinal && rows.length < most && start < bytes.length) add(bytes.length);
  return rows;
}

function headerOf({ text, start, end }: Row, delimiter: string): Header {
  const mark = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const cells = [...(delimiter + text).matchAll(new RegExp(`${mark}(?:( *)"((?:[^"]|"")*)")?([^${mark}]*)`, 'g'))];
  const names = cells.map(([, , quoted = '', bare]) => quoted.replaceAll('""', '"') + bare);
  return { delimiter, names, isSpaced: delimiter !== ' ' && cells.some(([, spaces]) => spaces), start, end };
}

const countOf = ({ text }: Row, delimiter: string): number => text.replace(/"[^"]*"/g, '').split(delimiter).length - 1;
const commonestIn = (row: Row): string =>
  DELIMITERS.reduce((best, each) => (countOf(row, each) > countOf(row, best) ? each : best));
const filledCells = ({ names }: Header): number => names.filter((name) => name !== '').length;

/** The delimiter of the first two rows in turn that agree on one, since a title may hold any. */
function agreedDelimiter(rows: readonly Row[]): string | undefined {
  const agreeing = rows.slice(0, GUESSED_DEPTH - 1).find((row, index) => {
    const count = countOf(row, commonestIn(row));
    // Below the first row, one mark could be a part of the only column's text.
    const least = index === 0 || row.followsBlank ? 1 : 2;
    return count >= least && index + 1 < rows.length && countOf(rows[index + 1], commonestIn(row)) === count;
  });
  return agreeing && commonestIn(agreeing);
}

/** A number, a date or a time, which few columns are named by. */
const hasData = ({ names }: Header): boolean => names.some((name) => /^\s*[-+]?\d[\d\s.,:/TZ+-]*$/.test(name));

/** The row that names a field. A cell of data may read like a field's name too, so what is above it must be a title. */
function headerOfFields(rows: readonly Header[], root: Place, hasSeenAll: boolean): Header | undefined {
  const fieldsOf = ({ names }: Header): Place[] =>
    names.map((name) => root.under(name)).filter(({ entry }) => entry !== undefined);
  const isAsked = (row: Header): boolean => fieldsOf(row).some(({ credential }) => credential === undefined);
  const isTitleOf = (title: Header, row: Header): boolean =>
    filledCells(title) < filledCells(row) || (hasData(title) && !hasData(row));
  const [first] = rows;
  const isPaired = (row: Header): boolean => !hasData(row) && pairedPlaces(root, row.names) !== undefined;
  if (
    first &&
    (isPaired(first) || isAsked(first) || (fieldsOf(first).length > 0 && filledCells(first) > 1 && !hasData(first)))
  )
    return first;
  if (!hasSeenAll) return undefined;
  const named = rows.filter((row) => fieldsOf(row).length > 0 || isPaired(row));
  const above = (row: Header): Header[] => rows.slice(0, rows.indexOf(row));
  const isOverData = (row: Header): boolean => {
    const below = rows.slice(rows.indexOf(row) + 1);
    return below.length > 0 && below.every(hasData);
  };
  return (
    named.find((row) => row !== first && above(row).every((title) => isTitleOf(title, row))) ??
    named.find((row) => row === first || (!hasData(row) && (isPaired(row) || isAsked(row) || isOverData(row))))
  );
}

/** Undefined if more bytes are needed. */
export function readHeader(
  bytes: Uint8Array,
  isLast: boolean,
  { columns, root, ...given }: Wanted,
): Header | undefined {
  const isFinal = isLast || bytes.length >= LONGEST_HEADER;
  const depth = columns.length > 0 ? NAMED_DEPTH : GUESSED_DEPTH;
  const rows = firstRows(bytes.subarray(0, LONGEST_HEADER), isFinal, depth);
  const hasSeenAll = isFinal || rows.length === depth;
  const declared = /^sep=([!-~\t])$/i.exec(rows[0]?.text)?.[1];
  if (declared !== undefined) rows.shift();
  const known = declared ?? given.delimiter;
  const headers = columns.length > 0 || root ? rows.map((row) => headerOf(row, known ?? commonestIn(row))) : [];
  const named =
    columns.length > 0
      ? headers.find(({ names }) => columns.every((name) => names.map(headerName).includes(headerName(name))))
      : root && headerOfFields(headers, root, hasSeenAll);
  if (named !== undefined) return named;
  const delimiter = known ?? agreedDelimiter(rows);
  if (!hasSeenAll && (delimiter === undefined || rows.length === 0 || headers.length > 0)) return undefined;
  const [first = { text: '', start: 0, end: 0 }] = rows;
  return headerOf(first, delimiter ?? commonestIn(first));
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
