// Chance is not a match: encoded data spells short words by accident, as `…G17+Ada/rlpV5…` does. This takes such hits
// back. It reads only the run of letters, digits and separators around a hit, and keeps the hit where in doubt.
// docs/patterns.md states the rule.

import { NODE_PATTERN, PATTERN_FLAGS, PATTERN_LENGTH, PATTERN_NEXT, WHOLE_WORD } from '../../automaton/format';
import { CR, LF, SPACE } from '../../text/constants';
import { ASCII_SYMBOLS } from '../layout';
import { SMALL_BIT } from './byte-classes';
import { accept, dropHit, hitEnd, takeDoubts } from './hits';
import {
  ALPHANUMERIC,
  classOf,
  DIGIT,
  LOWER,
  mayBeByChance,
  OUTSIDE,
  PLUS_OR_SLASH,
  SEPARATOR,
  UPPER,
} from './run-classes';
import { allFlags, doubtfulStarts, hitStarts, lineBuffered } from './settings';
import { childOf, nodeWord, patternWord } from './trie';
import { splat, VECTOR } from './vectors';
import { byteAt, from, hold, horizon, limit, moreMayFollow } from './window';

/** The characters read on each side of a hit. */
const REACH = 128;
/** A shorter side says nothing by itself, and a longer one may have dull stretches. */
const SHORT_SIDE = 8;
const LONG_SIDE = 64;
const SHORTEST_DATA = 20;
/** So many letters and digits that touch a hit are more than a name's number. */
const LONG_PIECE = 16;
const FEWEST_CHANGES = 4;
const WIDEST_LINE = 76;
const DEEPEST_INDENT = 16;
const SHA256_LENGTH = 43;
const SHA512_LENGTH = 86;
const UUID_LENGTH = 36;
/** A bit for each dash of a UUID. */
const UUID_DASHES: u64 = (1 << 8) | (1 << 13) | (1 << 18) | (1 << 23);

const BACKSLASH = 0x5c;

const LEFT = -1;
const RIGHT = 1;

/** Something was read past the end of the text so far. */
let isUndecided = false;

// What `readSide` found.
let length = 0;
let uppers = 0;
let lowers = 0;
/** Between a letter and a digit, or from a small letter to a capital. Base64 has two in five, CamelCase one in six. */
let changes = 0;
/** Several in a row count once. */
let separators = 0;
/** The letters and digits that touch the hit. */
let glued = 0;
let gluedChanges = 0;
/** A separator and then a plain word come first, as in a path. */
let opensWithWord = false;

function peek(at: i32): i32 {
  if (at < limit) return byteAt(at);
  isUndecided = moreMayFollow;
  return 0;
}

/** Whether `at` is the letter of JSON's `\n` or `\r`, as `letter` says. */
function isEscaped(at: i32, letter: i32): bool {
  return peek(at) === letter && byteAt(at - 1) === BACKSLASH;
}

function classAt(at: i32): i32 {
  return isEscaped(at, ascii('n')) ? OUTSIDE : classOf(peek(at));
}

function isHexAt(at: i32): bool {
  return classAt(at) === DIGIT || u32((peek(at) | SMALL_BIT) - ascii('a')) < 6;
}

/** Whether the run that ends at `end` is as wide as encoders make their lines. */
function isFullLine(end: i32): bool {
  let width = 0;
  for (let at = end - 1; width <= WIDEST_LINE && classAt(at) !== OUTSIDE; width++)
    at -= isEscaped(at, ascii('/')) ? 2 : 1;
  return width === 60 || width === 64 || width === 70 || width === 72 || width === WIDEST_LINE;
}

/** The first character of the next line, if a full line ends at `end`; else `end`. */
function afterWrap(end: i32): i32 {
  const byte = peek(end);
  if (byte !== BACKSLASH && (lineBuffered !== 0 || (byte !== CR && byte !== LF))) return end;
  if (!isFullLine(end)) return end;
  let at = end + (byte === CR ? 1 : byte === BACKSLASH && isEscaped(end + 1, ascii('r')) ? 2 : 0);
  if (peek(at) === LF) at++;
  else if (peek(at) === BACKSLASH && isEscaped(at + 1, ascii('n'))) at += 2;
  else return end;
  for (let indent = 0; indent < DEEPEST_INDENT && peek(at) === SPACE; indent++) at++;
  return at;
}

/** The last character of a full line, if `last` is the end of the break and indent after it; else `last`. */
function beforeWrap(last: i32): i32 {
  let at = last;
  while (last - at < DEEPEST_INDENT && byteAt(at) === SPACE) at--;
  if (byteAt(at) === LF && lineBuffered === 0) at -= byteAt(at - 1) === CR ? 2 : 1;
  else if (isEscaped(at, ascii('n'))) at -= isEscaped(at - 2, ascii('r')) ? 4 : 2;
  else return last;
  return isFullLine(at + 1) ? at : last;
}

/** Passes over what a run may hold besides its characters: a wrap, or the backslash of JSON's `\/`. */
function skipToCharacter(at: i32, direction: i32): i32 {
  if (classAt(at) !== OUTSIDE) return at;
  if (peek(at) === BACKSLASH && peek(at + 1) === ascii('/')) return at + direction;
  return direction === RIGHT ? afterWrap(at) : beforeWrap(at);
}

/** Takes the measure of the run from `first` outwards. */
function readSide(first: i32, direction: i32): void {
  length = uppers = lowers = changes = separators = glued = gluedChanges = 0;
  opensWithWord = false;
  let previous = OUTSIDE;
  // An alphabet has one pair of separators.
  let separatorClasses = SEPARATOR;
  for (let at = first; length < REACH; at += direction) {
    at = skipToCharacter(at, direction);
    const current = classAt(at);
    if ((current & (ALPHANUMERIC | separatorClasses)) === 0) break;
    if ((current & SEPARATOR) !== 0) {
      separatorClasses = current;
      if (previous !== current && ++separators === 2) opensWithWord = isPlainWord();
    } else {
      if (direction === RIGHT ? isChange(previous, current) : isChange(current, previous)) changes++;
      if (at === first + glued * direction) {
        glued++;
        gluedChanges = changes;
      }
    }
    uppers += i32(current === UPPER);
    lowers += i32(current === LOWER);
    previous = current;
    length++;
  }
  if (separators === 1) opensWithWord = isPlainWord();
}

function isChange(before: i32, after: i32): bool {
  const both = before | after;
  return both === (DIGIT | UPPER) || both === (DIGIT | LOWER) || (before === LOWER && after === UPPER);
}

function isPlainWord(): bool {
  return glued === 0 && changes === 0 && lowers >= 3 && uppers <= 1;
}

/** Whether the measures are those of base64. The more text they are of, the less they need to show. */
function looksRandom(): bool {
  if (length < SHORT_SIDE) return false;
  if (length < REACH) {
    const hasBothCases = uppers * 5 >= length && lowers * 8 >= length;
    return hasBothCases && separators <= 1 + length / 10 && changes * (length < LONG_SIDE ? 4 : 5) >= length;
  }
  // A picture of one colour changes little, but no name is so long with so few separators.
  return uppers * 6 >= length && (separators * 12 <= length || (separators * 6 <= length && changes * 5 >= length));
}

function isInBase64(start: i32, end: i32): bool {
  // The n of a wrap is read as a word's first letter too.
  readSide(isEscaped(start, ascii('n')) ? start : start - 1, LEFT);
  const leftLength = length;
  const leftUppers = uppers;
  const leftLowers = lowers;
  const leftChanges = changes;
  const leftSeparators = separators;
  const leftGlued = glued;
  const leftGluedChanges = gluedChanges;
  const isLeftWord = opensWithWord;
  const isLeftRandom = looksRandom();
  if (leftGlued === 0 && !isLeftRandom && leftLength >= LONG_PIECE) return false;
  readSide(end, RIGHT);
  const total = leftLength + length;
  if (total < SHORTEST_DATA || ((isLeftWord || opensWithWord) && total < REACH * 2)) return false;
  if (leftLength >= LONG_SIDE && length < SHORT_SIDE && peek(end + length) === ascii('=')) {
    if (peek(end + length + 1) === ascii('=')) return isLeftRandom;
  }
  const isInRandomPiece = leftGlued + glued >= LONG_PIECE || leftGluedChanges + gluedChanges >= FEWEST_CHANGES;
  if (!isInRandomPiece && (leftGlued === 0 || glued === 0)) {
    // It is set off as a name would be, and `ID/Ada/ID` is a path unless it is longer than two ids are.
    const hasPlus = byteAt(start - 1) === ascii('+') || peek(end + glued) === ascii('+');
    const isLong =
      total >= (hasPlus || leftGlued + glued > SHORT_SIDE / 2 ? SHORTEST_DATA * 2 : LONG_SIDE + LONG_PIECE);
    return isLong && isLeftRandom && looksRandom();
  }
  if (glued === 0 && length >= LONG_PIECE && !looksRandom()) return false;
  length = total;
  uppers += leftUppers;
  lowers += leftLowers;
  changes += leftChanges;
  separators += leftSeparators;
  // CamelCase of short words comes near to base64, but has fewer capitals.
  return looksRandom() && (total >= SHORTEST_DATA * 2 || uppers * 7 >= total * 2);
}

/** The length and padding of SHA-256 or SHA-512 in base64 vouch for a hit at its very start, too. */
function isInDigest(start: i32): bool {
  let first = start;
  while (start - first < SHA512_LENGTH && (classAt(first - 1) & (ALPHANUMERIC | PLUS_OR_SLASH)) !== 0) first--;
  readSide(first, RIGHT);
  if ((length !== SHA256_LENGTH && length !== SHA512_LENGTH) || peek(first + length) !== ascii('=')) return false;
  return (peek(first + length + 1) === ascii('=')) === (length === SHA512_LENGTH) && looksRandom();
}

/** Whether a side is the mappings of a source map: short groups, in which A and C stand for the usual steps. */
function isMappings(first: i32, direction: i32): bool {
  let usual = 0;
  for (let count = 0; count < LONG_SIDE; count++) {
    const byte = peek(first + count * direction);
    if ((classOf(byte) & (ALPHANUMERIC | PLUS_OR_SLASH)) === 0 && byte !== ascii(',') && byte !== ascii(';'))
      return false;
    usual += i32(byte === ascii('A') || byte === ascii('C'));
  }
  return usual * 4 >= LONG_SIDE;
}

/** A whole group is left to be a cell of a table. */
function isInSourceMap(start: i32, end: i32): bool {
  return classOf(byteAt(start - 1)) !== OUTSIDE && isMappings(start - 1, LEFT) && isMappings(end, RIGHT);
}

/** Hex, base32 and their like have one case and no separators. */
function isInOneCase(start: i32, end: i32): bool {
  let first = start;
  let last = end;
  while (start - first < REACH && (classAt(first - 1) & ALPHANUMERIC) !== 0) first--;
  while (last - end < REACH && (classAt(last) & ALPHANUMERIC) !== 0) last++;
  if (last - first < SHORTEST_DATA) return false;
  // The x of `0x` and `\x` is no part of the data.
  if (byteAt(first) === ascii('0') && byteAt(first + 1) === ascii('x')) first += 2;
  else if (isEscaped(first, ascii('x'))) first++;
  let classes = 0;
  let changeCount = 0;
  let isHex = true;
  let isBase32 = true;
  for (let at = first; at < last; at++) {
    classes |= classAt(at);
    if (at > first && isChange(classAt(at - 1), classAt(at))) changeCount++;
    if (!isHexAt(at)) isHex = false;
    if (classAt(at) === DIGIT && u32(byteAt(at) - ascii('2')) >= 6) isBase32 = false;
  }
  if (classes === ALPHANUMERIC) return false;
  if (isHex) return changeCount >= FEWEST_CHANGES;
  // At either end of small letters, it may be a name with a random suffix or prefix.
  const isInside = (first < start && last > end) || (isBase32 && (classes & LOWER) === 0);
  return isInside && changeCount * (isBase32 ? 6 : 3) >= last - first;
}

function isUuidAt(first: i32): bool {
  for (let index = 0; index < UUID_LENGTH; index++) {
    const isDash = ((UUID_DASHES >> u64(index)) & 1) !== 0;
    if (isDash ? peek(first + index) !== ascii('-') : !isHexAt(first + index)) return false;
  }
  return true;
}

function isInUuid(start: i32, end: i32): bool {
  for (let first = start; first >= end - UUID_LENGTH && (isHexAt(first) || byteAt(first) === ascii('-')); first--)
    if (isUuidAt(first)) return true;
  return false;
}

/**
 * Whether spaces leave too little room around a hit for data. An indent may follow a wrap, so it does not count.
 * In `to x/Ada/y or`, the last space of the 16 bytes before `Ada` and the first of those after it give `x/Ada/y`.
 */
function isBetweenSpaces(start: i32, end: i32): bool {
  const first = start - clz(i8x16.bitmask(i8x16.eq(v128.load(start - VECTOR), splat(SPACE))) << VECTOR);
  const last = end + ctz(i8x16.bitmask(i8x16.eq(v128.load(end), splat(SPACE))));
  if (last - first >= SHORTEST_DATA || last >= limit) return false;
  return byteAt(first - 2) > SPACE && !isEscaped(first - 2, ascii('n'));
}

function isByChance(start: i32, end: i32): bool {
  if (isBetweenSpaces(start, end)) return false;
  for (let at = start; at < end; at++) if ((classOf(byteAt(at)) & ALPHANUMERIC) === 0) return false;
  return (
    isInUuid(start, end) ||
    isInOneCase(start, end) ||
    isInBase64(start, end) ||
    isInDigest(start) ||
    isInSourceMap(start, end)
  );
}

/** A start has one record, so the hit that is taken back may have hidden a secret or a substring. */
function restoreOpenPatterns(start: i32, end: i32): void {
  for (let first = start; first < end; first++) {
    for (let at = first, node = 0; at < end; ) {
      node = childOf(node, i32(load<u8>(byteAt(at++), ASCII_SYMBOLS)));
      if (node === 0) break;
      let pattern = nodeWord(node, NODE_PATTERN);
      for (; patternWord(pattern, PATTERN_LENGTH) === at - first; pattern = patternWord(pattern, PATTERN_NEXT))
        if ((patternWord(pattern, PATTERN_FLAGS) & WHOLE_WORD) !== WHOLE_WORD) accept(pattern, first, at);
    }
  }
}

/** @noinline */
function judge(start: i32, end: i32): void {
  isUndecided = false;
  const isChance = isByChance(start, end);
  if (isUndecided) hold(start);
  else if (isChance) {
    dropHit(start);
    if ((allFlags & WHOLE_WORD) !== WHOLE_WORD) restoreOpenPatterns(start, end);
  }
}

/** Call it when the automaton's hits are recorded, and no others yet. */
export function dropChanceHits(): void {
  if (!takeDoubts()) return;
  for (let index = 0; index < limit - from; index += 64) {
    const doubts = doubtfulStarts + (index >> 3);
    if (load<u64>(doubts) === 0) continue;
    // Other matchers' hits in an earlier window may have left bits.
    for (let bits = load<u64>(doubts) & load<u64>(hitStarts + (index >> 3)); bits !== 0; bits &= bits - 1) {
      const start = from + index + i32(ctz(bits));
      if (start < horizon && mayBeByChance(start, hitEnd(start))) judge(start, hitEnd(start));
    }
    store<u64>(doubts, 0);
  }
}
