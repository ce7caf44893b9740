// PASS_LITERAL reads only where what may be a false escape is near a true one. Elsewhere the text as written, or as
// decoded, is the same. It looks only backwards, so that it never waits for more text.
import { SPACE } from '../../../text/constants';
import { DECODER_FIRSTS, PASS_LITERAL, PASS_MEMBERS } from '../../decode-layout';
import { mindsEveryEscape } from '../settings';
import { byteAt } from '../window';
import { isInCharacter } from './decoders/literal';
import { areNeighbours, END, isInPatterns, QUOTE } from './neighbours';
import { isLetter, isOpenEnded, sourceEnd, sourceStart } from './source';
import { literalRows, ROW_BYTES, rowsAt } from './table';

const NEAR = 256;
const BACKSLASH = 0x5c;

let lastTrue: i32 = 0;
let lastFalse: i32 = 0;

/** Whether the letter at `at`, which follows a backslash, may begin a match. */
function mayBeginMatch(at: i32): bool {
  const next = byteAt(at + 1);
  const mayBeEscape = next !== QUOTE && load<i32>(next << 2, DECODER_FIRSTS) !== 0;
  return areNeighbours(END, byteAt(at)) && (mayBeEscape || areNeighbours(byteAt(at), next));
}

/** PASS_ESCAPES holds the text before an unfinished escape, so that needs no stretch yet unless a false one is near. @inline */
export function canWait(at: i32): bool {
  const length = byteAt(at) === BACKSLASH || byteAt(at + 1) < SPACE ? 2 : 3;
  return isOpenEnded && at + length > sourceEnd && at - lastFalse > NEAR;
}

/** Notes the escape at `at`, and returns whether one of the other sort is near. @inline */
export function isNearOtherSort(at: i32, rows: i32): bool {
  return (rows & literalRows) !== 0 ? isDoubtfulNear(at) : isTrueNear(at);
}

/** @inline */
function isTrueNear(at: i32): bool {
  lastTrue = at;
  return at - lastFalse <= NEAR;
}

function isDoubtfulNear(at: i32): bool {
  if (isOpenEnded && at + ROW_BYTES > sourceEnd) {
    const isNear = at - max(lastTrue, lastFalse) <= NEAR;
    lastTrue = lastFalse = at;
    return isNear;
  }
  const isBackslash = byteAt(at) === BACKSLASH;
  if (!isBackslash && isInCharacter(at)) return isTrueNear(at);
  // Only a term with a backslash in it reaches back past the likes of `\n`.
  const isGap = isBackslash && isLetter(byteAt(at + 1)) && mindsEveryEscape === 0 && !isInPatterns(BACKSLASH);
  if (!isGap || mayBeginMatch(at + 1)) lastFalse = at;
  return !isGap && at - lastTrue <= NEAR;
}

/** Notes the escapes before the address at which the pass goes on. */
export function recallEscapes(cursor: i32): void {
  lastTrue = lastFalse = 0;
  for (let at = max(sourceStart, cursor - NEAR); at < cursor; at++) {
    if (load<i32>(byteAt(at) << 2, DECODER_FIRSTS) === 0) continue;
    const rows = rowsAt(at) & load<i32>(PASS_LITERAL << 2, PASS_MEMBERS);
    if (rows !== 0) isNearOtherSort(at, rows);
  }
}
