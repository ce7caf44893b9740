import { type EntryList, entryAt } from '../dictionary/entry.js';
import type { Warn } from '../errors.js';
import { NO_BYTES } from '../text/byte-queue.js';
import { hashPlainTerms } from './hashed-terms.js';
import { linkTrie } from './links.js';
import { Merger } from './merger.js';
import { KERNEL_FLAGS } from './pattern-set.js';
import { Collector, isFuzzy, type Unescape } from './patterns.js';
import { buildPeople } from './people/build.js';
import { MOST_JOINED } from './people/format.js';
import { buildPrefilter } from './prefilter.js';
import { Prefixes } from './prefixes.js';
import { bytesOf, type TableOptions, type Tables } from './tables.js';
import { buildTrie } from './trie.js';

export interface TableSizes {
  /** Memory for full rows of transitions. */
  readonly denseBytes: number;
  /** The plain terms of a longer list go to a hash table, which is smaller than a trie but slower. */
  readonly mostInAutomaton: number;
}

export const USUAL_SIZES: TableSizes = { denseBytes: 16 * 1024 * 1024, mostInAutomaton: 5_000_000 };

export function buildTables(
  entries: EntryList,
  options: TableOptions,
  { denseBytes, mostInAutomaton }: TableSizes,
  unescapeText: Unescape,
  warn: Warn,
): Tables {
  const collector = new Collector(options, unescapeText, warn);
  const merger = new Merger(entries, options, warn);
  const hashed =
    entries.length > mostInAutomaton
      ? hashPlainTerms(entries, options, (entry) => collector.isPlain(entry), merger.leaders)
      : undefined;
  const indexes = hashed?.others ?? new Int32Array(entries.length).map((_, index) => index);
  for (const index of indexes) collector.addEntry(entryAt(entries, index), index);
  const people = options.people
    ? buildPeople(entries, options, (text, index) => collector.addName(text, index), warn)
    : undefined;
  const set = collector.patterns;
  const alphabet = set.closeAlphabet([...(hashed?.codes ?? []), ...(people?.links.codes ?? [])]);
  const trie = buildTrie(set, alphabet.length, merger);
  const dense = linkTrie(trie, alphabet.length, denseBytes);
  const prefilter = buildPrefilter(trie, set, alphabet, collector.folder);

  const special: number[] = [];
  let termsTotal = (hashed?.count ?? 0) + (people?.sharedCount ?? 0);
  for (const index of indexes) {
    const entry = entryAt(entries, index);
    const hasNoNode = entry.kind === 'glob' || entry.kind === 'regex';
    if (hasNoNode) merger.mergeByText(index);
    const isLeader = merger.leaders[index] === index;
    if (hasNoNode ? isLeader : entry.kind === 'secret' || isFuzzy(entry, options)) special.push(index);
    if (isLeader && entry.kind !== 'allow') termsTotal++;
  }
  merger.finish();

  const longestPattern = Math.max(set.longest, hashed?.longest ?? 0);
  // The kernel reads as many levels as the longest pattern has, which may be in the hash table.
  const levelStarts = new Int32Array(longestPattern + 2).map((_, depth) => trie.levelStarts[depth] ?? trie.nodeCount);
  const lone = hashed?.words.loneWords();
  const flags = set.flags.subarray(0, set.count);
  const prefixes = hashed?.prefixes ?? new Prefixes(set.starts[set.count]);
  prefixes.addAll(set, alphabet, options.variants);
  return {
    shape: {
      nodeCount: trie.nodeCount,
      denseCount: dense.count,
      rowShift: dense.shift,
      longestPattern,
      anyFlags: flags.reduce((any, each) => any | each, 0) & KERNEL_FLAGS,
      allFlags: flags.reduce((all, each) => all & each, -1) & KERNEL_FLAGS,
      caseBit: options.caseSensitive ? 0 : 0x20,
      ...prefilter.shape,
      startsWithPunctuation: prefilter.shape.startsWithPunctuation | Number(hashed?.startsWithPunctuation ?? false),
      // The sieve of word pairs needs the start of a second word too.
      startsWithDigit: prefilter.shape.startsWithDigit | Number(hashed !== undefined),
      termSlotCount: hashed?.count ? hashed.table.slotCount : 0,
      pairShift: hashed?.words.pairShift ?? 0,
      prefixShift: prefixes.shift,
      nameShift: people?.links.shift ?? 0,
      loneShift: lone?.shift ?? 0,
      termMarkShift: hashed?.table.markShift ?? 0,
    },
    sections: {
      nodes: bytesOf(trie.nodes),
      labels: bytesOf(trie.labels),
      patterns: bytesOf(trie.patterns),
      denseRows: bytesOf(dense.rows),
      levelStarts: bytesOf(levelStarts),
      surroundings: Uint8Array.from(set.surroundings.flat()),
      prefixMarks: prefixes.bytes,
      ...prefilter.sections,
      termSlots: hashed ? bytesOf(hashed.table.slots) : NO_BYTES,
      termMarks: hashed ? bytesOf(hashed.table.marks) : NO_BYTES,
      pairSieve: hashed?.words.pairs ?? NO_BYTES,
      loneSieve: lone?.sieve ?? NO_BYTES,
      nameLinks: people ? bytesOf(people.links.slots) : NO_BYTES,
      symbolCodes: bytesOf(alphabet),
    },
    alphabet,
    leaders: merger.leaders,
    special: Int32Array.from(special),
    parts: people?.parts ?? new Int32Array(0),
    longestName: people ? (people.longest + 1) * MOST_JOINED : 0,
    termsTotal,
    mostSpaces: Math.max(prefixes.mostSpaces, people ? MOST_JOINED - 1 : 0),
    hasNumbers: set.hasNumbers,
  };
}
