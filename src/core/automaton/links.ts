// Makes the trie an Aho-Corasick automaton: fail links, lists of the patterns that end at each node,
// and a full row of transitions for each of the shallowest nodes.
import {
  ACCEPTS,
  NODE_FAIL,
  NODE_FIRST_CHILD,
  NODE_ID_MASK,
  NODE_PATTERN,
  NODE_WORDS,
  PATTERN_NEXT,
  PATTERN_WORDS,
} from './format.js';
import { childOf, type Trie } from './trie.js';

export interface DenseRows {
  rows: Int32Array;
  count: number;
  /** A row has 2 ** shift bytes. */
  shift: number;
}

function step(trie: Trie, dense: DenseRows, start: number, symbol: number): number {
  let node = start;
  for (; node >= dense.count; node = trie.nodes[node * NODE_WORDS + NODE_FAIL] & NODE_ID_MASK) {
    const child = childOf(trie, node, symbol);
    if (child !== 0) return child;
  }
  return dense.rows[(node << (dense.shift - 2)) + symbol] & NODE_ID_MASK;
}

function inheritPatterns({ nodes, patterns }: Trie, node: number, fail: number): void {
  const inherited = nodes[fail * NODE_WORDS + NODE_PATTERN];
  let last = nodes[node * NODE_WORDS + NODE_PATTERN];
  if (last === 0) {
    nodes[node * NODE_WORDS + NODE_PATTERN] = inherited;
    return;
  }
  while (patterns[last * PATTERN_WORDS + PATTERN_NEXT] !== 0) last = patterns[last * PATTERN_WORDS + PATTERN_NEXT];
  patterns[last * PATTERN_WORDS + PATTERN_NEXT] = inherited;
}

export function linkTrie(trie: Trie, alphabetSize: number, denseBytes: number): DenseRows {
  const { nodes, labels, nodeCount } = trie;
  const shift = 2 + Math.ceil(Math.log2(alphabetSize));
  const width = 1 << (shift - 2);
  const count = Math.min(nodeCount, Math.max(1, denseBytes >> shift));
  const dense: DenseRows = { rows: new Int32Array(count * width), count, shift };
  for (let node = 0; node < nodeCount; node++) {
    const fail = nodes[node * NODE_WORDS + NODE_FAIL] & NODE_ID_MASK;
    if (node < count) dense.rows.copyWithin(node * width, fail * width, (fail + 1) * width);
    const end = nodes[(node + 1) * NODE_WORDS + NODE_FIRST_CHILD];
    for (let child = nodes[node * NODE_WORDS + NODE_FIRST_CHILD]; child < end; child++) {
      const childFail = node === 0 ? 0 : step(trie, dense, fail, labels[child]);
      nodes[child * NODE_WORDS + NODE_FAIL] |= childFail;
      inheritPatterns(trie, child, childFail);
      const accepts = nodes[child * NODE_WORDS + NODE_PATTERN] === 0 ? 0 : ACCEPTS;
      if (node < count) dense.rows[node * width + labels[child]] = child | accepts;
    }
  }
  return dense;
}
