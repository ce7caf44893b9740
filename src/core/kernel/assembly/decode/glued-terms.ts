// Binary data has no word edges to go by. A length, a tag or the next string may touch a term and read as a letter, as
// in CBOR's `hVossbergbid`. So there the trie is walked from every byte.
import {
  NEEDS_END_EDGE,
  NEEDS_START_EDGE,
  NODE_FAIL,
  NODE_IS_TERMINAL,
  NODE_PATTERN,
  PATTERN_FLAGS,
} from '../../../automaton/format';
import { AMID_BINARY, COPIED, SHORTEST_AMID_BINARY } from '../../decode-layout';
import { clusterSymbol, codeLength, infoAt, infoOf, readCodePoint } from '../characters';
import { childOf, nodeWord, patternWord } from '../trie';
import { putNarrow, putWide, unitAt } from './string-output';

/** Further from a byte that is no text, a string is taken for prose. */
export const NEAR_BINARY = 128;

function endsWholeWord(node: i32): bool {
  if ((nodeWord(node, NODE_FAIL) & NODE_IS_TERMINAL) === 0) return false;
  return (patternWord(nodeWord(node, NODE_PATTERN), PATTERN_FLAGS) & (NEEDS_START_EDGE | NEEDS_END_EDGE)) !== 0;
}

/** The end of the longest term that begins at `start` and is too long to be chance; else 0. `kind` is a segment's. */
export function termEnd(start: i32, stop: i32, kind: i32): i32 {
  let end = 0;
  for (let at = start, node = 0; at < stop; ) {
    const info = kind === COPIED ? infoAt(at) : infoOf(unitAt(at, kind));
    at += kind === COPIED ? codeLength : 2;
    for (let index = 0, count = readCodePoint(info); index < count; index++) {
      node = childOf(node, clusterSymbol(index));
      if (node === 0) return end;
    }
    if (node === 0) break;
    if (at <= stop && at - start >= SHORTEST_AMID_BINARY && endsWholeWord(node)) end = at;
  }
  return end;
}

/** Writes each term that begins from `first` up to `last` as a string by itself, so that the search finds its edges. */
function putTerms(first: i32, last: i32, stop: i32, kind: i32): void {
  for (let at = first; at < min(last, stop - SHORTEST_AMID_BINARY + 1); at += kind === COPIED ? 1 : 2) {
    const end = termEnd(at, stop, kind);
    if (end === 0) continue;
    if (kind === COPIED) putNarrow(at, end, AMID_BINARY);
    else putWide(at, end, kind, AMID_BINARY);
  }
}

/** Takes a string, and which of its ends touch binary data. */
export function putGluedTerms(start: i32, end: i32, kind: i32, followsBinary: bool, precedesBinary: bool): void {
  const headEnd = followsBinary ? start + NEAR_BINARY : start;
  putTerms(start, headEnd, end, kind);
  if (precedesBinary) putTerms(max(headEnd, end - NEAR_BINARY), end, end, kind);
}
