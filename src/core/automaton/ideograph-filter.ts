// The table behind kernel/assembly/ideographs.ts, for a dictionary whose every term begins with a Han ideograph.
import {
  IDEOGRAPH_HASH,
  IDEOGRAPH_ROW_BITS,
  NODE_FAIL,
  NODE_FIRST_CHILD,
  NODE_IS_TERMINAL,
  NODE_WORDS,
} from './format.js';
import type { Trie } from './trie.js';

/** These have the lead bytes 0xE4 to 0xE9, and fold to themselves. */
const isCommon = (code: number): boolean => code >= 0x4000 && code <= 0x9fff;
const isIdeograph = (code: number): boolean =>
  (code >= 0x3400 && code <= 0x9fff) || (code >= 0xf900 && code <= 0xfaff) || code >= 0x20000;

/** The first three bytes of a character, as the kernel reads them. */
const wordOf = (code: number): number => 0x8080e0 | (code >> 12) | (((code >> 6) & 0x3f) << 8) | ((code & 0x3f) << 16);

/**
 * A row of 64 bits for the hash of each term's first character, and one for that of its first two. A row has a bit
 * for the last byte of each common ideograph that comes next, and all bits if a term ends or goes on in another way.
 * Undefined if the dictionary does not suit.
 */
export function markIdeographs({ nodes, labels }: Trie, alphabet: Int32Array): Uint8Array | undefined {
  const firstChild = (node: number): number => nodes[node * NODE_WORDS + NODE_FIRST_CHILD];
  const firsts = labels.subarray(firstChild(0), firstChild(1));
  if (firsts.length === 0 || !firsts.every((symbol) => isIdeograph(alphabet[symbol]))) return undefined;
  const rows = new Uint8Array(8 << IDEOGRAPH_ROW_BITS);

  function markChildren(node: number, hash: number, depth: number): void {
    const row = (hash >>> (32 - IDEOGRAPH_ROW_BITS)) * 8;
    if (depth > 0 && nodes[node * NODE_WORDS + NODE_FAIL] & NODE_IS_TERMINAL) rows.fill(0xff, row, row + 8);
    for (let child = firstChild(node); child < firstChild(node + 1); child++) {
      const code = alphabet[labels[child]];
      if (depth > 0) rows[row + ((code >> 3) & 7)] |= 1 << (code & 7);
      if (depth > 0 && !isCommon(code)) rows.fill(0xff, row, row + 8);
      if (depth < 2 && isCommon(code))
        markChildren(child, Math.imul(wordOf(code) + (hash >>> 8), IDEOGRAPH_HASH), depth + 1);
    }
  }

  markChildren(0, 0, 0);
  return rows;
}
