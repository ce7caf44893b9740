import { MaskpipeError } from '../errors.js';
import { figure, LONGEST_REPLACEMENT, LONGEST_TERM } from './limits.js';

export const MATCH_MODES = ['word', 'prefix', 'containing', 'substring'] as const;
export const KINDS = ['literal', 'glob', 'fuzzy', 'regex', 'allow', 'secret'] as const;
/** What a line of a text dictionary may start with, and a `match` cell may hold. */
export const PREFIXES: readonly string[] = [...MATCH_MODES, ...KINDS, 'case'];

export type MatchMode = (typeof MATCH_MODES)[number];
export type Kind = (typeof KINDS)[number];

export interface Entry {
  term: string;
  /** Written in place of a match, whatever the mask options say. */
  replacement?: string;
  category?: string;
  /** A match mode for this term alone. A kind, or `case`, may stand here too, as in a CSV file. */
  match?: MatchMode | Kind | 'case';
  kind?: Kind;
  caseSensitive?: boolean;
  /** Where the entry is from: a file, or the name of a variable. Messages and reports use it in place of a secret. */
  source?: string;
  line?: number;
}

/** An entry that has been checked: trimmed, with `match` holding a match mode only, and no `literal` kind. */
export interface ValidEntry extends Entry {
  match?: MatchMode;
  kind?: Exclude<Kind, 'literal'>;
  /** Set on the entries that --people adds. */
  part?: NamePart;
}

export interface NamePart {
  readonly name: string;
  /** The entry of the first person who has it. */
  readonly person: number;
  /** How many have it. */
  readonly people: number;
  /** Stands for the name where terms are hidden. */
  readonly source: string;
}

/** An array, or a compiled dictionary that decodes entries on demand. */
export interface EntryList {
  readonly length: number;
  at(index: number): ValidEntry | undefined;
}

export function entryAt(entries: EntryList, index: number): ValidEntry {
  return entries.at(index) as ValidEntry;
}

/** Names an entry without showing its term. */
export function placeOf({ source, line }: Pick<Entry, 'source' | 'line'>, index: number): string {
  if (source === undefined) return `entry ${index + 1}`;
  return line === undefined ? source : `${source}:${line}`;
}

export function entryError(entry: Pick<Entry, 'source' | 'line'>, index: number, problem: string): MaskpipeError {
  return new MaskpipeError('INVALID_ENTRY', `${placeOf(entry, index)}: ${problem}`);
}

function optionalText(given: Entry, field: keyof Entry, index: number): string | undefined {
  const value = given[field] ?? undefined;
  if (value === undefined || typeof value === 'string') return value;
  throw entryError(given, index, `"${field}" must be a string`);
}

function checkedTerm(given: Entry, index: number): string {
  const term = optionalText(given, 'term', index)?.trim();
  if (!term) throw entryError(given, index, 'the term is empty; write one or remove the entry');
  if (term.includes('\0')) throw entryError(given, index, 'the term holds a NUL character; remove it');
  if (term.length > LONGEST_TERM) {
    const problem = `the term is longer than ${figure(LONGEST_TERM)} characters; put each term on a line of its own`;
    throw new MaskpipeError('LIMIT_EXCEEDED', `${placeOf(given, index)}: ${problem}`);
  }
  return term;
}

function applyPrefix(entry: ValidEntry, given: Entry, field: 'match' | 'kind', index: number): void {
  const prefix = optionalText(given, field, index)?.trim().toLowerCase();
  if (!prefix || prefix === 'literal') return;
  if (!PREFIXES.includes(prefix))
    throw entryError(given, index, `unknown "${field}"; use one of ${PREFIXES.join(', ')}`);
  if (prefix === 'case') entry.caseSensitive = true;
  else if ((MATCH_MODES as readonly string[]).includes(prefix)) entry.match = prefix as MatchMode;
  else entry.kind = prefix as ValidEntry['kind'];
}

/** Returns a checked copy, so that later changes to the caller's object change nothing. */
export function validEntry(value: unknown, index: number): ValidEntry {
  if (typeof value === 'string') return { term: checkedTerm({ term: value }, index) };
  if (typeof value !== 'object' || value === null || !('term' in value))
    throw entryError({}, index, 'an entry is a string or an object with a "term"');
  const given = value as Entry;
  const entry: ValidEntry = {
    term: checkedTerm(given, index),
    source: optionalText(given, 'source', index),
    line: given.line,
  };
  const replacement = optionalText(given, 'replacement', index);
  const category = optionalText(given, 'category', index)?.trim();
  if (replacement !== undefined) entry.replacement = replacement;
  if (category) entry.category = category;
  if (Math.max(replacement?.length ?? 0, category?.length ?? 0) > LONGEST_REPLACEMENT) {
    const problem = `the replacement or category is longer than ${figure(LONGEST_REPLACEMENT)} characters; shorten it`;
    throw new MaskpipeError('LIMIT_EXCEEDED', `${placeOf(given, index)}: ${problem}`);
  }
  if (typeof (given.caseSensitive ?? false) !== 'boolean')
    throw entryError(given, index, '"caseSensitive" must be true or false');
  if (given.caseSensitive) entry.caseSensitive = true;
  applyPrefix(entry, given, 'match', index);
  applyPrefix(entry, given, 'kind', index);
  return entry;
}
