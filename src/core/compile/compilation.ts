// Puts the layers together: entries and options become an engine, and what is needed to report on it.

import { type TableSizes, USUAL_SIZES } from '../automaton/build.js';
import { ALLOWS } from '../automaton/format.js';
import { withParts } from '../automaton/people/entries.js';
import { type Checksum, saveDictionary } from '../automaton/saved.js';
import type { EntryList } from '../dictionary/entry.js';
import type { Engine } from '../engine/engine.js';
import { option } from '../errors.js';
import { charsetsFor } from '../kernel/charsets.js';
import { Kernel } from '../kernel/kernel.js';
import { STRATEGY_AUTO } from '../kernel/layout.js';
import { Masks } from '../mask/masks.js';
import { MOST_STATES } from '../match/dfa/dfa.js';
import { SpellingCheck } from '../match/spelling-check.js';
import { once } from '../once.js';
import { invalid } from '../options/kinds.js';
import type { Settings } from '../options/table.js';
import { Pseudonyms } from '../pseudonym/pseudonyms.js';
import type { Catalog } from '../stats/summarize.js';
import { strictFolding } from '../text/character.js';
import { Folder } from '../text/folder.js';
import { decodingFor } from './decoding.js';
import type { Dictionary } from './entries.js';
import { fingerprintOf } from './fingerprint.js';
import { matchersFor, warningOnce, withPatterns } from './matchers.js';
import { secretRemover } from './secrets.js';
import { provenanceOf, tablesFor } from './tables.js';
import { entityCode } from './unescape.js';

/** Sizes and choices that never change the result. Tests set them to reach every edge. */
export interface Tuning extends TableSizes {
  /** Bytes scanned in one call to the kernel. */
  blockSize: number;
  /** Symbols stepped by the lanes at a time. */
  sliceLength: number;
  strategy: number;
  /** Of the DFA's cache. */
  mostStates: number;
}

const DEFAULT_TUNING: Tuning = {
  blockSize: 64 * 1024,
  sliceLength: 2048,
  ...USUAL_SIZES,
  strategy: STRATEGY_AUTO,
  mostStates: MOST_STATES,
};

export interface Compilation {
  readonly settings: Settings;
  readonly engine: Engine;
  readonly catalog: Catalog;
  /** A hash of the entries. */
  digest(): string;
  withoutSecrets(text: string): string;
  /** The compiled dictionary, in pieces that are good until the engine is next used. */
  save(crc32: Checksum): Uint8Array[];
}

export function secretsOf(
  entries: EntryList,
  special: Int32Array,
  settings: Settings,
): { withoutSecrets(text: string): string; holdsSecret(text: string): boolean } {
  const withoutSecrets = secretRemover(entries, special, settings, (...args) => buildCompilation(...args).engine);
  return { withoutSecrets, holdsSecret: (text: string): boolean => withoutSecrets(text) !== text };
}

export function buildCompilation(dictionary: Dictionary, settings: Settings, tuned: Partial<Tuning> = {}): Compilation {
  const usesPseudonyms = settings.mask === 'pseudonym' && settings.replacement === undefined;
  if (settings.keepShape && !usesPseudonyms)
    throw invalid('keepShape', `needs ${option('mask', 'pseudonym')}, without ${option('replacement')}`);
  const tuning = { ...DEFAULT_TUNING, ...tuned };
  // The sections are named in no closure, so that the kernel's copy is the only one kept.
  const {
    entries: listed,
    digest,
    tables: { sections, ...tables },
  } = tablesFor(dictionary, settings, tuning);
  const entries = withParts(listed, tables.parts);
  const reported = withPatterns(entries, settings);
  const folder = new Folder(settings);
  const { withoutSecrets, holdsSecret } = secretsOf(entries, tables.special, settings);
  const pseudonyms = usesPseudonyms ? new Pseudonyms(settings, folder, holdsSecret) : undefined;
  const masks = new Masks(reported, settings, holdsSecret, pseudonyms);
  const checks = [{ ...settings, caseSensitive: true }, strictFolding(settings)].map((folding) =>
    once(() => new SpellingCheck(entries, folding)),
  );
  const charsets = charsetsFor(settings.encoding);
  const anyFlags = tables.shape.anyFlags | (settings.exceptFields.length > 0 ? ALLOWS : 0);
  const kernel: Kernel = new Kernel(
    { ...tables, sections, shape: { ...tables.shape, anyFlags } },
    {
      ...settings,
      ...tuning,
      entryCount: reported.length,
      leftmostLongest: settings.overlap === 'longest',
      entityCode,
      charsets,
      isSpeltAs: (entry: number, start: number, end: number, isStrict: number): boolean =>
        checks[isStrict]().holds(entry, kernel.memory.bytes, start, end),
      maskOf: (entry: number): string | undefined => masks.fixed(entry),
    },
  );
  const warn = warningOnce(settings.onWarning);
  const matchers = matchersFor(entries, tables, settings, folder, kernel, tuning.mostStates);
  const engine: Engine = {
    kernel,
    counter: kernel.counter,
    entries: reported,
    masks,
    folder,
    blockSize: tuning.blockSize,
    warn,
    decoding: decodingFor(entries, tables, settings, folder, kernel, matchers, charsets),
    isStrict: settings.strict,
    hasPeople: settings.people,
    hasAllowed: (anyFlags & ALLOWS) !== 0,
    fields: matchers.fields,
    jsonWarning: matchers.jsonWarning,
    reach: matchers.reach,
    newMatchers: matchers.newMatchers,
  };
  const fingerprint = once(() => fingerprintOf(digest(), settings, pseudonyms?.keyCheck));
  return {
    settings: { ...settings, key: pseudonyms?.key },
    engine,
    digest,
    withoutSecrets,
    catalog: {
      entries: reported,
      hasPeople: settings.people,
      counter: kernel.counter,
      termsTotal: tables.termsTotal + reported.length - entries.length,
      hidesTerm: (term: string): boolean => settings.hideTerms || holdsSecret(term),
      fingerprint,
    },
    save: (crc32: Checksum): Uint8Array[] =>
      saveDictionary(listed, { ...tables, sections: kernel.sections() }, provenanceOf(settings, digest()), crc32),
  };
}
