import {
  ACCEPTS,
  NODE_FAIL,
  NODE_FIRST_CHILD,
  NODE_ID_MASK,
  NODE_PATTERN,
  NODE_WORDS,
  PATTERN_WORDS,
  SYMBOL_NONE,
} from '../../automaton/format';
import { denseCount, denseRows, labels, nodes, patterns, rowShift } from './settings';

/** @inline */
export function nodeWord(node: i32, word: i32): i32 {
  return load<i32>(nodes + ((node * NODE_WORDS + word) << 2));
}

/** @inline */
export function patternWord(pattern: i32, word: i32): i32 {
  return load<i32>(patterns + ((pattern * PATTERN_WORDS + word) << 2));
}

/** @inline */
export function hasChildren(node: i32): bool {
  return nodeWord(node, NODE_FIRST_CHILD) !== nodeWord(node + 1, NODE_FIRST_CHILD);
}

/** The child of `node` under `symbol`, or 0. @inline */
export function childOf(node: i32, symbol: i32): i32 {
  let first = nodeWord(node, NODE_FIRST_CHILD);
  let end = nodeWord(node + 1, NODE_FIRST_CHILD);
  // Most nodes have one child, and with a branch the next step need not wait for its label.
  if (end - first === 1) return i32(load<u16>(labels + (first << 1))) === symbol ? first : 0;
  if (end - first > 8 && node < denseCount) {
    // A transition that is not to a child leads to a shallower node, which has a lower number.
    const target = load<i32>(denseRows + (node << rowShift) + (symbol << 2)) & NODE_ID_MASK;
    return target >= first ? target : 0;
  }
  while (end - first > 8) {
    const middle = (first + end) >> 1;
    if (i32(load<u16>(labels + (middle << 1))) > symbol) end = middle;
    else first = middle;
  }
  // Eight labels are compared at once: among `a e o`, `e` gives bit 1. A match past `end` is another node's child.
  const child = first + ctz(i16x8.bitmask(i16x8.eq(v128.load(labels + (first << 1)), i16x8.splat(i16(symbol)))));
  return child < end ? child : 0;
}

function stepDeep(start: i32, symbol: i32): i32 {
  if (symbol === SYMBOL_NONE) return 0;
  let node = start;
  while (node >= denseCount) {
    const child = childOf(node, symbol);
    if (child !== 0) return nodeWord(child, NODE_PATTERN) !== 0 ? child | ACCEPTS : child;
    node = nodeWord(node, NODE_FAIL) & NODE_ID_MASK;
  }
  return load<i32>(denseRows + (node << rowShift) + (symbol << 2));
}

/** One Aho-Corasick transition. Shallow nodes have a full row; deep ones have children and a fail link. @inline */
export function step(state: i32, symbol: i32): i32 {
  const node = state & NODE_ID_MASK;
  return node < denseCount ? load<i32>(denseRows + (node << rowShift) + (symbol << 2)) : stepDeep(node, symbol);
}
