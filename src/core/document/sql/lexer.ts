// Cuts SQL into tokens, as PostgreSQL, MySQL and SQLite write it. Any text will do: what is no token is a sign.
import { BACKSLASH } from '../../text/constants.js';
import type { Statements } from './statements.js';
import { type NumberedSource, newToken, type Token } from './token.js';

/** A token whose end has to be sought. */
interface Opened {
  readonly kind: Token['kind'];
  /** It is empty for digits that end by themselves. */
  readonly closer: string;
  /** Whether a backslash escapes a quote. Where the dialect is unknown, what follows the quote decides. */
  readonly escapes?: boolean | 'maybe';
}

/** How far past the end of a token, within its line, the lexer may read. */
export const LOOKAHEAD = 256;
const WAIT = -1;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const [SIGN, BLANK, LETTER, DIGIT] = [0, 1, 2, 3];
const CLASSES: Uint8Array = Uint8Array.from({ length: 256 }, (_, code) => {
  const char = String.fromCharCode(code);
  return code <= 0x20 ? BLANK : /\d/.test(char) ? DIGIT : code >= 0x80 || /\w/.test(char) ? LETTER : SIGN;
});
const [DOLLAR, DOT] = [0x24, 0x2e];

const LINE_COMMENT: Opened = { kind: 'comment', closer: '\n' };
const BLOCK_COMMENT: Opened = { kind: 'comment', closer: '*/' };
const DOLLAR_QUOTE = /\$(?:[A-Za-z_]\w{0,62})?\$/y;
/** MySQL runs what is in such a comment. */
const VERSIONED_COMMENT = /\/\*M?!\d{0,6}(?!\d|\\-)/y;
const BRACKETED_NAME = /\[(?=[A-Za-z_\x80-\xff][^\]\n'"]{0,128}\])/y;
const CONNECT = /\\c(?:onnect)? (?!-)/y;
const HEX_DIGITS = /[\da-fA-F]*/y;
const CAST = /::([\w."\x80-\xff]{1,128})(\[\])?/y;
const AFTER_STRING = /[,);\r\n]|$/y;
const NAMES_IN_STRING = /"([^"]*)"|[^."]+/g;

function matchAt(pattern: RegExp, bytes: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(bytes);
}

/** The index of what ends the token, or else the length of the bytes. */
function closerOf({ kind, closer, escapes }: Opened, bytes: string, from: number): number {
  if (closer === '') return from + (matchAt(HEX_DIGITS, bytes, from) as RegExpExecArray)[0].length;
  for (let at = bytes.indexOf(closer, from); at >= 0; at = bytes.indexOf(closer, at + 1)) {
    if (kind === 'comment' || closer.length > 1) return at;
    if (escapes && isEscaped(bytes, from, at) && (escapes === true || !matchAt(AFTER_STRING, bytes, at + 1))) continue;
    if (bytes[at + 1] !== closer) return at;
    at++;
  }
  return bytes.length;
}

/** Whether an odd number of this character, a backslash by default, comes just before. */
function isEscaped(bytes: string, from: number, at: number, code: number = BACKSLASH): boolean {
  let first = at;
  while (first > from && bytes.charCodeAt(first - 1) === code) first--;
  return (at - first) % 2 === 1;
}

export class SqlLexer {
  private readonly statements: Statements;
  private hasBackticks = false;
  /** Set while the rest of a token that was cut is to come. */
  private opened: Opened | undefined;
  private tokens: Token[] = [];
  private source: NumberedSource = { start: 0, bytes: '', line: 1 };
  private limit = 0;
  /** The offset after the last word. A bracket there opens an array's index. */
  private wordEnd = -1;
  private mustCut = false;

  constructor(statements: Statements) {
    this.statements = statements;
  }

  /** Reads the tokens that end by the limit. With `mustCut`, a first one that does not is cut there. */
  read(source: NumberedSource, limit: number, mustCut: boolean): { length: number; tokens: Token[] } {
    [this.source, this.limit, this.mustCut, this.tokens] = [source, limit, mustCut, []];
    let length = 0;
    while (length < limit && this.statements.copied === undefined) {
      const end = this.opened === undefined ? this.next(length) : this.rest(this.opened, 0, 0);
      if (end === WAIT) break;
      length = end;
      if (this.opened !== undefined) break;
    }
    return { length, tokens: this.tokens };
  }

  /** Like the two after it, it returns the index after what it has read. */
  private next(at: number): number {
    const { statements } = this;
    const { bytes, start } = this.source;
    if (start + at === 0 && bytes.startsWith(BYTE_ORDER_MARK)) return BYTE_ORDER_MARK.length;
    const kind = CLASSES[bytes.charCodeAt(at)];
    if (kind === BLANK) return at + 1;
    if (kind !== SIGN) return this.word(at, kind === DIGIT);
    const sign = bytes[at];
    const { dialect } = statements;
    switch (sign) {
      case "'":
        return this.rest({ kind: 'string', closer: sign, escapes: this.escapes }, at, at + 1);
      case '"':
        if (!statements.expectsValue) return this.rest({ kind: 'quoted name', closer: sign }, at, at + 1);
        return this.rest({ kind: 'string', closer: sign, escapes: this.escapes }, at, at + 1);
      case '`':
        if (dialect === 'postgres') break;
        return this.rest({ kind: 'quoted name', closer: sign }, at, at + 1);
      case '[':
        if (dialect === 'postgres' || !matchAt(BRACKETED_NAME, bytes, at)) break;
        if (this.wordEnd === start + at) break;
        return this.rest({ kind: 'quoted name', closer: ']' }, at, at + 1);
      case '-':
        if (bytes[at + 1] === '-') return this.rest(LINE_COMMENT, at, at + 2);
        break;
      case '#':
        if (dialect === 'mysql' || (!dialect && bytes[at + 1] === ' ')) return this.rest(LINE_COMMENT, at, at + 1);
        break;
      case '/': {
        if (bytes[at + 1] !== '*') break;
        const versioned = matchAt(VERSIONED_COMMENT, bytes, at);
        if (versioned === null) return this.rest(BLOCK_COMMENT, at, at + 2);
        statements.dialect ??= 'mysql';
        return at + versioned[0].length;
      }
      case '$': {
        const tag = (dialect ?? 'postgres') === 'postgres' ? matchAt(DOLLAR_QUOTE, bytes, at)?.[0] : undefined;
        if (tag !== undefined) return this.rest({ kind: 'string', closer: tag }, at, at + tag.length);
        break;
      }
      case '\\': {
        // A command of psql takes its line. That which changes the database is followed by a name.
        const connect = matchAt(CONNECT, bytes, at);
        return connect === null ? this.rest(LINE_COMMENT, at, at + 1) : this.connect(at, at + connect[0].length);
      }
    }
    statements.takeSign(sign);
    return at + 1;
  }

  private word(at: number, isNumber: boolean): number {
    const { bytes } = this.source;
    if (isNumber && bytes.startsWith('0x', at)) return this.rest({ kind: 'hex', closer: '' }, at, at + 2);
    let end = at + 1;
    for (; end < bytes.length; end++) {
      const code = bytes.charCodeAt(end);
      if (CLASSES[code] < LETTER && code !== (isNumber ? DOT : DOLLAR)) break;
    }
    if (end === at + 1 && bytes[end] === "'" && /[enx]/i.test(bytes[at])) {
      const prefix = bytes[at].toLowerCase();
      const escapes = prefix === 'e' || this.escapes;
      return this.rest({ kind: prefix === 'x' ? 'hex' : 'string', closer: "'", escapes }, at, end + 1);
    }
    if (end > this.limit && !(at === 0 && this.mustCut)) return WAIT;
    end = Math.min(end, this.limit);
    this.wordEnd = this.source.start + end;
    const quote = this.hasBackticks || this.statements.dialect === 'mysql' ? '`' : '"';
    this.add(newToken(isNumber ? 'number' : 'word', this.source, at, end, quote));
    return end;
  }

  /** The token opens at `at`, and its text begins at `from`. */
  private rest(opened: Opened, at: number, from: number): number {
    const { source, limit } = this;
    const { kind, closer } = opened;
    const { bytes } = source;
    const end = closerOf(opened, bytes, from);
    if (end >= limit) {
      if (at > 0 || !this.mustCut) return WAIT;
      // An escape stays whole.
      const isInEscape = isEscaped(bytes, from, limit) || isEscaped(bytes, from, limit, closer.charCodeAt(0));
      const cut = Math.max(from, isInEscape && kind === 'string' && end > limit ? limit + 1 : limit);
      this.add(newToken(kind, source, from, cut, closer, true));
      this.opened = opened;
      return cut;
    }
    const token = newToken(kind, source, from, end, closer, this.opened !== undefined);
    this.opened = undefined;
    if (closer === '`') this.hasBackticks = true;
    const cast = kind === 'string' && bytes[end + 1] === ':' ? matchAt(CAST, bytes, end + 1) : null;
    const holdsName = kind === 'string' && (cast?.[1].startsWith('reg') || this.statements.expectsSequence);
    this.add(token);
    if (holdsName) this.splitIntoNames(from, end);
    else if (cast !== null)
      token.column ??= this.statements.schema.typed(cast[1].toLowerCase().replaceAll('"', ''), cast[2] !== undefined);
    return end + closer.length;
  }

  private connect(at: number, from: number): number {
    const end = this.rest(LINE_COMMENT, at, from);
    if (end !== WAIT && this.opened === undefined) this.splitIntoNames(from, end - 1);
    return end;
  }

  /** PostgreSQL refers to a sequence or a table by a string, which must change as the name does. It is the last token. */
  private splitIntoNames(from: number, to: number): void {
    const { source, tokens } = this;
    if (to > from) tokens.pop();
    for (const { 0: whole, 1: quoted, index } of source.bytes.slice(from, to).trimEnd().matchAll(NAMES_IN_STRING)) {
      const [start, end] = [from + index, from + index + whole.length];
      tokens.push(
        quoted === undefined
          ? newToken('word', source, start, end, '"')
          : newToken('quoted name', source, start + 1, end - 1, '"'),
      );
    }
  }

  private get escapes(): boolean | 'maybe' {
    const { dialect } = this.statements;
    return dialect === undefined ? 'maybe' : dialect === 'mysql';
  }

  private add(token: Token): void {
    if (token.end > token.start) this.tokens.push(token);
    if (token.kind !== 'comment') this.statements.take(token);
  }
}
