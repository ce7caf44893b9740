// Detectors compare bytes, so what the automaton folds or skips by itself is decoded for them.
import { LONGEST_RUN, SPACE } from '../../../../text/constants';
import { KEPT } from '../../../decode-layout';
import { peek, put, rewind, segmentsEnd, setKind, written } from '../source';
import { readTerminalSequence } from './terminal';

const INVISIBLE = -1;

export function skipSequence(at: i32): i32 {
  if (peek(at + 1) !== 0x5b) {
    const text = written;
    const stop = readTerminalSequence(at);
    rewind(text, segmentsEnd);
    return stop;
  }
  let end = at + 2;
  while (end - at < LONGEST_RUN && (peek(end) & 0xe0) === 0x20) end++;
  setKind(KEPT);
  return u32(peek(end) - 0x40) < 0x3f ? end + 1 : 0;
}

/** @inline */
function within(code: i32, first: i32, last: i32): bool {
  return u32(code - first) <= u32(last - first);
}

/** The ASCII character that this one stands for, INVISIBLE, or 0. */
function plainOf(code: i32): i32 {
  if (code === 0xad || code === 0xfeff || within(code, 0x200b, 0x200f)) return INVISIBLE;
  if (within(code, 0x202a, 0x202e) || within(code, 0x2060, 0x206f)) return INVISIBLE;
  if (code === 0xa0 || within(code, 0x2000, 0x200a) || code === 0x202f || code === 0x3000) return SPACE;
  if (within(code, 0x2010, 0x2013) || code === 0x2212) return 0x2d;
  // The digits of Arabic, Persian and Devanagari.
  if (within(code, 0x660, 0x669) || within(code, 0x6f0, 0x6f9)) return 0x30 | (code & 0xf);
  if (within(code, 0x966, 0x96f)) return code - 0x936;
  // The full-width comma is all over Chinese text, and is in no format.
  return within(code, 0xff02, 0xff5e) && code !== 0xff0c ? code - 0xfee0 : 0;
}

export function readFolded(at: i32): i32 {
  const lead = peek(at);
  const isLong = lead >= 0xe0;
  const last = peek(at + 1 + i32(isLong));
  const high = isLong ? ((lead & 0xf) << 6) | (peek(at + 1) & 0x3f) : lead & 0x1f;
  const plain = (last & 0xc0) === 0x80 ? plainOf((high << 6) | (last & 0x3f)) : 0;
  if (plain === 0) return 0;
  if (plain === INVISIBLE) setKind(KEPT);
  else put(plain);
  return at + 2 + i32(isLong);
}
