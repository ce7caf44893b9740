// Spreads one file over the threads: each masks a range into a slot, and the slots are written in order.

import { addTotals } from '../../core/stats/summarize.js';
import { isNewTo } from '../../core/stream/engine.js';
import type { FileContext, Work } from '../files/context.js';
import { cutBetween } from '../files/cuts.js';
import { type Range, turn } from '../files/input.js';
import { layoutOf } from '../files/layout.js';
import { plainRangeTransfer, type RangeTransfer } from '../files/part.js';
import type { Pool } from './pool.js';
import { maskIntoSlot } from './slot.js';
import type { Outcome, RangeTask } from './tasks.js';

const SMALLEST_SHARE = 32 * 1024;
const LARGEST_SHARE = 4 * 1024 * 1024;
/** A range may be up to two shares long, and its masks longer than its terms. Pages never written take no memory. */
const SLOT_BYTES = LARGEST_SHARE * 4;
const WRITE_BYTES = 1024 * 1024;
/** While the workers start, the main thread masks up to this share of the file alone. */
const HEAD_START = 0.25;

interface Running {
  readonly task: RangeTask;
  readonly outcome: Promise<Outcome>;
  isDone: boolean;
}

export function splitTransfer(context: FileContext, pool: Pool): RangeTransfer {
  const { compilation, warn } = context;
  const maskHere = plainRangeTransfer(context);
  const freeSlots: SharedArrayBuffer[] = [];

  function* rangesOf({ job, input }: Work, [first, last]: Range): Generator<Range> {
    const share = Math.max(SMALLEST_SHARE, Math.min(LARGEST_SHARE, Math.ceil((last - first) / pool.threadCount / 8)));
    let start = first;
    for (let from = first + share; from + share / 2 < last; from += share) {
      const cut = cutBetween(compilation.engine, layoutOf(job, compilation), input, from, from + SMALLEST_SHARE / 2);
      if (cut === undefined) continue;
      yield [start, cut];
      start = cut;
    }
    yield [start, last];
  }

  function begin({ job, input: { name, fd } }: Work, range: Range, isHere: boolean): Running {
    const slot = freeSlots.pop() ?? new SharedArrayBuffer(SLOT_BYTES);
    const task = { name, fd, range, layout: layoutOf(job, compilation), slot };
    const running = { task, outcome: isHere ? maskIntoSlot(compilation, task) : pool.maskRange(task), isDone: false };
    // A failure is seen when its turn comes.
    const note = (): void => {
      running.isDone = true;
    };
    running.outcome.then(note, note);
    return running;
  }

  async function finish(work: Work, { task: { range, slot }, outcome: pending }: Running): Promise<void> {
    const outcome = await pending;
    if (outcome.error === undefined) {
      for (const warning of outcome.notices) warn(warning);
      const warnings = outcome.warnings.filter((warning) => isNewTo(work.tally, warning));
      addTotals(compilation.catalog, work.tally, { ...outcome, warnings });
      for (let at = 0; at < outcome.bytesOut; at += WRITE_BYTES) {
        work.output.write(new Uint8Array(slot, at, Math.min(WRITE_BYTES, outcome.bytesOut - at)));
        await work.output.drain();
      }
    } else {
      // Doing it again here either mends the fault, as when the slot was too small, or reports it.
      await maskHere(work, range);
    }
    freeSlots.push(slot);
  }

  return async (work: Work, [first, last]: Range): Promise<void> => {
    if (last - first < SMALLEST_SHARE * 2) return maskHere(work, [first, last]);
    const queue: Running[] = [];
    const finishFirst = (): Promise<void> => finish(work, queue.shift() as Running);
    const workerCount = pool.start(pool.threadCount - 1);
    try {
      for (const range of rangesOf(work, [first, last])) {
        await turn();
        while (queue[0]?.isDone || queue.length >= pool.threadCount * 2 + 1) await finishFirst();
        const areWorkersFed = queue.filter(({ isDone }) => !isDone).length >= workerCount * 2;
        const isEarly = !pool.isReady && range[1] - first < (last - first) * HEAD_START;
        if (isEarly || range[1] - range[0] > SLOT_BYTES) {
          while (queue.length > 0) await finishFirst();
          await maskHere(work, range);
        } else {
          const running = begin(work, range, areWorkersFed);
          queue.push(running);
          if (areWorkersFed) await running.outcome;
        }
      }
      while (queue.length > 0) await finishFirst();
    } finally {
      // The file is about to be closed, and its descriptor may then name another.
      await Promise.allSettled(queue.map(({ outcome }) => outcome));
    }
  };
}
