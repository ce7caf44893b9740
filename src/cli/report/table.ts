import stringWidth from 'string-width';
import { figure } from '../../core/dictionary/limits.js';
import { formatBytes, printable } from '../../core/text/printable.js';
import { concernsOf, LEFT_OUT, MAY_BE_MISSED } from './concerns.js';
import { aboutRun, labelOf, NAMES_ALONE, namesAlone, type Report, totalsOf } from './report.js';

/** A longer cell pushes only its own row out of line. */
const WIDEST_COLUMN = 40;

/** In a terminal's cells, of which an ideograph takes two. */
const widthOf = (text: string): number => (/^[ -~]*$/.test(text) ? text.length : stringWidth(text));

function* section(head: readonly string[], rows: readonly string[][], figureColumns: number): Generator<string> {
  if (rows.length === 0) return;
  const cells = [head, ...rows.map((row) => row.map(printable))];
  const widths = head.map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, Math.min(WIDEST_COLUMN, widthOf(row[column]))), 0),
  );
  const isUsed = head.map((_, column) => rows.some((row) => row[column] !== ''));
  yield '\n';
  for (const row of cells) {
    const padded = row.map((cell, column) => {
      const padding = ' '.repeat(Math.max(0, widths[column] - widthOf(cell)));
      return column < figureColumns ? padding + cell : cell + padding;
    });
    yield `${padded
      .filter((_, column) => isUsed[column])
      .join('  ')
      .trimEnd()}\n`;
  }
}

export function* reportAsTable(report: Report): Generator<string> {
  const { stats, unmatched = [] } = report;
  const { headlines, omissions, kinds, warnings } = concernsOf(stats);
  for (const line of headlines) yield `${line}\n`;
  yield* section([LEFT_OUT, 'Why'], omissions, 0);
  yield* section(
    ['Count', 'Kind of warning'],
    kinds.map(([kind, count]) => [figure(count), kind]),
    1,
  );
  yield* section(['File', MAY_BE_MISSED], warnings, 0);
  if (omissions.length + warnings.length > 0) yield '\n';
  yield `${totalsOf(stats)
    .map(([label, value]) => `${label}: ${value}`)
    .join('   ')}\n`;
  for (const line of aboutRun(report)) yield `${printable(line)}\n`;
  yield* section(
    ['Count', 'Term', 'Category'],
    stats.terms.map(({ count, term, category = '' }) => [figure(count), term, category]),
    1,
  );
  yield* section(
    ['Count', NAMES_ALONE, 'Of'],
    namesAlone(stats).map(([name, whose, count]) => [figure(count), name, whose]),
    1,
  );
  yield* section(
    ['Count', 'Category'],
    Object.entries(stats.categories).map(([category, count]) => [figure(count), category]),
    1,
  );
  const files = stats.files.length > 1 || !stats.complete ? stats.files : [];
  yield* section(
    ['Count', 'Read', 'File', 'Error'],
    files.map((file) => [figure(file.replacements), formatBytes(file.bytesIn), labelOf(file), file.error ?? '']),
    2,
  );
  yield* section(
    ['Excluded'],
    (stats.excluded ?? []).map((path) => [path]),
    0,
  );
  yield* section(
    ['Never matched', 'Category', 'Source'],
    unmatched.map(({ term, category = '', source }) => [term, category, source]),
    0,
  );
}
