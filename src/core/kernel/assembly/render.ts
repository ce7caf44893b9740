import { CR, ESC, LF, SPACE, TAB } from '../../text/constants';
import {
  ENTRY_BYTES,
  ENTRY_MASK,
  FIXED_END,
  INFO_MARK,
  INFO_SKIPPED,
  MASK_FILL,
  MATCH_EXTRA,
  MATCH_WORDS,
  RESULT_OUTPUT,
  RESULT_OUTPUT_BOUND,
} from '../layout';
import { ACCENT_LEAD, GREEK_AND_CYRILLIC_LEADS, GREEK_LEAD, LATIN_LEAD } from './byte-classes';
import { codeLength, infoAt } from './characters';
import { entryStates, fillCharacter, fillLength, matches } from './settings';
import { csiEnd } from './terminal';
import { isInRange, splat, spliced, trailsOf, VECTOR } from './vectors';
import { byteAt, horizon } from './window';

/** Quicker than memory.copy for short stretches. It writes up to 31 bytes too many. @inline */
function copy(target: i32, source: i32, length: i32): i32 {
  let done = 0;
  do {
    v128.store(target + done, v128.load(source + done));
    v128.store(target + done, v128.load(source + done, 16), 16);
    done += 32;
  } while (done < length);
  return target + length;
}

/**
 * A bit for each of up to sixteen bytes that open with visible ASCII or two-byte Latin, Greek or Cyrillic, none of
 * which is a mark or skipped.
 *
 *   bytes     5a 6f c3 a9 0a 41      Zoé, a line feed and A
 *   pairs            x               a lead before a trail
 *   plain      x  x  x  x     x
 *   result     x  x  x  x
 * @inline
 */
function plainBytesAt(at: i32, end: i32): i32 {
  const bytes = v128.load(at);
  const latin = isInRange(bytes, LATIN_LEAD, ACCENT_LEAD - LATIN_LEAD);
  const leads = i8x16.bitmask(v128.or(latin, isInRange(bytes, GREEK_LEAD, GREEK_AND_CYRILLIC_LEADS)));
  const pairs = leads & (i8x16.bitmask(trailsOf(bytes)) >> 1);
  const plain = pairs | (pairs << 1) | i8x16.bitmask(i8x16.gt_s(bytes, splat(SPACE - 1)));
  return (1 << min(end - at, ctz(~plain))) - 1;
}

/** Writes what survives of a match (line breaks, tabs, CSI sequences) and, if it `fills`, a mask for each character. */
export function writeHidden(output: i32, start: i32, end: i32, fills: bool): i32 {
  let target = output;
  for (let at = start; at < end; ) {
    const byte = byteAt(at);
    const plain = byte < GREEK_LEAD + GREEK_AND_CYRILLIC_LEADS ? plainBytesAt(at, end) : 0;
    if (plain !== 0 && (fillLength === 1 || !fills)) {
      v128.store(target, splat(fillCharacter));
      if (fills) target += popcnt(plain & ~i8x16.bitmask(trailsOf(v128.load(at))));
      at += popcnt(plain);
      continue;
    }
    const survivorEnd = byte === ESC ? csiEnd(at) : byte === LF || byte === CR || byte === TAB ? at + 1 : 0;
    if (survivorEnd !== 0) {
      const length = min(survivorEnd, end) - at;
      target = copy(target, at, length);
      at += length;
      continue;
    }
    if ((infoAt(at) & (INFO_MARK | INFO_SKIPPED)) === 0 && fills) {
      store<i32>(target, fillCharacter);
      target += fillLength;
    }
    at += codeLength;
  }
  return target;
}

/** The host has written all that replaces the match. @inline */
function isWrittenOut(match: i32): bool {
  return load<i32>(match, MATCH_EXTRA << 2) >= FIXED_END;
}

/** @inline */
function maskOf(match: i32): i32 {
  if (isWrittenOut(match)) return load<i32>(match, MATCH_EXTRA << 2);
  return load<i32>(entryStates + load<i32>(match, 8) * ENTRY_BYTES, ENTRY_MASK);
}

/** The first match from `first` on whose entry has no mask yet. The masks it passes add to the output bound. */
export function findUnmasked(first: i32, matchCount: i32): i32 {
  let bound = i64(load<i32>(RESULT_OUTPUT_BOUND << 2));
  let index = first;
  for (; index < matchCount; index++) {
    const mask = maskOf(matches + index * (MATCH_WORDS << 2));
    if (mask === 0) break;
    if (mask !== MASK_FILL) bound += i64(load<i32>(mask));
  }
  store<i32>(RESULT_OUTPUT_BOUND << 2, i32(min(bound, i64(i32.MAX_VALUE))));
  return index;
}

/** Overwrites printable ASCII from `start`, and returns where it stopped. @inline */
function fillInPlace(start: i32, end: i32): i32 {
  let at = start;
  let length = 0;
  do {
    const bytes = v128.load(at);
    length = min(end - at, ctz(i8x16.bitmask(i8x16.lt_s(bytes, splat(SPACE))) | (1 << VECTOR)));
    v128.store(at, spliced(splat(fillCharacter), bytes, length));
    at += length;
  } while (length === VECTOR);
  return at;
}

/**
 * Masks the text from `coveredBefore` on, and returns the end of the result. Masks that keep the length are written
 * over the input, and if there are no others the result is the input itself.
 */
export function render(output: i32, coveredBefore: i32, matchCount: i32): i32 {
  const stop = matches + matchCount * (MATCH_WORDS << 2);
  let target = output;
  let copied = coveredBefore;
  let covered = coveredBefore;
  for (let match = matches; match < stop; match += MATCH_WORDS << 2) {
    let start = max(covered, load<i32>(match));
    const mask = maskOf(match);
    covered = load<i32>(match, 4);
    if (mask === MASK_FILL && fillLength === 1) {
      start = fillInPlace(start, covered);
      if (start === covered) continue;
    }
    target = copy(target, copied, start - copied);
    copied = covered;
    if (mask !== MASK_FILL) target = copy(target, mask + 4, load<i32>(mask));
    if (!isWrittenOut(match)) target = writeHidden(target, start, covered, mask === MASK_FILL);
  }
  const end = max(covered, horizon);
  assert(target - output <= load<i32>(RESULT_OUTPUT_BOUND << 2));
  store<i32>(RESULT_OUTPUT << 2, copied === coveredBefore ? copied : output);
  return copied === coveredBefore ? end : copy(target, copied, end - copied);
}
