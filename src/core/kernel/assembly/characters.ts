// Reads code points, and whole characters as symbols. This is the general path: right for any bytes.
import { SYMBOL_SPACE } from '../../automaton/format';
import { ESC, LONGEST_RUN } from '../../text/constants';
import {
  ASTRAL_CACHE,
  ASTRAL_SLOTS,
  CHARACTERS,
  CLUSTER,
  GROUPS_SHIFT,
  INFO_HAS_PARTS,
  INFO_MARK,
  INFO_PLAIN,
  INFO_SKIPPED,
  MOST_CLUSTER_PARTS,
  OVERLONG_SLOTS,
  PART_IS_LAST,
  PART_RANK_SHIFT,
  PARTS,
  STRAY_CODES,
} from '../layout';
import {
  ACCENT_LEAD,
  FIRST_ASTRAL,
  FIRST_OF_THREE,
  GREEK_AND_CYRILLIC_LEADS,
  GREEK_LEAD,
  HIGH_SURROGATE,
  IDEOGRAPH_LEAD,
  IDEOGRAPH_LEADS,
  isTrail,
  isWithin,
  LAST_CODE,
  LEAD_BITS,
  LEAD_OF_FOUR,
  LEAD_OF_THREE,
  LEAD_OF_TWO,
  SURROGATES,
  TOP_BIT,
  TRAIL_BITS,
  TRAILS,
} from './byte-classes';
import { describe } from './host';
import { csiEnd } from './terminal';
import { byteAt, limit, textStart } from './window';

/** The length in bytes of the code point that `infoAt` last read. */
export let codeLength: i32 = 0;
/** The end of what `readCharacter` last read. */
export let characterEnd: i32 = 0;
/** The cluster's last part that is no mark, or 0. */
let basePart: i32 = 0;

const CODES_END = LAST_CODE + 1;
// The fixed bits of a character of two or three bytes, read as a word, and their values.
const FRAME_OF_TWO = 0xc0e0;
const FRAMED_TWO = 0x80c0;
const FRAME_OF_THREE = 0xc0c0f0;
const FRAMED_THREE = 0x8080e0;
/** The low half of an info or a part. */
const SYMBOL_BITS = 0xffff;

/** @inline */
export function decode(at: i32): i32 {
  const lead = byteAt(at);
  const second = byteAt(at + 1) ^ TOP_BIT;
  const third = byteAt(at + 2) ^ TOP_BIT;
  if (lead < LEAD_OF_THREE) {
    codeLength = 2;
    if (lead >= LEAD_OF_TWO && second < TRAILS && at + 2 <= limit) return ((lead & LEAD_BITS) << 6) | second;
  } else if (lead < LEAD_OF_FOUR) {
    codeLength = 3;
    const code = ((lead - LEAD_OF_THREE) << 12) | (second << 6) | third;
    const isWhole = (second | third) < TRAILS && at + 3 <= limit;
    if (isWhole && code >= FIRST_OF_THREE && !isWithin(code, HIGH_SURROGATE, SURROGATES)) return code;
  } else {
    codeLength = 4;
    const fourth = byteAt(at + 3) ^ TOP_BIT;
    const code = ((lead - LEAD_OF_FOUR) << 18) | (second << 12) | (third << 6) | fourth;
    if ((second | third | fourth) < TRAILS && at + 4 <= limit && code >= FIRST_ASTRAL && code < CODES_END) return code;
  }
  codeLength = 1;
  return i32(load<u16>(STRAY_CODES + ((lead - TOP_BIT) << 1)));
}

export function infoOf(code: i32): i32 {
  if (code >= FIRST_ASTRAL) {
    const pair = ASTRAL_CACHE + ((code & (ASTRAL_SLOTS - 1)) << 3);
    if (load<i32>(pair) !== code) {
      store<i32>(pair, describe(code), 4);
      store<i32>(pair, code);
    }
    return load<i32>(pair, 4);
  }
  const slot = CHARACTERS + ((code < FIRST_OF_THREE ? code : code + OVERLONG_SLOTS) << 2);
  if (load<i32>(slot) === 0) store<i32>(slot, describe(code));
  return load<i32>(slot);
}

function anyInfoAt(at: i32): i32 {
  return infoOf(decode(at));
}

/** Most characters have two or three bytes and have been seen before, and those take no call. @inline */
function wideInfoAt(at: i32): i32 {
  const word = load<i32>(at);
  const pair = ((word & LEAD_BITS) << 6) | ((word >> 8) & TRAIL_BITS);
  let info = 0;
  if ((word & FRAME_OF_TWO) === FRAMED_TWO) {
    codeLength = 2;
    if (pair >= TOP_BIT && at + 2 <= limit) info = load<i32>(pair << 2, CHARACTERS);
  } else if ((word & FRAME_OF_THREE) === FRAMED_THREE && at + 3 <= limit) {
    codeLength = 3;
    info = load<i32>(((pair << 6) | ((word >> 16) & TRAIL_BITS)) << 2, CHARACTERS + (OVERLONG_SLOTS << 2));
  }
  return info !== 0 ? info : anyInfoAt(at);
}

/** @inline */
export function infoAt(at: i32): i32 {
  const byte = byteAt(at);
  if (byte >= TOP_BIT) return wideInfoAt(at);
  codeLength = 1;
  return load<i32>(byte << 2, CHARACTERS);
}

/** No mark comes before U+0300, or among the Greek and Cyrillic letters, or the common ideographs. @inline */
export function isMarkAt(at: i32): bool {
  const lead = byteAt(at);
  if (lead < ACCENT_LEAD || isWithin(lead, GREEK_LEAD, GREEK_AND_CYRILLIC_LEADS)) return false;
  if (isWithin(lead, IDEOGRAPH_LEAD, IDEOGRAPH_LEADS)) return false;
  return at < limit && (wideInfoAt(at) & INFO_MARK) !== 0;
}

/** The start of the code point that holds the byte at `at`. */
export function codeStart(at: i32): i32 {
  let lead = at;
  while (isTrail(byteAt(lead)) && lead > textStart && at - lead < 3) lead--;
  if (lead === at || byteAt(lead) < LEAD_OF_TWO) return at;
  decode(lead);
  return lead + codeLength > at ? lead : at;
}

/** @inline */
export function isStrayAt(at: i32): bool {
  if (byteAt(at) < TOP_BIT) return false;
  decode(at);
  return codeLength === 1;
}

/** The end of the base at `at` and its marks. @inline */
export function endOfCharacter(at: i32): i32 {
  infoAt(at);
  let end = at + codeLength;
  const stop = end + LONGEST_RUN;
  while (isMarkAt(end) && end < stop) end += codeLength;
  return end;
}

/** @inline */
export function clusterSymbol(index: i32): i32 {
  return i32(load<u16>(index << 2, CLUSTER));
}

/** @inline */
export function clusterRank(index: i32): i32 {
  return i32(load<u8>(index << 2, CLUSTER + 2));
}

/** Appends in canonical order, unless it is a mark that its base drops. */
function appendPart(part: i32, count: i32): i32 {
  const rank = i32(u8(part >> PART_RANK_SHIFT));
  if (rank === 0) basePart = part;
  else if ((basePart & part) >> GROUPS_SHIFT !== 0) return count;
  assert(count < MOST_CLUSTER_PARTS);
  let index = count;
  for (; rank !== 0 && index > 0 && clusterRank(index - 1) > rank; index--) {
    store<i32>(index << 2, load<i32>((index - 1) << 2, CLUSTER), CLUSTER);
  }
  store<i32>(index << 2, part, CLUSTER);
  return count + 1;
}

function appendParts(info: i32, countBefore: i32): i32 {
  let count = countBefore;
  if (count === 0) basePart = 0;
  if ((info & INFO_HAS_PARTS) === 0) return count;
  for (let index = info & SYMBOL_BITS; ; index++) {
    const part = load<i32>(index << 2, PARTS);
    count = appendPart(part, count);
    if ((part & PART_IS_LAST) !== 0) break;
  }
  return count;
}

/** Reads a base with its marks, or one skipped thing, into the cluster. Returns the number of symbols. */
export function readCharacter(at: i32): i32 {
  if (byteAt(at) === ESC) {
    characterEnd = csiEnd(at);
    if (characterEnd !== 0) return 0;
  }
  const info = infoAt(at);
  let end = at + codeLength;
  characterEnd = end;
  if ((info & INFO_SKIPPED) !== 0) return 0;
  let count = 1;
  if ((info & INFO_PLAIN) !== 0) {
    basePart = info & (SYMBOL_BITS | (-1 << GROUPS_SHIFT));
    store<i32>(CLUSTER, basePart);
    if ((info & SYMBOL_BITS) === SYMBOL_SPACE) return 1;
  } else {
    count = appendParts(info, 0);
  }
  const stop = end + LONGEST_RUN;
  while (isMarkAt(end) && end < stop) {
    count = appendParts(wideInfoAt(end), count);
    end += codeLength;
  }
  characterEnd = end;
  return count;
}

/** Reads into the cluster what one code point folds to, without the marks after it. Returns the number of symbols. */
export function readCodePoint(info: i32): i32 {
  if ((info & INFO_PLAIN) === 0) return appendParts(info, 0);
  store<i32>(CLUSTER, info & SYMBOL_BITS);
  return 1;
}
