// Where a term may start or end inside a word: beside what some languages join to a name, and with --variants at a
// change of case.
import { ARABIC_PREFIXES, ETHIOPIC_PREFIXES, HEBREW_PREFIXES, TIBETAN_SUFFIXES } from '../../text/affixes';
import { INFO_LOWER, INFO_UPPER } from '../layout';
import { isWithin, LEAD_BITS, LEAD_OF_THREE, TOP_BIT, TRAIL_BITS } from './byte-classes';
import { endOfCharacter, infoAt, isMarkAt } from './characters';
import { baseOf, isStartEdge, isWordEdge } from './edges';
import { splitsCase } from './settings';
import { byteAt, limit, moreMayFollow, textStart } from './window';

const LONGEST_AFFIX = 4;
/** The bytes of the longest suffix and of the character after it. */
const SUFFIX_REACH = 16;

// The first bytes of these scripts' letters. Arabic has the leads after Hebrew's.
const HEBREW_LEAD = 0xd7;
const ARABIC_LEADS = 3;
const ETHIOPIC_LEAD = 0xe1;
const TIBETAN_SECOND = 0xbd;

/** For a character of two or three bytes. @inline */
function codeAt(at: i32): i32 {
  const pair = ((byteAt(at) & LEAD_BITS) << 6) | (byteAt(at + 1) & TRAIL_BITS);
  return byteAt(at) < LEAD_OF_THREE ? pair : (pair << 6) | (byteAt(at + 2) & TRAIL_BITS);
}

/** Whether the list has the word whose code points are packed in `word`. */
function isListed(list: string, word: u64): bool {
  let listed: u64 = 0;
  for (let index = 0; index < list.length; index++) {
    const code = list.charCodeAt(index);
    if (code === ascii(' ') && listed === word) return true;
    listed = code === ascii(' ') ? 0 : (listed << 16) | u64(code);
  }
  return false;
}

function followsPrefix(start: i32): bool {
  let word: u64 = 0;
  for (let at = start, count = 0; count < LONGEST_AFFIX && at > textStart; count++) {
    at = baseOf(at - 1);
    const lead = byteAt(at);
    if (!isWithin(lead, HEBREW_LEAD, 1 + ARABIC_LEADS) && lead !== ETHIOPIC_LEAD) return false;
    word |= u64(codeAt(at)) << u64(count << 4);
    if (isWordEdge(at))
      return isListed(
        lead === HEBREW_LEAD ? HEBREW_PREFIXES : lead === ETHIOPIC_LEAD ? ETHIOPIC_PREFIXES : ARABIC_PREFIXES,
        word,
      );
  }
  return false;
}

/** @inline */
function mayBeTibetan(at: i32): bool {
  return byteAt(at) === LEAD_OF_THREE && byteAt(at + 1) === TIBETAN_SECOND;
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
  return isStartEdge(at) || (byteAt(at - 1) >= TOP_BIT && followsPrefix(at)) || (splitsCase !== 0 && isCaseChange(at));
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
