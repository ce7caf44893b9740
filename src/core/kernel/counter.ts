import type { KernelCalls } from './instance.js';
import { ENTRY_BYTES } from './layout.js';
import type { Memory } from './memory.js';

/** Entries and their counts, in turn. */
export type CountPairs = Float64Array;

/** Matches by entry, in batches that are summed only now and then: a Map would cost more than the scan. */
export interface Counts {
  batches: CountPairs[];
  /** The length of all batches but the first. */
  unsummed: number;
}

const NO_PAIRS: CountPairs = new Float64Array(0);
const FEW_PAIRS = 256;

/** The kernel's table of counts, and whose they are at present. */
interface Table {
  readonly calls: KernelCalls;
  readonly memory: Memory;
  readonly entryStates: number;
  readonly countedEntries: number;
  owner: Counts | undefined;
  ownerLifetime: Counts | undefined;
}

export const newCounts = (): Counts => ({ batches: [], unsummed: 0 });

export function newCounter(calls: KernelCalls, memory: Memory, entryCount: number): Counter {
  const [entryStates, countedEntries] = [memory.allocate(entryCount * ENTRY_BYTES), memory.allocate(entryCount * 4)];
  return new Counter({ calls, memory, entryStates, countedEntries, owner: undefined, ownerLifetime: undefined });
}

/** Counts stay in the kernel until another stream needs it or someone asks, so a lone stream never pays to move them. */
export class Counter {
  readonly entryStates: number;
  readonly countedEntries: number;
  /** All that any stream has counted. It shares their batches, so it costs nothing for each match. */
  readonly lifetime: Counts = newCounts();
  private readonly calls: KernelCalls;
  private readonly memory: Memory;
  private readonly table: Table;

  constructor(table: Table) {
    this.table = table;
    this.calls = table.calls;
    this.memory = table.memory;
    this.entryStates = table.entryStates;
    this.countedEntries = table.countedEntries;
  }

  /** A counter with a lifetime of its own, for another masker on the same kernel. */
  fork(): Counter {
    return new Counter(this.table);
  }

  /** Counts the matches of the last window. */
  count(matchCount: number, counts: Counts): void {
    this.passTo(counts);
    this.calls.count(matchCount);
  }

  /** Counts matches that were found outside a scan. */
  add(pairs: CountPairs, counts: Counts): void {
    this.passTo(counts);
    this.load(pairs);
  }

  /** Adds totals that have been counted before, and so are not new to `lifetime`. */
  include(pairs: CountPairs, counts: Counts): void {
    this.passTo(undefined);
    this.keep(pairs, counts);
  }

  /** Each entry that has matched, once. */
  totals(counts: Counts): CountPairs {
    this.passTo(undefined);
    if (counts.batches.length > 1) this.sum(counts);
    return counts.batches[0] ?? NO_PAIRS;
  }

  private passTo(counts: Counts | undefined): void {
    const { table } = this;
    const { owner, ownerLifetime } = table;
    if (owner === counts && ownerLifetime === this.lifetime) return;
    table.owner = counts;
    table.ownerLifetime = this.lifetime;
    if (owner === undefined) return;
    const pairs = this.drain();
    this.keep(pairs, owner);
    this.keep(pairs, ownerLifetime as Counts);
  }

  private keep(pairs: CountPairs, counts: Counts): void {
    if (counts.batches.push(pairs) > 1) counts.unsummed += pairs.length + 2;
    if (counts.unsummed > counts.batches[0].length + FEW_PAIRS) this.sum(counts);
  }

  private load(pairs: CountPairs): void {
    for (let index = 0; index < pairs.length; index += 2) this.calls.addCount(pairs[index], pairs[index + 1]);
  }

  private sum(counts: Counts): void {
    for (const pairs of counts.batches) this.load(pairs);
    counts.batches = [this.drain()];
    counts.unsummed = 0;
  }

  private drain(): CountPairs {
    const { words, doubles } = this.memory;
    const pairs = new Float64Array(this.calls.takeCounted() * 2);
    for (let index = 0; index < pairs.length; index += 2) {
      const entry = words[(this.countedEntries >> 2) + (index >> 1)];
      const count = (this.entryStates + entry * ENTRY_BYTES) >> 3;
      pairs[index] = entry;
      pairs[index + 1] = doubles[count];
      doubles[count] = 0;
    }
    return pairs;
  }
}
