import { type Entry, PREFIXES } from './entry.js';
import { type Source, warnOncePerKind } from './source.js';

export const ARROW = '==>';

function prefixOf(line: string): Entry['match'] {
  const colon = line.indexOf(':');
  return colon > 0 && PREFIXES.includes(line.slice(0, colon)) ? (line.slice(0, colon) as Entry['match']) : undefined;
}

/** Whether a term that is taken literally looks as if it were meant as a line of this format. */
export const hasLineSyntax = (term: string): boolean => prefixOf(term) !== undefined || term.includes(ARROW);

/** The line that stands for this term, whatever it holds. A replacement follows the last arrow, so one is a regex. */
export function lineOf(term: string, isCaseSensitive = false): string {
  if (term.includes(ARROW))
    return `regex:${term.replace(/[!-/:-@[-^`{-~]/g, (sign) => `\\x${sign.charCodeAt(0).toString(16)}`)}`;
  if (prefixOf(term.toLowerCase()) !== undefined || /^[-*•"{]|[#\t]/.test(term)) return `literal:${term}`;
  return isCaseSensitive ? `case:${term}` : term;
}

/** Whether each of several lines has the same number of commas or semicolons, with no space after them. */
function looksLikeRows(text: string): boolean {
  const lines = text
    .slice(0, 4096)
    .split('\n', 20)
    .filter((line) => line !== '');
  return [/,(?! )/, /;(?! )/].some((mark) => {
    const widths = new Set(lines.map((line) => line.split(mark).length));
    return lines.length > 1 && widths.size === 1 && !widths.has(1);
  });
}

/** One term a line, with an optional prefix and replacement. */
export function* readTextFormat(source: Source, firstLine = 1): Generator<Entry> {
  const { text, name } = source;
  const warn = warnOncePerKind(source);
  if (firstLine === 1 && looksLikeRows(text))
    warn(1, 'each whole line is one term; if the lines have columns, name the file .csv');
  for (let start = 0, line = firstLine; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    const written = text.slice(start, end).trim();
    start = end;
    if (written === '' || written === '#' || written.startsWith('# ')) continue;

    const entry: Entry = { term: written, source: name, line };
    const prefix = prefixOf(written);
    // The last arrow counts, as in git-filter-repo.
    const arrow = written.lastIndexOf(ARROW);
    entry.term = written.slice(prefix === undefined ? 0 : prefix.length + 1, arrow < 0 ? undefined : arrow);
    if (arrow >= 0) entry.replacement = written.slice(arrow + ARROW.length).trim();
    const isFreeText = prefix === 'literal' || prefix === 'secret' || prefix === 'regex';
    if (!isFreeText && /\s#(?: |$)|\s\s#/.test(entry.term))
      warn(line, 'the comment is part of the term; give it a line of its own, or put literal: first');
    if (/^[-*•] /.test(written))
      warn(line, 'the dash or bullet is part of the term, as this is no YAML; remove it, or put literal: first');
    if (!isFreeText && prefixOf(entry.term.slice(0, 12).toLowerCase()) !== undefined)
      warn(
        line,
        'a line takes one prefix, in lower case, so this one is part of the term; mend it, or put literal: first',
      );
    if (prefix !== undefined) entry.match = prefix;
    else if (entry.term.trim().includes('\t'))
      warn(line, 'the whole line is one term, tab included; if it has columns, name the file .tsv');
    else if (written.startsWith('"') && written.endsWith('"'))
      warn(line, 'the quotes are part of the term; if they are not meant, name the file .csv');
    else if (written.startsWith('{"') && written.endsWith('}'))
      warn(line, 'the whole line is one term; if it is an entry, save the list as one JSON array');
    yield entry;
  }
}
