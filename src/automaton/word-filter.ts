// The tables behind kernel/assembly/filter.ts.
import { SPACE } from '../text/constants.js';
import {
  GRAM_BYTES,
  GRAM_TABLE_BITS,
  HASH_HIGH,
  HASH_LOW,
  KEY_BYTES,
  NODE_FAIL,
  NODE_FIRST_CHILD,
  NODE_IS_TERMINAL,
  NODE_WORDS,
  SLOT_WORDS,
  WHOLE_WORD,
} from './format.js';
import type { PatternSet } from './pattern-set.js';
import type { Trie } from './trie.js';

export interface WordFilter {
  keyBits: number;
  keyMarks: Uint8Array;
  slotBits: number;
  slots: Int32Array;
  gramSpan: number;
  gramMarks: Uint8Array;
  startsWithPunctuation: boolean;
}

const NO_FILTER: WordFilter = {
  keyBits: 0,
  keyMarks: new Uint8Array(),
  slotBits: 0,
  slots: new Int32Array(),
  gramSpan: 0,
  gramMarks: new Uint8Array(),
  startsWithPunctuation: false,
};

const SHORTEST_GRAM_SPAN = 6;
const LONGEST_GRAM_SPAN = 24;
/** A mark holds the length of a list item, so that the kernel can add it to a pointer. */
const MARKED = 4;

const isLetter = (code: number): boolean => (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;
const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;
const continuesWord = (last: number, next: number): boolean =>
  (isLetter(last) && isLetter(next)) || (isDigit(last) && isDigit(next));

/** The top half of the 64-bit product that the kernel hashes by. */
function hashOf(low: number, high: number): number {
  const unsigned = low >>> 0;
  const carried = Math.floor(((unsigned & 0xffff) * HASH_LOW) / 0x10000);
  const carry = Math.floor(((unsigned >>> 16) * HASH_LOW + carried) / 0x10000);
  return (carry + Math.imul(low, HASH_HIGH) + Math.imul(high, HASH_LOW)) >>> 0;
}

/** Lists slots for the nodes at which a term's first word, or its first KEY_BYTES, can end. */
function listKeys({ nodes, labels }: Trie, alphabet: Int32Array): number[] {
  const keys: number[] = [];
  const visit = (node: number, depth: number, low: number, high: number): void => {
    let isKey = depth === KEY_BYTES || (nodes[node * NODE_WORDS + NODE_FAIL] & NODE_IS_TERMINAL) !== 0;
    const end = depth === KEY_BYTES ? 0 : nodes[(node + 1) * NODE_WORDS + NODE_FIRST_CHILD];
    for (let child = nodes[node * NODE_WORDS + NODE_FIRST_CHILD]; child < end; child++) {
      const code = alphabet[labels[child]];
      if (depth === 0 ? code >= 0x80 : !continuesWord(alphabet[labels[node]], code)) isKey = depth > 0;
      else if (depth < 4) visit(child, depth + 1, low | (code << (depth * 8)), high);
      else visit(child, depth + 1, low, high | (code << ((depth - 4) * 8)));
    }
    if (isKey) keys.push(low | 0x80, high, node, depth);
  };
  visit(0, 0, 0, 0);
  return keys;
}

/** The patterns that do not end at a word edge, and the number of plain ASCII symbols that all of them begin with. */
function listOpenPatterns(set: PatternSet, alphabet: Int32Array): { open: number[]; span: number } {
  const open: number[] = [];
  let span = LONGEST_GRAM_SPAN;
  for (let pattern = 0; pattern < set.count && span >= SHORTEST_GRAM_SPAN; pattern++) {
    if ((set.flags[pattern] & WHOLE_WORD) === WHOLE_WORD) continue;
    open.push(pattern);
    const start = set.starts[pattern];
    const length = set.starts[pattern + 1] - start;
    const isPlain = (at: number): boolean => alphabet[set.symbols[at]] > SPACE && alphabet[set.symbols[at]] < 0x80;
    let plain = 0;
    while (plain < Math.min(span, length) && isPlain(start + plain)) plain++;
    span = plain;
  }
  return { open, span: open.length === 0 ? 0 : span };
}

function markGrams(set: PatternSet, alphabet: Int32Array, open: number[], span: number): Uint8Array {
  const marks = new Uint8Array(span === 0 ? 0 : 1 << GRAM_TABLE_BITS);
  for (const pattern of open) {
    for (let index = 0, gram = 0; index < span; index++) {
      gram = (gram >>> 8) | (alphabet[set.symbols[set.starts[pattern] + index]] << 24);
      if (index >= GRAM_BYTES - 1) marks[Math.imul(gram, HASH_HIGH) >>> (32 - GRAM_TABLE_BITS)] = 1;
    }
  }
  return marks;
}

export function buildWordFilter(trie: Trie, set: PatternSet, alphabet: Int32Array): WordFilter {
  const firstCodes = [...trie.labels.subarray(1, trie.nodes[NODE_WORDS + NODE_FIRST_CHILD])].map(
    (label) => alphabet[label],
  );
  const { open, span } = listOpenPatterns(set, alphabet);
  if ((open.length > 0 && span < SHORTEST_GRAM_SPAN) || firstCodes.some((code) => code < SPACE)) return NO_FILTER;

  const keys = listKeys(trie, alphabet);
  const countBits = Math.ceil(Math.log2(keys.length / SLOT_WORDS + 1));
  const keyBits = Math.min(Math.max(countBits + 5, 12), Math.max(countBits + 2, 19));
  const slotBits = countBits + 1;
  const keyMarks = new Uint8Array(1 << keyBits);
  const slots = new Int32Array(SLOT_WORDS << slotBits);
  for (let key = 0; key < keys.length; key += SLOT_WORDS) {
    const hash = hashOf(keys[key], keys[key + 1]);
    keyMarks[hash >>> (32 - keyBits)] = MARKED;
    let slot = hash >>> (32 - slotBits);
    while (slots[slot * SLOT_WORDS] !== 0) slot = (slot + 1) & ((1 << slotBits) - 1);
    for (let word = 0; word < SLOT_WORDS; word++) slots[slot * SLOT_WORDS + word] = keys[key + word];
  }
  const startsWithPunctuation = firstCodes.some((code) => code < 0x80 && !isLetter(code) && !isDigit(code));
  const gramMarks = markGrams(set, alphabet, open, span);
  return { keyBits, keyMarks, slotBits, slots, gramSpan: span, gramMarks, startsWithPunctuation };
}
