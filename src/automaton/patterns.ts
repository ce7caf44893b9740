// Decides which patterns stand for each entry in the automaton.
import { type EntryList, entryAt, entryError, type MatchMode, placeOf, type ValidEntry } from '../dictionary/entry.js';
import { encodedForms } from '../dictionary/secret-forms.js';
import type { Warn } from '../errors.js';
import { Folder } from '../text/folder.js';
import {
  ALLOWS,
  ANCHORS,
  CHECKS_CASE,
  GROWS_LEFT,
  GROWS_RIGHT,
  NEEDS_END_EDGE,
  NEEDS_START_EDGE,
  WHOLE_WORD,
} from './format.js';
import { anchorOf, isPlainAnchor, surroundingsOf } from './glob-anchor.js';
import { IS_MAIN, PatternSet } from './pattern-set.js';
import type { TableOptions } from './tables.js';

const MODE_FLAGS: Readonly<Record<MatchMode, number>> = {
  word: WHOLE_WORD,
  prefix: NEEDS_START_EDGE | GROWS_RIGHT,
  containing: GROWS_LEFT | GROWS_RIGHT,
  substring: 0,
};

/** A secret shorter than this is likely to occur by chance. */
const SHORT_SECRET = 6;
/** The lines of a secret that are too short to tell anything, such as a brace, are not masked alone. */
const SHORTEST_SECRET_LINE = 4;

export function isFuzzy({ kind }: ValidEntry, options: TableOptions): boolean {
  return kind === 'fuzzy' || (kind === undefined && options.fuzzy);
}

class Collector {
  readonly patterns: PatternSet = new PatternSet();
  private readonly folder: Folder;
  private readonly options: TableOptions;
  private readonly warn: Warn;

  constructor(options: TableOptions, warn: Warn) {
    this.folder = new Folder(options);
    this.options = options;
    this.warn = warn;
  }

  addEntry(entry: ValidEntry, index: number): void {
    if (entry.kind === 'regex') return;
    const checksCase = entry.caseSensitive && !this.options.caseSensitive ? CHECKS_CASE : 0;
    if (entry.kind === 'glob') {
      this.addGlob(entry.term, index, checksCase);
      return;
    }
    const mode = entry.kind === 'secret' ? 'substring' : (entry.match ?? this.options.match);
    const flags = IS_MAIN | MODE_FLAGS[mode] | checksCase | (entry.kind === 'allow' ? ALLOWS : 0);
    const length = this.add(entry.term, index, flags);
    if (length === 0) throw entryError(entry, index, 'the term has no visible character; remove the entry');
    if (entry.kind === 'secret') this.addSecretForms(entry, index, length);
  }

  private add(text: string, index: number, flags: number): number {
    const length = this.folder.fold(text);
    if (length > 0) this.patterns.add(this.folder.codes, length, index, flags);
    return length;
  }

  private addGlob(glob: string, index: number, checksCase: number): void {
    const anchor = anchorOf(glob);
    const { text, before, after } = anchor;
    const edges = (before === '' ? NEEDS_START_EDGE : 0) | (after === '' && isPlainAnchor(anchor) ? NEEDS_END_EDGE : 0);
    this.add(text, this.patterns.surroundings.push(surroundingsOf(anchor)) - 1, ANCHORS | edges);
    // The glob matcher gives up on a word that never ends. These two common forms need not.
    if (checksCase !== 0) return;
    if (glob === `${text}*` && /[\p{L}\p{Nd}]$/u.test(text)) this.add(text, index, MODE_FLAGS.prefix);
    if (glob === `*${text}*` && /^[a-z0-9]+$/i.test(text)) this.add(text, index, MODE_FLAGS.containing);
  }

  private addSecretForms(entry: ValidEntry, index: number, length: number): void {
    const place = placeOf(entry, index);
    if (length < SHORT_SECRET) this.warn(`${place}: the secret is very short, so it may match unrelated text`);
    for (const form of encodedForms(entry.term)) this.add(form, index, 0);
    if (!this.options.lineBuffered || !/[\r\n]/.test(entry.term)) return;
    this.warn(`${place}: the secret has several lines, which --line-buffered masks one by one`);
    for (const line of entry.term.split(/[\r\n]+/))
      if (line.trim().length >= SHORTEST_SECRET_LINE) this.add(line, index, 0);
  }
}

export function collectPatterns(entries: EntryList, options: TableOptions, warn: Warn): PatternSet {
  const collector = new Collector(options, warn);
  for (let index = 0; index < entries.length; index++) collector.addEntry(entryAt(entries, index), index);
  return collector.patterns;
}
