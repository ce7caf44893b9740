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
import { describe } from './host';
import { csiEnd } from './terminal';
import { byteAt, limit, textStart } from './window';

/** The length in bytes of the code point that `infoAt` last read. */
export let codeLength: i32 = 0;
/** The end of what `readCharacter` last read. */
export let characterEnd: i32 = 0;
/** The cluster's last part that is no mark, or 0. */
let basePart: i32 = 0;

/** @inline */
export function decode(at: i32): i32 {
  const lead = byteAt(at);
  const second = byteAt(at + 1) ^ 0x80;
  const third = byteAt(at + 2) ^ 0x80;
  if (lead < 0xe0) {
    codeLength = 2;
    if (lead >= 0xc2 && second < 0x40 && at + 2 <= limit) return ((lead & 0x1f) << 6) | second;
  } else if (lead < 0xf0) {
    codeLength = 3;
    const code = ((lead & 0x0f) << 12) | (second << 6) | third;
    if ((second | third) < 0x40 && at + 3 <= limit && code >= 0x800 && (code & 0xf800) !== 0xd800) return code;
  } else {
    codeLength = 4;
    const fourth = byteAt(at + 3) ^ 0x80;
    const code = ((lead & 0x0f) << 18) | (second << 12) | (third << 6) | fourth;
    if ((second | third | fourth) < 0x40 && at + 4 <= limit && code >= 0x10000 && code <= 0x10ffff) return code;
  }
  codeLength = 1;
  return i32(load<u16>(STRAY_CODES + ((lead - 0x80) << 1)));
}

function anyInfoAt(at: i32): i32 {
  const code = decode(at);
  if (code > 0xffff) {
    const pair = ASTRAL_CACHE + ((code & (ASTRAL_SLOTS - 1)) << 3);
    if (load<i32>(pair) !== code) {
      store<i32>(pair, describe(code), 4);
      store<i32>(pair, code);
    }
    return load<i32>(pair, 4);
  }
  const slot = CHARACTERS + ((code < 0x800 ? code : code + OVERLONG_SLOTS) << 2);
  if (load<i32>(slot) === 0) store<i32>(slot, describe(code));
  return load<i32>(slot);
}

/** Most characters have two or three bytes and have been seen before, and those take no call. @inline */
function wideInfoAt(at: i32): i32 {
  const word = load<i32>(at);
  const pair = ((word & 0x1f) << 6) | ((word >> 8) & 0x3f);
  let info = 0;
  if ((word & 0xc0e0) === 0x80c0) {
    codeLength = 2;
    if (pair >= 0x80 && at + 2 <= limit) info = load<i32>(pair << 2, CHARACTERS);
  } else if ((word & 0xc0c0f0) === 0x8080e0 && at + 3 <= limit) {
    codeLength = 3;
    info = load<i32>(((pair << 6) | ((word >> 16) & 0x3f)) << 2, CHARACTERS + (OVERLONG_SLOTS << 2));
  }
  return info !== 0 ? info : anyInfoAt(at);
}

/** @inline */
export function infoAt(at: i32): i32 {
  const byte = byteAt(at);
  if (byte >= 0x80) return wideInfoAt(at);
  codeLength = 1;
  return load<i32>(byte << 2, CHARACTERS);
}

/** No mark comes before U+0300, or among the Greek and Cyrillic letters, or the common ideographs. @inline */
export function isMarkAt(at: i32): bool {
  const lead = byteAt(at);
  if (lead < 0xcc || u32(lead - 0xce) < 4 || u32(lead - 0xe4) < 6) return false;
  return at < limit && (wideInfoAt(at) & INFO_MARK) !== 0;
}

/** The start of the code point that holds the byte at `at`. */
export function codeStart(at: i32): i32 {
  let lead = at;
  while ((byteAt(lead) & 0xc0) === 0x80 && lead > textStart && at - lead < 3) lead--;
  if (lead === at || byteAt(lead) < 0xc2) return at;
  decode(lead);
  return lead + codeLength > at ? lead : at;
}

/** @inline */
export function isStrayAt(at: i32): bool {
  if (byteAt(at) < 0x80) return false;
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
  const rank = (part >> PART_RANK_SHIFT) & 0xff;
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
  for (let index = info & 0xffff; ; index++) {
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
    basePart = info & (0xffff | (-1 << GROUPS_SHIFT));
    store<i32>(CLUSTER, basePart);
    if ((info & 0xffff) === SYMBOL_SPACE) return 1;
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
  store<i32>(CLUSTER, info & 0xffff);
  return 1;
}
