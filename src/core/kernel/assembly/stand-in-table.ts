// The stand-in of each character of two or three bytes, learnt from the host on first sight. Those of one two-byte
// alphabet, such as Cyrillic or Arabic, are also kept in a table that is small enough for vector instructions.
import { LETTER_LEAD, LETTER_TRAIL } from '../../automaton/format';
import { ESC } from '../../text/constants';
import { ALPHABET_CODES, INFO_LOWER, INFO_MARK, PAYLOAD_MASKS, STAND_INS } from '../layout';
import { TOP_BIT, TRAIL_BITS, TRAILS } from './byte-classes';
import { clusterRank, codeLength, decode, infoAt, readCodePoint } from './characters';
import { standInOf } from './host';
import { MARK_BYTES } from './optional-marks';
import { byteAt } from './window';

// A slot has the stand-in's first two bytes, its last byte and where that goes, and the ranks of the character's first
// and last symbols. Ranks are stored plus one, so that the 0 of an empty slot is below any.
export const LAST_BYTE = STAND_INS + 2;
export const LAST_PLACE = STAND_INS + 3;
export const FIRST_RANK = STAND_INS + 4;
export const LAST_RANK = STAND_INS + 5;
const IS_SMALL = STAND_INS + 6;
/** It folds to nothing. Its ranks stay 0, so the loop that replaces characters stops at it. */
export const IS_OPTIONAL_MARK = STAND_INS + 7;
const NEVER_MOVES = 0xff;
/** It gathers three groups of six bits into the top seventeen, so that no two characters share a slot. */
const SLOT_FACTOR = 0x18004;

/** The first of the alphabet's two lead bytes, or 0. */
export let alphabetLead: i32 = 0;

/** The slot, less STAND_INS, of the character that `word` begins with. @inline */
export function slotOf(word: i32): i32 {
  return i32(u32((word & load<i32>(i32(u8(word)) << 2, PAYLOAD_MASKS)) * SLOT_FACTOR) >> 15) << 3;
}

/**
 * The code for a second byte is 0, or else: the top bit if the letter has the second lead, three bits of its stand-in's
 * trail, and four of its lead, inverted. Of two letters with one second byte, a small one is the more likely.
 */
function offerLetter(lead: i32, second: i32): void {
  const slot = slotOf(lead | (second << 8));
  const first = byteAt(slot + STAND_INS);
  const trail = byteAt(slot + LAST_BYTE) - LETTER_TRAIL;
  const place = ALPHABET_CODES + second - TOP_BIT;
  if (first < LETTER_LEAD || trail >= 8 || byteAt(slot + FIRST_RANK) !== NEVER_MOVES || byteAt(slot + LAST_RANK) !== 1)
    return;
  if (byteAt(place) === 0 || byteAt(slot + IS_SMALL) !== 0)
    store<u8>(place, (lead << 7) | (trail << 4) | (~first & 15));
}

export function useAlphabet(lead: i32): void {
  if (lead === alphabetLead) return;
  alphabetLead = lead;
  memory.fill(ALPHABET_CODES, 0, TRAILS);
  for (let index = 0; index < TRAILS * 2; index++) offerLetter(lead + (index >> 6), TOP_BIT + (index & TRAIL_BITS));
}

/** Fills the slot of the character at `at`. Returns false if it is overlong, a surrogate or an optional mark. */
export function learn(at: i32, slot: i32): bool {
  const code = decode(at);
  if (codeLength === 1) return false;
  const known = standInOf(code);
  const standIn = known === 0 ? ESC | (ESC << 8) | (ESC << 16) : known;
  const info = infoAt(at);
  const count = readCodePoint(info);
  if (count === 0 && (info & INFO_MARK) !== 0 && codeLength === MARK_BYTES) {
    store<u8>(slot, 1, IS_OPTIONAL_MARK);
    return false;
  }
  assert(count === 0 || clusterRank(0) + 1 < NEVER_MOVES);
  store<u16>(slot, standIn, STAND_INS);
  store<u8>(slot, standIn >> ((codeLength - 1) << 3), LAST_BYTE);
  store<u8>(slot, codeLength - 1, LAST_PLACE);
  store<u8>(slot, count === 0 || clusterRank(0) === 0 ? NEVER_MOVES : clusterRank(0) + 1, FIRST_RANK);
  store<u8>(slot, count === 0 ? 1 : clusterRank(count - 1) + 1, LAST_RANK);
  store<u8>(slot, i32((info & INFO_LOWER) !== 0), IS_SMALL);
  if ((byteAt(at) & ~1) === alphabetLead) offerLetter(byteAt(at), byteAt(at + 1));
  return true;
}
