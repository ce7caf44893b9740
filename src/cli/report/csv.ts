import { printable } from '../../core/text/printable.js';
import type { Report } from './report.js';

/** A spreadsheet takes a cell that begins like a formula for one, unless an apostrophe comes first. */
function cell(text: string): string {
  const inert = printable(text).replace(/^\s*[=+\-@＝＋－＠]/, "'$&");
  // Where the list separator is a semicolon, it would begin a new cell.
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""').replace(/;(?=\s*"*[=+\-@])/g, ";'")}"` : inert;
}

export function* reportAsCsv({ stats, unmatched = [] }: Report): Generator<string> {
  yield 'term,category,count\n';
  for (const { term, category = '', count } of stats.terms) yield `${cell(term)},${cell(category)},${count}\n`;
  for (const { term, category = '' } of unmatched) yield `${cell(term)},${cell(category)},0\n`;
}
