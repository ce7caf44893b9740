import { type EntryList, entryAt, placeOf, type ValidEntry } from '../dictionary/entry.js';
import { MaskpipeError } from '../errors.js';
import { labelMask } from './labels.js';

/** Where a term occurs. */
export interface Match {
  /** Half-open: indexes into the string, or for a stream, offsets into its text as UTF-8. */
  start: number;
  end: number;
  /** As the dictionary spells it. For a secret, its variable or `file:line`. */
  term: string;
  category?: string;
}

export type Replacer = (match: Match & { text: string }) => string;

export interface MaskSettings {
  readonly mask: 'fill' | 'label' | 'pseudonym';
  readonly replacement: string | Replacer | undefined;
  readonly maskChar: string;
  readonly brackets: boolean;
  readonly keepShape: boolean;
  readonly fuzzy: boolean;
  readonly keepFirst: number;
  readonly keepLast: number;
}

export interface Pseudonymizer {
  readonly hasVault: boolean;
  /** If the text is a spelling of `term`, it gets the term's pseudonym. */
  pseudonymOf(text: string, category: string | undefined, term?: string, isSecret?: boolean): string;
  /** One that keeps no shape. */
  plainPseudonymOf(text: string, category: string | undefined): string;
  /** Called before the text that holds the last pseudonyms is released. */
  settle(isLast: boolean): void;
}

/** The term and category under which an entry is shown. A secret is shown by its place. */
export function nameOf(entry: ValidEntry, index: number, hidesTerms = false): Pick<Match, 'term' | 'category'> {
  const isSecret = entry.kind === 'secret';
  const term = isSecret || hidesTerms ? placeOf(entry, index) : entry.term;
  const category = entry.category ?? (isSecret ? 'secret' : undefined);
  return category === undefined ? { term } : { term, category };
}

/** What is found by its surroundings cannot be told from its text alone, as the other credentials can. */
export const isSecretEntry = ({ kind, source }: ValidEntry): boolean =>
  kind === 'secret' || source === 'url-password' || source === 'credential';

/** Decides what is written in place of a match. */
export class Masks {
  /** Whether the mask, where an entry has no fixed one, depends on the matched text. */
  readonly isComputed: boolean;
  readonly maskChar: string;
  readonly keepFirst: number;
  readonly keepLast: number;
  readonly holdsSecret: (text: string) => boolean;
  private readonly entries: EntryList;
  private readonly settings: MaskSettings;
  readonly pseudonyms: Pseudonymizer | undefined;

  constructor(
    entries: EntryList,
    settings: MaskSettings,
    holdsSecret: Masks['holdsSecret'],
    pseudonyms?: Pseudonymizer,
  ) {
    const { mask, replacement } = settings;
    const fills = mask === 'fill' && replacement === undefined;
    this.isComputed = replacement === undefined ? mask === 'pseudonym' : typeof replacement === 'function';
    this.maskChar = settings.maskChar;
    this.keepFirst = fills ? settings.keepFirst : 0;
    this.keepLast = fills ? settings.keepLast : 0;
    this.holdsSecret = holdsSecret;
    this.entries = entries;
    this.settings = settings;
    this.pseudonyms = pseudonyms;
  }

  /** Whether the kernel can write every mask by itself. */
  get suitsKernel(): boolean {
    return !this.isComputed && this.keepFirst === 0 && this.keepLast === 0;
  }

  /** The text for every match of this entry; undefined if it is filled or computed. */
  fixed(index: number): string | undefined {
    const { replacement, category, kind } = entryAt(this.entries, index);
    if (replacement !== undefined) return replacement;
    if (kind === 'secret') return labelMask('secret', this.settings.brackets);
    if (typeof this.settings.replacement === 'string') return this.settings.replacement;
    return this.settings.mask === 'label' && !this.isComputed
      ? labelMask(category ?? 'redacted', this.settings.brackets)
      : undefined;
  }

  /** Whether a vault can put this match back, if its mask is written as it is. */
  isRestorable(index: number, text: string): boolean {
    if (index < 0 || !this.pseudonyms?.hasVault || this.fixed(index) !== undefined) return false;
    return !isSecretEntry(entryAt(this.entries, index)) && !this.holdsSecret(text);
  }

  compute(index: number, text: string, start: number, end: number, isRespelt: boolean): string {
    const entry = entryAt(this.entries, index);
    const { replacement } = this.settings;
    if (typeof replacement !== 'function') {
      const term = entry.kind === undefined && !this.settings.fuzzy ? entry.term : undefined;
      const pseudonyms = this.pseudonyms as Pseudonymizer;
      const pseudonym = pseudonyms.pseudonymOf(
        isRespelt ? entry.term : text,
        entry.category,
        term,
        isSecretEntry(entry),
      );
      // An address that would stay, such as loopback, is still hidden if it is listed.
      return this.settings.keepShape &&
        pseudonym.length === entry.term.length &&
        pseudonym.toLowerCase() === entry.term.toLowerCase()
        ? pseudonyms.plainPseudonymOf(pseudonym, entry.category)
        : pseudonym;
    }
    let result: unknown;
    try {
      result = replacement({ start, end, ...nameOf(entry, index), text });
    } catch (error) {
      throw new MaskpipeError('REPLACEMENT_FAILED', "the replacement function threw; see this error's cause", {
        cause: error,
      });
    }
    if (typeof result === 'string') return result;
    throw new MaskpipeError(
      'REPLACEMENT_FAILED',
      `the replacement function returned ${typeof result}; return a string`,
    );
  }
}
