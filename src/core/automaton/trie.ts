// Builds the trie a level at a time. Each node owns a range of the patterns, which is split by the next symbol,
// so there is no hashing and no object for a node, and nodes come out numbered breadth first.
import { SHORTEST_FRAGMENT } from '../dictionary/secret-randomness.js';
import {
  FLAG_BITS,
  NEEDS_START_EDGE,
  NODE_FAIL,
  NODE_FIRST_CHILD,
  NODE_IS_TERMINAL,
  NODE_PATTERN,
  NODE_STARTS_ANYWHERE,
  NODE_WORDS,
  PATTERN_ENTRY,
  PATTERN_FLAGS,
  PATTERN_LENGTH,
  PATTERN_NEXT,
  PATTERN_WORDS,
  SYMBOL_SPACE,
} from './format.js';
import type { Merger } from './merger.js';
import { KERNEL_FLAGS, MAY_BE_CUT, type PatternSet } from './pattern-set.js';

export interface Trie {
  nodeCount: number;
  /** With one node more, which ends the children of the last. */
  nodes: Int32Array;
  /** The symbol that leads to each node. Siblings are in rising order. */
  labels: Uint16Array;
  patterns: Int32Array;
  /** The first node at each depth. */
  levelStarts: Int32Array;
}

/** The child of `node` under `symbol`, or 0. */
export function childOf({ nodes, labels }: Trie, node: number, symbol: number): number {
  let first = nodes[node * NODE_WORDS + NODE_FIRST_CHILD];
  let end = nodes[(node + 1) * NODE_WORDS + NODE_FIRST_CHILD];
  while (first < end) {
    const middle = (first + end) >> 1;
    if (labels[middle] === symbol) return middle;
    if (labels[middle] < symbol) first = middle + 1;
    else end = middle;
  }
  return 0;
}

/** Ranges up to this long are sorted by insertion, longer ones by counting. */
const SHORT_RANGE = 24;

class TrieBuilder {
  private readonly set: PatternSet;
  private readonly merger: Merger;
  private readonly nodes: Int32Array;
  private readonly labels: Uint16Array;
  private readonly patterns: Int32Array;
  private nodeCount = 1;
  private patternCount = 1;
  private readonly order: Int32Array;
  /** The next symbol of each pattern in `order`; 0 where it has ended. */
  private readonly keys: Uint16Array;
  private readonly spare: Int32Array;
  private readonly tallies: Int32Array;

  constructor(set: PatternSet, alphabetSize: number, merger: Merger) {
    // Pages of these that are never written take no memory.
    const mostNodes = set.starts[set.count] + 2;
    this.nodes = new Int32Array(mostNodes * NODE_WORDS);
    this.labels = new Uint16Array(mostNodes);
    this.patterns = new Int32Array((set.count + set.cutLength + 1) * PATTERN_WORDS);
    this.order = new Int32Array(set.count).map((_, index) => index);
    this.keys = new Uint16Array(set.count);
    this.spare = new Int32Array(set.count);
    this.tallies = new Int32Array(alphabetSize);
    this.set = set;
    this.merger = merger;
  }

  build(): Trie {
    const levelStarts = new Int32Array(this.set.longest + 1);
    let ranges = new Int32Array(this.set.count * 2 + 2);
    let nextRanges = new Int32Array(ranges.length);
    ranges[1] = this.set.count;
    for (let depth = 0, first = 0; first < this.nodeCount; depth++) {
      const end = this.nodeCount;
      levelStarts[depth] = first;
      for (let node = first; node < end; node++) {
        const from = ranges[(node - first) * 2];
        this.split(node, depth, from, ranges[(node - first) * 2 + 1], nextRanges, end);
      }
      [ranges, nextRanges, first] = [nextRanges, ranges, end];
    }
    const { nodeCount } = this;
    this.nodes[nodeCount * NODE_WORDS + NODE_FIRST_CHILD] = nodeCount;
    return {
      nodeCount,
      nodes: this.nodes.subarray(0, (nodeCount + 1) * NODE_WORDS),
      labels: this.labels.subarray(0, nodeCount),
      patterns: this.patterns.subarray(0, this.patternCount * PATTERN_WORDS),
      levelStarts,
    };
  }

  private split(
    node: number,
    depth: number,
    from: number,
    to: number,
    childRanges: Int32Array,
    levelEnd: number,
  ): void {
    const { order, keys, nodes } = this;
    const sharedFlags = this.readKeys(depth, from, to);
    if (to - from > SHORT_RANGE) this.sortByCounting(from, to);
    else this.sortByInsertion(from, to);
    nodes[node * NODE_WORDS + NODE_FIRST_CHILD] = this.nodeCount;
    if (sharedFlags === 0) nodes[node * NODE_WORDS + NODE_FAIL] = NODE_STARTS_ANYWHERE;
    if (this.set.cutLength > 0 && depth >= SHORTEST_FRAGMENT) this.addCut(node, depth, from, to);
    for (let start = from, end = from; start < to; start = end) {
      while (end < to && keys[end] === keys[start]) end++;
      if (keys[start] !== 0) {
        childRanges[(this.nodeCount - levelEnd) * 2] = start;
        childRanges[(this.nodeCount - levelEnd) * 2 + 1] = end;
        this.labels[this.nodeCount++] = keys[start];
      } else if (end - start === 1) {
        this.addPattern(node, depth, order[start]);
      } else {
        const needed = this.merger.mergeAtNode(this.set, order.subarray(start, end));
        for (const pattern of needed.reverse()) this.addPattern(node, depth, pattern);
      }
    }
  }

  /**
   * Returns the flags that all of the range have. Each loop over a range has a method of its own: V8 optimises it
   * at the root, before it has seen any code after it, and would then bail out of that code at every node.
   */
  private readKeys(depth: number, from: number, to: number): number {
    const { order, keys } = this;
    const { symbols, starts, flags } = this.set;
    let sharedFlags = NEEDS_START_EDGE;
    for (let index = from; index < to; index++) {
      const at = starts[order[index]] + depth;
      keys[index] = at < starts[order[index] + 1] ? symbols[at] : 0;
      sharedFlags &= flags[order[index]];
    }
    return sharedFlags;
  }

  /** Ends here the first pattern of the range that goes on and may be cut. */
  private addCut(node: number, depth: number, from: number, to: number): void {
    if (this.labels[node] === SYMBOL_SPACE) return;
    for (let index = from; index < to; index++) {
      if (this.keys[index] === 0 || (this.set.flags[this.order[index]] & MAY_BE_CUT) === 0) continue;
      if (depth < this.set.shortestCut(this.order[index])) continue;
      this.addPattern(node, depth, this.order[index]);
      return;
    }
  }

  /** Puts a pattern at the head of its node's list. */
  private addPattern(node: number, depth: number, pattern: number): void {
    const flags = this.set.flags[pattern];
    const opening = flags & MAY_BE_CUT ? (this.set.openings.get(pattern) ?? 0) : 0;
    const record = this.patternCount * PATTERN_WORDS;
    this.patterns[record + PATTERN_ENTRY] = this.set.entries[pattern];
    this.patterns[record + PATTERN_LENGTH] = depth;
    this.patterns[record + PATTERN_FLAGS] = (flags & KERNEL_FLAGS) | (opening << FLAG_BITS);
    this.patterns[record + PATTERN_NEXT] = this.nodes[node * NODE_WORDS + NODE_PATTERN];
    this.nodes[node * NODE_WORDS + NODE_PATTERN] = this.patternCount++;
    this.nodes[node * NODE_WORDS + NODE_FAIL] |= NODE_IS_TERMINAL;
  }

  // Both sorts are stable, which keeps the patterns of a node in dictionary order.
  private sortByInsertion(from: number, to: number): void {
    const { order, keys } = this;
    for (let index = from + 1; index < to; index++) {
      const key = keys[index];
      const pattern = order[index];
      let at = index;
      for (; at > from && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        order[at] = order[at - 1];
      }
      keys[at] = key;
      order[at] = pattern;
    }
  }

  private sortByCounting(from: number, to: number): void {
    const { keys, tallies } = this;
    const used = this.tallyKeys(from, to).sort((left, right) => left - right);
    let next = from;
    for (const key of used) {
      const tally = tallies[key];
      tallies[key] = next;
      next += tally;
    }
    this.scatter(from, to);
    this.order.set(this.spare.subarray(from, to), from);
    next = from;
    for (const key of used) {
      keys.fill(key, next, tallies[key]);
      next = tallies[key];
      tallies[key] = 0;
    }
  }

  /** Returns the keys that occur. */
  private tallyKeys(from: number, to: number): number[] {
    const { keys, tallies } = this;
    const used: number[] = [];
    for (let index = from; index < to; index++) if (tallies[keys[index]]++ === 0) used.push(keys[index]);
    return used;
  }

  private scatter(from: number, to: number): void {
    const { order, keys, spare, tallies } = this;
    for (let index = from; index < to; index++) spare[tallies[keys[index]]++] = order[index];
  }
}

export function buildTrie(set: PatternSet, alphabetSize: number, merger: Merger): Trie {
  return new TrieBuilder(set, alphabetSize, merger).build();
}
