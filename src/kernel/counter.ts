import type { KernelCalls } from './instance.js';
import { ENTRY_BYTES } from './layout.js';
import type { Memory } from './memory.js';

/** Matches by entry. */
export type Counts = Map<number, number>;

/** Counts stay in the kernel until another stream needs it or someone asks, so a lone stream never pays to move them. */
export class Counter {
  readonly entryStates: number;
  readonly countedEntries: number;
  private readonly calls: KernelCalls;
  private readonly memory: Memory;
  private owner: Counts | undefined;

  constructor(calls: KernelCalls, memory: Memory, entryCount: number) {
    this.calls = calls;
    this.memory = memory;
    this.entryStates = memory.allocate(entryCount * ENTRY_BYTES);
    this.countedEntries = memory.allocate(entryCount * 4);
  }

  /** Counts the matches of the last window. */
  count(matchCount: number, counts: Counts): void {
    this.passTo(counts);
    this.calls.count(matchCount);
  }

  /** Adds what `take` gave in another thread. */
  add(pairs: Float64Array, counts: Counts): void {
    this.passTo(counts);
    for (let index = 0; index < pairs.length; index += 2) this.calls.addCount(pairs[index], pairs[index + 1]);
  }

  /** Empties `counts`, and returns its entries and counts in turn. */
  take(counts: Counts): Float64Array {
    this.add(Float64Array.from([...counts].flat()), counts);
    counts.clear();
    return this.drain();
  }

  /** Brings every Counts up to date. */
  flush(): void {
    const counts = this.owner as Counts;
    const pairs = this.drain();
    for (let index = 0; index < pairs.length; index += 2)
      counts.set(pairs[index] | 0, (counts.get(pairs[index] | 0) ?? 0) + pairs[index + 1]);
  }

  private passTo(counts: Counts): void {
    if (this.owner === counts) return;
    this.flush();
    this.owner = counts;
  }

  private drain(): Float64Array {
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
