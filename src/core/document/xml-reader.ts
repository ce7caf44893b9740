// Reads XML as a stream of tokens. Parsers for JavaScript give no offsets within a tag or a DOCTYPE, which masks need.

import type { Engine } from '../engine/engine.js';
import type { Edit } from '../engine/finder.js';
import { option, type WarnAt } from '../errors.js';
import { Base64Fitter } from './base64-fit.js';
import {
  bytesIn,
  type DocumentReader,
  decoded,
  LONGEST_PIECE,
  type Piece,
  type Region,
  type Source,
  unparsed,
} from './piece.js';
import { XmlFields } from './xml-fields.js';
import { fitXml, keepTypeOrDrop } from './xml-fit.js';
import {
  DECLARATION,
  DECLARED,
  END_TAG,
  endOfMatch,
  NOT_XML,
  OPEN_TAG,
  SECTIONS,
  START_TAG,
  TAG_NAME,
  UNFINISHED,
} from './xml-tokens.js';

/** A piece ends at the first start tag after this many bytes. */
const PIECE = 16 * 1024;
/** How long a `value` is held for the `name` that may follow it. */
const LONGEST_WAIT = 2 ** 20;
const AS_TEXT = 'so the rest is read as text, where a field may be missed and a mask may not fit';
const TOO_LONG = `a text or a tag of XML is over ${LONGEST_PIECE / 2 ** 20} MiB, ${AS_TEXT}; use ${option('format', 'text')}`;
const MALFORMED = `this is not well-formed XML, ${AS_TEXT}; mend it, or use ${option('format', 'text')}`;

/** The elements of a property list that take no mask as it is. */
const PLIST_KINDS: ReadonlyMap<string, string> = new Map([
  ['data', 'data'],
  ['integer', 'typed'],
  ['real', 'typed'],
  ['date', 'typed'],
]);

export class XmlReader implements DocumentReader {
  readonly notInName: RegExp = /[^\p{L}\d_.-]/gu;
  private readonly base64: Base64Fitter;
  private readonly fields: XmlFields | undefined;
  private readonly warn: WarnAt;
  private readonly openNames: string[] = [];
  private readonly openOffsets: number[] = [];
  private isInDoctype = false;
  private isText = false;
  // The piece in hand: its offset, how much of it has been read, and its regions.
  private origin = 0;
  private at = 0;
  private regions: Region[] = [];

  constructor(engine: Engine, warn: WarnAt) {
    const { fields } = engine;
    this.base64 = new Base64Fitter(engine, warn);
    this.fields = fields && new XmlFields(fields, warn);
    this.warn = warn;
  }

  next({ start, bytes }: Source, isLast: boolean): Piece | undefined {
    if (this.isText) return unparsed(start, bytes);
    this.origin = start;
    while (this.at < bytes.length) {
      const { at } = this;
      if (at >= PIECE && bytes[at] === '<' && endOfMatch(TAG_NAME, bytes, at + 1) > 0)
        if (at >= LONGEST_WAIT || !this.fields?.awaitsLabel) return this.cut(bytes);
      const end = bytes[at] === '<' ? this.readMarkup(bytes, at) : this.readText(bytes, at, isLast);
      const isTooLong = (end === UNFINISHED ? bytes.length : end) - at > LONGEST_PIECE;
      if (end === UNFINISHED && !isLast && !isTooLong) return undefined;
      if (end < 0 || isTooLong) return this.giveUp(bytes, isTooLong);
      this.at = end;
    }
    return isLast ? this.cut(bytes) : undefined;
  }

  fit(region: Region, edits: Edit[], source: Source): void {
    const { kind, start, end } = region;
    if (kind === 'data' && this.base64.fit({ start, bytes: bytesIn(source, start, end) }, edits)) return;
    fitXml(region, edits, source);
    if (kind === 'typed') keepTypeOrDrop(region, edits, source);
  }

  private cut(bytes: string): Piece {
    const { origin, at, regions, fields } = this;
    const values = fields?.values.splice(0) ?? [];
    this.regions = [];
    this.at = 0;
    return { start: origin, bytes: bytes.slice(0, at), regions: () => regions, values };
  }

  /** What has been read stays XML, as in a file that was cut short. A text that never was XML gets no warning. */
  private giveUp(bytes: string, isTooLong: boolean): Piece {
    this.isText = true;
    const isWhollyText =
      this.origin === 0 && !isTooLong && !this.fields?.values.some(({ place }) => place?.entry !== undefined);
    if (isTooLong) this.warn(TOO_LONG, this.origin + this.at);
    else if (!isWhollyText && this.fields !== undefined) this.warn(MALFORMED, this.origin + this.at);
    return isWhollyText || this.at === 0 ? unparsed(this.origin, bytes) : this.cut(bytes);
  }

  private add(start: number, end: number, kind: string, openedAt?: number): Region {
    const region = { start: this.origin + start, end: this.origin + end, kind, openedAt };
    if (start < end) this.regions.push(region);
    return region;
  }

  /** A prefix is a name of its own, since it is declared apart. */
  private addName(name: string, start: number, openedAt?: number): void {
    const colon = name.indexOf(':');
    if (colon >= 0) this.addName(name.slice(0, colon), start, openedAt);
    const kind = name === 'xml' || name === 'xmlns' ? 'syntax' : 'name';
    this.add(start + colon + 1, start + name.length, kind, openedAt);
  }

  private addContent(bytes: string, from: number, to: number, kind: string): void {
    let [start, end] = [from, to];
    while (start < end && bytes.charCodeAt(start) <= 0x20) start++;
    while (start < end && bytes.charCodeAt(end - 1) <= 0x20) end--;
    if (start === end) return;
    const region = this.add(start, end, kind);
    if (this.openNames.length > 0)
      this.fields?.text(region, decoded(bytes.slice(start, end)).replace(/\s*\n\s*/g, '\n'));
  }

  private kindOfContent(): string {
    const { openNames } = this;
    return (openNames[0] === 'plist' && PLIST_KINDS.get(openNames[openNames.length - 1])) || 'content';
  }

  private readText(bytes: string, at: number, isLast: boolean): number {
    const found = bytes.indexOf('<', at);
    const end = found < 0 ? bytes.length : found;
    const isOutside = this.openNames.length === 0 && !this.isInDoctype;
    if (isOutside && !/^(?:\xef(?:\xbb\xbf?)?)?[ \t\r\n]*$/.test(bytes.slice(at, end))) return NOT_XML;
    if (found < 0 && !isLast) return UNFINISHED;
    if (this.isInDoctype) {
      this.addDeclared(bytes, at, end);
      this.isInDoctype = !bytes.slice(at, end).includes(']');
    } else if (!isOutside) this.addContent(bytes, at, end, this.kindOfContent());
    return end;
  }

  private readMarkup(bytes: string, at: number): number {
    const next = bytes[at + 1];
    const end =
      next === '/'
        ? this.readEndTag(bytes, at)
        : next === '!' || next === '?'
          ? this.readSection(bytes, at)
          : this.readStartTag(bytes, at);
    return end === NOT_XML && endOfMatch(OPEN_TAG, bytes, at) > 0 ? UNFINISHED : end;
  }

  private readStartTag(bytes: string, at: number): number {
    const { fields } = this;
    const end = endOfMatch(START_TAG, bytes, at);
    if (end < 0) return end;
    let next = endOfMatch(TAG_NAME, bytes, at + 1);
    const name = bytes.slice(at + 1, next);
    this.addName(name, at + 1);
    fields?.enter(decoded(name));
    for (; next < end; next++) {
      const nameEnd =
        bytes.charCodeAt(next) < 0x3f && bytes[next] !== ':' ? NOT_XML : endOfMatch(TAG_NAME, bytes, next);
      if (nameEnd < 0) continue;
      const key = bytes.slice(next, nameEnd);
      this.addName(key, next);
      let quote = nameEnd + 1;
      while (bytes[quote] !== '"' && bytes[quote] !== "'") quote++;
      next = bytes.indexOf(bytes[quote], quote + 1);
      const isNamespace = key === 'xmlns' || key.startsWith('xmlns:');
      const region = this.add(quote + 1, next, isNamespace ? 'uri' : 'attribute');
      if (!isNamespace && next > quote + 1)
        fields?.attribute(decoded(key), region, decoded(bytes.slice(quote + 1, next)));
    }
    if (bytes[end - 2] === '/') fields?.leave();
    else {
      this.openNames.push(name);
      this.openOffsets.push(this.origin + at);
    }
    return end;
  }

  private readEndTag(bytes: string, at: number): number {
    const end = endOfMatch(END_TAG, bytes, at);
    if (end < 0) return end;
    const name = bytes.slice(at + 2, endOfMatch(TAG_NAME, bytes, at + 2));
    if (name !== this.openNames.pop()) return NOT_XML;
    this.addName(name, at + 2, this.openOffsets.pop());
    this.fields?.leave();
    return end;
  }

  private readSection(bytes: string, at: number): number {
    const section = SECTIONS.find(([opening]) => bytes.startsWith(opening, at));
    if (section === undefined) return this.readDeclaration(bytes, at);
    const [opening, closing, kind] = section;
    const start = at + opening.length;
    const end = bytes.indexOf(closing, start);
    if (end < 0) return UNFINISHED;
    if (kind === 'cdata') this.addContent(bytes, start, end, kind);
    else if (kind === 'comment') this.add(start, end, kind);
    else {
      const target = bytes.slice(start, Math.max(start, endOfMatch(TAG_NAME, bytes, start)));
      this.addName(target, start);
      this.add(start + target.length + 1, end, target === 'xml' ? 'syntax' : kind);
    }
    return end + closing.length;
  }

  private readDeclaration(bytes: string, at: number): number {
    const end = endOfMatch(DECLARATION, bytes, at);
    if (end < 0) return /^<![A-Z]/.test(bytes.slice(at, at + 3)) ? UNFINISHED : NOT_XML;
    this.addDeclared(bytes, at, end);
    this.isInDoctype ||= bytes[end - 1] === '[';
    return end;
  }

  private addDeclared(bytes: string, start: number, end: number): void {
    const text = bytes.slice(start, end);
    const kind = /\b(?:SYSTEM|PUBLIC)\s+["']/.test(text) ? 'uri' : 'attribute';
    for (const { 0: word, index } of text.matchAll(DECLARED)) {
      if (/^["']/.test(word)) this.add(start + index + 1, start + index + word.length - 1, kind);
      else this.addName(word, start + index);
    }
  }
}
