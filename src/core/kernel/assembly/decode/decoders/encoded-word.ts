// RFC 2047: =?charset?Q?text?= and =?charset?B?text?= in mail headers.
import { LF, SPACE } from '../../../../text/constants';
import { BASE64, COPIED, ESCAPED, KEPT, LONGEST_ESCAPE, OPAQUE_CHARSET } from '../../../decode-layout';
import { lineBuffered } from '../../settings';
import {
  base64Value,
  beginSegment,
  follows,
  hexAt,
  indentEnd,
  lineBreakEnd,
  noteOpaque,
  peek,
  put,
  putDecoded,
  setKind,
} from '../source';

const QUESTION = 0x3f;
const LONGEST_CHARSET = 40;

/** Where the text ends. It may hold what it should not, once the escapes in it have been decoded by their own pass. */
export function textEndAfter(start: i32): i32 {
  for (let at = start; at - start < LONGEST_ESCAPE && peek(at) !== 0; at++) {
    if (follows(at, '?=')) return at;
    if (follows(at, '=?') && peek(at + 2) !== 0x3d) break;
    if (lineBuffered !== 0 && peek(at) === LF) break;
  }
  return 0;
}

/** Bytes that are not UTF-8 are read as Windows-1252, which these are or nearly are. */
function isReadable(charset: i32): bool {
  if (follows(charset, 'utf') || follows(charset, 'us-ascii') || follows(charset, 'unknown')) return true;
  return follows(charset, 'iso-8859-1?') || follows(charset, 'iso-8859-15') || follows(charset, 'windows-1252');
}

function putQ(start: i32, end: i32): void {
  for (let at = start; at < end; ) {
    const byte = peek(at) === 0x3d ? hexAt(at + 1, 2) : -1;
    beginSegment(byte >= 0 || peek(at) === 0x5f ? ESCAPED : COPIED, at);
    if (byte >= 0) putDecoded(byte);
    else put(peek(at) === 0x5f ? SPACE : peek(at));
    at += byte >= 0 ? 3 : 1;
  }
  beginSegment(KEPT, end);
}

function putB(start: i32, end: i32): void {
  beginSegment(BASE64, start);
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

export function readEncodedWord(at: i32): i32 {
  let charsetEnd = at + 2;
  while (charsetEnd - at < LONGEST_CHARSET && peek(charsetEnd) > SPACE && peek(charsetEnd) !== QUESTION) charsetEnd++;
  if (peek(charsetEnd) !== QUESTION || peek(charsetEnd + 2) !== QUESTION) return 0;
  const encoding = peek(charsetEnd + 1) | 0x20;
  const textEnd = encoding === 0x71 || encoding === 0x62 ? textEndAfter(charsetEnd + 3) : 0;
  if (textEnd === 0) return 0;
  if (!isReadable(at + 2)) noteOpaque(OPAQUE_CHARSET);
  setKind(KEPT);
  if (encoding === 0x71) putQ(charsetEnd + 3, textEnd);
  else putB(charsetEnd + 3, textEnd);
  // White space between two encoded words is no part of the text, nor is the + that a form makes of it.
  const lineEnd = indentEnd(peek(textEnd + 2) === 0x2b ? textEnd + 3 : textEnd + 2);
  const next = indentEnd(max(lineEnd, lineBreakEnd(lineEnd)));
  return follows(next, '=?') ? next : textEnd + 2;
}
