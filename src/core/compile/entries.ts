import { listOf, SavedEntries } from '../automaton/saved-entries.js';
import { type Entry, type EntryList, entryError, type ValidEntry, validEntry } from '../dictionary/entry.js';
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

type List = EntryList & Iterable<ValidEntry>;

/** A plain entry with the text of a secret would show it in reports, so it becomes a secret too. */
function* withTwinsConcealed(entries: List, secrets: readonly ValidEntry[], settings: Settings): Generator<ValidEntry> {
  const folder = new Folder({ ...settings, caseSensitive: false });
  const texts = new Set(secrets.map(({ term }) => folder.foldToString(term)));
  const lengths = new Set(secrets.map(({ term }) => folder.fold(term)));
  for (const entry of entries) {
    const isTwin =
      (entry.kind ?? 'fuzzy') === 'fuzzy' &&
      lengths.has(folder.fold(entry.term)) &&
      texts.has(folder.foldToString(entry.term));
    yield isTwin ? { ...entry, kind: 'secret' } : entry;
  }
}

/** The dictionary's entries, checked, and then those that the options add. */
function* checkedEntries(dictionary: Dictionary, settings: Settings): Generator<ValidEntry> {
  let index = 0;
  let hasWarned = false;
  for (const value of dictionary) {
    if (!hasWarned && typeof value === 'string' && hasLineSyntax(value)) {
      const problem = `entry ${index + 1}: a string is taken literally; for a prefix or a replacement, give { term, kind, match, replacement }`;
      if (settings.strict) throw strictFailure(problem);
      settings.onWarning(problem);
      hasWarned = true;
    }
    yield validEntry(value, index++);
  }
  for (const secret of secretsFromEnvironment(settings.secretEnv, false)) yield validEntry(secret, index++);
  for (const secret of secretsFromEnvironment(settings.optionalSecretEnv, true)) yield validEntry(secret, index++);
  for (const value of settings.allow ?? []) {
    const entry = validEntry(value, index);
    if ((entry.kind ?? 'allow') !== 'allow')
      throw entryError(entry, index, `an allowed phrase cannot be a ${entry.kind}; write it out`);
    yield { ...entry, kind: 'allow' };
    index++;
  }
}

export const addsEntries = ({ secretEnv, optionalSecretEnv, allow }: Settings): boolean =>
  secretEnv.length + optionalSecretEnv.length > 0 || allow !== undefined;

export function gatherEntries(dictionary: Dictionary, settings: Settings, mostObjects: number): EntryList {
  if (!isList(dictionary))
    throw new MaskpipeError(
      'INVALID_DICTIONARY',
      'the dictionary must be an array of terms or entries; for a file, await loadDictionary(path)',
    );
  // A long list that was loaded is packed and checked already.
  const isReady = dictionary instanceof SavedEntries && dictionary.length > mostObjects && !addsEntries(settings);
  const entries: List = isReady ? dictionary : listOf(checkedEntries(dictionary, settings), mostObjects);
  const secrets: ValidEntry[] = [];
  for (const entry of entries) if (entry.kind === 'secret') secrets.push(entry);
  return secrets.length === 0 ? entries : listOf(withTwinsConcealed(entries, secrets, settings), mostObjects);
}
