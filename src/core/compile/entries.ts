import { type Entry, entryError, type ValidEntry, validEntry } from '../dictionary/entry.js';
import { figure, MOST_ENTRIES } from '../dictionary/limits.js';
import { hasLineSyntax } from '../dictionary/text-format.js';
import { MaskpipeError, option, strictFailure } from '../errors.js';
import { isList } from '../options/kinds.js';
import type { Settings } from '../options/table.js';
import { platform } from '../platform.js';
import { Folder } from '../text/folder.js';

/** Terms and entries: an array, any other iterable, or what `loadDictionary` returns. */
export type Dictionary = Iterable<string | Entry> & object;

/** People pass $TOKEN where they mean TOKEN, and then the "name" is the secret. */
function mayBeValue(name: string): boolean {
  const isLikeToken = name.length >= 12 && /\d/.test(name) && (/[a-z]/.test(name) || !name.includes('_'));
  return isLikeToken || Object.values(platform.environment).includes(name) || !/^[A-Za-z_]\w*$/.test(name);
}

function secretsFromEnvironment(names: readonly string[], isOptional: boolean): Entry[] {
  return names.flatMap((name): Entry[] => {
    const term = platform.environment[name];
    if (term?.trim()) return [{ term, kind: 'secret', source: name }];
    const isValue = term === undefined && mayBeValue(name);
    if (isOptional && !isValue) return [];
    const problem = isValue
      ? 'names no variable that is set, and is not shown as it may be the value; leave out the $, or export the variable'
      : `${name}: the variable is unset or empty; export it, or use ${option('optionalSecretEnv')}`;
    throw new MaskpipeError('INVALID_OPTION', `${option(isOptional ? 'optionalSecretEnv' : 'secretEnv')} ${problem}`);
  });
}

/** A plain entry with the text of a secret would show it in reports, so it becomes a secret too. */
function concealTwins(entries: ValidEntry[], settings: Settings): void {
  const secrets = entries.filter(({ kind }) => kind === 'secret');
  if (secrets.length === 0) return;
  const folder = new Folder({ ...settings, caseSensitive: false });
  const texts = new Set(secrets.map(({ term }) => folder.foldToString(term)));
  const lengths = new Set(secrets.map(({ term }) => folder.fold(term)));
  for (const entry of entries) {
    if (entry.kind !== undefined && entry.kind !== 'fuzzy') continue;
    if (lengths.has(folder.fold(entry.term)) && texts.has(folder.foldToString(entry.term))) entry.kind = 'secret';
  }
}

/** The dictionary's entries, checked, and then those that the options add. */
export function gatherEntries(dictionary: Dictionary, settings: Settings): ValidEntry[] {
  if (!isList(dictionary)) {
    throw new MaskpipeError(
      'INVALID_DICTIONARY',
      'the dictionary must be an array of terms or entries; for a file, await loadDictionary(path)',
    );
  }
  const entries: ValidEntry[] = [];
  const add = (value: unknown): ValidEntry => {
    if (entries.length === MOST_ENTRIES) {
      throw new MaskpipeError('LIMIT_EXCEEDED', `the dictionary has over ${figure(MOST_ENTRIES)} entries; split it`);
    }
    return entries[entries.push(validEntry(value, entries.length)) - 1];
  };
  let firstLine: number | undefined;
  for (const value of dictionary) {
    if (typeof value === 'string' && hasLineSyntax(value)) firstLine ??= entries.length + 1;
    add(value);
  }
  if (firstLine !== undefined) {
    const problem = `entry ${firstLine}: a string is taken literally; for a prefix or a replacement, give { term, kind, match, replacement }`;
    if (settings.strict) throw strictFailure(problem);
    settings.onWarning(problem);
  }
  for (const secret of secretsFromEnvironment(settings.secretEnv, false)) add(secret);
  for (const secret of secretsFromEnvironment(settings.optionalSecretEnv, true)) add(secret);
  for (const value of settings.allow ?? []) {
    const entry = add(value);
    if (entry.kind !== undefined && entry.kind !== 'allow')
      throw entryError(entry, entries.length - 1, `an allowed phrase cannot be a ${entry.kind}; write it out`);
    entry.kind = 'allow';
  }
  concealTwins(entries, settings);
  return entries;
}
