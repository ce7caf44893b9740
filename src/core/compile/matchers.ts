// Builds the matchers that a dictionary needs beyond the automaton. With none, a stream pays nothing.

import { isFuzzy } from '../automaton/patterns.js';
import type { Tables } from '../automaton/tables.js';
import { type EntryList, entryAt, placeOf, type ValidEntry } from '../dictionary/entry.js';
import type { Engine } from '../engine/engine.js';
import { option, type Warn, type WarnAt } from '../errors.js';
import { FOLD, INLINE, MARKUP, UNGROUP, UNWRAP } from '../kernel/decode-layout.js';
import type { Kernel } from '../kernel/kernel.js';
import { maskRecogniser } from '../mask/own-masks.js';
import { LONGEST_CREDENTIAL } from '../match/detect/credentials.js';
import { DetectorSet } from '../match/detect/matcher.js';
import { Dfa } from '../match/dfa/dfa.js';
import { compileExpression, spansJsonKey } from '../match/expression.js';
import { Fields, SPARED } from '../match/fields/fields.js';
import { fieldsInText } from '../match/fields/in-text.js';
import { secretsInText } from '../match/fields/manifests.js';
import { unnamedPasswords } from '../match/fields/unnamed.js';
import { unreadPlans } from '../match/fields/unread-plans.js';
import { FuzzyMatcher } from '../match/fuzzy/matcher.js';
import { GlobMatcher, LONGEST_GLOB_MATCH } from '../match/glob.js';
import { RegexMatcher } from '../match/regex.js';
import { UnitNames } from '../match/unit-names.js';
import type { Matcher, Reading } from '../match/window.js';
import { once } from '../once.js';
import type { Settings } from '../options/table.js';
import { platform } from '../platform.js';
import type { Folder } from '../text/folder.js';

type Indexed = readonly [entry: ValidEntry, index: number];

/** A glob's signs would make no label. */
const categoryOf = (name: string): string =>
  name.replace(/^[*?]+[._-]*|[._-]*[*?]+$/g, '').replace(/[*?]+/g, '_') || 'field';

/** The dictionary, then an entry for each detector and each field. */
export function withPatterns(entries: EntryList, { detect, fields }: Settings): EntryList {
  const added = [...detect, ...fields].map(
    (name): ValidEntry => ({ term: name, category: categoryOf(name), source: name }),
  );
  if (added.length === 0) return entries;
  return {
    length: entries.length + added.length,
    at: (index: number): ValidEntry | undefined =>
      index < entries.length ? entries.at(index) : added[index - entries.length],
  };
}

function unitMatchers(
  special: readonly Indexed[],
  leaders: Int32Array,
  settings: Settings,
  caseSensitive: boolean,
  kernel: Kernel,
): Matcher[] {
  const own = special.filter(([entry]) => (settings.caseSensitive || entry.caseSensitive === true) === caseSensitive);
  const globs = own.filter(([{ kind }]) => kind === 'glob');
  const fuzzy = own
    .filter(([entry]) => isFuzzy(entry, settings))
    .map(([{ term }, index]): [string, number] => [term, leaders[index]]);
  if (globs.length + fuzzy.length === 0) return [];
  const names = new UnitNames({ caseSensitive, ignoreAccents: settings.ignoreAccents });
  const matchers: Matcher[] = fuzzy.length === 0 ? [] : [new FuzzyMatcher(fuzzy, names, settings.lineBuffered, kernel)];
  if (globs.length === 0) return matchers;
  const globMatcher = new GlobMatcher(names, settings.lineBuffered);
  for (const [entry, index] of globs) globMatcher.add(entry, index);
  return [globMatcher, ...matchers];
}

/** The entries of the detectors, and then those of the fields, follow those of the dictionary. */
function fieldsFor(entries: EntryList, settings: Settings, isMask: (text: string) => boolean): Fields | undefined {
  const first = entries.length;
  const { detect, fields, exceptFields } = settings;
  const credentialEntry = detect.includes('credential') ? first + detect.indexOf('credential') : undefined;
  const names = [
    ...fields.map((name, index) => [name, first + detect.length + index] as const),
    ...exceptFields.map((name) => [name, SPARED] as const),
  ];
  if (names.length === 0 && credentialEntry === undefined) return undefined;
  return new Fields({ names, credentialEntry, isMask });
}

export function warningOnce(warn: Warn): Warn {
  const given = new Set<string>();
  return (message: string): void => {
    if (!given.has(message)) warn(message);
    given.add(message);
  };
}

export interface Matchers extends Pick<Engine, 'newMatchers' | 'reach' | 'fields' | 'jsonWarning'> {
  /** Whether anything can match that the automaton's patterns do not show. */
  readonly hasAny: boolean;
  /** Of a glob or a fuzzy term. */
  readonly mostSpaces: number;
  /** Whether one of them may match across a tag. */
  readonly readsMarkup: boolean;
  forReading(reading: number, warn: WarnAt): readonly Matcher[];
}

export function matchersFor(
  entries: EntryList,
  tables: Omit<Tables, 'sections'>,
  settings: Settings,
  folder: Folder,
  kernel: Kernel,
  mostStates: number,
): Matchers {
  const special = Array.from(tables.special, (index): Indexed => [entryAt(entries, index), index]);
  const shared = [false, true].flatMap((caseSensitive) =>
    unitMatchers(special, tables.leaders, settings, caseSensitive, kernel),
  );
  const expressions = special
    .filter(([{ kind }]) => kind === 'regex')
    .map(([entry, index]) =>
      compileExpression(platform.regexEngine(), entry, index, settings.caseSensitive || entry.caseSensitive === true),
    );
  const regexCount = expressions.length;
  const recogniser = once(() => maskRecogniser(withPatterns(entries, settings), settings));
  const isMask = (text: string): boolean => recogniser()(text);
  const fields = fieldsFor(entries, settings, isMask);
  if (fields !== undefined) expressions.push(fieldsInText(fields));
  if (fields?.credentialEntry !== undefined)
    expressions.push(
      unnamedPasswords(fields, fields.credentialEntry),
      secretsInText(fields, fields.credentialEntry),
      unreadPlans(),
    );
  const spanning = special.find(([{ kind, term }]) => kind === 'regex' && spansJsonKey(term));
  const detectors =
    settings.detect.length === 0
      ? undefined
      : new DetectorSet(settings.detect, entries.length, expressions.length, folder, isMask);
  const shapes = [...expressions.map(({ shape }) => shape), ...(detectors?.shapes ?? [])];
  const dfa = shapes.length === 0 ? undefined : new Dfa(shapes, kernel, mostStates);
  const needsLines = dfa !== undefined;
  function newMatchers(reading: Reading, warn: WarnAt, detects = true): readonly Matcher[] {
    if (dfa === undefined) return shared;
    // In markup, an element's tags are a part of its field.
    const used = detects ? expressions : expressions.slice(0, regexCount);
    const own = [
      detects ? detectors?.matcher(dfa, reading, warn) : undefined,
      used.length > 0 ? new RegexMatcher(used, dfa, folder, reading, warn) : undefined,
    ];
    return [...shared, ...own.filter((matcher) => matcher !== undefined)];
  }
  const mostSpaces = special
    .filter(([entry]) => entry.kind === 'glob' || isFuzzy(entry, settings))
    .reduce((most, [{ term }]) => Math.max(most, term.split(/\s+/).length - 1), 0);
  return {
    hasAny: needsLines || shared.length > 0,
    mostSpaces,
    readsMarkup: mostSpaces > 0 || regexCount > 0,
    newMatchers,
    fields,
    jsonWarning:
      spanning &&
      `the regex of ${placeOf(...spanning)} spans a key and its value, which in JSON are searched apart; use ${option('fields')}`,
    // The cells of a table are not the groups of a number.
    forReading: (reading: number, warn: WarnAt): readonly Matcher[] => {
      if (reading === FOLD) return [(detectors as DetectorSet).matcher(dfa as Dfa, 'stretches', warn)];
      return reading === UNWRAP || reading === UNGROUP
        ? []
        : newMatchers('stretches', warn, reading !== MARKUP && reading !== INLINE);
    },
    reach: {
      symbols: Math.max(tables.shape.longestPattern, tables.longestName) + 2,
      bytes: detectors === undefined && fields === undefined ? LONGEST_GLOB_MATCH : LONGEST_CREDENTIAL,
      needsLines,
    },
  };
}
