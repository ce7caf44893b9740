// Where a term may start or end inside a word: beside what some languages join to a name, and with --variants at a
// change of case.
import { ARABIC_PREFIXES, ETHIOPIC_PREFIXES, HEBREW_PREFIXES, TIBETAN_SUFFIXES } from '../../text/affixes';
import { INFO_LOWER, INFO_UPPER } from '../layout';
import { endOfCharacter, infoAt, isMarkAt } from './characters';
import { baseOf, isStartEdge, isWordEdge } from './edges';
import { splitsCase } from './settings';
import { byteAt, limit, moreMayFollow, textStart } from './window';

const LONGEST_AFFIX = 4;
/** The bytes of the longest suffix and of the character after it. */
const SUFFIX_REACH = 16;

/** For a character of two or three bytes. @inline */
function codeAt(at: i32): i32 {
  const pair = ((byteAt(at) & 0x1f) << 6) | (byteAt(at + 1) & 0x3f);
  return byteAt(at) < 0xe0 ? pair : (pair << 6) | (byteAt(at + 2) & 0x3f);
}

/** Whether the list has the word whose code points are packed in `word`. */
function isListed(list: string, word: u64): bool {
  let listed: u64 = 0;
  for (let index = 0; index < list.length; index++) {
    const code = list.charCodeAt(index);
    if (code === 0x20 && listed === word) return true;
    listed = code === 0x20 ? 0 : (listed << 16) | u64(code);
  }
  return false;
}

function followsPrefix(start: i32): bool {
  let word: u64 = 0;
  for (let at = start, count = 0; count < LONGEST_AFFIX && at > textStart; count++) {
    at = baseOf(at - 1);
    const lead = byteAt(at);
    if (u32(lead - 0xd7) >= 4 && lead !== 0xe1) return false;
    word |= u64(codeAt(at)) << u64(count << 4);
    if (isWordEdge(at))
      return isListed(lead === 0xd7 ? HEBREW_PREFIXES : lead === 0xe1 ? ETHIOPIC_PREFIXES : ARABIC_PREFIXES, word);
  }
  return false;
}

/** @inline */
function mayBeTibetan(at: i32): bool {
  return byteAt(at) === 0xe0 && byteAt(at + 1) === 0xbd;
}

function precedesSuffix(end: i32): bool {
  let word: u64 = 0;
  for (let at = end; at - end < LONGEST_AFFIX * 3 && mayBeTibetan(at); ) {
    word = (word << 16) | u64(codeAt(at));
    at += 3;
    if (at >= limit && moreMayFollow) return true;
    if (!isMarkAt(at) && isWordEdge(at)) return isListed(TIBETAN_SUFFIXES, word);
  }
  return false;
}

/** As before the K of `getKestrel` and of `HTTPKestrel`. It is true if the text ends too soon to tell. */
function isCaseChange(at: i32): bool {
  if ((infoAt(at) & INFO_UPPER) === 0) return false;
  const before = infoAt(baseOf(at - 1));
  if ((before & INFO_UPPER) === 0) return (before & INFO_LOWER) !== 0;
  const next = endOfCharacter(at);
  return next >= limit ? moreMayFollow : (infoAt(next) & INFO_LOWER) !== 0;
}

/** @inline */
export function mayStartTerm(at: i32): bool {
  return isStartEdge(at) || (byteAt(at - 1) >= 0x80 && followsPrefix(at)) || (splitsCase !== 0 && isCaseChange(at));
}

/** @inline */
export function mayEndTerm(at: i32): bool {
  return isWordEdge(at) || (mayBeTibetan(at) && precedesSuffix(at)) || (splitsCase !== 0 && isCaseChange(at));
}

/** Whether more text could change what `mayEndTerm` says. @inline */
export function isEndOpen(at: i32): bool {
  if (at === limit) return true;
  if (splitsCase === 0 && !mayBeTibetan(at)) return false;
  return !isWordEdge(at) && (mayBeTibetan(at) ? limit - at < SUFFIX_REACH : endOfCharacter(at) === limit);
}
