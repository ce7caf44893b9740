// Finds people by the parts of their names. From each capital that starts a word it reads a part, and then joins to it
// the initials, particles and other parts of the same person that follow on the line: `Mira A. van Vossberg`.
import { MOST_JOINED, PARTICLES_ROOT, SEVERAL } from '../../automaton/people/format';
import { KIND_OTHER, SPACE } from '../../text/constants';
import { INFO_UPPER, RANK_RESPELT } from '../layout';
import { LETTERS, TOP_BIT, TRAILS_END } from './byte-classes';
import { clusterSymbol, codeStart, endOfCharacter, infoAt, readCharacter } from './characters';
import { baseOf, kindAt } from './edges';
import { addHit } from './hits';
import {
  beginName,
  codeOf,
  endOfWord,
  hasEnded,
  isOnlyJoined,
  isUndecided,
  linkOf,
  partEntry,
  readPart,
  readTo,
} from './name-words';
import { addNonName, isKnownNonName } from './non-names';
import { candidates, splitsCase } from './settings';
import { mayStartTerm } from './term-edges';
import { csiAround, mayPrecedeFinal } from './terminal';
import { escapedAt, isInRange, lettersOf, splat, VECTOR } from './vectors';
import { byteAt, from, hold, limit, textStart } from './window';

/** As two bytes, the first lowest. */
const NO_BREAK_SPACE = 0xa0c2;
/** In bytes, how far back the name before another is sought. */
const LONGEST_NAME = 64;
// The Russian small letters, and the leads of kana, ideographs and Hangul: common characters that are no capitals.
const CYRILLIC_LEAD = 0xd0;
const CYRILLIC_SMALL_A = 0xb0;
const CYRILLIC_SMALL_COUNT = 48;
const EAST_ASIAN_LEAD = 0xe3;
const EAST_ASIAN_LEADS = 7;
/** In Windows-1252, Š, Œ and Ž are among the bytes from here. */
const FIRST_STRAY_CAPITAL = 0x8a;
const STRAY_CAPITALS = 5;

/** @inline */
function isCapital(at: i32): bool {
  return (infoAt(at) & INFO_UPPER) !== 0;
}

/** @inline */
function isAt(at: i32, byte: i32): bool {
  return !hasEnded(at) && byteAt(at) === byte;
}

/** Passes one space or hyphen. A tab or a line break may part two fields, so it is no gap. */
function afterGap(at: i32): i32 {
  if (hasEnded(at)) return at;
  if (byteAt(at) === SPACE || byteAt(at) === ascii('-')) return at + 1;
  return i32(load<u16>(at)) === NO_BREAK_SPACE ? at + 2 : at;
}

/** The end of the capital and full stop at `at`, or 0. */
function endOfInitial(at: i32): i32 {
  const end = endOfCharacter(at);
  return isAt(end, ascii('.')) ? end + 1 : 0;
}

function personOfInitial(part: i32, initial: i32): i32 {
  return readCharacter(initial) === 0 ? 0 : linkOf(~part, ~codeOf(clusterSymbol(0)));
}

/** @inline */
function personOfParts(part: i32, other: i32): i32 {
  return linkOf(~min(part, other), max(part, other));
}

/** In `Vossberg Mira Vossberg Mira`, the two in the middle are not a third mention. */
function followsOwnName(start: i32, part: i32): bool {
  if (byteAt(start - 1) !== SPACE) return false;
  let word = start - 1;
  while (word > textStart && start - word < LONGEST_NAME && kindAt(baseOf(word - 1)) !== KIND_OTHER)
    word = baseOf(word - 1);
  return isCapital(word) && readPart(word) === start - 1 && personOfParts(part, partEntry) > 0;
}

/**
 * Records the longest run of one person's names that begins with this part, or with this initial if `firstPart` is -1.
 */
function joinFrom(start: i32, firstEnd: i32, firstPart: i32): void {
  let first = firstPart;
  let last = firstPart;
  let beforeLast = -1;
  /** One more than the entry. */
  let person = 0;
  let end = 0;
  for (let at = firstEnd, count = 1; count < MOST_JOINED; count++) {
    const word = afterGap(at);
    if (hasEnded(word) || (word === at && byteAt(at - 1) !== ascii('.'))) break;
    at = isCapital(word) ? readPart(word) : 0;
    if (at !== 0) {
      const part = partEntry;
      if (part === first || part === last || part === beforeLast) break;
      let owner = first < 0 ? personOfInitial(part, start) : personOfParts(last, part);
      if (owner === SEVERAL && first !== last) owner = personOfParts(first, part);
      // `J. Smith` may be any of several, as `Smith` may.
      if (owner === SEVERAL && first < 0 && !isOnlyJoined) addHit(start, at, part | RANK_RESPELT);
      if (owner === 0 || (person !== 0 && owner !== person)) break;
      if (first < 0) first = part;
      beforeLast = last;
      last = part;
      if (owner === SEVERAL) continue;
      person = owner;
      end = at;
      continue;
    }
    at = endOfWord(PARTICLES_ROOT, word);
    if (at !== 0) continue;
    if (!isCapital(word)) break;
    at = endOfInitial(word);
    // A middle initial needs no full stop.
    if (at === 0) at = endOfCharacter(word);
    else if (firstPart >= 0 && last === firstPart) {
      // Initials may also come last, as in `Vossberg M.`
      const owner = personOfInitial(first, word);
      if (owner > 0 && (person === 0 || owner === person)) {
        person = owner;
        end = at;
      }
    }
  }
  if (end === 0 || isUndecided || (firstPart >= 0 && followsOwnName(start, firstPart))) return;
  addHit(start, end, (person - 1) | RANK_RESPELT);
}

/** @inline */
function findAt(start: i32): void {
  beginName();
  const end = readPart(start);
  if (end !== 0) {
    if (!isOnlyJoined && !isUndecided) addHit(start, end, partEntry | RANK_RESPELT);
    joinFrom(start, end, partEntry);
  } else if (byteAt(start + 1) === ascii('.') || byteAt(start + 1) >= TOP_BIT || start + 1 >= limit) {
    const initialEnd = endOfInitial(start);
    if (initialEnd !== 0) joinFrom(start, initialEnd, -1);
  } else if (!isUndecided) addNonName(start, readTo);
  if (isUndecided) hold(start);
}

/**
 * A bit for each byte that may be a capital and start a word.
 *
 *   text            M i r a   M c K a y
 *   capital         x         x   x
 *   plain           x         x              the K follows a letter that ends no colour code
 * @inline
 */
function capitalsAt(at: i32, isInWord: v128): i32 {
  const bytes = v128.load(at);
  const before = v128.load(at - 1);
  // The letter that ends a colour code is not part of a word. What comes before that one lies below the capitals, or is
  // `[`.
  const twoBefore = v128.load(at - 2);
  const afterColour = v128.or(i8x16.lt_u(twoBefore, splat(ascii('A'))), i8x16.eq(twoBefore, splat(ascii('['))));
  const afterLetter = v128.andnot(v128.andnot(lettersOf(before), escapedAt(at)), v128.or(isInWord, afterColour));
  const plain = i8x16.bitmask(v128.andnot(isInRange(bytes, ascii('A'), LETTERS), afterLetter));
  if (i8x16.bitmask(bytes) === 0) return plain;
  const leads = v128.andnot(i8x16.ge_u(bytes, splat(TRAILS_END)), isInRange(bytes, EAST_ASIAN_LEAD, EAST_ASIAN_LEADS));
  const next = v128.load(at, 1);
  const isSmall = v128.or(
    v128.and(i8x16.eq(bytes, splat(CYRILLIC_LEAD)), isInRange(next, CYRILLIC_SMALL_A, VECTOR)),
    v128.and(i8x16.eq(bytes, splat(CYRILLIC_LEAD + 1)), isInRange(next, TOP_BIT, CYRILLIC_SMALL_COUNT - VECTOR)),
  );
  const strays = v128.andnot(
    isInRange(bytes, FIRST_STRAY_CAPITAL, STRAY_CAPITALS),
    isInRange(before, CYRILLIC_LEAD, 2),
  );
  return plain | i8x16.bitmask(v128.or(v128.andnot(leads, isSmall), strays));
}

/** Returns the end of the list. There is no branch on whether a word is in the cache. */
function listCapitals(): i32 {
  const stop = limit;
  const isInWord = splat(splitsCase !== 0 ? 0xff : 0);
  let next = candidates;
  for (let group = from; group < stop; group += VECTOR * 4) {
    let bits: u64 = 0;
    for (let offset = 0; offset < VECTOR * 4; offset += VECTOR)
      bits |= u64(capitalsAt(group + offset, isInWord)) << u64(offset);
    if (stop - group < VECTOR * 4) bits &= (u64(1) << u64(stop - group)) - 1;
    for (; bits !== 0; bits &= bits - 1) {
      const start = group + i32(ctz(bits));
      store<i32>(next, start);
      next += i32(!isKnownNonName(start)) << 2;
    }
  }
  return next;
}

export function findPeople(): void {
  const listEnd = listCapitals();
  for (let item = candidates; item < listEnd; item += 4) {
    const start = load<i32>(item);
    if (byteAt(start) >= TOP_BIT && (codeStart(start) !== start || !isCapital(start))) continue;
    if (mayStartTerm(start) && (!mayPrecedeFinal(byteAt(start - 1)) || csiAround(start) === 0)) findAt(start);
  }
}
