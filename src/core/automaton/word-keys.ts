// Lists the word filter's keys: the nodes at which a term's first word, or its first KEY_BYTES, can end.

import { asciiKind } from '../text/character.js';
import { KIND_LETTER, KIND_OTHER } from '../text/constants.js';
import {
  HOME_TRAIL,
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
import { withRoom } from './growable.js';
import type { HomeScript } from './home-script.js';
import { childOf, type Trie } from './trie.js';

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

/** Returns the slots, one after another. If the other patterns are `sampled`, only whole words need keys. */
export function listKeys(trie: Trie, alphabet: Int32Array, home: HomeScript, sampled: boolean): Int32Array {
  const { nodes, labels } = trie;
  const wanted = sampled ? markWordPaths(trie) : undefined;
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

  function visitHomeLetters(node: number, symbol: number, depth: number, length: number): void {
    for (const { code, symbols } of home.letters.get(symbol) ?? []) {
      const target = symbols.slice(1).reduce((at, mark) => at && childOf(trie, at, mark), childOf(trie, node, symbol));
      key[length] = code;
      key[length + 1] = HOME_TRAIL;
      if (target !== 0) visit(target, depth + symbols.length, length + 2, KIND_LETTER);
    }
  }

  function visit(node: number, depth: number, length: number, kind: number): void {
    let goesOn = length >= KEY_BYTES;
    const end = goesOn ? 0 : nodes[(node + 1) * NODE_WORDS + NODE_FIRST_CHILD];
    for (let child = nodes[node * NODE_WORDS + NODE_FIRST_CHILD]; child < end; child++) {
      if (wanted?.[child] === 0) continue;
      const code = alphabet[labels[child]];
      // Whatever else is not ASCII is odd in the text, and there the filter does not go by keys.
      const childKind = code < 0x80 ? asciiKind(code) : KIND_LETTER;
      key[length] = code;
      if (depth > 0 && (childKind !== kind || kind === KIND_OTHER)) goesOn = true;
      else if (code < 0x80) visit(child, depth + 1, length + 1, childKind);
      else visitHomeLetters(node, labels[child], depth, length);
    }
    if (goesOn) add(node, depth, length, -1);
    else if (nodes[node * NODE_WORDS + NODE_FAIL] & NODE_IS_TERMINAL)
      add(node, depth, length, soleEntry(trie, node, depth));
  }

  visit(0, 0, 0, KIND_OTHER);
  return slots.subarray(0, used);
}
