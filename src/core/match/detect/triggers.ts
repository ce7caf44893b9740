// The host's side of kernel/assembly/triggers.ts.
import type { Kernel } from '../../kernel/kernel.js';
import { TRIGGER_FOLLOWERS, TRIGGER_PAIRS_BYTES } from '../../kernel/layout.js';
import { ANY } from './detector.js';

const BYTES: readonly number[] = [...Array(0x100).keys()];
const known: Map<string, number[]> = new Map();

function bytesIn(pattern: RegExp): number[] {
  const bytes = known.get(String(pattern)) ?? BYTES.filter((byte) => pattern.test(String.fromCharCode(byte)));
  known.set(String(pattern), bytes);
  return bytes;
}

export class Triggers {
  private readonly kernel: Kernel;
  private readonly tables: number;

  /** A trigger is two to eight classes of bytes in a row. There are sixteen bits, and those that share one are merged. */
  constructor(kernel: Kernel, triggers: readonly (readonly [bit: number, classes: readonly RegExp[]])[]) {
    const tables = new Uint16Array(TRIGGER_PAIRS_BYTES / 2 + TRIGGER_FOLLOWERS * 0x100);
    for (const [bit, [first, second, ...followers]] of triggers) {
      for (let place = 0; place < TRIGGER_FOLLOWERS; place++)
        for (const byte of bytesIn(followers[place] ?? ANY))
          tables[TRIGGER_PAIRS_BYTES / 2 + place * 0x100 + byte] |= 1 << bit;
      const lows = bytesIn(first);
      for (const high of bytesIn(second)) for (const low of lows) tables[(high << 8) | low] |= 1 << bit;
    }
    this.kernel = kernel;
    this.tables = kernel.memory.allocate(tables.byteLength);
    kernel.memory.bytes.set(new Uint8Array(tables.buffer), this.tables);
  }

  /** In turn, the address of a trigger's second byte and its bits. They are good until the next matcher runs. */
  from(first: number): Int32Array {
    const { calls, memory, candidates } = this.kernel;
    return memory.words.subarray(candidates >> 2, calls.listTriggers(this.tables, first) >> 2);
  }
}
