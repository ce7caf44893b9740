// RFC 3986, and the %uXXXX of JavaScript's escape().
import { hexAt, peek, putDecoded } from '../source';
import { readUtf16 } from './backslash';

export function readPercent(at: i32): i32 {
  if (peek(at + 1) === 0x75) return readUtf16(at);
  const byte = hexAt(at + 1, 2);
  if (byte < 0) return 0;
  putDecoded(byte);
  return at + 3;
}
