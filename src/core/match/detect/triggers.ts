// The host's side of kernel/assembly/triggers.ts.
import type { Kernel } from '../../kernel/kernel.js';
import { TRIGGER_FOLLOWERS, TRIGGER_PAIRS_BYTES } from '../../kernel/layout.js';
import { ANY, type Detector } from './detector.js';

const BYTES: readonly number[] = [...Array(0x100).keys()];
const bytesIn = (pattern: RegExp): number[] => BYTES.filter((byte) => pattern.test(String.fromCharCode(byte)));

export class Triggers {
  /** The index of the detector that each bit calls. */
  readonly detectorOfBit: number[] = [];
  private readonly kernel: Kernel;
  private readonly tables: number;

  constructor(kernel: Kernel, detectors: readonly Detector[]) {
    const tables = new Uint16Array(TRIGGER_PAIRS_BYTES / 2 + TRIGGER_FOLLOWERS * 0x100);
    // There are only sixteen bits, so a detector's triggers share one if the same bytes may follow them.
    const bits = new Map<string, number>();
    detectors.forEach(({ triggers }, index) => {
      for (const [first, second, ...followers] of triggers) {
        const key = `${index} ${followers}`;
        if (!bits.has(key)) {
          bits.set(key, 1 << (this.detectorOfBit.push(index) - 1));
          for (let place = 0; place < TRIGGER_FOLLOWERS; place++)
            for (const byte of bytesIn(followers[place] ?? ANY))
              tables[TRIGGER_PAIRS_BYTES / 2 + place * 0x100 + byte] |= bits.get(key) as number;
        }
        const lows = bytesIn(first);
        for (const high of bytesIn(second))
          for (const low of lows) tables[(high << 8) | low] |= bits.get(key) as number;
      }
    });
    this.kernel = kernel;
    this.tables = kernel.memory.allocate(tables.byteLength);
    kernel.memory.bytes.set(new Uint8Array(tables.buffer), this.tables);
  }

  /** In turn, the address of a trigger's second byte and its bits. They are good until the next matcher runs. */
  from(first: number): Int32Array {
    const { calls, memory, matches } = this.kernel;
    return memory.words.subarray(matches >> 2, calls.listTriggers(this.tables, first) >> 2);
  }
}
