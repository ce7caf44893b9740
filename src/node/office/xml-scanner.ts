// Reads the XML of a part as a stream of tags and texts, with namespaces resolved. Offsets count bytes of UTF-8.
import { decoded, LONGEST_PIECE } from '../../core/document/piece.js';
import {
  DECLARATION,
  END_TAG,
  endOfMatch,
  SECTIONS,
  START_TAG,
  TAG_NAME,
  UNFINISHED,
} from '../../core/document/xml-tokens.js';
import { MaskpipeError } from '../../core/errors.js';
import { asBuffer } from '../files/byte-reader.js';
import type { Chunks } from '../files/input.js';
import { CUSTOM, prefixOf } from './namespaces.js';
import { characterOf, escapesOf, Transcoder } from './xml-text.js';

export interface Name {
  /** With the prefix that namespaces.ts gives, as in `w:p` or `x:c`. An attribute that has no prefix gets none. */
  readonly name: string;
  readonly prefix: string;
  readonly local: string;
  /** As the file has it, a character for each byte. */
  readonly written: string;
}

/** A text, or the value of an attribute. */
export interface Value {
  readonly kind: 'text' | 'attribute' | 'cdata' | 'comment' | 'instruction';
  readonly start: number;
  readonly end: number;
  /** Without escapes. */
  readonly text: string;
}

export interface Attribute extends Name, Value {
  readonly nameStart: number;
}

export interface Tag extends Name {
  readonly kind: 'tag';
  readonly parent: Tag | undefined;
  readonly attributes: readonly Attribute[];
  readonly start: number;
  /** The end of the start tag. */
  readonly contentStart: number;
  /** Both are known once it is closed. In `<a/>` they equal `contentStart`. */
  contentEnd: number;
  end: number;
  /** Only in an element that is gathered. */
  children: (Tag | Value)[] | undefined;
}

export interface XmlHandler {
  open?(tag: Tag): void;
  text?(text: Value, parent: Tag): void;
  close?(tag: Tag): void;
  /** A comment, a processing instruction or a DOCTYPE. */
  remark?(text: Value): void;
}

export const attributeOf = (tag: Tag, name: string): Attribute | undefined =>
  tag.attributes.find((attribute) => attribute.name === name);

/** The namespaces in force in an element, and the names that have been resolved by them. */
interface Scope {
  readonly owner: Tag | undefined;
  readonly outer: Scope | undefined;
  readonly prefixes: Map<string, string>;
  readonly elements: Map<string, Name>;
  readonly attributes: Map<string, Name>;
}

const NO_ATTRIBUTES: readonly Attribute[] = [];
const MAY_BE_ESCAPED = /[&\x80-\xff]|_x/;
const [SPACE, DOUBLE_QUOTE, QUOTE, SLASH, LESS, EQUALS, GREATER] = Array.from(' "\'/<=>', (char) => char.charCodeAt(0));
const [DEEPEST, MOST_CACHED] = [2000, 10_000];

export const damagedPart = (path: string): MaskpipeError =>
  new MaskpipeError('READ_FAILED', `${path}: cannot read: its XML is damaged; open the document and save it again`);

export const unreadPart = (path: string, problem: string): MaskpipeError =>
  new MaskpipeError('UNSUPPORTED_INPUT', `${path}: ${problem}`);

export class XmlScanner {
  /** All before it has been told. */
  offset = 0;
  private readonly path: string;
  private readonly handler: XmlHandler;
  private readonly escapes: RegExp;
  private rest = '';
  /** An unfinished token is tried again when it has doubled, which keeps the time linear. */
  private retryAt = 0;
  private current: Tag | undefined;
  private depth = 0;
  private scope: Scope = {
    owner: undefined,
    outer: undefined,
    prefixes: new Map([
      ['xml', 'xml'],
      ['xmlns', 'xmlns'],
    ]),
    elements: new Map(),
    attributes: new Map(),
  };

  constructor(path: string, hasCodes: boolean, handler: XmlHandler) {
    this.path = path;
    this.handler = handler;
    this.escapes = escapesOf(hasCodes);
  }

  /** Takes a character for each byte. */
  push(more: string, isLast: boolean): void {
    this.rest += more;
    if (!isLast && this.rest.length < this.retryAt) return;
    const bytes = this.rest;
    let at = 0;
    while (at < bytes.length) {
      const end = bytes.charCodeAt(at) === LESS ? this.readMarkup(bytes, at) : this.readText(bytes, at, isLast);
      if (end < 0) break;
      at = end;
    }
    this.rest = bytes.slice(at);
    this.offset += at;
    this.retryAt = 2 * this.rest.length;
    if (isLast && (this.rest !== '' || this.current !== undefined)) throw damagedPart(this.path);
    if (this.rest.length > LONGEST_PIECE)
      throw unreadPart(this.path, `its XML is damaged, or has a text of over ${LONGEST_PIECE / 2 ** 20} MiB`);
  }

  private textOf(raw: string): string {
    return MAY_BE_ESCAPED.test(raw) ? decoded(raw).replace(this.escapes, characterOf) : raw;
  }

  private readText(bytes: string, at: number, isLast: boolean): number {
    const found = bytes.indexOf('<', at);
    if (found < 0 && !isLast) return UNFINISHED;
    const end = found < 0 ? bytes.length : found;
    const { current, offset } = this;
    const raw = bytes.slice(at, end);
    if (current !== undefined)
      this.handler.text?.({ kind: 'text', start: offset + at, end: offset + end, text: this.textOf(raw) }, current);
    else if (!/^(?:\xef\xbb\xbf)?[ \t\r\n\0]*$/.test(raw)) throw damagedPart(this.path);
    return end;
  }

  private readMarkup(bytes: string, at: number): number {
    const next = bytes[at + 1];
    if (next === '/') return this.readEndTag(bytes, at);
    return next === '!' || next === '?' ? this.readSection(bytes, at) : this.readStartTag(bytes, at);
  }

  private resolve(written: string, isAttribute: boolean): Name {
    const known = isAttribute ? this.scope.attributes : this.scope.elements;
    let resolved = known.get(written);
    if (resolved !== undefined) return resolved;
    const colon = written.indexOf(':');
    const local = decoded(written.slice(colon + 1));
    let prefix = isAttribute && colon < 0 ? '' : undefined;
    for (let scope: Scope | undefined = this.scope; scope && prefix === undefined; scope = scope.outer)
      prefix = scope.prefixes.get(written.slice(0, Math.max(0, colon)));
    prefix ??= CUSTOM;
    resolved = { name: prefix === '' ? local : `${prefix}:${local}`, prefix, local, written };
    if (known.size < MOST_CACHED) known.set(written, resolved);
    return resolved;
  }

  /** Of a tag that is known to be well-formed. */
  private readAttributes(bytes: string, from: number): readonly Attribute[] {
    const { offset } = this;
    let attributes: Attribute[] | undefined;
    for (let at = from; ; ) {
      while (bytes.charCodeAt(at) <= SPACE) at++;
      if (bytes.charCodeAt(at) === GREATER || bytes.charCodeAt(at) === SLASH) return attributes ?? NO_ATTRIBUTES;
      const nameStart = at;
      while (bytes.charCodeAt(at) > SPACE && bytes.charCodeAt(at) !== EQUALS) at++;
      const { name, prefix, local, written } = this.resolve(bytes.slice(nameStart, at), true);
      while (bytes.charCodeAt(at) !== DOUBLE_QUOTE && bytes.charCodeAt(at) !== QUOTE) at++;
      const end = bytes.indexOf(bytes[at], at + 1);
      attributes ??= [];
      attributes.push({
        kind: 'attribute',
        start: offset + at + 1,
        end: offset + end,
        text: this.textOf(bytes.slice(at + 1, end)),
        name,
        prefix,
        local,
        written,
        nameStart: offset + nameStart,
      });
      at = end + 1;
    }
  }

  private readStartTag(bytes: string, at: number): number {
    const end = endOfMatch(START_TAG, bytes, at);
    if (end < 0) return end;
    const nameEnd = endOfMatch(TAG_NAME, bytes, at + 1);
    let attributes = this.readAttributes(bytes, nameEnd);
    let prefixes: Map<string, string> | undefined;
    for (const { name, prefix, written, text } of attributes) {
      if (prefix !== 'xmlns' && name !== 'xmlns') continue;
      prefixes ??= new Map();
      prefixes.set(written.slice('xmlns:'.length), prefixOf(text));
    }
    if (prefixes !== undefined) {
      this.scope = { owner: undefined, outer: this.scope, prefixes, elements: new Map(), attributes: new Map() };
      attributes = this.readAttributes(bytes, nameEnd);
    }
    const { name, prefix, local, written } = this.resolve(bytes.slice(at + 1, nameEnd), false);
    const contentStart = this.offset + end;
    const tag: Tag = {
      kind: 'tag',
      name,
      prefix,
      local,
      written,
      parent: this.current,
      attributes,
      start: this.offset + at,
      contentStart,
      contentEnd: contentStart,
      end: contentStart,
      children: undefined,
    };
    if (prefixes !== undefined) this.scope = { ...this.scope, owner: tag };
    if (++this.depth > DEEPEST) throw unreadPart(this.path, `its XML is nested over ${DEEPEST} deep`);
    this.current = tag;
    this.handler.open?.(tag);
    if (bytes.charCodeAt(end - 2) === SLASH) this.close(tag);
    return end;
  }

  private readEndTag(bytes: string, at: number): number {
    const end = endOfMatch(END_TAG, bytes, at);
    if (end < 0) return end;
    const tag = this.current;
    const after = tag && bytes.startsWith(tag.written, at + 2) ? bytes.charCodeAt(at + 2 + tag.written.length) : LESS;
    if (tag === undefined || (after !== GREATER && after > SPACE)) throw damagedPart(this.path);
    tag.contentEnd = this.offset + at;
    tag.end = this.offset + end;
    this.close(tag);
    return end;
  }

  private close(tag: Tag): void {
    if (this.scope.owner === tag) this.scope = this.scope.outer as Scope;
    this.current = tag.parent;
    this.depth--;
    this.handler.close?.(tag);
  }

  private readSection(bytes: string, at: number): number {
    const section = SECTIONS.find(([opening]) => bytes.startsWith(opening, at));
    if (section === undefined) return this.readDoctype(bytes, at);
    const [opening, closing, kind] = section;
    const start = at + opening.length;
    const end = bytes.indexOf(closing, start);
    if (end < 0) return UNFINISHED;
    const value = { kind, start: this.offset + start, end: this.offset + end, text: decoded(bytes.slice(start, end)) };
    if (kind !== 'cdata') this.handler.remark?.(value);
    else if (this.current === undefined) throw damagedPart(this.path);
    else this.handler.text?.(value, this.current);
    return end + closing.length;
  }

  /** An entity could spell a term, and none is ever expanded. */
  private readDoctype(bytes: string, at: number): number {
    const end = endOfMatch(DECLARATION, bytes, at);
    if (end < 0) return end;
    if (bytes[end - 1] === '[')
      throw unreadPart(this.path, 'its XML declares entities, which are not read; open the document and save it again');
    for (const { 0: literal, index } of bytes.slice(at, end).matchAll(/"[^"]*"|'[^']*'/g)) {
      const start = this.offset + at + index + 1;
      const text = decoded(literal.slice(1, -1));
      this.handler.remark?.({ kind: 'instruction', start, end: start + literal.length - 2, text });
    }
    return end;
  }
}

/** Reads a whole part, in any encoding. */
export async function scan(path: string, chunks: Chunks, hasCodes: boolean, handler: XmlHandler): Promise<void> {
  const scanner = new XmlScanner(path, hasCodes, handler);
  for await (const chunk of new Transcoder().read(path, chunks))
    scanner.push(asBuffer(chunk).toString('latin1'), false);
  scanner.push('', true);
}
