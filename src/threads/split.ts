// Spreads one file over the workers: each masks a range into a slot, and the slots are written in order.
import { cutBetween } from '../files/cuts.js';
import type { Range } from '../files/input.js';
import { type FileContext, layoutOf, type Work } from '../files/mask-file.js';
import { plainRangeTransfer, type RangeTransfer } from '../files/part.js';
import { addTotals } from '../stats/summarize.js';
import type { Pool } from './pool.js';
import type { Outcome } from './tasks.js';

const SMALLEST_SHARE = 32 * 1024;
const LARGEST_SHARE = 4 * 1024 * 1024;
/** A range may be up to two shares long, and its masks longer than its terms. Pages never written take no memory. */
const SLOT_BYTES = LARGEST_SHARE * 4;
const WRITE_BYTES = 1024 * 1024;

interface Running {
  readonly range: Range;
  /** Undefined for a range that is too long for a slot. */
  readonly result: Promise<[Outcome, SharedArrayBuffer]> | undefined;
}

export function splitTransfer(context: FileContext, pool: Pool): RangeTransfer {
  const { program, warn } = context;
  const maskHere = plainRangeTransfer(context);
  const freeSlots: SharedArrayBuffer[] = [];

  function* rangesOf({ job, input }: Work, [first, last]: Range, share: number): Generator<Range> {
    let start = first;
    for (let from = first + share; from + share / 2 < last; from += share) {
      const cut = cutBetween(program.engine, layoutOf(job, program), input, from, from + SMALLEST_SHARE / 2);
      if (cut === undefined) continue;
      yield [start, cut];
      start = cut;
    }
    yield [start, last];
  }

  function begin({ job, input: { name, fd } }: Work, range: Range): Running {
    if (range[1] - range[0] > SLOT_BYTES) return { range, result: undefined };
    const slot = freeSlots.pop() ?? new SharedArrayBuffer(SLOT_BYTES);
    const result = Promise.all([pool.maskRange({ name, fd, range, layout: layoutOf(job, program), slot }), slot]);
    // A failure is seen when its turn comes.
    result.catch((): void => {});
    return { range, result };
  }

  async function finish(work: Work, { range, result }: Running): Promise<void> {
    if (result === undefined) return maskHere(work, range);
    const [outcome, slot] = await result;
    // Doing it again here either mends the fault, as when the slot was too small, or reports it.
    if (outcome.error !== undefined) return maskHere(work, range);
    for (const warning of outcome.warnings) warn(warning);
    addTotals(program.catalog, work.tally, outcome);
    for (let at = 0; at < outcome.bytesOut; at += WRITE_BYTES) {
      work.output.write(new Uint8Array(slot, at, Math.min(WRITE_BYTES, outcome.bytesOut - at)));
      await work.output.drain();
    }
    freeSlots.push(slot);
  }

  return async (work: Work, whole: Range): Promise<void> => {
    const length = whole[1] - whole[0];
    if (length < SMALLEST_SHARE * 2) return maskHere(work, whole);
    const share = Math.max(SMALLEST_SHARE, Math.min(LARGEST_SHARE, Math.ceil(length / pool.size / 8)));
    const running: Running[] = [];
    try {
      for (const range of rangesOf(work, whole, share)) {
        running.push(begin(work, range));
        if (running.length >= pool.size * 2) await finish(work, running.shift() as Running);
      }
      while (running.length > 0) await finish(work, running.shift() as Running);
    } finally {
      // The file is about to be closed, and its descriptor may then name another.
      await Promise.allSettled(running.map(({ result }) => result));
    }
  };
}
