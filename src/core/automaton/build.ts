import { type EntryList, entryAt } from '../dictionary/entry.js';
import type { Warn } from '../errors.js';
import { NO_BYTES } from '../text/byte-queue.js';
import { IS_RESPELT } from './format.js';
import { markIdeographs } from './ideograph-filter.js';
import { linkTrie } from './links.js';
import { Merger } from './merger.js';
import { markNeighbours, markSecretTrigrams } from './neighbours.js';
import { KERNEL_FLAGS } from './pattern-set.js';
import { collectPatterns, isFuzzy, type Unescape } from './patterns.js';
import { buildSketchFilter } from './sketch-filter.js';
import { bytesOf, type TableOptions, type Tables } from './tables.js';
import { buildTrie } from './trie.js';
import { buildWordFilter, NO_WORD_FILTER } from './word-filter.js';

export function buildTables(
  entries: EntryList,
  options: TableOptions,
  denseBytes: number,
  unescapeText: Unescape,
  warn: Warn,
): Tables {
  const set = collectPatterns(entries, options, unescapeText, warn);
  const alphabet = set.closeAlphabet();
  const merger = new Merger(entries, options, warn);
  const trie = buildTrie(set, alphabet.length, merger);
  const dense = linkTrie(trie, alphabet.length, denseBytes);
  const ideographRows = markIdeographs(trie, alphabet);
  const sketch = buildSketchFilter(set, alphabet);
  // The word filter knows no change of case.
  const filter =
    ideographRows === undefined && !options.variants ? buildWordFilter(trie, set, alphabet, options) : NO_WORD_FILTER;

  const special: number[] = [];
  let termsTotal = 0;
  for (let index = 0; index < entries.length; index++) {
    const entry = entryAt(entries, index);
    const hasNoNode = entry.kind === 'glob' || entry.kind === 'regex';
    if (hasNoNode) merger.mergeByText(index);
    const isLeader = merger.leaders[index] === index;
    if (hasNoNode ? isLeader : entry.kind === 'secret' || isFuzzy(entry, options)) special.push(index);
    if (isLeader && entry.kind !== 'allow') termsTotal++;
  }
  merger.finish();

  const flags = set.flags.subarray(0, set.count);
  const { neighbours, mostSpaces } = markNeighbours(set, alphabet, set.hasNumbers);
  return {
    shape: {
      nodeCount: trie.nodeCount,
      denseCount: dense.count,
      rowShift: dense.shift,
      longestPattern: set.longest,
      anyFlags: flags.reduce((any, each) => any | each, set.cutLength > 0 ? IS_RESPELT : 0) & KERNEL_FLAGS,
      allFlags: flags.reduce((all, each) => all & each, -1) & KERNEL_FLAGS,
      caseBit: options.caseSensitive ? 0 : 0x20,
      filtersIdeographs: Number(ideographRows !== undefined),
      ...filter.shape,
      ...sketch.shape,
    },
    sections: {
      nodes: bytesOf(trie.nodes),
      labels: bytesOf(trie.labels),
      patterns: bytesOf(trie.patterns),
      denseRows: bytesOf(dense.rows),
      levelStarts: bytesOf(trie.levelStarts),
      surroundings: Uint8Array.from(set.surroundings.flat()),
      ideographRows: ideographRows ?? NO_BYTES,
      neighbours,
      secretTrigrams: markSecretTrigrams(set, alphabet),
      ...filter.sections,
      ...sketch.sections,
    },
    alphabet,
    leaders: merger.leaders,
    special: Int32Array.from(special),
    termsTotal,
    mostSpaces,
    hasNumbers: set.hasNumbers,
  };
}
