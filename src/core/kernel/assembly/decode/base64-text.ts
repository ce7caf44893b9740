// Tells base64 that holds text from hashes, paths, words and binary data, by its first bytes.
import { ESC } from '../../../text/constants';
import { CUT, OPAQUE_PACKED, OPAQUE_UTF16 } from '../../decode-layout';
import { lineBuffered } from '../settings';
import { byteAt } from '../window';
import { areBase64, areBinary, arePlain, decodeSixteen } from './base64-vectors';
import { base64Value, isAlphanumeric, noteOpaque, peek, sourceEnd } from './source';

export const NOT_TEXT = 0;
/** The run is text as far as it goes. */
export const ALL_TEXT = 1;
/** What opens with this many bytes of text is text. */
const OPENING_BYTES = 48;
export const SHORTEST_RUN = 16;
const SHORTEST_PADDED = 8;
/** Text may have one NUL or Latin-1 letter, and one more for each this many bytes. */
const BYTES_PER_ODDITY = 10;
const PADDING = 0x3d;

let byteCount: i32 = 0;
let oddities: i32 = 0;
/** The continuation bytes that the last UTF-8 character still needs, and whether it has had none. */
let awaited: i32 = 0;
let isAfterLead: bool = false;

/** Takes the next decoded byte, and returns whether the bytes can still be text. @inline */
function takeByte(byte: i32, maySplitCharacter: bool): bool {
  byteCount++;
  if ((byte & 0xc0) === 0x80) {
    isAfterLead = false;
    if (awaited === 0) return maySplitCharacter && byteCount <= 3;
    awaited--;
    return true;
  }
  if (awaited !== 0 && !isAfterLead) return false;
  oddities += i32(awaited !== 0) + i32(byte === 0 && byteCount > 1) + i32(byte > 0xf4 || (byte & 0xfe) === 0xc0);
  awaited = byte < 0xc2 || byte > 0xf4 ? 0 : byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
  isAfterLead = true;
  if (byte < 0x20 ? byte !== 0 && u32(byte - 9) >= 5 && byte !== ESC && byte !== 7 : byte === 0x7f) return false;
  return oddities <= OPENING_BYTES / BYTES_PER_ODDITY;
}

/** @inline */
function isMostlyText(): bool {
  return oddities <= max(1, byteCount / BYTES_PER_ODDITY);
}

/** Whether a run of this length, which ends at `end`, is long enough. */
function isWholeRun(length: i32, end: i32): bool {
  if (length >= SHORTEST_RUN) return true;
  const padding = -length & 3;
  if (padding === 0 || padding === 3 || length + padding < SHORTEST_PADDED) return false;
  return peek(end) === PADDING && peek(end + padding - 1) === PADDING && !isAlphanumeric(peek(end + padding));
}

/** A quick test of a run of sixteen characters or more, with no branch: most hashes and paths fail it. @inline */
export function mayOpenRun(start: i32): bool {
  const four = load<u32>(start);
  // H4sI, UEsD and JVBE are binary, but get a warning.
  const isPacked = i32(four === 0x49733448) | i32(four === 0x44734555) | i32(four === 0x4542564a);
  return (i32(!areBinary(decodeSixteen(v128.load(start)))) | isPacked | i32(byteAt(start - 1) === CUT)) !== 0;
}

function opensPlainly(start: i32): bool {
  const end = start + (OPENING_BYTES / 3) * 4;
  if (end >= sourceEnd) return false;
  for (let at = start; at < end; at += 16)
    if (!areBase64(v128.load(at)) || !arePlain(decodeSixteen(v128.load(at)))) return false;
  return true;
}

/**
 * Reads from `start`, after `count` bits that an earlier line left over. Returns NOT_TEXT, ALL_TEXT, or the address at
 * which the text ends although the run goes on, as when base64 is one folder of a path.
 */
export function judgeOpening(start: i32, earlierBits: i32, earlierCount: i32, isContinuation: bool): i32 {
  if (earlierCount === 0 && opensPlainly(start)) return ALL_TEXT;
  const maySplitCharacter = isContinuation || (lineBuffered !== 0 && byteAt(start - 1) === 0x0a);
  let bits = earlierBits;
  let count = earlierCount;
  let textEnd = NOT_TEXT;
  byteCount = oddities = awaited = 0;
  let at = start;
  for (; byteCount < OPENING_BYTES; at++) {
    const value = base64Value(peek(at));
    if (value < 0) break;
    const mayEnd = value >= 62 && at - start >= SHORTEST_RUN && count < 6;
    if (mayEnd && (oddities | awaited | (bits & ((1 << count) - 1))) === 0) textEnd = at;
    bits = (bits << 6) | value;
    count += 6;
    if (count < 8) continue;
    count -= 8;
    if (!takeByte((bits >> count) & 0xff, maySplitCharacter)) return textEnd;
  }
  // A line may end in the middle of a character.
  const isCut = byteCount === OPENING_BYTES || peek(at) < 0x20;
  oddities += i32(awaited !== 0 && !isCut);
  if (!isMostlyText()) return textEnd;
  if (oddities !== 0 && textEnd !== NOT_TEXT && byteCount < OPENING_BYTES) return textEnd;
  return isContinuation || isWholeRun(at - start, at) ? ALL_TEXT : NOT_TEXT;
}

/** Notes a run that begins as gzip, ZIP, PDF or UTF-16 does. */
export function noteIfOpaque(start: i32): void {
  const first = byteAt(start);
  // H4sI, UEsDB and JVBER; UTF-16 has a BOM, or its zeros make an A of the fifth character.
  const mayBePacked = first === 0x48 || first === 0x55 || first === 0x4a;
  if (!mayBePacked && first !== 0x2f && byteAt(start + 4) !== 0x41) return;
  let bits: u64 = 0;
  for (let index = 0; index < SHORTEST_RUN; index++) {
    const value = base64Value(peek(start + index));
    if (value < 0) return;
    if (index < 8) bits = (bits << 6) | u64(value);
    if (index === 3 && first === 0x2f && bits >> 8 !== 0xfffe) return;
  }
  const magic = u32(bits >> 16);
  if (magic >> 8 === 0x1f8b08 || magic === 0x504b0304 || magic === 0x25504446) noteOpaque(OPAQUE_PACKED);
  const isAscii = (bits & 0x80ff80ff80ff) === 0 && (bits & 0x600000000000) !== 0 && (bits & 0x60000000) !== 0;
  const hasBom = magic >> 16 === 0xfffe && (bits & 0x80ff80ff) === 0;
  if (hasBom || (isAscii && (bits & 0x6000) !== 0)) noteOpaque(OPAQUE_UTF16);
}
