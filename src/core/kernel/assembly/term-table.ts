// Finds the plain terms of a very long list. It reads from each word start as walk.ts does, but its state is a hash of
// the text so far, which it looks up at each word edge.
import {
  FIRST_WIDE,
  HASH_FOURTH,
  HASH_HIGH,
  HASH_LOW,
  HASH_SEED,
  HASH_TURN,
  LONGEST_HASHED,
  PREFIX_STEP,
  SYMBOL_NONE,
  SYMBOL_SPACE,
  TERM_SLOT_WORDS,
  WIDE_PREFIX_STEP,
} from '../../automaton/format';
import { ESC, LONGEST_GAP } from '../../text/constants';
import { ASCII_SYMBOLS } from '../layout';
import { hasBit } from './bitmap';
import { ASCII_BITS, isAsciiPair, isLetter, TOP_BIT } from './byte-classes';
import { characterEnd, clusterSymbol, isMarkAt, readCharacter } from './characters';
import { addHit } from './hits';
import {
  caseBit,
  complexBytes,
  symbolCodes,
  termMarkShift,
  termMarks,
  termSlotCount,
  termSlots,
  unspacedStarts,
  wordStarts,
} from './settings';
import { isEndOpen, mayEndTerm, mayStartTerm } from './term-edges';
import { byteAt, from, hold, limit, moreMayFollow } from './window';
import { sieveWordStarts } from './word-pairs';
import { hasStandIns, markWordStarts } from './word-starts';

/** @inline */
function stir(hash: i32, code: i32, factor: i32): i32 {
  return rotl<i32>((hash ^ code) * factor, HASH_TURN);
}

/** Whether the text is marked as a term, or with a `shift` of 16 as a prefix of one. @inline */
function isMarked(second: i32, third: i32, shift: i32): bool {
  const marks = load<i32>(termMarks + (i32(u32(second * HASH_HIGH) >> u32(termMarkShift)) << 2)) >> shift;
  return ((marks >> (third & 15)) & (marks >> ((third >> 4) & 15)) & 1) !== 0;
}

function report(first: i32, second: i32, third: i32, start: i32, end: i32): void {
  let index = i32(u32(first * HASH_LOW) % u32(termSlotCount));
  let slot = termSlots + index * (TERM_SLOT_WORDS << 2);
  while (load<i32>(slot, 8) !== 0 && (load<i32>(slot) !== second || load<i32>(slot, 4) !== third)) {
    index = index + 1 === termSlotCount ? 0 : index + 1;
    slot = termSlots + index * (TERM_SLOT_WORDS << 2);
  }
  if (load<i32>(slot, 8) <= 0 || !mayStartTerm(start) || !mayEndTerm(end)) return;
  if (moreMayFollow && isEndOpen(end)) hold(start);
  else addHit(start, end, load<i32>(slot, 8) - 1);
}

function readFrom(start: i32): void {
  let first = HASH_SEED;
  let second = HASH_SEED;
  let third = HASH_SEED;
  let depth = 0;
  let code = 0;
  let afterSpace = false;
  let lastSymbolAt = start;
  for (let at = start; at - lastSymbolAt <= LONGEST_GAP && depth < LONGEST_HASHED; ) {
    let count = 1;
    let end = at + 1;
    let symbol = i32(load<u8>(byteAt(at) & ASCII_BITS, ASCII_SYMBOLS));
    if (at < limit && (!isAsciiPair(at) || byteAt(at) === ESC)) {
      count = readCharacter(at);
      end = characterEnd;
      symbol = clusterSymbol(0);
    }
    const isSpace = count !== 0 && at < limit && symbol === SYMBOL_SPACE;
    if (isSpace && !afterSpace && !isMarked(second, third, 16)) return;
    if (end >= limit && moreMayFollow) {
      // Marks may yet join the last character, so only its base is certain.
      if ((at === limit || count === 0 || symbol !== SYMBOL_NONE || isMarkAt(at)) && mayStartTerm(start)) hold(start);
      return;
    }
    if (at === limit) return;
    if (count === 0 || (isSpace && afterSpace)) {
      at = end;
      continue;
    }
    for (let index = 0; index < count; index++) {
      if (index !== 0) symbol = clusterSymbol(index);
      const isStep = (depth & (PREFIX_STEP - 1)) === 0 || (code >= FIRST_WIDE && depth % WIDE_PREFIX_STEP === 0);
      if (symbol === SYMBOL_NONE || (isStep && depth !== 0 && !isMarked(second, third, 16))) return;
      code = load<i32>(symbolCodes + (symbol << 2));
      first = stir(first, code, HASH_HIGH);
      second = stir(second, code, HASH_LOW);
      third = stir(third, code, HASH_FOURTH);
      depth++;
    }
    afterSpace = isSpace;
    lastSymbolAt = at;
    const mayBeEdge = !isLetter(byteAt(at)) || end !== at + 1;
    at = end;
    // The rest of an ASCII word has no edge in it.
    if (!mayBeEdge) {
      for (
        const stop = min(limit - 1, at + (-depth & (PREFIX_STEP - 1)));
        at < stop && isLetter(byteAt(at)) && byteAt(at + 1) < TOP_BIT;
        at++
      ) {
        code = byteAt(at) | caseBit;
        first = stir(first, code, HASH_HIGH);
        second = stir(second, code, HASH_LOW);
        third = stir(third, code, HASH_FOURTH);
        depth++;
      }
      if (at !== end) lastSymbolAt = at - 1;
    }
    if (!isSpace && isMarked(second, third, 0)) report(first, second, third, start, at);
  }
}

export function scanTermTable(): void {
  markWordStarts(true, false);
  sieveWordStarts();
  let next = from;
  for (let index = 0; index < limit - from; index += 64) {
    for (
      let bits =
        load<u64>(wordStarts + (index >> 3)) |
        load<u64>(complexBytes + (index >> 3)) |
        (hasStandIns ? load<u64>(unspacedStarts + (index >> 3)) : 0);
      bits !== 0;
      bits &= bits - 1
    ) {
      let at = from + index + i32(ctz(bits));
      if (at < next) continue;
      const isComplex = hasBit(complexBytes, at - from);
      if (!isComplex && isMarkAt(at)) continue;
      let count = isComplex ? readCharacter(at) : 1;
      // What follows a colour code is not marked, as the code ends in a letter.
      while (count === 0 && characterEnd < limit) {
        at = characterEnd;
        count = readCharacter(at);
      }
      next = isComplex ? characterEnd : at + 1;
      if (count !== 0) readFrom(at);
    }
  }
}
