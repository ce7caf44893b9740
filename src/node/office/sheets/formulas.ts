// Rewrites formulas: strings are masked, names follow what they name, and cells and functions stay as they are.

import type { Search } from '../search.js';
import { edited } from './batch.js';
import { type BookNames, quoted, sheetInFormula, unquoted } from './book-names.js';
import { builtTexts } from './constants.js';
import { type Mask, RESERVED } from './names.js';
import { columnAt, rangeOf } from './ranges.js';
import { dependenceOf, type Results } from './results.js';
import type { CellTexts } from './texts.js';

const WORD = String.raw`[\p{L}\p{M}\p{N}_.\\?\u{80}-\u{10ffff}]`;
const STRING = '"(?:[^"]|"")*"';
const QUOTED = "'(?:[^']|'')*'";
const ERROR = '#(?:N/A|DIV/0!|GETTING_DATA|[A-Z]+[!?])';
const CELL = String.raw`\$?[A-Za-z]{1,3}\$?\d+`;
const RANGE = String.raw`(?:${CELL}(?::${CELL})?|\$?[A-Za-z]{1,3}:\$?[A-Za-z]{1,3}|\$?\d+:\$?\d+)(?!${WORD}|[(\[!])`;
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[Ee][+-]?\d+)?`;
const COLUMN = String.raw`(?:'.|[^\[\]'])`;

/** A dialect's pattern has these groups, in this order. One that it lacks matches nothing. */
const tokens = (sheet: string, range: string, bracket: string): RegExp =>
  new RegExp(
    `(${STRING})|${ERROR}|(${range})|(${sheet})|(${bracket})|(${NUMBER})(?!${WORD})|(${WORD}+)(\\()?|[()]`,
    'gsu',
  );

const EXCEL = tokens(
  String.raw`(?:${QUOTED}|(?:\[[^\[\]]+\])?(?:${WORD}+(?::(?:${WORD}+|${QUOTED}))?)?)!`,
  RANGE,
  String.raw`\[(?:${COLUMN}|\[${COLUMN}*\])*\]`,
);
/** In OpenFormula, all references are in brackets, and a quoted text is a column's or a row's label. */
const OPEN = tokens(
  String.raw`\$?(?:${QUOTED}|(?<=\$)${WORD}+(?=\.))|^\w+:(?==)`,
  '(?!)',
  String.raw`\[(?:${QUOTED}|[^\]])*\]`,
);
const OPEN_SHEET = new RegExp(String.raw`(${QUOTED})#|(\$?)(${QUOTED}|[^\s.:$'\[\]#]+)(?=\.)`, 'gu');
const OPEN_CELL = /\.\$?([A-Z]+)/g;

const ADDRESS = new RegExp(String.raw`^(?:${RANGE}|\$?[A-Z]{0,3}\$?\d*(?::\$?[A-Z]{0,3}\$?)?|[RC\d\[\]:-]+)$`, 'u');
const BUILT_ADDRESS = /\b(?:INDIRECT|HYPERLINK)\(\s*$/i;
const LAST_CELLS = new RegExp(`(?<=^|[!.#])${CELL}(?::${CELL})?$`);
const PART_OF_ADDRESS = /^'?[!.:]?(.*)$/s;
/** In a string: the start of a link, a sheet with or without its quotes, and what is in that sheet. */
const SHEET_IN_STRING = /^(#?\$?)('?)(.+?)('?)([!.])([^!.]*)$/s;
const NAME_IN_STRING = /^(#?)([^\s[]+)(\[.*\])?$/s;
/** A shorter constant is more likely a factor, a count or an index, without which the formula would fail. */
const SHORTEST_ID = 5;
/** The namespace and the sign with which a formula of an .ods file opens, as in `of:=`. That sign compares nothing. */
const OPEN_PREFIX = /^(?:\w+:)?=/;
const SHORT_CONSTANT = `a number of under ${SHORTEST_ID} characters in a formula is a match, and is not masked, as results would change; put it in a cell, or in quotes`;
const TAKES_ADDRESS: ReadonlySet<string | undefined> = new Set(['INDIRECT', 'HYPERLINK', 'ADDRESS']);

interface Origin {
  /** Undefined where there is none, as in a chart. */
  readonly sheet?: string | undefined;
  /** A shared formula is copied over this many more columns. */
  readonly spread?: number;
  /** For its strings, if its cell is a field's. */
  readonly mask?: Mask | undefined;
}

export class Formulas {
  private readonly names: BookNames;
  private readonly mask: Mask;
  private readonly search: Search;
  private readonly results: Results;
  private readonly isOpen: boolean;
  /** Those that have been searched. */
  private readonly shortConstants: Set<string> = new Set();

  constructor(names: BookNames, { mask, search }: CellTexts, results: Results, dialect: 'excel' | 'open') {
    this.names = names;
    this.mask = mask;
    this.search = search;
    this.results = results;
    this.isOpen = dialect === 'open';
  }

  /** Without an origin, the formula gives no cell its value. */
  rewrite(written: string, origin?: Origin): string {
    const formula = this.withPiecesJoined(written);
    const dependence =
      origin === undefined ? 0 : dependenceOf(this.isOpen ? formula.replace(OPEN_PREFIX, '') : formula);
    const calls: string[] = [];
    /** The sheet that was last named, and where that name ends. */
    let [named, namedEnd]: [string | undefined, number] = [undefined, -1];
    const replace = (token: string, ...groups: (string | undefined)[]): string => {
      const [string, range, sheet, bracket, number, word, call] = groups;
      const at = Number(groups[7]);
      if (string !== undefined) return this.string(string, calls, dependence, origin?.mask ?? this.mask);
      if (number !== undefined) return this.number(number);
      if (range !== undefined && dependence !== 0) {
        const { left, right } = rangeOf(range);
        this.results.noteRead(dependence, at === namedEnd ? named : origin?.sheet, left, right + (origin?.spread ?? 0));
      } else if (sheet !== undefined) {
        if (this.isOpen) return this.openName(sheet);
        const name = unquoted(sheet.slice(0, -1));
        [named, namedEnd] = [name.includes(':') ? undefined : name, at + sheet.length];
        return this.sheetPrefix(sheet);
      } else if (bracket !== undefined) {
        if (this.isOpen) return this.openReference(bracket, dependence, origin?.sheet);
        if (!/[\p{L}\p{N}_]/u.test(formula[at - 1] ?? '')) this.results.noteRead(dependence);
        return this.columns(bracket);
      } else if (call !== undefined && word !== undefined) {
        calls.push(word.toUpperCase());
        const isUsers = this.names.lambdas.has(word.toLowerCase()) || /^_xl(?:pm|udf|l)\./i.test(word);
        return isUsers ? `${this.names.identifier(word)}(` : token;
      } else if (word !== undefined && (this.names.identifiers.has(word) || !RESERVED.test(word))) {
        this.results.noteReadByName(dependence, word);
        return this.names.identifier(word);
      } else if (token === '(') calls.push('');
      else if (token === ')') calls.pop();
      return token;
    };
    return formula.replace(this.isOpen ? OPEN : EXCEL, replace);
  }

  /** OpenDocument's addresses, such as `$'My sheet'.A1:.B2 Other.C3`. */
  openAddresses(addresses: string): string {
    return addresses.replace(OPEN_SHEET, (token, file?: string, dollar?: string, sheet?: string) => {
      if (file !== undefined) return `${quoted(this.mask(unquoted(file)))}#`;
      const name = unquoted(sheet as string);
      const renamed = this.names.sheets.of(name);
      return renamed === name ? token : dollar + sheetInFormula(renamed);
    });
  }

  /** A text that may be a place in the workbook, as a link's target is. */
  location(text: string): string {
    return this.place(text, true) ?? this.mask(text);
  }

  /** Where only the whole of a built text has a match, its pieces become one string, to be masked as any other is. */
  private withPiecesJoined(formula: string): string {
    const joined = builtTexts(formula).flatMap(({ start, end, pieces }) => {
      const whole = pieces.join('');
      // The cells of an address are never masked.
      const cells = BUILT_ADDRESS.test(formula.slice(0, start)) ? whole.search(LAST_CELLS) : -1;
      const matches = this.search.edits(cells < 0 ? whole : whole.slice(0, cells));
      if (matches.length === 0) return [];
      const strings = [''];
      let [at, seenApart] = [0, 0];
      for (const piece of pieces) {
        const own = this.search.edits(piece).map((edit) => ({ start: at + edit.start, end: at + edit.end }));
        seenApart += own.filter((one) =>
          matches.some(({ start, end }) => start === one.start && end === one.end),
        ).length;
        // A word that would run into its neighbour, and be missed, stays apart.
        if (own.every((one) => matches.some(({ start, end }) => start <= one.start && end >= one.end)))
          strings[strings.length - 1] += piece;
        else strings.push(piece, '');
        at += piece.length;
      }
      if (seenApart === matches.length) return [];
      const literals = strings.filter(Boolean).map((text) => this.literal(text));
      return [{ start, end, text: literals.length > 1 ? `(${literals.join('&')})` : literals[0], entry: -1 }];
    });
    return edited(formula, joined);
  }

  private openReference(bracket: string, dependence: number, own: string | undefined): string {
    const sheets = new Set([...bracket.matchAll(OPEN_SHEET)].map(([, , , sheet = '']) => unquoted(sheet)));
    const columns = [...bracket.replace(OPEN_SHEET, '').matchAll(OPEN_CELL)].map(([, letters]) => columnAt(letters));
    this.results.noteRead(
      dependence,
      sheets.size > 1 ? undefined : ([...sheets][0] ?? own),
      columns[0],
      columns.at(-1),
    );
    // A table's column, in a file that came from Excel, has no dot.
    return /\.|#REF!/.test(bracket) ? this.openAddresses(bracket) : this.columns(bracket);
  }

  private openName(token: string): string {
    if (token.endsWith(':')) return token;
    const isSheet = token.startsWith('$');
    const name = unquoted(isSheet ? token.slice(1) : token);
    const renamed = isSheet || this.names.sheets.has(name) ? this.names.sheets.of(name) : this.mask(name);
    return renamed === name ? token : (isSheet ? '$' : '') + quoted(renamed);
  }

  /** Such as `Sales!`, `'Jan:Dec'!`, `[1]Sales!` or `'C:\folder\[Book.xlsx]Sales'!`. */
  private sheetPrefix(token: string): string {
    const whole = unquoted(token.slice(0, -1)).replace(/:('.*')$/s, (_, last) => `:${unquoted(last)}`);
    const [, book = '', sheets] = /^(.*\]|.*[\\/].*)?(.*)$/s.exec(whole) as RegExpExecArray;
    const maskedBook = /^(?:\[\d+\])?$/.test(book)
      ? book
      : book.replace(/[^[\]]+/g, (part) => this.mask(part).replace(/[[\]]/g, '_'));
    const renamed = sheets.split(':').map((sheet) => sheet && this.names.sheets.of(sheet));
    const result = maskedBook + renamed.join(':');
    if (result === whole) return token;
    const isBare =
      maskedBook === book && !token.startsWith("'") && renamed.every((name) => sheetInFormula(name) === name);
    return `${isBare ? result : quoted(result)}!`;
  }

  /** Such as `[Price]`, `[@Price]` or `[[#This Row],[Net]:[Tax]]`. */
  private columns(bracket: string): string {
    const isNested = /^\[[\s@]*\[/.test(bracket);
    const rename = (token: string, mark: string, escaped: string): string => {
      if (escaped === '' || escaped.startsWith('#')) return token;
      const name = escaped.replace(/'(.)/gs, '$1');
      const { labels } = this.names;
      // Spaces may pad a name, or be part of it.
      const known = labels.has(name) ? name : name.trim();
      const renamed = labels.of(known);
      if (renamed === known) return token;
      const column = `[${renamed.replace(/[[\]#'@]/g, "'$&")}]`;
      return mark === '' || isNested ? column : `[@${column}]`;
    };
    const column = /\[(@?)((?:'.|[^[\]'])*)\]/gs;
    return isNested ? `[${bracket.slice(1).replace(column, rename)}` : bracket.replace(column, rename);
  }

  private number(token: string): string {
    if (token.length < SHORTEST_ID) {
      if (!this.shortConstants.has(token) && this.search.hasMatch(token)) this.search.warn(SHORT_CONSTANT);
      this.shortConstants.add(token);
      return token;
    }
    const masked = this.mask(token);
    if (masked === token) return token;
    this.results.noteMaskedConstant();
    return `"${masked.replaceAll('"', '""')}"`;
  }

  private string(token: string, calls: readonly string[], dependence: number, mask: Mask): string {
    const text = token.slice(1, -1).replaceAll('""', '"');
    if (text === '') return token;
    const { sheets, labels } = this.names;
    const takesAddress = calls.some((call) => TAKES_ADDRESS.has(call));
    const isAddress = calls.includes('INDIRECT') || calls.at(-1) === 'ADDRESS';
    if (isAddress) this.results.noteRead(dependence);
    let masked = this.place(text, isAddress || (takesAddress && text.startsWith('#')));
    if (isAddress && sheets.has(text)) masked = sheets.of(text);
    else if (isAddress && ADDRESS.test(text.replace(PART_OF_ADDRESS, '$1'))) masked = text;
    else if (calls.at(-1) === 'GETPIVOTDATA' && labels.has(text)) masked = labels.of(text);
    if (masked === undefined) {
      masked = mask(text);
      if (masked !== text) this.results.noteMask(text, masked);
    }
    return masked === text ? token : this.literal(masked);
  }

  private literal(text: string): string {
    const quote = (piece: string): string => `"${piece.replaceAll('"', '""')}"`;
    // Excel opens no file with a string of over 255 characters in a formula.
    return this.isOpen || text.length <= 255
      ? quote(text)
      : `(${text
          .match(/.{1,127}/gsu)
          ?.map(quote)
          .join('&')})`;
  }

  /** Undefined unless the text names a sheet of this workbook, or, where an address is expected, anything in it. */
  private place(text: string, isExpected: boolean): string | undefined {
    const { sheets, identifiers } = this.names;
    const [, start, opening, escaped, closing, mark, rest] = SHEET_IN_STRING.exec(text) ?? [];
    const sheet = escaped?.replaceAll("''", "'");
    if (
      sheet !== undefined &&
      sheets.has(sheet) &&
      (isExpected || (mark === '!' && rest !== '' && ADDRESS.test(rest)))
    ) {
      const renamed = sheets.of(sheet);
      // A quote that is not closed here is closed by another string.
      const spelled = opening || closing ? opening + renamed.replaceAll("'", "''") + closing : sheetInFormula(renamed);
      const inside = ADDRESS.test(rest) ? rest : (this.place(rest, true) ?? this.mask(rest));
      return start + (renamed === sheet ? opening + escaped + closing : spelled) + mark + inside;
    }
    if (!isExpected) return undefined;
    const [, hash, name, columns] = NAME_IN_STRING.exec(text) ?? [];
    if (name !== undefined && identifiers.has(name)) return hash + identifiers.of(name) + this.columns(columns ?? '');
    if (text.startsWith('#') && sheets.has(text.slice(1))) return `#${sheets.of(text.slice(1))}`;
    return /^#?\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?$/.test(text) ? text : undefined;
  }
}
