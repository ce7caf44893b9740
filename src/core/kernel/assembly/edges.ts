import { KIND_LETTER, KIND_OTHER, LONGEST_RUN } from '../../text/constants';
import { CHARACTERS, INFO_KIND_SHIFT } from '../layout';
import { isHex, TOP_BIT } from './byte-classes';
import { codeStart, endOfCharacter, infoAt, isMarkAt } from './characters';
import { csiAround, mayPrecedeFinal } from './terminal';
import { byteAt, from, limit, textStart } from './window';

/** @inline */
export function kindAt(at: i32): i32 {
  return (infoAt(at) >> INFO_KIND_SHIFT) & 3;
}

/** @inline */
function asciiKind(byte: i32): i32 {
  return (load<i32>(byte << 2, CHARACTERS) >> INFO_KIND_SHIFT) & 3;
}

/** The base of the character that holds the byte at `at`. Under too many marks it is one of them. */
export function baseOf(at: i32): i32 {
  let base = codeStart(at);
  while (base > textStart && at - base < LONGEST_RUN && isMarkAt(base)) base = codeStart(base - 1);
  return base;
}

function isAnyWordEdge(at: i32): bool {
  if (at >= limit || at <= textStart) return true;
  const kind = kindAt(at);
  if (kind === KIND_OTHER) return true;
  const base = baseOf(at - 1);
  return kindAt(base) !== kind || (kind === KIND_LETTER && byteAt(base) < TOP_BIT && csiAround(base) !== 0);
}

/** @inline */
function mayBeInCsi(at: i32): bool {
  return mayPrecedeFinal(byteAt(at)) && (byteAt(at) === ascii('[') || byteAt(at - 1) <= ascii('['));
}

/** @inline */
export function isWordEdge(at: i32): bool {
  const before = byteAt(at - 1);
  const after = byteAt(at);
  if ((before | after) >= TOP_BIT || at >= limit) return isAnyWordEdge(at);
  if (asciiKind(before) !== asciiKind(after) || asciiKind(after) === KIND_OTHER) return true;
  // The letter before may be the end of a colour code.
  return mayBeInCsi(at - 2) && isAnyWordEdge(at);
}

/** After a literal `\n`, `\r`, `\t` or `%XX`. The bytes before the text are zero. */
function followsEscape(at: i32): bool {
  const last = byteAt(at - 1);
  if (byteAt(at - 2) === ascii('\\')) return last === ascii('n') || last === ascii('r') || last === ascii('t');
  return byteAt(at - 3) === ascii('%') && isHex(byteAt(at - 2)) && isHex(last);
}

/** @inline */
export function isStartEdge(at: i32): bool {
  return isWordEdge(at) || followsEscape(at);
}

// Growth remembers the stretch that it last found free of edges, so that an endless word costs linear time.
let rightFrom: i32 = 0;
let rightTo: i32 = 0;
let wordStart: i32 = 0;
let wordCheckedTo: i32 = 0;

export function forgetGrowth(): void {
  rightTo = 0;
  wordCheckedTo = 0;
}

export function growRight(end: i32): i32 {
  let at = end >= rightFrom && end <= rightTo ? rightTo : end;
  while (at - end < LONGEST_RUN && !isWordEdge(at)) at = endOfCharacter(at);
  rightFrom = end;
  rightTo = at;
  return at;
}

/** Any result before `from` only says that the occurrence belongs to an earlier window. */
export function growLeft(start: i32): i32 {
  if (start < wordStart || start > wordCheckedTo) {
    let at = start;
    while (at >= from && at !== wordCheckedTo && !isStartEdge(at)) at = baseOf(at - 1);
    if (at !== wordCheckedTo) wordStart = at;
    wordCheckedTo = start;
  }
  return start - wordStart > LONGEST_RUN ? baseOf(start - LONGEST_RUN) : wordStart;
}
