import type { Compilation } from '../../core/compile/compilation.js';
import { ALWAYS_UTF8 } from '../../core/encoding/sniff.js';
import { MaskpipeError } from '../../core/errors.js';
import { totalsOf } from '../../core/stats/summarize.js';
import { newTally, type Tally } from '../../core/stats/tally.js';
import { StreamMasker } from '../../core/stream/scanner.js';
import { fileChunks } from '../files/input.js';
import { pump } from '../files/pump.js';
import type { Outcome, RangeTask } from './tasks.js';

/** Runs some work, and gives its counts and any failure in a form that can pass between threads. */
export async function outcomeOf({ catalog }: Compilation, work: (tally: Tally) => Promise<void>): Promise<Outcome> {
  const tally = newTally((): void => {});
  let error: Outcome['error'];
  try {
    await work(tally);
  } catch (thrown) {
    if (!(thrown instanceof MaskpipeError)) throw thrown;
    error = { code: thrown.code, message: thrown.message };
  }
  return { ...totalsOf(catalog, tally), notices: [], error };
}

export function maskIntoSlot(compilation: Compilation, { name, fd, range, layout, slot }: RangeTask): Promise<Outcome> {
  const output = Buffer.from(slot);
  return outcomeOf(compilation, (tally) => {
    function write(bytes: Uint8Array): void {
      if (tally.bytesOut > output.length) throw new MaskpipeError('LIMIT_EXCEEDED', 'the output outgrew its slot');
      // `set` and `copy` are several times slower into shared memory.
      output.fill(bytes, tally.bytesOut - bytes.length, tally.bytesOut);
    }
    const scanner = new StreamMasker(compilation.engine, layout, ALWAYS_UTF8, tally, {
      isFile: true,
      origin: range[0],
    });
    return pump(fileChunks(name, fd, range), scanner, { write, drain: (): undefined => undefined });
  });
}
