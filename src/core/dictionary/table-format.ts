import { option } from '../errors.js';
import type { Entry } from './entry.js';
import { headerName, type Source, sourceError, warnOncePerKind } from './source.js';
import { type CsvParser, filledCells, HEADER_DEPTH, type Row, readRows } from './table-rows.js';
import { columnsAmong, DEFAULT_COLUMN, joinCells, type TermColumn } from './term-columns.js';
import { hasLineSyntax } from './text-format.js';

const OPTIONAL_COLUMNS = ['replacement', 'category', 'match'] as const;

function findHeader(rows: Row[], { termColumns }: Source): { index: number; columns: TermColumn[] } | undefined {
  for (const specs of [termColumns, [DEFAULT_COLUMN.spec]]) {
    const naming = rows.slice(0, HEADER_DEPTH).filter(({ cells }) => columnsAmong(specs, cells).length > 0);
    // A title may happen to be the column's name; the header is then the row that has more to say.
    const header = naming.find((row) => filledCells(row).length > 1) ?? naming[0];
    if (header !== undefined) return { index: rows.indexOf(header), columns: columnsAmong(specs, header.cells) };
  }
  return undefined;
}

function noTermColumn(source: Source, rows: Row[]): Error {
  const widest = rows
    .slice(0, HEADER_DEPTH)
    .reduce((best, row) => (filledCells(row).length > filledCells(best).length ? row : best));
  const wanted = `is headed "${source.termColumns.join('" or "') || 'term'}"`;
  if (filledCells(widest).length === 1) {
    const row = rows.find((each) => filledCells(each).length > 1) as Row;
    return sourceError(
      source,
      row.line,
      'this row has several cells but the others have one; put it in double quotes, or add a "term" header',
    );
  }
  const columns = filledCells(widest)
    .slice(0, 40)
    .map((cell) => JSON.stringify(cell.slice(0, 40)))
    .join(', ');
  return sourceError(
    source,
    widest.line,
    `no column ${wanted}; the columns are ${columns}; choose one with ${option('termColumn')}, or if that row is data, add a header above it`,
  );
}

function columnOf(source: Source, header: Row, name: string): number {
  const names = header.cells.map(headerName);
  if (names.indexOf(name) !== names.lastIndexOf(name))
    throw sourceError(source, header.line, `two columns are headed "${name}"; rename one`);
  return names.indexOf(name);
}

function* readColumns(source: Source, header: Row, columns: readonly TermColumn[], rows: Row[]): Generator<Entry> {
  const warn = warnOncePerKind(source);
  const places = columns.map(({ names }) => names.map((name) => columnOf(source, header, name)));
  for (const { spec } of columns) source.usedColumns.add(spec);
  const others = OPTIONAL_COLUMNS.map((name) => ({
    name,
    at: columns.some(({ names }) => names.includes(name)) ? -1 : columnOf(source, header, name),
  }));
  for (const { line, cells } of rows) {
    if (cells.some((cell, at) => cell !== '' && at >= header.cells.length)) {
      throw sourceError(
        source,
        line,
        'the row has more cells than the header; put a cell that holds the delimiter in double quotes',
      );
    }
    if (cells.length > 1 && cells.every((cell, at) => cell === header.cells[at])) continue;
    const terms = places.map((joined) => joinCells(joined.map((at) => cells[at])));
    if (terms.every((term) => term === '')) warn(line, 'the row has no term and is skipped, as are any others like it');
    for (const [index, term] of terms.entries()) {
      const entry: Entry = { term, source: source.name, line };
      for (const { name, at } of others) if (cells[at]) Object.assign(entry, { [name]: cells[at] });
      if (columns[index].category !== undefined) entry.category = columns[index].category;
      if (term !== '') yield entry;
    }
  }
}

function* readEntries(source: Source, rows: Row[]): Generator<Entry> {
  const found = findHeader(rows, source);
  const header = found && rows[found.index];
  const asTerm = (row: Row): Entry => ({ term: filledCells(row)[0], source: source.name, line: row.line });
  if (found === undefined || header === undefined) {
    if (rows.some((row) => filledCells(row).length > 1)) throw noTermColumn(source, rows);
    for (const row of rows) yield asTerm(row);
    return;
  }
  const above = rows.slice(0, found.index);
  const mayBeData = above.some((row) => filledCells(row).length >= filledCells(header).length);
  if (mayBeData && filledCells(header).length === 1) {
    // In one column a title looks just like a term, and masking a title does less harm than dropping a term.
    source.warn(
      `${source.name}:${header.line}: read as the header, and the rows above it as terms; remove a title, or move the header up`,
    );
    yield* above.map(asTerm);
  } else if (mayBeData) {
    source.warn(
      `${source.name}:${header.line}: read as the header, so the rows above it are skipped; if they hold terms, move the header up`,
    );
  }
  yield* readColumns(source, header, found.columns, rows.slice(found.index + 1));
}

/** CSV or TSV. */
export function* readTableFormat(source: Source, usualDelimiter: string, parseCsv: CsvParser): Generator<Entry> {
  const warn = warnOncePerKind(source);
  for (const entry of readEntries(source, readRows(source, usualDelimiter, parseCsv))) {
    if (entry.match === undefined && hasLineSyntax(entry.term))
      warn(entry.line as number, `the term is taken literally; in a table, use the columns "match" and "replacement"`);
    if (entry.term.includes('\n') && entry.match?.toLowerCase() !== 'secret') {
      warn(
        entry.line as number,
        'a term runs over several lines; if they are separate terms, look for an unclosed quote',
      );
    }
    yield entry;
  }
}
