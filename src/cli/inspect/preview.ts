import { withoutCsi } from '../../core/text/folder.js';
import { printable } from '../../core/text/printable.js';
import { decodeLeniently } from '../../core/text/utf8.js';
import type { Visitor } from './locator.js';

/** A longer stretch of a line, between matches or of them, is shown by its two ends. */
const LONGEST_STRETCH = 400;
const LONGEST_CHECKED = 1024 * 1024;

export interface PreviewStyle {
  readonly file: string;
  readonly usesColour: boolean;
  readonly isBinary: boolean;
  /** Whether matches of this entry are never shown. */
  isSecret(entry: number): boolean;
  /** Whether what its matches become is shown after them. */
  showsMask(entry: number): boolean;
  withoutSecrets(text: string): string;
}

function shortened(text: string, ellipsis: string): string {
  return text.length > LONGEST_STRETCH + 1
    ? text.slice(0, LONGEST_STRETCH / 2) + ellipsis + text.slice(-LONGEST_STRETCH / 2)
    : text;
}

const shown = (text: string): string =>
  printable(withoutCsi(shortened(text, '…')).replaceAll('\t', ' ').toWellFormed());

/** Shows each line that has a match, with the matches marked. */
export class Preview implements Visitor {
  private readonly style: PreviewStyle;
  private line = 1;
  private isLineShown = false;
  private isAfterCr = false;
  private plain = '';
  /** Adjoining matches are gathered, as a secret may lie inside one or across two. */
  private matched = '';
  private hasSecret = false;
  private masked = '';
  private showsMask = false;

  constructor(style: PreviewStyle) {
    this.style = style;
  }

  match(entry: number): string {
    this.hasSecret ||= this.style.isSecret(entry);
    this.showsMask ||= this.style.showsMask(entry);
    return '';
  }

  mask(text: string): void {
    this.masked += text;
  }

  text(bytes: Uint8Array, isMatched: boolean): string {
    // Without its NULs, UTF-16 in a binary file is readable, and a secret in it is known.
    const text = decodeLeniently(this.style.isBinary ? bytes.filter((byte) => byte !== 0) : bytes);
    if (!isMatched) return this.flushMatched() + this.eachLine(text, (piece) => this.addPlain(piece));
    this.matched += text;
    return this.matched.length > LONGEST_CHECKED ? this.flushMatched() : '';
  }

  end(): string {
    return this.flushMatched() + this.endLine();
  }

  private flushMatched(): string {
    const { matched, style } = this;
    if (matched === '') return '';
    const hides = this.hasSecret || style.withoutSecrets(matched) !== matched;
    let becomes = this.showsMask && !hides ? `→${shown(this.masked.replace(/[\r\n]/g, ''))}` : '';
    this.matched = this.masked = '';
    this.hasSecret = this.showsMask = false;
    return this.eachLine(matched, (piece) => {
      const head = this.isLineShown ? '' : `${printable(style.file)}:${this.line}: `;
      const [before, marked] = [shown(this.plain), hides ? '[SECRET]' : shown(piece)];
      this.isLineShown = true;
      this.plain = '';
      const coloured = `\x1b[1;31m${marked}\x1b[0m${becomes && `\x1b[32m${becomes}\x1b[0m`}`;
      const whole = style.usesColour ? coloured : `«${marked}${becomes}»`;
      becomes = '';
      return head + before + whole;
    });
  }

  private addPlain(piece: string): string {
    // Two marks keep it longer than the limit, so that it is shortened the same however it arrived.
    this.plain = shortened(this.plain + piece, '……');
    return '';
  }

  private eachLine(text: string, take: (piece: string) => string): string {
    const pieces = text.slice(this.isAfterCr && text.startsWith('\n') ? 1 : 0).split(/\r\n?|\n/);
    this.isAfterCr = text.endsWith('\r');
    return pieces
      .map((piece, index) => (index === 0 ? '' : this.endLine()) + (piece === '' ? '' : take(piece)))
      .join('');
  }

  private endLine(): string {
    const printed = this.isLineShown ? `${shown(this.plain)}\n` : '';
    this.line++;
    this.isLineShown = false;
    this.plain = '';
    return printed;
  }
}
