import type { RE2JS } from 're2js';
import { entryError, type ValidEntry } from '../dictionary/entry.js';
import type { WarnAt } from '../errors.js';
import type { Shape } from './dfa/nfa.js';
import { regexShape } from './dfa/regex-shape.js';

export type Span = [start: number, end: number];

/**
 * Finds the part of a match that is in later lines. It is given the text from the end of the line on, a character for each
 * byte, and returns the part's start and end there, or those of `each` of several parts.
 */
export type Sequel = (rest: string, isComplete: boolean) => Span | { each: Span[] } | 'unfinished' | undefined;

/** A match in a line, and the part of it to mask, as indexes. */
export interface LineMatch {
  readonly start: number;
  readonly end: number;
  readonly maskStart: number;
  readonly maskEnd: number;
  readonly entry: number;
  /** If the part to mask is not empty, the sequel goes on from it. `isMatch` then judges the whole. */
  readonly sequel?: Sequel;
  /** In bytes: how far the sequel may go on, if that is further than a credential. */
  readonly longest?: number;
  isMatch?(text: string): boolean;
}

export type EndsCell = (index: number) => boolean;

export interface Expression {
  /** Every match begins with something of this shape. */
  readonly shape: Shape;
  /** The most characters of a match. */
  readonly longest: number;
  readonly hasSequels?: boolean;
  /** The matches in a line that start at or after `from`. `endsCell` is asked about the index of a tab. */
  find(line: string, from: number, warn: WarnAt, endsCell?: EndsCell): readonly LineMatch[];
}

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
  const find = (line: string, from: number): readonly LineMatch[] => {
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
  return { find, longest, shape: regexShape(pattern) };
}
