import type { Stats } from '../stats/stats.js';
import { type Catalog, summarize } from '../stats/summarize.js';
import { addWarning, newTally, type Tally } from '../stats/tally.js';
import type { Counted } from './streams.js';

/** A stream of bytes or of strings. */
interface Metered {
  readonly tally: Tally;
  readonly isComplete: boolean;
  push(...args: never[]): unknown;
}

type Sizes = Pick<Tally, 'bytesIn' | 'bytesOut' | 'invalidBytes'>;

const NOTHING: Sizes = { bytesIn: 0, bytesOut: 0, invalidBytes: 0 };

/** What one masker has done, over all its calls and streams. The kernel's counter has the matches. */
export class Usage {
  /** Calls that need no counts of their own use it, and the others are added to it. */
  readonly tally: Tally = newTally();
  private readonly catalog: Catalog;
  private openStreams = 0;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
  }

  /** Counts a stream in, and gives its cover `stats`. Nothing here refers to the stream, so one that is dropped is freed. */
  track<T extends object>(stream: Metered, cover: T): T & Counted {
    const push = stream.push.bind(stream);
    this.openStreams++;
    stream.push = (...args: never[]): unknown => {
      const before: Sizes = { ...stream.tally };
      const output = push(...args);
      this.add(stream.tally, before);
      if (stream.isComplete) this.openStreams--;
      return output;
    };
    return Object.assign(cover, { stats: (): Stats => summarize(this.catalog, stream.tally, stream.isComplete) });
  }

  /** Counts in a run over files, and returns what to call when it is over. */
  beginRun(): (total: Tally, isComplete: boolean) => void {
    this.openStreams++;
    return (total, isComplete): void => {
      this.add(total);
      if (isComplete) this.openStreams--;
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
    return summarize(this.catalog, { ...this.tally, counts: this.catalog.counter.lifetime }, this.openStreams === 0);
  }
}
