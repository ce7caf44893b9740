// Marks, in `wordStarts`, the places at which base64 that holds text may start.
import { ESC } from '../../../text/constants';
import { CUT, HIGH_CLASSES, LOW_CLASSES } from '../../decode-layout';
import { setBit } from '../bitmap';
import { wordStarts } from '../settings';
import { isInRange, splat } from '../vectors';
import { byteAt } from '../window';
import { mayBeText } from './base64-pairs';
import { mayOpenRun, SHORTEST_RUN } from './base64-text';
import { ALPHANUMERIC, areBase64, classesOf } from './base64-vectors';
import { bitsOf, listBits } from './groups';
import { isInCsi, LONGEST_CSI } from './neighbours';
import { base64Value, isAlphanumeric, isOpenEnded, sourceEnd, sourceStart } from './source';
import { PADDING_BIT, SEQUENCE_BIT } from './table';

const GROUP_BYTES = 12;

/** Where marking began. The bitmap of base64 starts is counted from here. */
export let marksFrom: i32 = 0;

/** The bits that begin sixteen set ones. @inline */
function sixteenInRow(run: u64): u64 {
  let bits = run & (run >> 1);
  bits &= bits >> 2;
  bits &= bits >> 4;
  return bits & (bits >> 8);
}

/** Whether `at` follows a CSI sequence, or the `ESC ( B` with which some programs end a colour. */
function followsSequence(at: i32): bool {
  if (byteAt(at - 2) === 0x28 && byteAt(at - 3) === ESC) return true;
  return byteAt(at - 1) >= 0x40 && isInCsi(at - 2);
}

/** Marks a long run just after the sequence whose ESC is at `at`, though the sequence ends in a letter. */
function markRunAfter(at: i32): bool {
  // These bytes would all be of the run, or parameters.
  if (i8x16.bitmask(isInRange(v128.load(at, 3), 0x2b, 0x50)) < 0xff00) return false;
  let start = at + 3;
  while (start - at < LONGEST_CSI && (byteAt(start - 1) & 0xe0) === 0x20) start++;
  const isRun = start >= marksFrom && start + SHORTEST_RUN <= sourceEnd && areBase64(v128.load(start));
  if (!isRun || !followsSequence(start)) return false;
  setBit(wordStarts, start - marksFrom);
  return true;
}

/** Marks the starts in the run of base64 that ends at `end`, if that is too short to have been marked as long. */
function markShortRun(end: i32): bool {
  let found = false;
  for (let at = end - 1; at >= max(marksFrom, end - SHORTEST_RUN) && base64Value(byteAt(at)) >= 0; at--) {
    if (isAlphanumeric(byteAt(at - 1)) && !followsSequence(at)) continue;
    setBit(wordStarts, at - marksFrom);
    found = true;
  }
  return found;
}

/** Lists the groups of 64 bytes in which sixteen characters of base64 begin, each with a bit for every such place. */
function listLongGroups(first: i32, end: i32, list: i32): i32 {
  let next = list;
  for (let at = first, bitmap = wordStarts; at < end; at += 64, bitmap += 8) {
    const long = sixteenInRow(load<u64>(bitmap)) | (sixteenInRow(load<u64>(bitmap, 4)) << 32);
    store<u64>(bitmap, 0);
    store<i32>(next, at);
    store<u64>(next, long, 4);
    next += long !== 0 ? GROUP_BYTES : 0;
  }
  return next;
}

/** Turns the marks on characters of base64 into marks on the starts of long runs that may be text. */
export function markLongRuns(first: i32, end: i32, groups: i32): bool {
  marksFrom = first;
  const lows = v128.load(LOW_CLASSES);
  const highs = v128.load(HIGH_CLASSES);
  const nibble = splat(0x0f);
  const list = listLongGroups(first, end, groups);
  let startsEnd = list;
  for (let group = groups; group < list; group += GROUP_BYTES) {
    const at = load<i32>(group);
    const a = classesOf(v128.load(at - 1), lows, highs, nibble);
    const b = classesOf(v128.load(at + 15), lows, highs, nibble);
    const c = classesOf(v128.load(at + 31), lows, highs, nibble);
    const d = classesOf(v128.load(at + 47), lows, highs, nibble);
    startsEnd = listBits(startsEnd, at, load<u64>(group, 4) & ~bitsOf(a, b, c, d, splat(ALPHANUMERIC), splat(0x7f)));
  }
  let listEnd = list;
  for (let item = list; item < startsEnd; item += 4) {
    const start = load<i32>(item);
    store<i32>(listEnd, start);
    // After a line break or a cut, a run may begin inside a character.
    listEnd += (i32(mayBeText(start)) | i32(byteAt(start - 1) <= CUT)) << 2;
  }
  let kept = list;
  for (let item = list; item < listEnd; item += 4) {
    const start = load<i32>(item);
    store<i32>(kept, start);
    kept += i32(mayOpenRun(start)) << 2;
  }
  for (let item = list; item < kept; item += 4) setBit(wordStarts, load<i32>(item) - first);
  return kept !== list;
}

/** Marks the runs that are padded, unfinished or after a colour code, by the list of escapes. Returns whether it has. */
export function markOtherRuns(escapes: i32, escapesEnd: i32, anyRows: i32): bool {
  let hasRun = i32(isOpenEnded && markShortRun(sourceEnd));
  for (let at = max(sourceStart, marksFrom - LONGEST_CSI); at < marksFrom; at++)
    if (byteAt(at) === ESC) hasRun |= i32(markRunAfter(at));
  for (let item = escapes; (anyRows & (PADDING_BIT | SEQUENCE_BIT)) !== 0 && item < escapesEnd; item += 8) {
    if ((load<i32>(item, 4) & PADDING_BIT) !== 0) hasRun |= i32(markShortRun(load<i32>(item)));
    if ((load<i32>(item, 4) & SEQUENCE_BIT) !== 0) hasRun |= i32(markRunAfter(load<i32>(item)));
  }
  return hasRun !== 0;
}
