// The general strategy: the automaton reads every symbol. One lane would wait on one table load for each,
// so four lanes read four quarters of a slice in the same loop.
import {
  ALLOWS,
  ANCHORS,
  CHECKS_SPELLING,
  GROWS_LEFT,
  GROWS_RIGHT,
  IS_FRAGMENT,
  IS_RESPELT,
  NEEDS_END_EDGE,
  NODE_FAIL,
  NODE_ID_MASK,
  NODE_PATTERN,
  PATTERN_LENGTH,
  PATTERN_NEXT,
  SYMBOL_SPACE,
} from '../../automaton/format';
import { LONGEST_GAP } from '../../text/constants';
import { endOfCharacter, isMarkAt } from './characters';
import { accept, holdPartial } from './hits';
import {
  allFlags,
  anyFlags,
  denseCount,
  denseRows,
  leftmostLongest,
  levelStarts,
  longestPattern,
  nodeCount,
  offsets,
  rowShift,
  states,
  symbols,
} from './settings';
import { mayEndTerm } from './term-edges';
import { offsetOf, putSymbol, symbolAt, symbolCount, transcodeSlice } from './transcode';
import { hasChildren, nodeWord, patternWord, step } from './trie';
import { from, limit, moreMayFollow } from './window';

/** @inline */
function stateAt(index: i32): i32 {
  return load<i32>(states + (index << 2));
}

/** @inline */
function putState(index: i32, state: i32): void {
  store<i32>(states + (index << 2), state);
}

/** With a row for every node there is no branch; the shift also drops the ACCEPTS bit. */
function stepDenseLanes(quarter: i32): void {
  const rows = denseRows;
  const shift = rowShift;
  let first = stateAt(-1);
  let second = 0;
  let third = 0;
  let fourth = 0;
  const stride = quarter << 1;
  const stop = symbols + stride;
  for (let source = symbols, target = states; source < stop; source += 2, target += 4) {
    first = load<i32>(rows + (i32(load<u16>(source)) << 2) + (first << shift));
    second = load<i32>(rows + (i32(load<u16>(source + stride)) << 2) + (second << shift));
    third = load<i32>(rows + (i32(load<u16>(source + stride * 2)) << 2) + (third << shift));
    fourth = load<i32>(rows + (i32(load<u16>(source + stride * 3)) << 2) + (fourth << shift));
    store<i32>(target, first);
    store<i32>(target + stride * 2, second);
    store<i32>(target + stride * 4, third);
    store<i32>(target + stride * 6, fourth);
  }
}

function stepMixedLanes(quarter: i32): void {
  let first = stateAt(-1);
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let index = 0; index < quarter; index++) {
    first = step(first, symbolAt(index));
    second = step(second, symbolAt(index + quarter));
    third = step(third, symbolAt(index + quarter * 2));
    fourth = step(fourth, symbolAt(index + quarter * 3));
    putState(index, first);
    putState(index + quarter, second);
    putState(index + quarter * 2, third);
    putState(index + quarter * 3, fourth);
  }
}

/** Leaves in `states` the state after each symbol of the slice. */
function stepSlice(): void {
  const quarter = symbolCount >> 2;
  if (denseCount === nodeCount) stepDenseLanes(quarter);
  else stepMixedLanes(quarter);
  // A lane starts cold, so the one before it runs on until the two agree.
  for (let lane = 1; lane < 4; lane++) {
    for (let index = lane * quarter; index < (lane + 1) * quarter; index++) {
      const state = step(stateAt(index - 1), symbolAt(index));
      if (state === stateAt(index)) break;
      putState(index, state);
    }
  }
  for (let index = quarter * 4; index < symbolCount; index++)
    putState(index, step(stateAt(index - 1), symbolAt(index)));
}

/** The address of the character that begins with this symbol; 0 if the symbol is in the middle of one. @inline */
function startOf(index: i32): i32 {
  return offsetOf(index - 1) === offsetOf(index) ? 0 : offsetOf(index);
}

function reportPatterns(index: i32): void {
  if (startOf(index + 1) === 0) return;
  const end = endOfCharacter(offsetOf(index));
  if ((allFlags & NEEDS_END_EDGE) !== 0 && !mayEndTerm(end)) return;
  const longestIsEnough =
    leftmostLongest === 0 &&
    (anyFlags & (GROWS_LEFT | GROWS_RIGHT | ALLOWS | ANCHORS | IS_FRAGMENT | IS_RESPELT | CHECKS_SPELLING)) === 0;
  let pattern = nodeWord(stateAt(index) & NODE_ID_MASK, NODE_PATTERN);
  for (; pattern !== 0; pattern = patternWord(pattern, PATTERN_NEXT)) {
    const start = startOf(index + 1 - patternWord(pattern, PATTERN_LENGTH));
    if (start !== 0 && accept(pattern, start, end) && longestIsEnough) return;
  }
}

/** Sixteen states of 32 bits are narrowed to sixteen bytes, whose signs give a bit for each state that accepts. */
function reportSlice(): void {
  for (let index = 0; index < symbolCount; index += 16) {
    const at = states + (index << 2);
    // Narrowing saturates, so it keeps each state's sign, which is its ACCEPTS bit.
    const low = i16x8.narrow_i32x4_s(v128.load(at), v128.load(at, 16));
    const high = i16x8.narrow_i32x4_s(v128.load(at, 32), v128.load(at, 48));
    for (let bits = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)); bits !== 0; bits &= bits - 1) {
      if (index + ctz(bits) < symbolCount) reportPatterns(index + ctz(bits));
    }
  }
}

/** Holds back the longest end of the text that could still become a match. */
function holdTail(): void {
  let index = symbolCount - 1;
  const last = offsetOf(index);
  if (limit - last > LONGEST_GAP || (stateAt(index) === 0 && symbolCount === 0)) return;
  // Marks may yet join the last character and change the order of its symbols, so only its base is certain.
  const isOpen = symbolCount > 0 && endOfCharacter(last) === limit;
  if (isOpen) {
    while (offsetOf(index - 1) === last) index--;
    if (isMarkAt(last)) index--;
  }
  let depth = longestPattern;
  for (let node = stateAt(index) & NODE_ID_MASK; node !== 0; node = nodeWord(node, NODE_FAIL) & NODE_ID_MASK) {
    while (load<i32>(levelStarts + (depth << 2)) > node) depth--;
    const start = startOf(index + 1 - depth);
    if (start !== 0 && (isOpen || hasChildren(node)) && holdPartial(node, start)) return;
  }
}

export function scanWithLanes(): void {
  putSymbol(-1, SYMBOL_SPACE, from - 1);
  putState(-1, 0);
  let history = 1;
  for (let at = from; ; ) {
    at = transcodeSlice(at);
    stepSlice();
    reportSlice();
    if (at >= limit) break;
    // A match that ends in the next slice may start in this one.
    history = min(history + symbolCount, longestPattern + 1);
    putSymbol(-1, symbolAt(symbolCount - 1), offsetOf(-1));
    memory.copy(offsets - (history << 2), offsets + ((symbolCount - history) << 2), history << 2);
    putState(-1, stateAt(symbolCount - 1));
  }
  if (moreMayFollow) holdTail();
}
