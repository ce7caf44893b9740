// The names that formulas refer to. A masked name is made legal and unique, and is the same wherever it is used.

export type Mask = (text: string) => string;

/** What a kind of name may be. */
interface Rules {
  readonly longest: number;
  legal(masked: string, original: string): string;
  /** What tells the second and later of those that are masked alike. */
  suffix(number: number): string;
}

/** Such a name would be read as a cell or as a truth value. */
export const RESERVED: RegExp = /^(?:[a-z]{1,3}\d{1,7}|r\d*(?:c\d*)?|c\d*|true|false)$/i;

export const needsNoQuotes = (sheet: string): boolean =>
  /^[\p{L}_][\p{L}\p{N}_]*$/u.test(sheet) && !RESERVED.test(sheet);

/** A pseudonym is restored without its brackets too. */
const legalSheet = (masked: string): string =>
  masked.replace(/\[(\w+)\]/g, '$1').replace(/[[\]:*?/\\\p{Cc}]|^'|'$|^\s*$|^(?=history$)/giu, '_');

export const RESTORED_SHEET: Rules = { longest: 31, legal: legalSheet, suffix: (number) => `_${number}` };

/** A name that needed no quotes still needs none, since LibreOffice reads no range of sheets that has them. */
export const SHEET: Rules = {
  ...RESTORED_SHEET,
  legal: (masked, original) =>
    needsNoQuotes(original) ? IDENTIFIER.legal(legalSheet(masked), original) : legalSheet(masked),
};

/** Of a table, a defined name or a variable. */
export const IDENTIFIER: Rules = {
  longest: 255,
  legal(masked: string): string {
    const word = masked.replace(/[^\p{L}\p{M}\p{N}_.]/gu, '_');
    return /^[\p{L}_]/u.test(word) && !RESERVED.test(word) ? word : `_${word}`;
  },
  suffix: (number) => `_${number}`,
};

/** Of a table's column, and of a pivot table, its fields and their items. */
export const LABEL: Rules = {
  longest: 255,
  legal: (masked) => (masked.trim() === '' ? '_' : masked),
  suffix: (number) => ` (${number})`,
};

const keyOf = (name: string): string => name.toLowerCase();
const cut = (name: string, length: number): string =>
  name.length > length ? name.slice(0, length).replace(/[\ud800-\udbff']$/, '_') : name;

/** Names that must differ in more than case. */
export class Names {
  hasChanged = false;
  private readonly rules: Rules;
  private readonly mask: Mask;
  /** The new name of each that has been met, or null if it keeps its own. */
  private readonly given: Map<string, string | null> = new Map();
  private readonly taken: Set<string> = new Set();
  /** For each masked name, the next number to try. */
  private readonly numbers: Map<string, number> = new Map();

  constructor(rules: Rules, mask: Mask) {
    this.rules = rules;
    this.mask = mask;
  }

  /** All at once, so that no new name takes one that a later name keeps. */
  declare(names: readonly string[]): void {
    const fresh = [...new Set(names)].filter((name) => !this.has(name));
    const masked = fresh.map((name) => this.mask(name));
    for (const [index, name] of fresh.entries()) if (masked[index] === name) this.taken.add(keyOf(name));
    // Of two spellings, one may be a term and the other not.
    for (const [index, name] of fresh.entries())
      if (!this.given.get(keyOf(name)))
        this.given.set(keyOf(name), masked[index] === name ? null : this.free(masked[index], name));
  }

  has(name: string): boolean {
    return this.given.has(keyOf(name));
  }

  of(name: string): string {
    if (!this.has(name)) this.declare([name]);
    return this.given.get(keyOf(name)) ?? name;
  }

  private free(masked: string, original: string): string {
    const { longest, legal, suffix } = this.rules;
    const wanted = cut(legal(masked, original), longest);
    let name = wanted;
    for (let number = this.numbers.get(wanted) ?? 2; this.taken.has(keyOf(name)); number++) {
      name = cut(wanted, longest - suffix(number).length) + suffix(number);
      this.numbers.set(wanted, number + 1);
    }
    this.taken.add(keyOf(name));
    this.hasChanged = true;
    return name;
  }
}
