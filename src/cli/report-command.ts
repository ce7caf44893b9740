import path from 'node:path';
import { type Command, Option } from 'commander';
import { USUAL_SIZES } from '../core/automaton/build.js';
import { secretsOf } from '../core/compile/compilation.js';
import { tablesFor } from '../core/compile/tables.js';
import { entryAt, placeOf } from '../core/dictionary/entry.js';
import { nameOf } from '../core/mask/masks.js';
import type { Stats } from '../core/stats/stats.js';
import { Guard } from '../node/files/guard.js';
import { displayName, STANDARD } from '../node/files/input.js';
import { statIfThere } from '../node/files/output.js';
import { inBatches, writePrivately } from '../node/files/write-result.js';
import { addFlags } from './add-flags.js';
import { dictionaryFrom, protectSources, settingsFrom } from './dictionaries.js';
import type { Flags } from './flags.js';
import { readStats } from './read-stats.js';
import { warningsOf } from './report/concerns.js';
import { reportAsCsv } from './report/csv.js';
import { reportAsHtml } from './report/html.js';
import { INCOMPLETE, type Report, type UnmatchedTerm, withTopTerm } from './report/report.js';
import { reportAsTable } from './report/table.js';
import { isTerminal, warn } from './terminal.js';

const RENDERERS: Readonly<Record<string, (report: Report) => Iterable<string>>> = {
  table: reportAsTable,
  csv: reportAsCsv,
  html: reportAsHtml,
};

export function define(command: Command): void {
  command.description('Shows a sidecar. Given the dictionary, it also lists the terms that never matched.');
  command.argument('<sidecar>', 'a .stats.json file, or - for standard input');
  command.addOption(
    new Option('--format <name>', 'default: by the extension of -o, else table').choices(Object.keys(RENDERERS)),
  );
  addFlags(command.option('-o, --output <file>', 'write here, not to standard output'), ['Dictionaries', 'Matching']);
  command.addHelpText('after', '\nExample:\n  maskpipe report clean.log.stats.json -d names.txt -o report.html');
}

function unmatchedTerms(stats: Stats, flags: Flags): UnmatchedTerm[] {
  const settings = settingsFrom(flags);
  const { entries, tables } = tablesFor(dictionaryFrom(flags), settings, { ...USUAL_SIZES, denseBytes: 0 });
  const { holdsSecret } = secretsOf(entries, tables.special, settings);
  if (tables.termsTotal > stats.termsTotal)
    warn('the dictionary has more terms than the run had, so some of those listed were never looked for');
  const matched = new Set(stats.terms.map(({ term }) => term));
  // A sidecar names a secret, or any term under --hide-terms, by its place; the file may since have been named by another path.
  const places = new Set(stats.terms.map(({ term }) => path.basename(term)));
  const unmatched: UnmatchedTerm[] = [];
  for (let index = 0; index < entries.length; index++) {
    const entry = entryAt(entries, index);
    const [name, source] = [nameOf(entry, index, holdsSecret(entry.term)), placeOf(entry, index)];
    const isSought = tables.leaders[index] === index && entry.kind !== 'allow';
    if (isSought && !matched.has(name.term) && !places.has(path.basename(source))) unmatched.push({ ...name, source });
  }
  return unmatched;
}

export function run([sidecar]: string[], { format, ...flags }: Flags): number {
  const { output = STANDARD } = flags;
  const guard = new Guard();
  protectSources(guard, flags);
  guard.protect(sidecar, 'the sidecar');
  guard.claim(output, 'the report');
  const stats = readStats(sidecar, withTopTerm);
  const render = RENDERERS[format ?? /\.(csv|html)$/i.exec(output)?.[1].toLowerCase() ?? 'table'];
  if (render === reportAsCsv && !stats.complete) warn(`${displayName(sidecar)}: ${INCOMPLETE}`);
  if (render === reportAsCsv) for (const warning of warningsOf(stats)) warn(warning.filter(Boolean).join(': '));
  // Scripts read the table of a plain run by its lines.
  const isPlainTable =
    render === reportAsTable && !stats.settings && warningsOf(stats).length === 0 && !isTerminal('stdout');
  const date = sidecar === STANDARD || isPlainTable ? undefined : statIfThere(sidecar)?.mtime;
  const unmatched = flags.dictionary && unmatchedTerms(stats, flags);
  writePrivately(output, inBatches(render({ title: displayName(sidecar), stats, date, unmatched })));
  return 0;
}
