import { type Entry, PREFIXES } from './entry.js';
import { type Source, warnOncePerKind } from './source.js';

export const ARROW = '==>';

export function prefixOf(line: string): Entry['match'] {
  const colon = line.indexOf(':');
  return colon > 0 && PREFIXES.includes(line.slice(0, colon)) ? (line.slice(0, colon) as Entry['match']) : undefined;
}

/** One term a line, with an optional prefix and replacement. */
export function* readTextFormat(source: Source): Generator<Entry> {
  const { text, name } = source;
  const warn = warnOncePerKind(source);
  for (let start = 0, line = 1; start < text.length; line++) {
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
    if (prefix !== undefined) entry.match = prefix;
    else if (entry.term.trim().includes('\t'))
      warn(line, 'the whole line is one term, tab included; if it has columns, name the file .tsv');
    else if (written.startsWith('"') && written.endsWith('"'))
      warn(line, 'the quotes are part of the term; if they are not meant, name the file .csv');
    yield entry;
  }
}
