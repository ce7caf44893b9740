import type { Dictionary } from '../core/compile/entries.js';
import type { Entry } from '../core/dictionary/entry.js';
import { ARROW, hasLineSyntax } from '../core/dictionary/text-format.js';
import { MaskpipeError, option } from '../core/errors.js';
import { settingsOf } from '../core/options/settings.js';
import type { Settings } from '../core/options/table.js';
import { OPTIONS } from '../core/options/table.js';
import type { Guard } from '../node/files/guard.js';
import {
  type LoadedDictionary,
  type LoadOptions,
  readDictionary,
  warnOfUnusedColumns,
} from '../node/load-dictionary.js';
import { runWarner } from '../node/run/leak-warnings.js';
import type { Flags } from './flags.js';
import { runWarnings, warn } from './terminal.js';

/** What is `encoding` to the loader is another flag to the command. */
const aboutLists = (message: string): string => message.replace(option('encoding'), option('dictionaryEncoding'));

const loadOptions = (flags: Flags): LoadOptions => ({
  termColumn: flags.termColumn,
  encoding: flags.dictionaryEncoding,
  onWarning: (message) => runWarner({ warn, runWarnings }, flags.strict)(aboutLists(message)),
});

function readList(file: string, flags: Flags, usedColumns?: Set<string>): LoadedDictionary {
  try {
    return readDictionary(file, loadOptions(flags), usedColumns);
  } catch (error) {
    throw error instanceof MaskpipeError ? new MaskpipeError(error.code, aboutLists(error.message)) : error;
  }
}

export function settingsFrom(flags: Flags): Settings {
  const options = Object.fromEntries(Object.entries(flags).filter(([name]) => Object.hasOwn(OPTIONS, name)));
  return settingsOf({ ...options, allow: flags.allow?.flatMap((file) => [...readList(file, flags)]), onWarning: warn });
}

function readTerms(file: string, flags: Flags, usedColumns: Set<string>): LoadedDictionary {
  const entries = readList(file, flags, usedColumns);
  // Even beside other lists, an empty one is more likely a failed export than a wish.
  if (entries.length === 0)
    throw new MaskpipeError('EMPTY_DICTIONARY', `${file}: the dictionary has no terms; add some, one a line`);
  return entries;
}

function literalTerm(term: string, line: number, flags: Flags): Entry {
  if (hasLineSyntax(term))
    runWarner(
      { warn, runWarnings },
      flags.strict,
    )(`--term:${line}: taken literally; prefixes and ${ARROW} work in a dictionary file`);
  return { term, source: '--term', line };
}

function* inTurn(lists: readonly Iterable<Entry>[]): Generator<Entry> {
  for (const list of lists) yield* list;
}

export function dictionaryFrom(flags: Flags): Dictionary {
  let termCount = 0;
  const usedColumns = new Set<string>();
  const lists = (flags.dictionary ?? []).map((source) =>
    'file' in source ? readTerms(source.file, flags, usedColumns) : [literalTerm(source.term, ++termCount, flags)],
  );
  warnOfUnusedColumns(dictionaryFiles(flags).join(', '), loadOptions(flags), usedColumns);
  return lists.length === 1 ? lists[0] : inTurn(lists);
}

function dictionaryFiles({ dictionary = [] }: Flags): string[] {
  return dictionary.flatMap((source) => ('file' in source ? [source.file] : []));
}

export function nothingToLookFor(flags: Flags): MaskpipeError {
  const files = dictionaryFiles(flags);
  const problem = files.length > 0 ? `${files.join(', ')}: there are only allowed phrases` : 'nothing to look for';
  return new MaskpipeError(
    'EMPTY_DICTIONARY',
    `${problem}; give -d FILE, -t TERM, --secret-env NAME or --detect LIST (see maskpipe --help)`,
  );
}

export function protectSources(guard: Guard, flags: Flags): void {
  for (const file of [...dictionaryFiles(flags), ...(flags.allow ?? [])]) guard.protect(file, 'a dictionary');
  guard.protect(flags.keyFile, 'the key');
  guard.protect(flags.config, 'the settings file');
}
