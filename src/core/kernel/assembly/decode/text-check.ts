// Tells by table whether six bytes may be text, which most words, paths and hashes are not when read as base64 or hex.

import { CR, ESC, SPACE, TAB } from '../../../text/constants';
import { BASE64_PAIRS, TEXT_VERDICTS } from '../../layout';
import { BELL, isTrail, TOP_BIT } from '../byte-classes';
import { expectsWestern } from '../settings';
import { base64Value, hexValue, isBetween, trailCount } from './source';

// The class of a byte takes two bits, and those of six bytes are an index into TEXT_VERDICTS.
const BINARY = 0;
const PLAIN = 1;
const TRAIL = 2;
const LEAD = 3;
const THREE_PLAIN = 0b010101;

/** It is UTF-8, or Windows-1252 where that is expected. */
export const AT_START = 1;
/** It is UTF-8 that may begin in the middle of a character. */
export const MIDWAY = 2;

/** Of six letters of a Western language, no more are beyond ASCII. */
const MOST_WESTERN = 4;
const DELETE = 0x7f;

/** Printable ASCII, white space, and what terminal sequences are made of. @inline */
export function isPlainText(byte: i32): bool {
  return isBetween(byte, SPACE, DELETE - 1) || isBetween(byte, TAB, CR) || byte === ESC || byte === BELL;
}

function classOf(byte: i32): i32 {
  if (byte < TOP_BIT) return isPlainText(byte) ? PLAIN : BINARY;
  return isTrail(byte) ? TRAIL : (trailCount(byte) | expectsWestern) !== 0 ? LEAD : BINARY;
}

function judge(classes: i32): i32 {
  let strays = 0;
  let leadingTrails = 0;
  let high = 0;
  for (let index = 0, before = PLAIN, trails = 0; index < 6; index++) {
    const own = (classes >> (index << 1)) & 3;
    if (own === BINARY) return 0;
    // A trail that follows no lead counts as a fourth.
    trails = own !== TRAIL ? 0 : before === PLAIN ? 4 : trails + 1;
    strays += i32(trails > 3 || (before === LEAD && own !== TRAIL));
    leadingTrails += i32(own === TRAIL && index === leadingTrails && index < 3);
    high += i32(own !== PLAIN);
    before = own;
  }
  if (expectsWestern !== 0 && high <= MOST_WESTERN && strays !== 0) return AT_START;
  return (strays === 0 ? AT_START : 0) | (strays === leadingTrails ? MIDWAY : 0);
}

/**
 * Two neighbours in base64 fix one byte. BASE64_PAIRS has its class for each of the three places that they may be in,
 * and then as hex.
 */
export function fillTextVerdicts(): void {
  for (let classes = 0; classes < 4096; classes++) store<u8>(classes, judge(classes), TEXT_VERDICTS);
  for (let second = 0; second < TOP_BIT; second++) {
    for (let first = 0; first < TOP_BIT && base64Value(second) >= 0; first++) {
      const bits = (base64Value(first) << 6) | base64Value(second);
      if (bits < 0) continue;
      const classes = classOf(bits >> 4) | (classOf((bits >> 2) & 0xff) << 2) | (classOf(bits & 0xff) << 4);
      const asHex = (hexValue(first) << 4) | hexValue(second);
      store<u8>(first | (second << 8), classes | (asHex < 0 ? BINARY : classOf(asHex) << 6), BASE64_PAIRS);
    }
  }
}

/** @inline */
function pairAt(at: i32): i32 {
  return i32(load<u8>(i32(load<u16>(at)), BASE64_PAIRS));
}

/** @inline */
function classesOfFour(at: i32): i32 {
  return (pairAt(at) & 0b11) | (pairAt(at + 1) & 0b1100) | (pairAt(at + 2) & 0b110000);
}

/** AT_START and MIDWAY, for the classes of six bytes. @inline */
function verdictOn(classes: i32): i32 {
  return i32(load<u8>(classes, TEXT_VERDICTS));
}

/** The same for eight characters of base64. @inline */
export function verdictOnEight(at: i32): i32 {
  return verdictOn(classesOfFour(at) | (classesOfFour(at + 4) << 6));
}

/** The same for four. @inline */
export function verdictOnFour(at: i32): i32 {
  return verdictOn(classesOfFour(at) | (THREE_PLAIN << 6));
}

/** The same for twelve hex digits. */
export function verdictOnHex(at: i32): i32 {
  let classes = 0;
  for (let index = 0; index < 12; index += 2) classes |= (pairAt(at + index) >> 6) << index;
  return verdictOn(classes);
}
