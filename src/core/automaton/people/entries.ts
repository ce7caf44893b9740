import { type EntryList, entryAt, placeOf, type ValidEntry } from '../../dictionary/entry.js';
import { PART_WORDS } from './format.js';
import { splitName } from './names.js';

/**
 * The list, and then an entry for each part of a name. That of a part with one person is a copy of the person's, so it is
 * masked and shown as the person is. A shared part is a term of its own.
 */
export function withParts(listed: EntryList, parts: Int32Array): EntryList {
  if (parts.length === 0) return listed;
  const made = new Map<number, ValidEntry>();

  function make(index: number): ValidEntry {
    const at = (index - listed.length) * PART_WORDS;
    const [person, place, people] = parts.subarray(at, at + PART_WORDS);
    const entry = entryAt(listed, person);
    const { term, category, replacement } = entry;
    const name = splitName(term).parts[place];
    const source = placeOf(entry, person);
    const part = { name, person, people, source: `${source}, name ${place + 1}` };
    const partEntry =
      people > 1 ? { term: name, category, source: part.source, part } : { term, category, replacement, source, part };
    made.set(index, partEntry);
    return partEntry;
  }

  const length = listed.length + parts.length / PART_WORDS;
  return {
    length,
    at(index: number): ValidEntry | undefined {
      if (index < listed.length) return listed.at(index);
      return index < length ? (made.get(index) ?? make(index)) : undefined;
    },
  };
}
