import type { Compilation } from '../compile/compilation.js';
import { type Engine, warnerFor } from '../engine/engine.js';
import type { Shift } from '../engine/finder.js';
import { MaskpipeError } from '../errors.js';
import type { Stats } from '../stats/stats.js';
import { summarize } from '../stats/summarize.js';
import { addWarning, newTally, type Tally } from '../stats/tally.js';
import type { Switches } from '../stream/switches.js';
import type { Counted } from './streams.js';
import { checkSwitch, ShiftStats } from './switching.js';

/** A stream of bytes or of strings. */
interface Metered {
  readonly tally: Tally;
  readonly isComplete: boolean;
  readonly isOpaque?: boolean;
  readonly switches: Switches;
  push(...args: never[]): unknown;
  switchTo(engine: Engine, queued: number): Shift;
}

type Sizes = Pick<Tally, 'bytesIn' | 'bytesOut' | 'invalidBytes'>;

const NOTHING: Sizes = { bytesIn: 0, bytesOut: 0, invalidBytes: 0 };

/** By the object that users hold. */
export const usages: WeakMap<object, Usage> = new WeakMap();

/** What one masker has done, over all its calls and streams. The kernel's counter has the matches. */
export class Usage {
  /** Calls that need no counts of their own use it, and the others are added to it. */
  readonly tally: Tally = newTally();
  private readonly compilation: Compilation;
  private openStreams = 0;
  private unfinishedRuns = 0;
  private hasMetOpaque = false;

  constructor(compilation: Compilation) {
    this.compilation = compilation;
  }

  /** Counts a stream in, and gives its cover `stats`. Nothing here refers to the stream, so one that is dropped is freed. */
  track<T extends object>(stream: Metered, cover: T): T & Counted {
    const { tally } = stream;
    const push = stream.push.bind(stream);
    let usage: Usage = this;
    let shifts: ShiftStats | undefined;
    usage.openStreams++;
    stream.push = (...args: never[]): unknown => {
      const before: Sizes = { ...tally };
      const output = push(...args);
      usage.add(tally, before);
      usage.hasMetOpaque ||= stream.isOpaque === true;
      if (stream.isComplete) usage.openStreams--;
      return output;
    };
    const counted: Counted = {
      stats(): Stats {
        const isComplete = stream.isComplete && !stream.isOpaque;
        return shifts?.stats(tally, isComplete) ?? summarize(usage.compilation.catalog, tally, isComplete);
      },
      switchTo(masker: object): void {
        const next = usages.get(masker);
        if (next === undefined) throw new MaskpipeError('INVALID_OPTION', 'switchTo takes a masker, as compile gives');
        if (next === usage) return;
        checkSwitch(usage.compilation, next.compilation);
        const { engine, catalog, settings } = next.compilation;
        if (settings.format === 'json' && engine.jsonWarning !== undefined)
          warnerFor(engine, tally)(engine.jsonWarning);
        const shift = stream.switchTo(engine, (cover as { writableLength?: number }).writableLength ?? 0);
        if (shifts === undefined) {
          shifts = new ShiftStats();
          shifts.add(stream.switches.current, usage.compilation.catalog);
        }
        shifts.add(shift, catalog);
        usage.openStreams--;
        usage = next;
        usage.openStreams++;
      },
    };
    return Object.assign(cover, counted);
  }

  /** Counts in a run over files, and returns what to call when it is over. */
  beginRun(): (total: Tally, isComplete: boolean) => void {
    this.unfinishedRuns++;
    return (total, isComplete): void => {
      this.add(total);
      if (isComplete) this.unfinishedRuns--;
    };
  }

  add({ bytesIn, bytesOut, invalidBytes, warnings }: Tally, before: Sizes = NOTHING): void {
    const { tally } = this;
    tally.bytesIn += bytesIn - before.bytesIn;
    tally.bytesOut += bytesOut - before.bytesOut;
    tally.invalidBytes += invalidBytes - before.invalidBytes;
    for (const warning of warnings) addWarning(tally, warning);
  }

  stats(): Stats {
    const { tally, openStreams, unfinishedRuns } = this;
    const { catalog } = this.compilation;
    const unended = `streams that have not ended, being still open, aborted or failed: ${openStreams}; what they held back is not counted`;
    const warnings = [...tally.warnings];
    if (openStreams > 0) warnings.push(unended);
    if (unfinishedRuns > 0)
      warnings.push(
        `calls of maskFile that are still running, were aborted, failed or left files out: ${unfinishedRuns}`,
      );
    const isComplete = openStreams + unfinishedRuns === 0 && !this.hasMetOpaque;
    return summarize(catalog, { ...tally, warnings, counts: catalog.counter.lifetime }, isComplete);
  }
}
