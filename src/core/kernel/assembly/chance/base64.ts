// Whether a hit lies in base64, going by how often the characters on each side change their class.
import { BACKSLASH, CR, LF, SPACE } from '../../../text/constants';
import { lineBuffered } from '../settings';
import { byteAt } from '../window';
import { ALPHANUMERIC, classOf, isChange, OUTSIDE, PLUS_OR_SLASH, SEPARATOR } from './classes';
import { changesInPiece, lowerBits, readPiece, upperBits } from './pieces';
import { classAt, FEWEST_CHANGES, isEscaped, LEFT, peek, REACH, RIGHT, SHORTEST_DATA } from './surroundings';

/** A shorter side says nothing by itself, and a longer one may have dull stretches. */
const SHORT_SIDE = 8;
export const LONG_SIDE = 64;
/** So many letters and digits that touch a hit are more than a name's number. */
const LONG_PIECE = 16;
const WIDEST_LINE = 76;
const DEEPEST_INDENT = 16;
const SHA256_LENGTH = 43;
const SHA512_LENGTH = 86;

// What `readSide` found.
let length = 0;
let uppers = 0;
let lowers = 0;
/** Base64 has two in five characters, CamelCase one in six. */
let changes = 0;
/** Several in a row count once. */
let separators = 0;
/** The letters and digits that touch the hit. */
let glued = 0;
let gluedChanges = 0;
/** A separator and then a plain word come first, as in a path. */
let opensWithWord = false;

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
  for (let at = first; length < REACH; ) {
    at = skipToCharacter(at, direction);
    const current = classAt(at);
    if ((current & (ALPHANUMERIC | separatorClasses)) === 0) break;
    let count = 1;
    if ((current & SEPARATOR) !== 0) {
      separatorClasses = current;
      if (previous !== current && ++separators === 2) opensWithWord = isPlainWord();
    } else {
      count = readPiece(at, direction, REACH - length);
      changes +=
        changesInPiece() + i32(direction === RIGHT ? isChange(previous, current) : isChange(current, previous));
      uppers += popcnt(upperBits);
      lowers += popcnt(lowerBits);
      if (at === first + glued * direction) {
        glued += count;
        gluedChanges = changes;
      }
    }
    length += count;
    at += count * direction;
    previous = classOf(byteAt(at - direction));
  }
  if (separators === 1) opensWithWord = isPlainWord();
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

export function isInBase64(start: i32, end: i32): bool {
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
export function isInDigest(start: i32): bool {
  let first = start;
  while (start - first < SHA512_LENGTH && (classAt(first - 1) & (ALPHANUMERIC | PLUS_OR_SLASH)) !== 0)
    first -= max(1, readPiece(first - 1, LEFT, SHA512_LENGTH - (start - first)));
  readSide(first, RIGHT);
  if ((length !== SHA256_LENGTH && length !== SHA512_LENGTH) || peek(first + length) !== ascii('=')) return false;
  return (peek(first + length + 1) === ascii('=')) === (length === SHA512_LENGTH) && looksRandom();
}
