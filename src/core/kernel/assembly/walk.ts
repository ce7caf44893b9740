// Follows the trie from one start, for the prefilter.

import {
  NODE_FAIL,
  NODE_IS_TERMINAL,
  NODE_PATTERN,
  PATTERN_LENGTH,
  PATTERN_NEXT,
  SYMBOL_SPACE,
} from '../../automaton/format';
import { ESC, LONGEST_GAP } from '../../text/constants';
import { ASCII_SYMBOLS } from '../layout';
import { isAsciiPair, TOP_BIT } from './byte-classes';
import { characterEnd, clusterSymbol, isMarkAt, readCharacter } from './characters';
import { baseOf } from './edges';
import { accept, holdPartial } from './hits';
import { childOf, hasChildren, nodeWord, patternWord } from './trie';
import { byteAt, limit, moreMayFollow } from './window';

/** What a walk costs to begin, as bytes walked. */
const WALK_COST = 2;

/** The bytes that may still be walked in this window before lanes would have been quicker. */
export let budget: i32 = 0;

/** @inline */
export function setBudget(bytes: i32): void {
  budget = bytes;
}

/** @inline */
function reportNode(node: i32, depth: i32, start: i32, end: i32): void {
  if ((nodeWord(node, NODE_FAIL) & NODE_IS_TERMINAL) === 0) return;
  let pattern = nodeWord(node, NODE_PATTERN);
  do {
    accept(pattern, start, end);
    pattern = patternWord(pattern, PATTERN_NEXT);
  } while (patternWord(pattern, PATTERN_LENGTH) === depth);
}

/**
 * Records every pattern that begins at `start`, whose first `known` bytes are whole characters and lead to `knownNode`.
 */
export function walk(start: i32, knownNode: i32, knownDepth: i32, known: i32): void {
  let node = knownNode;
  let depth = knownDepth;
  let at = start + known;
  let lastSymbolAt = known !== 0 && byteAt(at - 1) >= TOP_BIT ? baseOf(at - 1) : at - 1;
  let afterSpace = false;
  let advanced = known !== 0;
  while (true) {
    if (advanced) reportNode(node, depth, start, at);
    if (!hasChildren(node) || at - lastSymbolAt > LONGEST_GAP) break;
    if (at === limit) {
      if (moreMayFollow) holdPartial(node, start);
      break;
    }
    let count = 1;
    let end = at + 1;
    let symbol = 0;
    if (isAsciiPair(at) && byteAt(at) !== ESC) {
      symbol = i32(load<u8>(byteAt(at), ASCII_SYMBOLS));
    } else {
      count = readCharacter(at);
      end = characterEnd;
      symbol = clusterSymbol(0);
    }
    advanced = count !== 0 && !(afterSpace && symbol === SYMBOL_SPACE);
    if (advanced) {
      if (end === limit && moreMayFollow) {
        // Marks may yet join this character and change the order of its symbols, so only its base is certain.
        const certain = isMarkAt(at) ? node : childOf(node, symbol);
        if (certain !== 0) holdPartial(certain, start);
        break;
      }
      node = childOf(node, symbol);
      for (let index = 1; index < count && node !== 0; index++) node = childOf(node, clusterSymbol(index));
      depth += count;
      afterSpace = symbol === SYMBOL_SPACE;
      lastSymbolAt = at;
    }
    if (node === 0) break;
    at = end;
  }
  budget -= at - start - known;
}

/** @inline */
export function walkFromRoot(start: i32): void {
  budget -= WALK_COST;
  walk(start, 0, 0, 0);
}
