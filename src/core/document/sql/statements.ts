// Follows the statements of a dump far enough to tell each value's column.
import { bytesOfLatin1, latin1Of } from '../../text/latin1.js';
import { bytesIn } from '../piece.js';
import type { Dialect } from './dialect.js';
import { type Column, dottedName, itemsFrom, nameIn, Schema } from './schema.js';
import { lineOf, type Token } from './token.js';

/** A table of 1,600 columns, PostgreSQL's most, has far fewer. */
const MOST_WORDS = 100_000;
export const LONGEST_NAME = 256;
const NO_COLUMNS: readonly Column[] = [];
const JSON_PATH: Column = { name: '', type: 'jsonpath' };
/** In a regular expression a label is a class of characters, so the CHECK that has it may refuse other rows. */
const CHECKED_PATTERN: Column = { name: 'pattern', type: 'text', checks: 'form' };
/** Where SQLite keeps the words of a full-text index: FTS5 in the first, FTS3 and FTS4 in the others. */
const INDEX_TABLE = /_(?:data|segdir|segments)$/;

/** A slice of a string keeps all of it in memory. */
export const copyOf = (bytes: string): string => latin1Of(bytesOfLatin1(bytes));

export class Statements {
  readonly schema: Schema = new Schema();
  dialect: Dialect | undefined;
  /** Those of the rows that follow, after `COPY … FROM stdin;`. */
  copied: readonly Column[] | undefined;
  /** The first line with a page of a full-text index. */
  indexLine: number | undefined;
  /** The statement so far, without its rows, in lower case. A quoted name begins with `"`, and a string is `'`. */
  private words: string[] = [];
  private depth = 0;
  /** Where the last item in the outermost brackets begins, among the words. */
  private itemStart = 0;
  /** Set after the `VALUES` of an `INSERT`, with the index of the value in its row. */
  private inserted: readonly Column[] | undefined;
  private index = 0;
  /** The end of the name of the table of these rows, if it may be an index's. */
  private indexTable: string | undefined;
  private idLength = 0;
  /** Rows mostly come as many statements that begin alike. */
  private lastInsert: { words: readonly string[]; columns: readonly Column[] } | undefined;
  /** The labels of an enum are as the values of a key. */
  private labels: Column | undefined;

  /** Whether double quotes here hold a string, as MySQL allows, and not a name. */
  get expectsValue(): boolean {
    if (this.dialect === 'postgres') return false;
    return this.inserted === undefined ? /^(?:=|default|comment|like)$/.test(this.before(1)) : this.depth > 0;
  }

  /** Whether a string here holds the name of a sequence. */
  get expectsSequence(): boolean {
    return this.inserted === undefined && this.before(1) === '(' && /^"?(?:set|next|curr)val$/.test(this.before(2));
  }

  takeSign(sign: string): void {
    if (sign === ';') {
      this.end();
      return;
    }
    if (sign === '(' || sign === '[') this.depth++;
    else if (sign === ')' || sign === ']') this.depth--;
    const startsItem = this.depth === 1 && (sign === '(' || sign === ',');
    if (this.inserted !== undefined) {
      if (startsItem) this.index = sign === '(' ? 0 : this.index + 1;
      return;
    }
    if (sign === ')') this.labels = undefined;
    else if (sign === '(' && /^(?:enum|set)$/.test(this.before(1))) this.labels = { name: '', type: '', isKey: true };
    this.add(sign);
    if (startsItem) this.itemStart = this.words.length;
  }

  /** Gives the token its column or its use. */
  take(token: Token): void {
    const { inserted, depth } = this;
    const { kind } = token;
    if (inserted !== undefined) {
      if (this.indexTable !== undefined && this.isIndexPage(token)) this.indexLine ??= lineOf(token);
      // SQLite's dump wraps a string that has a line break in a function.
      if (depth === 1 || (depth > 1 && this.dialect === 'sqlite')) token.column = inserted[this.index];
      else if (depth === 0) this.inserted = NO_COLUMNS;
      return;
    }
    if (kind === 'string' || kind === 'hex') {
      const isDefault = this.before(1) === 'default' && depth === 1;
      token.column = isDefault ? this.schema.columnOf(this.words.slice(this.itemStart)) : this.labels;
      if (this.isPath(token)) token.column = JSON_PATH;
      else if (this.isCheckedPattern()) token.column = CHECKED_PATTERN;
      else if (token.closer.length > 1 && depth === 0 && this.expectsCode()) token.use = 'code';
      this.add("'");
      return;
    }
    const word = bytesIn(token.source, token.start, Math.min(token.end, token.start + LONGEST_NAME)).toLowerCase();
    if (kind === 'number') token.use = this.useOfNumber();
    else if (this.dialect === 'postgres' && this.expectsRole() && !this.schema.roles.has(word)) token.use = 'role';
    if (kind !== 'word') this.add(kind === 'number' ? word : `"${word}`);
    else if (word === 'values' && depth === 0 && /^(?:insert|replace)$/.test(this.words[0])) this.beginRows();
    else {
      if (word === 'delimiter' ? this.words.length === 0 : word === 'engine' && depth === 0) this.dialect ??= 'mysql';
      this.add(word);
    }
  }

  end(): void {
    const { words } = this;
    if (words[0] === 'copy' && words[words.indexOf('from') + 1] === 'stdin') {
      const hasOtherCells = words.slice(words.indexOf('from')).some((word) => word === 'csv' || word === 'delimiter');
      this.copied = hasOtherCells ? NO_COLUMNS : this.columnsAt(1);
    } else if (words[0] === 'create' || words[0] === 'alter') {
      this.schema.learn(words.map(copyOf), this.dialect === 'sqlite');
      this.lastInsert = undefined;
    }
    this.words = [];
    this.depth = 0;
    this.inserted = this.labels = undefined;
  }

  private before(count: number): string {
    return this.words.length < count ? '' : this.words[this.words.length - count];
  }

  private add(word: string): void {
    if (this.words.length < MOST_WORDS) this.words.push(word);
  }

  private beginRows(): void {
    const { words, lastInsert } = this;
    const isSame =
      lastInsert?.words.length === words.length && lastInsert.words.every((word, at) => word === words[at]);
    const table = Math.max(0, words.indexOf('into')) + 1;
    this.inserted = isSame ? lastInsert.columns : this.columnsAt(table);
    if (isSame) return;
    this.lastInsert = { words, columns: this.inserted };
    this.indexTable = this.dialect === 'mysql' ? undefined : INDEX_TABLE.exec(dottedName(words, table)[0])?.[0];
  }

  /** Users have tables named `…_data` too. The first page of a segment of FTS5 has an id over 2^37, and opens with a zero. */
  private isIndexPage({ kind, source, start, end }: Token): boolean {
    if (this.index === 0) this.idLength = kind === 'number' ? end - start : 0;
    if (kind !== 'hex') return false;
    if (this.indexTable !== '_data') return this.index === (this.indexTable === '_segdir' ? 5 : 1);
    return this.index === 1 && this.idLength >= 12 && bytesIn(source, start, start + 4) === '0000';
  }

  /** SQLite also takes a bare key after `->` or `->>` for a path. */
  private isPath({ source, start }: Token): boolean {
    if (this.dialect === 'postgres') return false;
    const isAfterArrow = this.before(1) === '>' && /^[->]$/.test(this.before(2));
    return isAfterArrow || (this.depth > 0 && /^\$[.[]/.test(bytesIn(source, start, start + 2)));
  }

  private isCheckedPattern(): boolean {
    const operator = this.before(this.before(1) === '*' ? 2 : 1);
    return /^(?:~|regexp|rlike|glob)$/.test(operator) && this.words.includes('check');
  }

  private expectsCode(): boolean {
    const [first, second, , fourth] = this.words;
    return first === 'do' || (first === 'create' && /^(?:function|procedure)$/.test(second === 'or' ? fourth : second));
  }

  /** Of the table that is named at this index, and may have a list of columns after it. */
  private columnsAt(index: number): readonly Column[] {
    const { words } = this;
    const [table, next] = dottedName(words, index);
    const listed = words[next] === '(' ? itemsFrom(words, next + 1) : undefined;
    return this.schema.columnsOf(
      copyOf(table),
      listed?.map(([name = '']) => copyOf(nameIn(name))),
    );
  }

  private expectsRole(): boolean {
    const [first, second] = this.words;
    const last = this.before(1);
    if (last === 'role') return this.before(2) === 'for';
    if (last !== 'to' && last !== 'from') return last === 'authorization';
    return this.before(2) === 'owner' || first === 'grant' || first === 'revoke' || second === 'policy';
  }

  private useOfNumber(): Token['use'] {
    if (nameIn(this.before(4)) === 'setval' || /^(?:with|by|cache|minvalue)$/.test(this.before(1))) return 'sequence';
    return this.before(1) === '(' && /char|varying|binary|numeric|decimal/.test(this.before(2)) ? 'size' : undefined;
  }
}
