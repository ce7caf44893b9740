// Warns where a masked dump will not load, or loads as something else, and no mask could be made to fit.
import { option, type WarnAt } from '../../errors.js';
import type { Dialect } from './dialect.js';
import type { Column } from './schema.js';
import { lineOf, type Token } from './token.js';
import { ADDRESS, DATE, isFreeText, misfitOf, misfitOfJson, NUMBER, UUID } from './types.js';

const PSEUDONYMS = option('mask', 'pseudonym');
const BARE_PSEUDONYMS = `use ${PSEUDONYMS} without brackets`;
const AS_TEXT = "make the column's type text";
const ALLOW = `exempt it with ${option('allow')}`;
const PROBLEMS = {
  address: ['a masked address is no longer one', `use ${PSEUDONYMS} with ${option('keepShape')}, or ${AS_TEXT}`],
  number: [
    'a mask that is no number stands where one must',
    `use ${option('mask', 'label')}, which writes 0 there, or ${AS_TEXT}`,
  ],
  type: ["a masked value is not of its column's type, such as a date, a UUID or JSON", AS_TEXT],
  otherType: ['a mask stands in a type that may refuse it, such as XML or a composite', AS_TEXT],
  length: ['a mask makes a value too long for its column', `use ${option('mask', 'fill')}, or widen the column`],
  key: [
    'values of a key or an enum that differed are masked alike',
    `use ${PSEUDONYMS} if they are text, or drop the constraint`,
  ],
  check: ['a masked value is in a column with a CHECK, or one that chooses a partition', 'drop the constraint'],
  role: [
    'the name of a role is masked',
    'create the role under its masked name, or give pg_dump --no-owner and --no-privileges',
  ],
  statement: ['a name is masked in the statement of a virtual table', BARE_PSEUDONYMS],
  path: ['a key is masked in a JSON path', BARE_PSEUDONYMS],
  code: ['a name or a number is masked in the body of a function', BARE_PSEUDONYMS, 'the function may not run'],
  members: ['two keys of a JSON or hstore value are masked alike', `use ${PSEUDONYMS}`, 'one is lost when it is read'],
  index: [
    'a full-text index of SQLite holds its words in pieces',
    'drop the virtual table from a copy of the database, dump that, and build the index again after loading',
    'terms in it may be missed',
  ],
  syntax: ['a match lies in a keyword or a type', ALLOW],
  longName: ['a mask makes a name too long', `use ${option('mask', 'fill')}`],
  nameInUse: ['a masked name is that of another table or column', `use ${PSEUDONYMS}`],
  manyNames: ['too many names are masked to keep them apart', `use ${PSEUDONYMS}`],
} as const;
type Problem = keyof typeof PROBLEMS;

/** How many masked values are remembered, to find two that have become alike. */
const MOST_VALUES = 250_000;
/** No index takes a longer value whole. */
const LONGEST_KEY = 8192;

/** Of 53 bits. */
function hashOf(text: string, seed: number): number {
  let [low, high] = [seed ^ 0x811c9dc5, ~seed];
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ text.charCodeAt(index), 0x9e3779b1) ^ (high >>> 15);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/** The first lines at which a column's values changed. Its constraints may come after its rows, as pg_dump has them. */
interface Changes {
  readonly id: number;
  readonly form: number;
  length?: number;
  clash?: number;
}

export class SqlChecks {
  private readonly warnAt: WarnAt;
  /** Undefined if the file is no dump. */
  private readonly dialect: Dialect | undefined;
  private readonly warned: Set<Problem> = new Set();
  private readonly changes: Map<Column, Changes> = new Map();
  /** From the hash of a column and a masked value to that of the value that it was. */
  private readonly originals: Map<number, number> = new Map();

  constructor(warn: WarnAt, dialect: Dialect | undefined) {
    this.warnAt = warn;
    this.dialect = dialect;
  }

  /** The place is a token or a line. */
  warn(problem: Problem, place: Token | number): void {
    if (this.warned.has(problem)) return;
    this.warned.add(problem);
    const [what, mend, harm = 'the SQL may not load'] = PROBLEMS[problem];
    this.warnAt(`line ${typeof place === 'number' ? place : lineOf(place)}: ${what}, so ${harm}; ${mend}`);
  }

  /** Takes a value as it was written, and as it is now. */
  noteValue(token: Token, before: string, after: string): void {
    if (before === after) return;
    const { column } = token;
    const problem = this.problemOf(token, before, after);
    if (problem !== undefined) this.warn(problem, token);
    // The type of a cast stands for no column.
    if (column === undefined || token.isPart || (column.name === '' && !column.isKey)) return;
    const changes = this.changes.get(column) ?? { id: this.changes.size, form: lineOf(token) };
    this.changes.set(column, changes);
    if (before.length !== after.length) changes.length ??= lineOf(token);
    if (changes.clash !== undefined || after.length > LONGEST_KEY) return;
    const { originals } = this;
    const [masked, original] = [
      hashOf(this.dialect === 'mysql' ? after.toLowerCase() : after, changes.id),
      hashOf(before, 0),
    ];
    if ((originals.get(masked) ?? original) !== original) changes.clash = lineOf(token);
    if (originals.size === MOST_VALUES) originals.clear();
    originals.set(masked, original);
  }

  finish(): void {
    let [key, check] = [Infinity, Infinity];
    for (const [{ isKey, checks }, changes] of this.changes) {
      if (isKey) key = Math.min(key, changes.clash ?? key);
      if (checks !== undefined) check = Math.min(check, changes[checks] ?? check);
    }
    if (key < Infinity) this.warn('key', key);
    if (check < Infinity) this.warn('check', check);
  }

  private problemOf(token: Token, before: string, after: string): Problem | undefined {
    const { column, kind, isPart } = token;
    const isHex = kind === 'hex' || (column?.type === 'bytea' && /^(?:\\+x)?[\da-f]*$/i.test(before));
    if (isHex && (kind === 'hex' || isPart || before[0] === '\\'))
      return /^(?:\\+x)?[\da-f]*$/i.test(after) && (after.length - before.length) % 2 === 0 ? undefined : 'type';
    if (isPart) return column?.takesAnyType || isFreeText(column?.type ?? '') ? undefined : 'otherType';
    if (column?.type === undefined) return this.problemByLook(token, before, after);
    if (column.takesAnyType) return undefined;
    const problem = misfitOf(column, this.valueOf(token, before), this.valueOf(token, after), this.dialect);
    return problem === 'number' && kind === 'string' ? 'type' : problem;
  }

  /** In a dump of data alone, only the look of a value can tell its type. */
  private problemByLook(token: Token, before: string, after: string): Problem | undefined {
    if (this.dialect === undefined || this.dialect === 'sqlite') return undefined;
    const loses = (form: RegExp): boolean => form.test(before) && !form.test(after);
    if (token.kind !== 'string' && loses(NUMBER)) return 'number';
    if (/^[[{]/.test(before)) return misfitOfJson(this.valueOf(token, before), this.valueOf(token, after));
    if (loses(UUID) || loses(DATE)) return 'type';
    return this.dialect === 'postgres' && loses(ADDRESS) ? 'address' : undefined;
  }

  /** Near enough to count its characters and to parse it: the escape of a control character becomes a space. */
  private valueOf({ kind }: Token, text: string): string {
    const unescaped =
      kind === 'cell' || this.dialect === 'mysql'
        ? text.replace(/\\([\s\S])/g, (_, char) => (/\w/.test(char) ? ' ' : char))
        : text;
    return kind === 'cell' ? unescaped : unescaped.replaceAll("''", "'");
  }
}
