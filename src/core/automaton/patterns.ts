// Decides which patterns stand for each entry in the automaton.
import { entryError, type MatchMode, placeOf, type ValidEntry } from '../dictionary/entry.js';
import { binaryForms, scriptForms } from '../dictionary/secret-forms.js';
import { partsOf, type SecretPart } from '../dictionary/secret-parts.js';
import { randomFragments, SHORTEST_FRAGMENT } from '../dictionary/secret-randomness.js';
import { digitsOfNumber, usualForms, variantForms } from '../dictionary/variants.js';
import { wordLikeBase64 } from '../dictionary/word-like-base64.js';
import { option, type Warn } from '../errors.js';
import { SPACE } from '../text/constants.js';
import { Folder } from '../text/folder.js';
import {
  ALLOWS,
  ANCHORS,
  CHECKS_CASE,
  GROWS_LEFT,
  GROWS_RIGHT,
  IS_FRAGMENT,
  IS_RESPELT,
  NEEDS_END_EDGE,
  NEEDS_START_EDGE,
  WHOLE_WORD,
} from './format.js';
import { anchorOf, isPlainAnchor, surroundingsOf } from './glob-anchor.js';
import { IS_MAIN, IS_SECRET, MAY_BE_CUT, PatternSet } from './pattern-set.js';
import type { TableOptions } from './tables.js';

const MODE_FLAGS: Readonly<Record<MatchMode, number>> = {
  word: WHOLE_WORD,
  prefix: NEEDS_START_EDGE | GROWS_RIGHT,
  containing: GROWS_LEFT | GROWS_RIGHT,
  substring: 0,
};

const FRAGMENT = IS_SECRET | IS_FRAGMENT;
/** A secret shorter than this is likely to occur by chance. */
const SHORT_SECRET = 6;
/** Under --line-buffered the whole cannot match, so lines are masked down to this length. A brace tells nothing. */
const SHORTEST_BUFFERED_LINE = 4;
/** Most terms have none of these, and so no form but their own. */
const MAY_HAVE_FORMS = /[%&\\=+#^\u00c2-\u00f4\u0621-\u06d5]|['"]{2}/;

/** Gives a text as it is after each round of decoding that changes it. */
export type Unescape = (text: string) => string[];

export function isFuzzy({ kind }: ValidEntry, options: TableOptions): boolean {
  return kind === 'fuzzy' || (kind === undefined && options.fuzzy);
}

export class Collector {
  readonly patterns: PatternSet = new PatternSet();
  readonly folder: Folder;
  private readonly options: TableOptions;
  private readonly unescape: Unescape;
  private readonly warn: Warn;

  constructor(options: TableOptions, unescapeText: Unescape, warn: Warn) {
    this.folder = new Folder(options);
    this.options = options;
    this.unescape = unescapeText;
    this.warn = warn;
  }

  addEntry(entry: ValidEntry, index: number): void {
    if (entry.kind === 'regex') return;
    const checksCase = entry.caseSensitive && !this.options.caseSensitive ? CHECKS_CASE : 0;
    if (entry.kind === 'glob') {
      this.addGlob(entry.term, index, checksCase);
      return;
    }
    const isSecret = entry.kind === 'secret';
    const mode = MODE_FLAGS[isSecret ? 'substring' : (entry.match ?? this.options.match)];
    const flags = mode | (entry.kind === 'allow' ? ALLOWS : isSecret ? IS_SECRET : 0);
    const length = this.add(entry.term, index, IS_MAIN | flags | checksCase);
    if (length === 0) throw entryError(entry, index, 'the term has no visible character; remove the entry');
    if (isSecret) this.addSecretForms(entry, index, length);
    else if (this.options.variants || MAY_HAVE_FORMS.test(entry.term)) this.addForms(entry, index, flags | IS_RESPELT);
    const asWord = entry.kind === undefined && this.options.decode ? wordLikeBase64(entry.term) : undefined;
    if (asWord !== undefined) this.add(asWord, index, WHOLE_WORD | IS_RESPELT);
  }

  /** A person's name in another order, or a part of it. */
  addName(text: string, index: number): void {
    this.add(text, index, WHOLE_WORD | IS_RESPELT);
  }

  /** Whether the entry is whole words, with no pattern but its own text. */
  isPlain(entry: ValidEntry): boolean {
    const { match, fuzzy, variants } = this.options;
    if (entry.kind !== undefined || entry.caseSensitive || (entry.match ?? match) !== 'word' || fuzzy || variants)
      return false;
    if (this.options.decode && wordLikeBase64(entry.term) !== undefined) return false;
    return (
      !MAY_HAVE_FORMS.test(entry.term) ||
      [...usualForms(entry.term), ...this.misreadings(entry.term)].every((form) => form === entry.term)
    );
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

  /**
   * Text is decoded whole. So where a term has what looks like an escape, and an encoder leaves that and escapes the
   * rest, the term must be looked for decoded too. A form turns every `+` into a space, and a term may have both.
   */
  private misreadings(term: string): string[] {
    if (!this.options.decode) return [];
    return [...this.unescape(term), ...(term.includes('+') ? [term.replaceAll(' ', '+')] : [])];
  }

  private addForms({ term, kind }: ValidEntry, index: number, flags: number): void {
    // One that has lost an end, as \tom does, is another word.
    const misread = this.misreadings(term).filter((form) => form[0] === term[0] && form.at(-1) === term.at(-1));
    const variants = this.options.variants && kind !== 'allow' ? variantForms(term) : [];
    const small = this.options.caseSensitive
      ? variants.filter((form) => !form.includes(' ') && term.includes(' '))
      : [];
    const forms = new Set([...usualForms(term), ...misread, ...variants, ...small.map((form) => form.toLowerCase())]);
    for (const form of forms) if (form !== term) this.add(form, index, flags);
    this.patterns.hasNumbers ||= variants.length > 0 && digitsOfNumber(term) !== undefined;
  }

  /** `known` has the fragments of this secret that are added already. */
  private addFragments({ text, mayBeCut, span }: SecretPart, index: number, known: Set<string>): void {
    if (span !== undefined) {
      const opening = this.folder.fold(`${text.slice(0, span[0])}.`) - 1;
      if (this.addCuts(text.slice(0, span[1]), index, known, opening))
        this.patterns.openings.set(this.patterns.count - 1, opening);
    } else if (mayBeCut) {
      this.addCuts(text, index, known, 0);
      for (const fragment of randomFragments(text)) {
        if (!known.has(fragment)) this.add(fragment, index, FRAGMENT);
        known.add(fragment);
      }
    }
  }

  /**
   * Adds the pattern whose beginnings stand for the secret cut short, last of all, and returns whether it did. Where the
   * secret's first symbols come again, every beginning would end at every place, at a cost of the square. So the pattern
   * stops there, and fragments stand for the rest.
   */
  private addCuts(text: string, index: number, known: Set<string>, opening: number): boolean {
    const length = this.folder.fold(text);
    const { codes } = this.folder;
    const first = codes.subarray(0, SHORTEST_FRAGMENT);
    let again = 1;
    while (again + SHORTEST_FRAGMENT <= length && first.some((code, at) => code !== codes[again + at])) again++;
    for (let at = again; at + SHORTEST_FRAGMENT <= length; at++) {
      const fragment = codes.subarray(at, at + SHORTEST_FRAGMENT);
      const key = fragment.join();
      if (known.has(key) || fragment[0] === SPACE || fragment.at(-1) === SPACE) continue;
      known.add(key);
      this.patterns.add(fragment, SHORTEST_FRAGMENT, index, FRAGMENT);
    }
    let end = Math.min(length, again + SHORTEST_FRAGMENT - 1);
    if (codes[end - 1] === SPACE) end--;
    if (end <= opening || end < SHORTEST_FRAGMENT) return false;
    this.patterns.add(codes, end, index, FRAGMENT | MAY_BE_CUT);
    return true;
  }

  private addSecretForms(entry: ValidEntry, index: number, length: number): void {
    const place = placeOf(entry, index);
    if (length < SHORT_SECRET) this.warn(`${place}: the secret is very short, so it may match unrelated text`);
    const checksCase = entry.caseSensitive && !this.options.caseSensitive;
    const fragments = new Set<string>();
    for (const part of partsOf(entry.term)) {
      const { text } = part;
      if (text !== entry.term) this.add(text, index, IS_SECRET);
      if (text !== entry.term || !checksCase) this.addFragments(part, index, fragments);
      if (!this.options.decode) continue;
      const misread = this.misreadings(text).filter(
        (form) => form.trim().length >= Math.min(SHORT_SECRET, text.length - 2),
      );
      for (const form of new Set([...misread, ...scriptForms(text), ...binaryForms(text)]))
        this.add(form, index, IS_SECRET);
    }
    if (!this.options.lineBuffered || !/[\r\n]/.test(entry.term)) return;
    this.warn(`${place}: the secret has several lines, which ${option('lineBuffered')} masks one by one`);
    for (const line of entry.term.split(/[\r\n]+/))
      if (line.trim().length >= SHORTEST_BUFFERED_LINE) this.add(line, index, IS_SECRET);
  }
}
