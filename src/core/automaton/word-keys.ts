// Lists the prefilter's keys: the nodes at which a term's first word, or its first KEY_BYTES, can end.

import { KIND_OTHER } from '../text/constants.js';
import { withRoom } from '../text/growable.js';
import {
  KEY_BYTES,
  NODE_FAIL,
  NODE_FIRST_CHILD,
  NODE_IS_TERMINAL,
  NODE_PATTERN,
  NODE_WORDS,
  PATTERN_ENTRY,
  PATTERN_FLAGS,
  PATTERN_LENGTH,
  PATTERN_NEXT,
  PATTERN_WORDS,
  SLOT_DEPTH_BITS,
  SLOT_NODE,
  SLOT_OUTCOME,
  SLOT_WORDS,
  WHOLE_WORD,
} from './format.js';
import type { Spelling } from './letters.js';
import type { Trie } from './trie.js';

/** The entry that a word ending at this node matches with no further check, or -1. */
function soleEntry({ nodes, patterns }: Trie, node: number, depth: number): number {
  const record = nodes[node * NODE_WORDS + NODE_PATTERN] * PATTERN_WORDS;
  const isAlone = patterns[patterns[record + PATTERN_NEXT] * PATTERN_WORDS + PATTERN_LENGTH] !== depth;
  const fits = patterns[record + PATTERN_ENTRY] + 1 < 2 ** (31 - SLOT_DEPTH_BITS);
  return isAlone && fits && patterns[record + PATTERN_FLAGS] === WHOLE_WORD ? patterns[record + PATTERN_ENTRY] : -1;
}

/** 1 for each node on the way to a whole-word pattern. */
function markWordPaths({ nodes, patterns, nodeCount }: Trie): Uint8Array {
  const marks = new Uint8Array(nodeCount);
  for (let node = nodeCount - 1; node >= 0; node--) {
    const end = nodes[(node + 1) * NODE_WORDS + NODE_FIRST_CHILD];
    for (let child = nodes[node * NODE_WORDS + NODE_FIRST_CHILD]; child < end; child++) marks[node] |= marks[child];
    if ((nodes[node * NODE_WORDS + NODE_FAIL] & NODE_IS_TERMINAL) === 0) continue;
    let record = nodes[node * NODE_WORDS + NODE_PATTERN] * PATTERN_WORDS;
    for (; record !== 0; record = patterns[record + PATTERN_NEXT] * PATTERN_WORDS)
      if ((patterns[record + PATTERN_FLAGS] & WHOLE_WORD) === WHOLE_WORD) marks[node] = 1;
  }
  return marks;
}

/** Returns the slots, one after another. Only whole-word patterns need keys. */
export function listKeys(trie: Trie, roots: readonly Spelling[], areAllWords: boolean): Int32Array {
  const { nodes, labels } = trie;
  const wanted = areAllWords ? undefined : markWordPaths(trie);
  const firstChild = (node: number): number => nodes[node * NODE_WORDS + NODE_FIRST_CHILD];
  const key = new Uint8Array(KEY_BYTES + 4);
  const keyWords = new Int32Array(key.buffer);
  let slots = new Int32Array(1024);
  let used = 0;

  function add(node: number, depth: number, length: number, entry: number): void {
    slots = withRoom(slots, used + SLOT_WORDS);
    for (let index = length; index < KEY_BYTES; index++) key[index] = 0;
    for (let word = 0; word < KEY_BYTES / 4; word++) slots[used + word] = keyWords[word];
    slots[used] |= 0x80;
    slots[used + SLOT_NODE] = node;
    slots[used + SLOT_OUTCOME] = ((entry + 1) << SLOT_DEPTH_BITS) | depth;
    used += SLOT_WORDS;
  }

  /**
   * Adds to a word of `length` bytes, which leads to `node`, each character that the symbols down to `child` begin.
   * Returns whether one of them ends the word instead.
   */
  function spell(
    spelling: Spelling,
    node: number,
    child: number,
    depth: number,
    taken: number,
    length: number,
    kind: number,
  ): boolean {
    if (wanted?.[child] === 0) return false;
    let endsWord = false;
    for (const letter of spelling.letters) {
      if (depth > 0 && (letter.kind !== kind || kind === KIND_OTHER)) endsWord = true;
      else if (!letter.isUnspaced) {
        key[length] = letter.bytes;
        key[length + 1] = letter.bytes >> 8;
        key[length + 2] = letter.bytes >> 16;
        // A key that ends inside a character leads to the node before it.
        if (length + letter.length > KEY_BYTES) add(node, depth, KEY_BYTES, -1);
        else visit(child, depth + taken, length + letter.length, letter.kind);
      }
    }
    for (let next = firstChild(child); spelling.longer !== undefined && next < firstChild(child + 1); next++) {
      const longer = spelling.longer.get(labels[next]);
      if (longer !== undefined && spell(longer, node, next, depth, taken + 1, length, kind)) endsWord = true;
    }
    return endsWord;
  }

  function visit(node: number, depth: number, length: number, kind: number): void {
    let goesOn = length === KEY_BYTES;
    const end = goesOn ? 0 : firstChild(node + 1);
    for (let child = firstChild(node); child < end; child++)
      if (spell(roots[labels[child]], node, child, depth, 1, length, kind)) goesOn = true;
    if (goesOn) add(node, depth, length, -1);
    else if (nodes[node * NODE_WORDS + NODE_FAIL] & NODE_IS_TERMINAL)
      add(node, depth, length, soleEntry(trie, node, depth));
  }

  visit(0, 0, 0, KIND_OTHER);
  return slots.subarray(0, used);
}
