// What groups the digits of a number, as in (020) 7946-0958.
import { SPACE, ZERO_WIDTH_SPACE } from '../../../../text/constants';
import { isDigit, peek, putCode } from '../source';

const MOST_MARKS = 3;

function markLength(at: i32): i32 {
  const byte = peek(at);
  if (byte === 0xc2) return peek(at + 1) === 0xa0 ? 2 : 0;
  // The thin spaces and the dashes.
  if (byte === 0xe2) return peek(at + 1) === 0x80 && (u32(peek(at + 2) - 0x80) < 0x16 || peek(at + 2) === 0xaf) ? 3 : 0;
  return i32(byte === SPACE || byte === 0x28 || byte === 0x29 || u32(byte - 0x2d) < 3 || byte === 0x5f);
}

export function readDigitGap(at: i32): i32 {
  let end = at;
  for (let marks = 0; marks < MOST_MARKS; marks++) end += markLength(end);
  // It stays a word edge, since the number may end here.
  return end > at && isDigit(peek(end)) ? putCode(ZERO_WIDTH_SPACE, end) : 0;
}
