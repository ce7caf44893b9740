import type { RE2JS } from 're2js';
import { entryError, type ValidEntry } from '../dictionary/entry.js';
import type { WarnAt } from '../errors.js';

/** A match in a line, and the part of it to mask, as indexes. */
export interface LineMatch {
  readonly start: number;
  readonly end: number;
  readonly maskStart: number;
  readonly maskEnd: number;
  readonly entry: number;
}

export interface Expression {
  /** Every match holds one of these, in some letter case. Undefined if there is no such list. */
  readonly literals: readonly string[] | undefined;
  /** For one whose matches are all short. */
  readonly short?: { readonly longest: number; isIn(text: string): boolean } | undefined;
  /** The matches in a line that start at or after `from`. */
  find(line: string, from: number, warn: WarnAt): readonly LineMatch[];
}

/** What re2js has worked out that a match must hold. */
interface Prefilter {
  readonly type: number;
  readonly str: string;
  readonly subs: readonly Prefilter[];
}

const [EXACT, ALL_OF, ANY_OF] = [1, 2, 3];

function literalsOf(prefilter: Prefilter | null | undefined): readonly string[] | undefined {
  if (prefilter?.type === EXACT) return [prefilter.str];
  const parts = prefilter?.subs?.map(literalsOf) ?? [];
  const known = parts.filter((part) => part !== undefined);
  if (prefilter?.type === ANY_OF) return known.length === parts.length ? known.flat() : undefined;
  const shortest = (literals: readonly string[]): number =>
    literals.reduce((least, { length }) => Math.min(least, length), Infinity);
  return prefilter?.type === ALL_OF ? known.sort((left, right) => shortest(right) - shortest(left))[0] : undefined;
}

const LONGEST_SHORT = 64;
const NO_MATCHES: readonly LineMatch[] = [];

/** Whether a regex seems to span a key and its value, as `"password": "\w+"` does. */
export const spansJsonKey = (source: string): boolean => /"(?:'?\]|\))?[?*]?(?:(?:\\s| )[*+?]?)*\[?=?\\?:/.test(source);

function patternOf(engine: typeof RE2JS, entry: ValidEntry, index: number, caseSensitive: boolean): RE2JS {
  try {
    return engine.compile(entry.term, caseSensitive ? 0 : engine.CASE_INSENSITIVE);
  } catch (error) {
    // The engine's own message goes on to quote the expression, which may hold a secret.
    const fault = (error as Error).message.replace(/^error parsing regexp: /, '').replace(/:.*/s, '');
    throw entryError(
      entry,
      index,
      `not a valid regex (${fault}); use RE2 syntax, which has no look-around or back-references`,
    );
  }
}

export function compileExpression(
  engine: typeof RE2JS,
  entry: ValidEntry,
  index: number,
  caseSensitive: boolean,
): Expression {
  const pattern = patternOf(engine, entry, index, caseSensitive);
  const group: number = pattern.namedGroups().mask ?? 0;
  // It lists literals only where case counts.
  const exact = patternOf(engine, { ...entry, term: entry.term.replace(/^\(\?i\)/, '') }, index, true);
  const find = (line: string, from: number): readonly LineMatch[] => {
    // The test alone runs on a DFA, which is many times quicker than finding where the match is.
    if (!pattern.test(line)) return NO_MATCHES;
    const matches: LineMatch[] = [];
    const matcher = pattern.matcher(line);
    for (let found = matcher.find(from); found; found = matcher.find()) {
      const [start, end] = [matcher.start(), matcher.end()];
      matches.push({ start, end, maskStart: matcher.start(group), maskEnd: matcher.end(group), entry: index });
    }
    return matches;
  };
  // With no loop in it, a match takes each step of the program at most once.
  const longest = /[*+]|,\}/.test(entry.term) ? Infinity : pattern.programSize();
  const short = longest <= LONGEST_SHORT ? { longest, isIn: (text: string): boolean => pattern.test(text) } : undefined;
  return { find, short, literals: literalsOf((exact.re2() as { prefilter?: Prefilter }).prefilter) };
}
