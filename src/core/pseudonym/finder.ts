// Finds pseudonyms as they come back from people and language models: with or without brackets and Markdown's escapes.
import type { Warn } from '../errors.js';
import type { Matcher, Window } from '../match/window.js';
import { decodeLeniently, encoder } from '../text/utf8.js';
import type { VaultRecords } from '../vault/format.js';

const UNDERSCORE = 0x5f;
const DIGITS = 12;
const HASH = /^_[\da-f]{12}(\\?\])?/i;
/** What a pseudonym of a category that the vault lacks looks like before its underscore. */
const OTHER_CATEGORY = /\[[A-Z][A-Z_ \\-]*$|(?<![\w-])TERM\\?$/;

const withoutEscapes = (text: string): string => text.replace(/\\(?![\p{L}\p{N}])/gu, '');
const withoutBrackets = (text: string): string => text.replace(/^\[|\]$/g, '');

function bareFormOf(written: string): string {
  const bare = withoutBrackets(withoutEscapes(written));
  return bare.slice(0, -DIGITS).toUpperCase() + bare.slice(-DIGITS).toLowerCase();
}

/** What a vault knows, which may grow while it is in use. */
export class KnownPseudonyms {
  /** For each category, what it is written as before the underscore. */
  readonly openings: Map<string, RegExp> = new Map();
  /** In bytes, of the text before an underscore. */
  longestOpening = 64;
  private readonly records: VaultRecords;
  private knowsShapes = false;
  private indexed = 0;

  constructor(records: VaultRecords) {
    this.records = records;
  }

  refresh(): void {
    for (const pseudonym of this.indexed === this.records.size ? [] : this.records.keys()) {
      if (!pseudonym.includes('_')) {
        this.knowsShapes = true;
        continue;
      }
      const category = withoutBrackets(pseudonym).slice(0, -DIGITS - 1);
      if (this.openings.has(category)) continue;
      const source = category.replace(/[^\p{L}\p{N}]/gu, (char) => `\\\\?\\u{${char.codePointAt(0)?.toString(16)}}`);
      this.openings.set(category, new RegExp(`(\\\\?\\[)?${source}\\\\?$`, 'iu'));
      this.longestOpening = Math.max(this.longestOpening, encoder.encode(category).length * 2 + 3);
    }
    this.indexed = this.records.size;
  }

  /** Whether some stand-in is an address. No such has an underscore. */
  hasShapes(): boolean {
    this.refresh();
    return this.knowsShapes;
  }

  spellingOf(written: string): string | undefined {
    if (!written.includes('_')) return this.records.get(written.toLowerCase())?.[0];
    const bare = bareFormOf(written);
    return (this.records.get(`[${bare}]`) ?? this.records.get(bare))?.[0];
  }

  /** If it was never written with brackets, those around it are the text's own. */
  hasBrackets(written: string): boolean {
    return this.records.has(`[${bareFormOf(written)}]`);
  }

  /** Whether more text could make a pseudonym of this. */
  mayBegin(written: string): boolean {
    const bare = withoutEscapes(written).replace(/^\[/, '').toUpperCase();
    for (const category of this.openings.keys()) {
      const head = `${category}_`;
      if (head.startsWith(bare) || (bare.startsWith(head) && /^[\dA-F]{0,12}$/.test(bare.slice(head.length))))
        return true;
    }
    return false;
  }
}

/** Its hits are of entry 0. At the end it says how many pseudonyms it did not know. */
export class PseudonymFinder implements Matcher {
  private readonly known: KnownPseudonyms;
  private readonly warn: Warn;
  private unknown = 0;
  /** The offset of the last underscore that was counted. */
  private countedTo = -1;

  constructor(known: KnownPseudonyms, warn: Warn) {
    this.known = known;
    this.warn = warn;
  }

  scan(window: Window): void {
    const { bytes, context, from, limit, isLast, calls } = window;
    this.known.refresh();
    const first = Math.max(context, from - DIGITS - 1);
    const text = bytes.subarray(first, limit);
    for (let at = text.indexOf(UNDERSCORE); at >= 0; at = text.indexOf(UNDERSCORE, at + 1))
      this.look(window, first + at);
    if (isLast && this.unknown > 0)
      this.warn(
        `pseudonyms that the vault does not know are left as they are: ${this.unknown}; check the vault and the key`,
      );
    for (let at = Math.max(from, limit - this.known.longestOpening - DIGITS - 3); at < limit && !isLast; at++)
      if (this.known.mayBegin(decodeLeniently(bytes, at, limit))) calls.holdFrom(at);
  }

  private look({ bytes, context, from, limit, origin, calls }: Window, at: number): void {
    const [hash, closing = ''] =
      HASH.exec(String.fromCharCode(...bytes.subarray(at, Math.min(limit, at + DIGITS + 3)))) ?? [];
    if (hash === undefined) return;
    const before = decodeLeniently(bytes, Math.max(context, at - this.known.longestOpening), at);
    let isKnown = false;
    let isPseudonym = OTHER_CATEGORY.test(before);
    for (const opening of this.known.openings.values()) {
      const [head, bracket = ''] = opening.exec(before) ?? [];
      if (head === undefined) continue;
      isPseudonym ||= /[A-Z]/.test(head);
      if (this.known.spellingOf(head + hash) === undefined) continue;
      isKnown = true;
      // A lone bracket belongs to the text around.
      const isBracketed = bracket !== '' && closing !== '' && this.known.hasBrackets(head + hash);
      const start = at - encoder.encode(head).length + (isBracketed ? 0 : bracket.length);
      if (start >= from) calls.addHit(start, at + hash.length - (isBracketed ? 0 : closing.length), 0);
    }
    if (isPseudonym && !isKnown && at + origin > this.countedTo) this.unknown++;
    this.countedTo = Math.max(this.countedTo, at + origin);
  }
}
