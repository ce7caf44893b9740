// Runs the DFA of match/dfa over the window, and lists where a shape ends. A state is the address of its row.
import { LF } from '../../text/constants';
import { DFA_ACCEPTS, DFA_UNKNOWN } from '../layout';
import { nextState } from './host';
import { candidates } from './settings';
import { splat } from './vectors';
import { byteAt, limit } from './window';

/** An item is the end of a shape, and which shapes end there. */
const ITEM_BYTES = 8;
const LANES = 4;
/** Less text than this is not worth parting. */
const SHORTEST_PARTED = 1024;

/** For each byte, a half-word: where its class is in a row. */
let columns: i32 = 0;
/** The end of the list that `settle` last wrote to. */
let listEnd: i32 = 0;

/** Takes a transition that is not known yet, or that says that shapes ended before `at`. Returns its target. */
function settle(state: i32, entry: i32, at: i32, byte: i32, list: i32): i32 {
  const known = entry === DFA_UNKNOWN ? nextState(state, byte) : entry;
  const target = known & ~DFA_ACCEPTS;
  store<i32>(list, at);
  store<i32>(list, load<i32>(target), 4);
  listEnd = known < 0 ? list + ITEM_BYTES : list;
  return target;
}

/** @inline */
function entryAt(table: i32, state: i32, at: i32): i32 {
  return load<i32>(state + i32(load<u16>(table + (byteAt(at) << 1))));
}

/** Returns the end of the list. The text ends as a value does, with NUL. */
function runLane(first: i32, start: i32, end: i32, list: i32): i32 {
  const table = columns;
  let state = first;
  let next = list;
  for (let at = start; at < end; at++) {
    const entry = entryAt(table, state, at);
    state = entry < 0 ? settle(state, entry, at, byteAt(at), next) : entry;
    if (entry < 0) next = listEnd;
  }
  if (end < limit || byteAt(end - 1) === LF) return next;
  settle(state, load<i32>(state + i32(load<u16>(table))), end, 0, next);
  return listEnd;
}

function nextLine(start: i32): i32 {
  for (let at = start; at < limit; at += 16) {
    const feeds = i8x16.bitmask(i8x16.eq(v128.load(at), splat(LF)));
    if (feeds !== 0) return min(limit, at + ctz(feeds) + 1);
  }
  return limit;
}

/** Runs the rest of a lane, and moves its list down to `target`. Returns the end of that. */
function finishLane(state: i32, start: i32, end: i32, list: i32, listed: i32, target: i32): i32 {
  const length = runLane(state, start, end, listed) - list;
  memory.copy(target, list, length);
  return target + length;
}

/** One lane would wait for each load. Every line begins in the same state, so four read a quarter of the lines each. */
function runLanes(lineStart: i32, a: i32): i32 {
  const quarter = (limit - a) / LANES;
  const b = nextLine(a + quarter);
  const c = nextLine(max(b, a + quarter * 2));
  const d = nextLine(max(c, a + quarter * 3));
  const shared = min(min(b - a, c - b), min(d - c, limit - d));
  if (shared === 0) return runLane(lineStart, a, limit, candidates);
  const table = columns;
  // Each lane has room for an item at each of its bytes.
  const listB = candidates + (b - a) * ITEM_BYTES;
  const listC = candidates + (c - a) * ITEM_BYTES;
  const listD = candidates + (d - a) * ITEM_BYTES;
  let endA = candidates;
  let endB = listB;
  let endC = listC;
  let endD = listD;
  let stateA = lineStart;
  let stateB = lineStart;
  let stateC = lineStart;
  let stateD = lineStart;
  for (let index = 0; index < shared; index++) {
    let entryA = entryAt(table, stateA, a + index);
    let entryB = entryAt(table, stateB, b + index);
    let entryC = entryAt(table, stateC, c + index);
    let entryD = entryAt(table, stateD, d + index);
    if ((entryA | entryB | entryC | entryD) < 0) {
      if (entryA < 0) {
        entryA = settle(stateA, entryA, a + index, byteAt(a + index), endA);
        endA = listEnd;
      }
      if (entryB < 0) {
        entryB = settle(stateB, entryB, b + index, byteAt(b + index), endB);
        endB = listEnd;
      }
      if (entryC < 0) {
        entryC = settle(stateC, entryC, c + index, byteAt(c + index), endC);
        endC = listEnd;
      }
      if (entryD < 0) {
        entryD = settle(stateD, entryD, d + index, byteAt(d + index), endD);
        endD = listEnd;
      }
    }
    stateA = entryA;
    stateB = entryB;
    stateC = entryC;
    stateD = entryD;
  }
  let end = runLane(stateA, a + shared, b, endA);
  end = finishLane(stateB, b + shared, c, listB, endB, end);
  end = finishLane(stateC, c + shared, d, listC, endC, end);
  return finishLane(stateD, d + shared, limit, listD, endD, end);
}

/** Lists in `candidates` where shapes end in the text from `first` on. Returns the end of the list. */
export function listShapeEnds(table: i32, lineStart: i32, first: i32, usesLanes: bool): i32 {
  columns = table;
  return usesLanes && limit - first >= SHORTEST_PARTED
    ? runLanes(lineStart, first)
    : runLane(lineStart, first, limit, candidates);
}
