// ECMA-48. The matcher passes over CSI by itself; here are the other sequences, and the ways in which logs spell ESC.
import { ESC, SPACE, ZERO_WIDTH_SPACE } from '../../../../text/constants';
import { KEPT, LONGEST_ESCAPE, OPAQUE_SHIFTED } from '../../../decode-layout';
import { follows, noteOpaque, peek, put, putCode, setKind } from '../source';

const BELL = 0x07;

/** Whether what is at `at` would make a common sequence of an ESC before it. */
export function opensSequence(at: i32): bool {
  const byte = peek(at);
  return byte === 0x28 || u32(byte - 0x5b) < 3;
}

/** `#033` is syslog's, and `^[` that of cat -v. */
export function readSpeltEscape(at: i32): i32 {
  const end = follows(at, '#033') ? at + 4 : follows(at, '^[') ? at + 2 : 0;
  put(ESC);
  return end !== 0 && opensSequence(end) ? end : 0;
}

/** The end of a link, title or other control string; 0 if its line ends first. */
function stringEnd(start: i32): i32 {
  for (let at = start + 2; at - start < LONGEST_ESCAPE; at++) {
    const byte = peek(at);
    if (byte === BELL) return at + 1;
    if (byte < SPACE) return byte === ESC && peek(at + 1) === 0x5c ? at + 2 : 0;
  }
  return 0;
}

/** After `ESC $`, whether a set of two-byte characters is named, as in Japanese mail. Binary data seldom gets this far. */
function namesWideSet(at: i32): bool {
  if (u32(peek(at) - 0x28) < 4) return u32(peek(at + 1) - 0x41) < 17 && peek(at + 2) < 0x80 && peek(at + 3) < 0x80;
  return u32(peek(at) - 0x40) < 3 && u32(peek(at + 1) - 0x21) < 94 && u32(peek(at + 2) - 0x21) < 94;
}

export function readTerminalSequence(at: i32): i32 {
  const opener = peek(at + 1);
  if (opener === 0x24 && namesWideSet(at + 2)) noteOpaque(OPAQUE_SHIFTED);
  let end = opener === 0x50 || opener === 0x58 || u32(opener - 0x5d) < 3 ? stringEnd(at) : 0;
  if (end === 0) {
    end = at + 1;
    while (end - at < 4 && (peek(end) & 0xf0) === 0x20) end++;
    if (u32(peek(end++) - 0x30) >= 0x4f) return 0;
  }
  setKind(KEPT);
  // Like a colour code, it is skipped and is a word edge.
  return putCode(ZERO_WIDTH_SPACE, end);
}
