// Turns text in any script into its sketch: one byte for each symbol, the same for all that folds alike. A character's
// bytes come from a table that is filled on first sight. Whatever that cannot say goes to the general path.
import { SKETCH_ADDS, SKETCH_KEY_BYTES, SKETCH_SKIPS } from '../../automaton/format';
import { ESC, KIND_LETTER } from '../../text/constants';
import { CLUSTER, GROUPS_SHIFT, INFO_KIND_SHIFT, INFO_MARK, INFO_UPPER, LEADS, SKETCHES } from '../layout';
import { characterEnd, clusterSymbol, codeLength, infoAt, isStrayAt, readCharacter, readCodePoint } from './characters';
import { baseOf, kindAt } from './edges';
import { foldedText, matches, sketchValues, splitsCase } from './settings';
import { noteStray } from './strays';
import { mayTakeAffix } from './term-edges';
import { splat } from './vectors';
import { walk } from './walk';
import { byteAt, from, limit } from './window';

/** An entry of the table is up to three bytes, then their number, this bit, and whether it joins the next letter. */
const KNOWN = 4;
const JOINS = 0x80;
/** No term starts at the later bytes of a character. */
const CONTINUES = 0x808000;

/** The sketch is in `foldedText`, and the address of each byte's character in `matches`. */
export let sketchLength: i32 = 0;
/** The bytes that the general path has walked. */
export let sketchCost: i32 = 0;
/** Where the general path last ended. */
let plainFrom: i32 = 0;

/** @inline */
export function addressOf(index: i32): i32 {
  return load<i32>(matches + (index << 2));
}

/** @inline */
function slotAt(at: i32): i32 {
  const word = load<i32>(at);
  const lead = word & 0xff;
  const payload = (lead << 12) | ((word >> 2) & 0xfc0) | ((word >> 16) & 0x3f);
  return ((payload >> load<i32>(lead << 3, LEADS)) + load<i32>(lead << 3, LEADS + 4)) << 2;
}

/** @inline */
function sketchValueOf(index: i32): i32 {
  return i32(load<u16>(sketchValues + (clusterSymbol(index) << 1)));
}

function appendCluster(count: i32, at: i32, isDetached: bool): void {
  for (let index = 0; index < count; index++) {
    const value = sketchValueOf(index);
    const last = foldedText + sketchLength - 1;
    if ((value & SKETCH_ADDS) !== 0 && !isDetached) store<u8>(last, (byteAt(last) + value) & 0x7f);
    if ((value & (SKETCH_ADDS | SKETCH_SKIPS)) !== 0) continue;
    store<u8>(last + 1, value);
    store<i32>(matches + (sketchLength++ << 2), at);
  }
}

/** Gives the code point at `at` an entry, unless it bears on its neighbours. Returns whether it has one. */
function learn(at: i32): bool {
  const info = infoAt(at);
  const byte = byteAt(at);
  if (codeLength === 4 || (codeLength === 1 && (byte >= 0x80 || byte === ESC || byte === 0x5c || byte === 0x25)))
    return false;
  const count = readCodePoint(info);
  const isMark = (info & INFO_MARK) !== 0;
  if (count === 0 && !isMark) return false;
  let bytes = 0;
  let length = 0;
  for (let index = 0; index < count; index++) {
    const value = sketchValueOf(index);
    const adds = (value & SKETCH_ADDS) !== 0;
    if (
      (isMark && load<i32>(index << 2, CLUSTER) >> GROUPS_SHIFT !== 0) ||
      (length === 3 && value < SKETCH_ADDS) ||
      (adds && length === 0)
    )
      return false;
    const shift = (length - 1) << 3;
    if (adds) bytes = (bytes & ~(0x7f << shift)) | ((((bytes >> shift) + value) & 0x7f) << shift);
    else if (value < SKETCH_ADDS) bytes |= value << (length++ << 3);
  }
  const isLetter = ((info >> INFO_KIND_SHIFT) & 3) === KIND_LETTER;
  if (isLetter && !mayTakeAffix(at) && (splitsCase === 0 || (info & INFO_UPPER) === 0)) bytes |= JOINS | (JOINS << 24);
  store<i32>(slotAt(at), bytes | CONTINUES | ((KNOWN | length) << 24), SKETCHES);
  return true;
}

/** The general path. Returns the end of what it has read, or 0 if the sketch has no room for it or costs too much. */
function takeAny(at: i32): i32 {
  const base = byteAt(at) >= 0xcc && (infoAt(at) & INFO_MARK) !== 0 ? baseOf(at) : at;
  let start = base >= plainFrom ? base : at;
  let count = readCharacter(start);
  // An accent changes the byte of its base, which is then read again with it.
  if (characterEnd <= at) {
    start = at;
    count = readCharacter(at);
  }
  const end = characterEnd;
  while (sketchLength > 0 && addressOf(sketchLength - 1) >= start) sketchLength--;
  if (sketchLength + count > limit - from + 64) return 0;
  // An accent after a colour code or a space may or may not belong to the match before it.
  const isDetached = count > 0 && sketchValueOf(0) >= SKETCH_ADDS;
  const first = max(0, sketchLength - SKETCH_KEY_BYTES);
  appendCluster(count, start, isDetached);
  for (let index = first; isDetached && index < sketchLength; index++) sketchCost += walk(addressOf(index), 0, 0, 0);
  if (sketchCost > (limit - from + 64) << 2) return 0;
  if (start === at && isStrayAt(at)) noteStray();
  // So is the end of `\n` and of `%XX`.
  const escapeEnd = byteAt(at) === 0x5c ? at + 2 : byteAt(at) === 0x25 ? at + 3 : limit;
  if (escapeEnd < limit && isAsciiWord(at + 1, escapeEnd) && kindAt(escapeEnd) === KIND_LETTER)
    sketchCost += walk(escapeEnd, 0, 0, 0);
  plainFrom = end;
  return end;
}

/** Whether the bytes are letters and digits, so that a character begins after them. */
function isAsciiWord(start: i32, end: i32): bool {
  for (let at = start; at < end; at++) if (u32(byteAt(at) - 0x30) >= 0x4b) return false;
  return true;
}

/** The lead bytes of sixteen, and above them the bytes that break UTF-8's structure. @inline */
function leadsAndFaults(at: i32): u32 {
  const trails = i8x16.lt_s(v128.load(at), splat(0xc0));
  // In these, only the top bit counts.
  const awaited = v128.or(
    i8x16.sub_sat_u(v128.load(at - 1), splat(0x40)),
    i8x16.sub_sat_u(v128.load(at - 2), splat(0x60)),
  );
  return u32((i8x16.bitmask(trails) ^ 0xffff) | (i8x16.bitmask(v128.xor(awaited, trails)) << 16));
}

/** Takes characters from the table, from `start` on, while it has them and they are well formed. Returns where it stopped. */
function takeKnown(start: i32): i32 {
  const sketch = foldedText;
  const addresses = matches;
  const stop = limit - 64;
  const room = limit - from;
  let length = sketchLength;
  let joins = 0;
  let group = start;
  if ((byteAt(start) & 0xc0) === 0x80) return start;
  // Each group is checked two bytes past its last lead.
  for (; group <= stop && length <= room; group += 62) {
    const first = leadsAndFaults(group);
    const second = leadsAndFaults(group + 16);
    const third = leadsAndFaults(group + 32);
    const fourth = leadsAndFaults(group + 48);
    const isFaulty = (first | second | third | fourth) >> 16 !== 0;
    let leads = u64((first & 0xffff) | (second << 16)) | (u64((third & 0xffff) | (fourth << 16)) << 32);
    if (isFaulty) {
      sketchLength = length;
      return group === start ? start : characterFrom(group);
    }
    for (leads &= u64.MAX_VALUE >> 2; leads !== 0; leads &= leads - 1) {
      const at = group + i32(ctz(leads));
      const entry = load<i32>(slotAt(at), SKETCHES);
      if (entry === 0) {
        sketchLength = length;
        return at;
      }
      store<i32>(sketch + length, entry & (joins | ~JOINS));
      joins = entry >> 24;
      v128.store(addresses + (length << 2), i32x4.splat(at));
      length += (entry >> 24) & 3;
    }
  }
  sketchLength = length;
  return group === start ? start : characterFrom(group);
}

/** Where the first character begins in a group, after one that was well formed. */
function characterFrom(group: i32): i32 {
  if (byteAt(group - 1) >= 0xe0) return group + 2;
  return group + i32(byteAt(group - 1) >= 0xc0 || byteAt(group - 2) >= 0xe0);
}

/** Returns false if the sketch would be longer than the text. */
export function drawSketch(): bool {
  sketchLength = sketchCost = 0;
  plainFrom = from;
  // Near a fault, or the end, characters are taken one by one.
  let slowTo = from;
  for (let at = from; at < limit; ) {
    if (at >= slowTo) {
      const start = at;
      at = takeKnown(at);
      if (at === start) slowTo = at + 16;
    }
    if (sketchLength > limit - from + 64) return false;
    if (at === limit) break;
    infoAt(at);
    const next = at + codeLength;
    const isWhole = codeLength !== 4 && (codeLength !== 1 || byteAt(at) < 0x80);
    if (isWhole && (load<i32>(slotAt(at), SKETCHES) !== 0 || learn(at))) {
      const entry = load<i32>(slotAt(at), SKETCHES);
      store<i32>(foldedText + sketchLength, entry & ~JOINS);
      v128.store(matches + (sketchLength << 2), i32x4.splat(at));
      sketchLength += (entry >> 24) & 3;
      at = next;
    } else {
      at = takeAny(at);
      if (at === 0) return false;
    }
  }
  return true;
}
