// RFC 2047: =?charset?Q?text?= and =?charset?B?text?= in mail headers. Also the charset of a part.
import { LF, SPACE } from '../../../../text/constants';
import {
  COPIED,
  ESCAPED,
  IN_BASE64,
  KEPT,
  LONGEST_ESCAPE,
  MAIL,
  UNREAD_HEADER,
  UNREAD_MAIL_PART,
} from '../../../decode-layout';
import { isCharsetRead } from '../../host';
import { lineBuffered } from '../../settings';
import { byteAt, limit, textStart } from '../../window';
import { beginSegment, put, putDecoded, setKind } from '../output';
import {
  base64Value,
  follows,
  hexAt,
  indentEnd,
  isAlphanumeric,
  isOneOf,
  lineBreakEnd,
  noteUnread,
  peek,
  small,
} from '../source';
import { addRow, CHARACTER, HINT } from '../table';

const LONGEST_CHARSET = 40;
/** The headers that give a part's charset and its transfer encoding are no further apart. */
const HEADERS_APART = 240;

/**
 * Where the text ends. It may hold what it should not, once the escapes in it have been decoded by their own reading.
 */
function textEndAfter(start: i32): i32 {
  for (let at = start; at - start < LONGEST_ESCAPE && peek(at) !== 0; at++) {
    if (follows(at, '?=')) return at;
    if (follows(at, '=?') && peek(at + 2) !== ascii('=')) break;
    if (lineBuffered !== 0 && peek(at) === LF) break;
  }
  return 0;
}

function putQ(start: i32, end: i32): void {
  for (let at = start; at < end; ) {
    const byte = peek(at) === ascii('=') ? hexAt(at + 1, 2) : -1;
    beginSegment(byte >= 0 || peek(at) === ascii('_') ? ESCAPED : COPIED, at);
    if (byte >= 0) putDecoded(byte);
    else put(peek(at) === ascii('_') ? SPACE : peek(at));
    at += byte >= 0 ? 3 : 1;
  }
  beginSegment(KEPT, end);
}

function putB(start: i32, end: i32): void {
  beginSegment(IN_BASE64, start);
  let at = start;
  for (let bits = 0, count = 0; at < end && base64Value(peek(at)) >= 0; at++) {
    bits = (bits << 6) | base64Value(peek(at));
    count += 6;
    if (count < 8) continue;
    count -= 8;
    putDecoded((bits >> count) & 0xff);
  }
  beginSegment(KEPT, at);
}

function charsetEnd(start: i32): i32 {
  let end = start;
  while (end - start < LONGEST_CHARSET && (isAlphanumeric(peek(end)) || isOneOf(peek(end), '-_*.'))) end++;
  return end;
}

function readEncodedWord(at: i32): i32 {
  const nameEnd = charsetEnd(at + 2);
  if (peek(nameEnd) !== ascii('?') || peek(nameEnd + 2) !== ascii('?')) return 0;
  const encoding = small(peek(nameEnd + 1));
  const textEnd = isOneOf(encoding, 'qb') ? textEndAfter(nameEnd + 3) : 0;
  if (textEnd === 0) return 0;
  if (!isCharsetRead(at + 2, nameEnd)) noteUnread(UNREAD_HEADER, at);
  setKind(KEPT);
  if (encoding === ascii('q')) putQ(nameEnd + 3, textEnd);
  else putB(nameEnd + 3, textEnd);
  // White space between two encoded words is no part of the text, nor is the + that a form makes of it.
  const lineEnd = indentEnd(peek(textEnd + 2) === ascii('+') ? textEnd + 3 : textEnd + 2);
  const next = indentEnd(max(lineEnd, lineBreakEnd(lineEnd)));
  return follows(next, '=?') ? next : textEnd + 2;
}

/** After the name of a header and its blanks; 0 if the header at `at` is another. */
function headerValue(at: i32, name: string): i32 {
  return follows(at, name) ? indentEnd(at + name.length) : 0;
}

function isEncodingHeader(at: i32): bool {
  const value = headerValue(at, 'content-transfer-encoding:');
  return value !== 0 && (follows(value, 'base64') || follows(value, 'quoted-'));
}

/** A part that is not encoded has bytes that are not valid, which get a warning of their own. */
function noteCharset(at: i32): i32 {
  if (!isEncodingHeader(at + 1) && headerValue(at + 1, 'content-type:') === 0) return 0;
  let isEncoded = false;
  let unread = 0;
  for (let near = max(textStart, at - HEADERS_APART); near < min(limit, at + HEADERS_APART); near++) {
    if (small(byteAt(near)) !== ascii('c')) continue;
    isEncoded = isEncoded || isEncodingHeader(near);
    if (unread !== 0 || !follows(near, 'charset=')) continue;
    const name = near + 8 + i32(peek(near + 8) === ascii('"'));
    const end = charsetEnd(name);
    if (end > name && end < limit && !isCharsetRead(name, end)) unread = near;
  }
  if (isEncoded && unread !== 0) noteUnread(UNREAD_MAIL_PART, unread);
  return 0;
}

export function addRows(): void {
  addRow(MAIL, CHARACTER, readEncodedWord.index, '=?');
  addRow(MAIL, HINT, noteCharset.index, '\n[Cc][Oo][Nn]');
}
