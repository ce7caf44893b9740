// Base64 and quoted-printable, as RFC 2045 has them and as mailers really write them.
import { isUtf8 } from 'node:buffer';
import { containerOf } from '../../core/encoding/containers.js';
import { bytesOf } from './charsets.js';
import { pooled, scratch } from './scratch.js';

export interface Payload {
  readonly bytes: Buffer;
  /** What follows the encoded data: line ends, or the footer that a list has added. */
  readonly tail: string;
  /** It breaks the rules, so it may not be encoded at all, and is also searched as it is written. */
  readonly isIrregular: boolean;
  /** Readers may differ on what it holds. */
  readonly isDamaged: boolean;
}

const LINE_WIDTH = 76;
const [TAB, LF, CR, SPACE, EQUALS] = [9, 10, 13, 32, 61];
const HEX = '0123456789ABCDEF';
const DIGIT_VALUES = new Int8Array(256).map((_, byte) => HEX.indexOf(String.fromCharCode(byte).toUpperCase()));
const FOOTER = /^(?:--|__|[^\s]+[ \t]+\S)|(?<==\s{1,8})^(?![A-Za-z0-9+/]{4,}={0,2}\r?$)(?=[^\s=])/m;

function endOfData(text: string, end: number): number {
  let at = end;
  while (at > 0 && text.charCodeAt(at - 1) <= SPACE) at--;
  return at;
}

/** Some mailers pad every line, and Node stops at the first padding. */
export const fromBase64 = (text: string): Buffer =>
  Buffer.concat(text.split(/=+/).map((block) => Buffer.from(block.replace(/[^A-Za-z0-9+/]+/g, ''), 'base64')));

function readBase64(body: string): Payload {
  const whole = body.slice(0, endOfData(body, body.length));
  const padding = whole.endsWith('==') ? 2 : Number(whole.endsWith('='));
  if (!/[^A-Za-z0-9+/\r\n]/.test(whole.slice(0, whole.length - padding))) {
    const bytes = pooled(whole, 'base64');
    const mayBeWords = padding === 0 && whole.length < LINE_WIDTH && !isUtf8(bytes) && !containerOf(bytes, true);
    const isIrregular = (bytes.length + padding) % 3 !== 0 || mayBeWords;
    return { bytes, tail: body.slice(whole.length), isIrregular, isDamaged: false };
  }
  const data = body.slice(0, endOfData(body, FOOTER.exec(body)?.index ?? body.length));
  if (data.length < whole.length) return { ...readBase64(data), tail: body.slice(data.length) };
  const isDamaged = /[^A-Za-z0-9+/=\s]/.test(data);
  return { bytes: fromBase64(data), tail: body.slice(data.length), isIrregular: true, isDamaged };
}

export function readQuotedPrintable(body: string): Payload {
  const bytes = bytesOf(body);
  let isIrregular = false;
  let length = 0;
  let copied = 0;
  for (let at = body.indexOf('='); at >= 0; at = body.indexOf('=', at + 1)) {
    const high = DIGIT_VALUES[bytes[at + 1] ?? 0];
    const low = DIGIT_VALUES[bytes[at + 2] ?? 0];
    const isEscape = high >= 0 && low >= 0;
    let last = at + (isEscape ? 2 : 1);
    if (isEscape) isIrregular ||= bytes[at + 1] >= 0x61 || bytes[at + 2] >= 0x61;
    else {
      while (bytes[last] === SPACE || bytes[last] === TAB || bytes[last] === CR) last++;
      if (last < bytes.length && bytes[last] !== LF) {
        isIrregular = true;
        continue;
      }
    }
    if (at > copied) bytes.copyWithin(length, copied, at);
    length += at - copied;
    if (isEscape) bytes[length++] = high * 16 + low;
    copied = Math.min(last + 1, bytes.length);
  }
  bytes.copyWithin(length, copied);
  return { bytes: bytes.subarray(0, length + bytes.length - copied), tail: '', isIrregular, isDamaged: false };
}

export function decodeBody(body: string, encoding: string): Payload {
  if (encoding === 'base64') return readBase64(body);
  if (encoding === 'quoted-printable') return readQuotedPrintable(body);
  return { bytes: bytesOf(body), tail: '', isIrregular: false, isDamaged: false };
}

/** The lines are as wide as those of `model`. */
export function toBase64(bytes: Buffer, eol: string, model = ''): string {
  const modelled = model.search(/\r?\n[^\r\n]/);
  const width = modelled >= 60 && modelled % 4 === 0 ? modelled : LINE_WIDTH;
  const text = bytes.toString('base64');
  let lines = text.slice(0, width);
  for (let at = width; at < text.length; at += width) lines += eol + text.slice(at, at + width);
  return lines;
}

/** Whether a line that began here could be taken for a boundary, or by a mailbox for a separator or a quoted one. */
function looksLikeSyntax(bytes: Buffer, at: number, followsSoftBreak: boolean): boolean {
  const byte = bytes[at];
  if (byte === 0x2d) return bytes[at + 1] === 0x2d && bytes[at + 2] > SPACE;
  return byte === 0x46 ? bytes.toString('latin1', at, at + 5) === 'From ' : byte === 0x3e && followsSoftBreak;
}

const SOFT_BREAK_AT = LINE_WIDTH - 1;
const outputRoom = scratch();

export function toQuotedPrintable(bytes: Buffer, eol: string): string {
  const output = outputRoom(Math.ceil(bytes.length * 3.2) + 8);
  const isCrlf = eol.length === 2;
  const end = bytes.length;
  let length = 0;
  let column = 0;
  for (let at = 0; at < end; at++) {
    const byte = bytes[at];
    let isLiteral = byte >= SPACE && byte < 0x7f && byte !== EQUALS;
    if (byte <= SPACE) {
      const next = at + 1 < end ? bytes[at + 1] : LF;
      if (isCrlf ? byte === CR && next === LF && at + 1 < end : byte === LF) {
        if (isCrlf) output[length++] = bytes[at++];
        output[length++] = LF;
        column = 0;
        continue;
      }
      // Blanks at the end of a line may be dropped on the way.
      isLiteral = (byte === SPACE || byte === TAB) && next !== LF && next !== CR;
    }
    const wraps = column + (isLiteral ? 1 : 3) > SOFT_BREAK_AT;
    if (wraps) {
      output[length++] = EQUALS;
      if (isCrlf) output[length++] = CR;
      output[length++] = LF;
      column = 0;
    }
    if (isLiteral && (column > 0 || !looksLikeSyntax(bytes, at, wraps))) {
      output[length++] = byte;
      column++;
      continue;
    }
    output[length++] = EQUALS;
    output[length++] = HEX.charCodeAt(byte >> 4);
    output[length++] = HEX.charCodeAt(byte & 15);
    column += 3;
  }
  return output.toString('latin1', 0, length);
}
