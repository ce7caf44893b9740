import type { Engine } from '../engine/engine.js';
import type { Shift, Switch } from '../engine/finder.js';
import { MaskpipeError } from '../errors.js';
import { newCounts } from '../kernel/counter.js';
import type { Tally } from '../stats/tally.js';

export const closed = (): MaskpipeError =>
  new MaskpipeError('SCANNER_CLOSED', 'this scanner has ended, failed or is being written to; make a new one');

/** The switches of one stream. Each waits for the next write, by which the stream's opening may have been read. */
export class Switches {
  /** The shift whose search has the stream. */
  current: Shift;
  private readonly tally: Tally;
  private readonly pending: { readonly to: Shift; readonly at: number; readonly heldTo: number }[] = [];

  constructor(engine: Engine, tally: Tally) {
    this.current = { engine, counts: tally.counts, number: 0, isOver: false };
    this.tally = tally;
  }

  /** The offset in the input of the first that waits; Infinity if none does. */
  get nextAt(): number {
    return this.pending[0]?.at ?? Infinity;
  }

  /** `queued` bytes have been written to the stream but not yet read by it. They count as held. */
  add(engine: Engine, at: number, queued = 0): Shift {
    const to: Shift = {
      engine,
      counts: newCounts(),
      number: this.current.number + this.pending.length + 1,
      isOver: false,
    };
    this.pending.push({ to, at, heldTo: at + queued });
    return to;
  }

  take(): Switch {
    const [{ to, heldTo }] = this.pending.splice(0, 1);
    const from = this.current;
    this.current = to;
    this.tally.counts = to.counts;
    return { from, to, isHeld: (offset: number): boolean => offset < heldTo };
  }
}
