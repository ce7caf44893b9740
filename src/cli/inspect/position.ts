import { CR, LF } from '../../core/text/constants.js';
import { characterLength } from '../../core/text/utf8.js';

/** The line and column of the next byte, from 1. A column is a code point, and LF, CRLF and CR each end a line. */
export class Position {
  line = 1;
  column = 1;
  private last = -1;

  advance(bytes: Uint8Array): void {
    let at = this.last < 0 && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
    for (let next = bytes.indexOf(CR); next >= 0; next = bytes.indexOf(CR, next + 1)) this.line++;
    for (let next = bytes.indexOf(LF); next >= 0; next = bytes.indexOf(LF, next + 1))
      if ((next === 0 ? this.last : bytes[next - 1]) !== CR) this.line++;
    const lineStart = bytes.findLastIndex((byte) => byte === LF || byte === CR) + 1;
    if (lineStart > 0) [at, this.column] = [lineStart, 1];
    for (; at < bytes.length; at += characterLength(bytes, at, bytes.length)) this.column++;
    this.last = bytes[bytes.length - 1] ?? this.last;
  }
}
