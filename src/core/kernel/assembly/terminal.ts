// The one recogniser of terminal sequences (ECMA-48). Matching passes over CSI sequences, which colours are, by itself.

import { ESC, LONGEST_RUN, SPACE } from '../../text/constants';
import { BELL } from './byte-classes';
import { byteAt, limit, moreMayFollow, setBounds, textStart } from './window';

const MOST_INTERMEDIATES = 3;

/** @inline */
function isParameter(byte: i32): bool {
  return u32(byte - ascii('0')) < 16;
}

/** @inline */
function isIntermediate(byte: i32): bool {
  return u32(byte - SPACE) < 16;
}

/** Whether the byte may stand just before the final byte of a CSI sequence. @inline */
export function mayPrecedeFinal(byte: i32): bool {
  return byte === ascii('[') || u32(byte - SPACE) < 32;
}

/** Where the CSI sequence at `at` has or needs its final byte; 0 if none starts there. */
function csiFinal(at: i32): i32 {
  let next = at + 1;
  if (next < limit && byteAt(next++) !== ascii('[')) return 0;
  const stop = min(limit, at + LONGEST_RUN);
  while (next < stop && isParameter(byteAt(next))) next++;
  while (next < stop && isIntermediate(byteAt(next))) next++;
  return next < at + LONGEST_RUN ? next : 0;
}

/** The end of the CSI sequence whose ESC is at `at`, or 0. */
export function csiEnd(at: i32): i32 {
  const final = csiFinal(at);
  return final !== 0 && final < limit && byteAt(final) >= ascii('@') && byteAt(final) <= ascii('~') ? final + 1 : 0;
}

/** The only ESC whose CSI sequence could reach `at`, or 0. */
export function escapeBefore(at: i32): i32 {
  const stop = max(textStart, at - LONGEST_RUN);
  let before = at - 1;
  if (before >= stop && byteAt(before) === ESC) return before;
  while (before > stop && u32(byteAt(before) - SPACE) < 32) before--;
  return before > stop && byteAt(before) === ascii('[') && byteAt(before - 1) === ESC ? before - 1 : 0;
}

/** The start of the CSI sequence that `at` lies strictly inside, or 0. */
export function csiAround(at: i32): i32 {
  const start = escapeBefore(at);
  return start !== 0 && csiEnd(start) > at ? start : 0;
}

/** Whether `at` lies inside a CSI sequence of another text than the one in hand. */
export function isInCsiOf(context: i32, at: i32, end: i32): bool {
  const ownStart = textStart;
  const ownLimit = limit;
  setBounds(context, end);
  const isInside = csiAround(at) !== 0;
  setBounds(ownStart, ownLimit);
  return isInside;
}

/** The start of the CSI sequence that the text ends in the middle of, or 0. */
export function unfinishedCsi(): i32 {
  const start = escapeBefore(limit);
  return start !== 0 && csiFinal(start) === limit ? start : 0;
}

/** The end of a link, title or other control string; 0 if its line ends first. */
function controlStringEnd(start: i32): i32 {
  for (let at = start + 2; at - start < LONGEST_RUN * 2; at++) {
    const isCut = at >= limit || (byteAt(at) === ESC && at + 1 === limit);
    if (isCut) return moreMayFollow ? limit + 1 : 0;
    if (byteAt(at) === BELL) return at + 1;
    if (byteAt(at) < SPACE) return byteAt(at) === ESC && byteAt(at + 1) === ascii('\\') ? at + 2 : 0;
  }
  return 0;
}

/** The end of the sequence of any kind whose ESC is at `at`, or 0. It is past the limit if more text must decide. */
export function sequenceEnd(at: i32): i32 {
  if (at + 1 === limit) return limit + 1;
  const opener = byteAt(at + 1);
  if (opener === ascii('[')) return csiEnd(at);
  const opensString = opener === ascii('P') || opener === ascii('X') || (opener >= ascii(']') && opener <= ascii('_'));
  const stringEnd = opensString ? controlStringEnd(at) : 0;
  if (stringEnd !== 0) return stringEnd;
  let final = at + 1;
  while (final < limit && final - at <= MOST_INTERMEDIATES && isIntermediate(byteAt(final))) final++;
  return final === limit || (byteAt(final) >= ascii('0') && byteAt(final) <= ascii('~')) ? final + 1 : 0;
}

/** The end of the colour code that `at` lies inside, as a CSI sequence or as `ESC ( B`; or else `at`. */
export function afterColourCode(at: i32): i32 {
  const start = byteAt(at - 2) === ESC && byteAt(at - 1) === ascii('(') ? at - 2 : csiAround(at);
  return start === 0 ? at : min(limit, max(at, sequenceEnd(start)));
}
