import { CR, LF, TAB } from '../../../text/constants';
import {
  BACKSPACE,
  FIRST_ASTRAL,
  FORM_FEED,
  HIGH_SURROGATE,
  LOW_SURROGATE,
  REPLACEMENT_CHARACTER,
  SMALL_BIT,
  SURROGATE_BITS,
  SURROGATES_END,
} from '../byte-classes';
import { byteAt } from '../window';
import { UNFINISHED } from './json-tokens';

const NOT_AN_ESCAPE = -2;

/** What a backslash and this byte stand for, or 0. */
function shortEscape(byte: i32): i32 {
  if (byte === ascii('"') || byte === ascii('\\') || byte === ascii('/')) return byte;
  if (byte === ascii('n')) return LF;
  if (byte === ascii('r')) return CR;
  if (byte === ascii('t')) return TAB;
  return byte === ascii('b') ? BACKSPACE : byte === ascii('f') ? FORM_FEED : 0;
}

function unitAt(at: i32, end: i32): i32 {
  let unit = 0;
  for (let index = 0; index < 6; index++) {
    if (at + index === end) return UNFINISHED;
    const byte = byteAt(at + index);
    const letter = (byte | SMALL_BIT) - ascii('a');
    const digit = u32(byte - ascii('0')) < 10 ? byte - ascii('0') : u32(letter) < 6 ? letter + 10 : -1;
    if (index < 2 ? byte !== (index === 0 ? ascii('\\') : ascii('u')) : digit < 0) return NOT_AN_ESCAPE;
    if (index >= 2) unit = unit * 16 + digit;
  }
  return unit;
}

/** Reads the escape at a backslash. Returns its code point times 16 plus its length, or UNFINISHED. */
export function readEscape(at: i32, end: i32, isLast: bool): i32 {
  const short = at + 1 < end ? shortEscape(byteAt(at + 1)) : 0;
  if (short !== 0) return short * 16 + 2;
  const unit = unitAt(at, end);
  const trail = unit >= HIGH_SURROGATE && unit < LOW_SURROGATE ? unitAt(at + 6, end) : NOT_AN_ESCAPE;
  if ((unit === UNFINISHED || trail === UNFINISHED) && !isLast) return UNFINISHED;
  if (unit < 0) return ascii('\\') * 16 + 1;
  if (trail >= LOW_SURROGATE && trail < SURROGATES_END)
    return (FIRST_ASTRAL + ((unit & SURROGATE_BITS) << 10) + (trail & SURROGATE_BITS)) * 16 + 12;
  return (unit >= HIGH_SURROGATE && unit < SURROGATES_END ? REPLACEMENT_CHARACTER : unit) * 16 + 6;
}
