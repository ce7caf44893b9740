// Finds the keys, values and comments of TOML. The libraries for it do not tell where these stand.
import type { Place } from '../match/fields/fields.js';
import type { DistinctNames } from './names.js';
import { decoded, type Region, type Source, type Value } from './piece.js';

export interface Table {
  readonly keys: Map<string, Key>;
  readonly place: Place | undefined;
  /** Its keys, and the masks that they have been given. */
  taken?: DistinctNames;
}

/** One for all the places that name it. */
export interface Key extends Table {
  readonly table: Table;
  /** What keeps it apart from the other keys, once it is masked. */
  suffix?: string;
}

/** It leaves out its quotes. */
export interface Token extends Region {
  readonly kind: 'key' | 'value' | 'comment';
  /** It is empty if there is none. */
  readonly quote: string;
  readonly key?: Key;
}

export const BARE_KEY: RegExp = /^[\w-]+$/;
const DEEPEST = 200;
const BLANKS = /[ \t]*/y;
const SPACE = /[ \t\r\n]*/y;
const COMMENT = /#[^\r\n]*/y;
const LINE_END = /(?=[#\r\n]|$)/y;
const KEY = /[\w-]+/y;
const QUOTE = /"""|'''|["']/y;
/** A number, a date with or without its time, or a word such as `true`. */
const BARE_VALUE = /\d{4}-\d\d-\d\d \d[\w:.+-]*|[-+]?(?:\d[\w:.+-]*|inf|nan)|true|false/y;

/** Each step returns false if the text is not TOML. */
class Parser {
  readonly tokens: Token[] = [];
  readonly values: Value[] = [];
  private readonly source: Source;
  private at = 0;

  constructor(source: Source) {
    this.source = source;
  }

  document(root: Table): boolean {
    this.skip('\xef\xbb\xbf');
    let table: Table | undefined = root;
    for (this.skipSpace(); this.at < this.source.bytes.length; this.skipSpace()) {
      const closer = this.skip('[[') ? ']]' : this.skip('[') ? ']' : undefined;
      if (closer !== undefined) table = this.path(root);
      if (table === undefined || !(closer === undefined ? this.pair(table, 0) : this.skip(closer))) return false;
      this.take(BLANKS);
      if (this.take(LINE_END) === undefined) return false;
    }
    return true;
  }

  private pair(table: Table, depth: number): boolean {
    const key = this.path(table);
    return key !== undefined && this.skip('=') && this.value(key, key.place, depth) !== undefined;
  }

  private path(from: Table): Table | undefined {
    let table = from;
    do {
      this.take(BLANKS);
      const found = this.text(KEY);
      if (found === undefined) return undefined;
      const { text, ...stretch } = found;
      const key = table.keys.get(text) ?? { keys: new Map(), place: table.place?.under(text), table };
      table.keys.set(text, key);
      this.add({ ...stretch, kind: 'key', key });
      table = key;
      this.take(BLANKS);
    } while (this.skip('.'));
    return table;
  }

  /** Returns its text, which is empty for an array or a table. */
  private value(table: Table, place: Place | undefined, depth: number): string | undefined {
    this.take(BLANKS);
    const closer = this.skip('[') ? ']' : this.skip('{') ? '}' : undefined;
    if (closer !== undefined) return depth < DEEPEST && this.items(table, closer, depth + 1) ? '' : undefined;
    const found = this.text(BARE_VALUE);
    if (found === undefined) return undefined;
    const { text, ...stretch } = found;
    const region: Token = { ...stretch, kind: 'value', isVerbatim: true };
    this.add(region);
    if (text !== '' && place?.entry !== undefined) this.values.push({ region, place, text });
    return text;
  }

  private items(table: Table, closer: string, depth: number): boolean {
    let { place } = table;
    for (this.skipSpace(); !this.skip(closer); this.skipSpace()) {
      const text = closer === ']' ? this.value(table, place, depth) : this.pair(table, depth) ? '' : undefined;
      if (text === undefined) return false;
      place = table.place?.after(text);
      this.skipSpace();
      if (!this.skip(',')) return this.skip(closer);
    }
    return true;
  }

  /** A string, or else what is bare. */
  private text(bare: RegExp): { start: number; end: number; quote: string; text: string } | undefined {
    const { bytes, start: origin } = this.source;
    const quote = this.take(QUOTE) ?? '';
    const start = this.at;
    if (quote === '' ? this.take(bare) === undefined : !this.skipToQuote(quote)) return undefined;
    const end = this.at;
    this.at += quote.length;
    return { start: origin + start, end: origin + end, quote, text: decoded(bytes.slice(start, end)) };
  }

  private skipToQuote(quote: string): boolean {
    const { bytes } = this.source;
    for (; this.at < bytes.length; this.at++) {
      // A string of several lines may end in quotes of its own.
      if (bytes.startsWith(quote, this.at) && (quote.length === 1 || bytes[this.at + 3] !== quote[0])) return true;
      if (bytes[this.at] === '\n' && quote.length === 1) break;
      if (bytes[this.at] === '\\' && quote[0] === '"') this.at++;
    }
    return false;
  }

  /** And comments. */
  private skipSpace(): void {
    const { start } = this.source;
    for (this.take(SPACE); this.source.bytes[this.at] === '#'; this.take(SPACE)) {
      const first = this.at + 1;
      this.take(COMMENT);
      this.add({ start: start + first, end: start + this.at, kind: 'comment', quote: '' });
    }
  }

  private add(token: Token): void {
    if (token.end > token.start) this.tokens.push(token);
  }

  private skip(text: string): boolean {
    const isThere = this.source.bytes.startsWith(text, this.at);
    if (isThere) this.at += text.length;
    return isThere;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source.bytes)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }
}

/** Undefined if it is not TOML. `values` are those of the fields under `root`. */
export function parseToml(source: Source, root: Place | undefined): Pick<Parser, 'tokens' | 'values'> | undefined {
  const parser = new Parser(source);
  return parser.document({ keys: new Map(), place: root }) ? parser : undefined;
}
