// Gets the tables for a dictionary: from its compiled file if they suit the options, else by building them.

import { buildTables, type TableSizes } from '../automaton/build.js';
import { type Provenance, SavedDictionary } from '../automaton/saved.js';
import type { TableOptions, Tables } from '../automaton/tables.js';
import type { EntryList } from '../dictionary/entry.js';
import { option } from '../errors.js';
import { once } from '../once.js';
import type { Settings } from '../options/table.js';
import { platform } from '../platform.js';
import { addsEntries, type Dictionary, gatherEntries } from './entries.js';
import { digestOf } from './fingerprint.js';
import { unescapeTerm } from './unescape.js';

export interface Built {
  readonly entries: EntryList;
  readonly tables: Tables;
  digest(): string;
}

function tableOptions({
  match,
  caseSensitive,
  ignoreAccents,
  lineBuffered,
  fuzzy,
  variants,
  people,
  decode,
}: Settings): TableOptions {
  return { match, caseSensitive, ignoreAccents, lineBuffered, fuzzy, variants, people, decode };
}

export function provenanceOf(settings: Settings, digest: string): Provenance {
  return { options: tableOptions(settings), unicode: platform.unicodeVersion, digest };
}

function reuse(saved: SavedDictionary, settings: Settings): Built | undefined {
  const { name, tables, provenance } = saved;
  const changed = (Object.keys(tableOptions(settings)) as (keyof TableOptions & keyof Settings)[]).filter(
    // An earlier release did not have every option.
    (option) => (provenance.options[option] ?? settings[option]) !== settings[option],
  );
  if (changed.length > 0) {
    const flags = changed.map((name) => option(name, String(provenance.options[name]))).join(', ');
    settings.onWarning(`${name}: compiled with ${flags}; this run's options hold, so its tables are built anew`);
  }
  if (
    tables === undefined ||
    changed.length > 0 ||
    addsEntries(settings) ||
    provenance.unicode !== platform.unicodeVersion
  )
    return undefined;
  return { entries: saved, tables, digest: (): string => provenance.digest };
}

const lazyDigest = (entries: EntryList): (() => string) => once(() => digestOf(entries));

export function tablesFor(dictionary: Dictionary, settings: Settings, sizes: TableSizes): Built {
  const reused = dictionary instanceof SavedDictionary ? reuse(dictionary, settings) : undefined;
  if (reused !== undefined) return reused;
  const entries = gatherEntries(dictionary, settings, sizes.mostInAutomaton);
  return {
    entries,
    tables: buildTables(entries, settings, sizes, unescapeTerm, settings.onWarning),
    digest: lazyDigest(entries),
  };
}
