// Makes a mask legal where it stands in SQL.

import type { Edit } from '../../engine/finder.js';
import type { Fields } from '../../match/fields/fields.js';
import { wordSet } from '../../text/word-set.js';
import { DistinctNames } from '../names.js';
import { bytesIn, edited, enclose, repair, type Source, takeWholeEscapes, textIn } from '../piece.js';
import type { SqlChecks } from './checks.js';
import type { Schema } from './schema.js';
import { copyOf, LONGEST_NAME } from './statements.js';
import { lineOf, type Token } from './token.js';
import { isNumeric, NUMBER } from './types.js';

const PLAIN_NAME = /^[\p{L}_][\p{L}\p{N}_$]*$/u;
/** Those that dumps use, and those that a label may be. */
const KEYWORDS: ReadonlySet<string> = wordSet(
  `add all alter and as asc begin between bigint blob boolean by cache cascade case char character check collate column
  comment commit constraint copy create database date default delete desc distinct double drop else end engine exists
  false foreign from function grant group in index inet insert int integer into is join json key like limit lock not
  null numeric offset on only or order owner primary public real references revoke schema select sequence set start
  stdin table tables text then time timestamp to trigger true union unique update user using uuid values varchar
  varying view when where with write zone`,
);
const NOT_CODE = /'[^']*'|--.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const PSEUDONYM = /_[\da-f]{12}\]?$/;
/** MySQL's, in characters. PostgreSQL cuts a longer name, each time alike. */
const NAME_LIMIT = 64;
const MOST_NAMES = 1_000_000;
const CELL_ESCAPES: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

function change(edits: Edit[], fit: (mask: string) => string): void {
  for (const edit of edits) edit.text = fit(edit.text);
}

/** Doubles each quote, and a last backslash, which would escape what follows. Escapes that the mask has stay. */
const inQuotes = (mask: string, quote: string): string =>
  mask.replace(quote === "'" ? /\\[\s\S]|''|'|\\$/g : /\\[\s\S]|""|"|\\$/g, (found) => found.padEnd(2, found));

/** Escapes the masks in a string or a cell. */
export function escapeIn(token: Token, edits: Edit[], source: Source): void {
  const { kind, closer, start, end } = token;
  if (kind === 'cell') {
    // The tabs within a match stay where they are, between the cells.
    for (const edit of edits)
      if (edit.matchStart < start || edit.matchEnd > end) edit.text = edit.text.replaceAll('\t', '');
    takeWholeEscapes(token, edits, source, /\\./gs);
    change(edits, (mask) =>
      mask.replace(/\\.|[\t\n\r]|\\$/gs, (found) => CELL_ESCAPES[found] ?? found.padEnd(2, found)),
    );
  } else if (closer.length === 1) {
    takeWholeEscapes(token, edits, source, closer === "'" ? /''|\\[\\']/g : /""|\\[\\"]/g);
    change(edits, (mask) => inQuotes(mask, closer));
  }
}

/** In the body of a function a name gets no quotes and no suffix, and only a bare pseudonym needs neither. */
function breaksCode({ start, end }: Token, edits: readonly Edit[], source: Source): boolean {
  const code = bytesIn(source, start, end).replace(NOT_CODE, (text) => ' '.repeat(text.length));
  return edits.some(
    (edit) => code[edit.start - start] !== ' ' && !(PLAIN_NAME.test(edit.text) && PSEUDONYM.test(edit.text)),
  );
}

export class SqlFitter {
  private readonly checks: SqlChecks;
  private readonly schema: Schema;
  private readonly fields: Fields | undefined;
  private readonly taken: DistinctNames = new DistinctNames();
  /** For each name that has been masked, in lower case. */
  private readonly suffixes: Map<string, string> = new Map();
  /** The first line of each masked name that is a word like any other, and so may be in use. */
  private readonly plainNames: Map<string, number> = new Map();

  constructor(checks: SqlChecks, schema: Schema, fields: Fields | undefined) {
    this.checks = checks;
    this.schema = schema;
    this.fields = fields;
  }

  fit(token: Token, edits: Edit[], source: Source): void {
    const { kind, closer } = token;
    const before = textIn(source, token.start, token.end);
    const isName = kind === 'word' || kind === 'quoted name';
    if (kind === 'comment') {
      if (closer === '\n') change(edits, (mask) => mask.replace(/\r(?!$)|\n/g, ' '));
      else if (/\*\/|\/\*|\/$/.test(edited(token, edits, source))) change(edits, (mask) => mask.replace(/[*/]/g, '-'));
    } else if (isName && (before.length > LONGEST_NAME || before.includes('\n'))) {
      // It is a string in double quotes, or a quote is astray.
      if (closer === '"') escapeIn(token, edits, source);
    } else if (isName || (kind === 'number' && !NUMBER.test(before))) {
      this.fitName(token, edits, source, before);
    } else {
      const isPseudonym = edits.some(({ text }) => PSEUDONYM.test(text));
      if (token.use === 'code' && breaksCode(token, edits, source)) this.checks.warn('code', token);
      if (kind === 'string') escapeIn(token, edits, source);
      else if (kind === 'cell') this.fitCell(token, edits, source, before, isPseudonym);
      else if (kind === 'number') this.fitNumber(token, edits, source, isPseudonym);
      else if (!isPseudonym && !/[^\da-f]/i.test(before)) this.fitHex(edits);
      this.checks.noteValue(token, before, edited(token, edits, source));
      if (kind === 'number' && !NUMBER.test(edited(token, edits, source))) {
        change(edits, (mask) => inQuotes(mask, "'"));
        enclose(token, edits, "'");
      }
    }
  }

  finish(): void {
    const lines = [...this.plainNames].filter(([name]) => this.schema.names.has(name) && !this.suffixes.has(name));
    if (lines.length > 0) this.checks.warn('nameInUse', lines[0][1]);
  }

  private fitCell(token: Token, edits: Edit[], source: Source, before: string, isPseudonym: boolean): void {
    const type = token.column?.type;
    escapeIn(token, edits, source);
    if (isPseudonym) return;
    if (type === 'bytea' && (token.isPart || before.startsWith('\\\\x'))) this.fitHex(edits);
    else if (type === undefined ? NUMBER.test(before) : isNumeric(type)) this.asDigits(edits, '0');
  }

  /** A pseudonym must stay to be restored, and a field's mask to be known for one. They become strings. */
  private fitNumber(token: Token, edits: Edit[], source: Source, isPseudonym: boolean): void {
    if (token.use === 'size') this.checks.warn('syntax', token);
    if (isPseudonym || this.isField(edits) || NUMBER.test(edited(token, edits, source))) return;
    this.asDigits(edits, token.use === 'sequence' ? '1' : '0');
  }

  private isField(edits: readonly Edit[]): boolean {
    return edits.some(({ entry }) => this.fields?.entries.has(entry));
  }

  private asDigits(edits: Edit[], digit: string): void {
    change(edits, (mask) => (/^\d+$/.test(mask) ? mask : digit));
  }

  private fitHex(edits: Edit[]): void {
    for (const edit of edits) {
      const length = edit.end - edit.start;
      if (/[^\da-f]/i.test(edit.text) || (edit.text.length - length) % 2 !== 0) edit.text = '0'.repeat(length);
    }
  }

  /** The mask stays as it is and the name is quoted, so that it is the same name in quotes, bare, and in a string. */
  private fitName(token: Token, edits: Edit[], source: Source, before: string): void {
    const { checks } = this;
    const { kind, start, end } = token;
    change(edits, (mask) => mask.replace(/["'`\p{Cc}]/gu, '_'));
    if (edited(token, edits, source).trim() === '') edits[0].text = '_';
    const masked = edited(token, edits, source);
    if (masked === before) return;
    // A field's value must still be known for a mask.
    const suffix = this.isField(edits) ? '' : this.suffixFor(token, bytesIn(source, start, end), masked);
    if (suffix !== '') edits.push(repair(end, end, suffix));
    if (masked.length + suffix.length > Math.max(NAME_LIMIT, before.length)) checks.warn('longName', token);
    if (token.use === 'role') checks.warn('role', token);
    if (kind !== 'quoted name') {
      if (KEYWORDS.has(before.toLowerCase())) checks.warn('syntax', token);
      if (!PLAIN_NAME.test(masked) || KEYWORDS.has(masked.toLowerCase())) enclose(token, edits, token.closer);
    } else if (token.closer === ']' && masked.includes(']')) {
      edits.push(repair(start - 1, start, '"'), repair(end, end + 1, '"'));
    }
  }

  private suffixFor(token: Token, bytes: string, masked: string): string {
    const name = bytes.slice(0, LONGEST_NAME).toLowerCase();
    const known = this.suffixes.get(name);
    if (known !== undefined) return known;
    if (this.suffixes.size === MOST_NAMES) {
      this.checks.warn('manyNames', token);
      return '';
    }
    const standIn = masked.slice(0, LONGEST_NAME).toLowerCase();
    const suffix = this.taken.suffixFor(standIn);
    this.suffixes.set(copyOf(name), suffix);
    if (/^\w+$/.test(standIn) && !PSEUDONYM.test(standIn) && suffix === '') this.plainNames.set(standIn, lineOf(token));
    return suffix;
  }
}
