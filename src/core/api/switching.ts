// What switching a stream to another masker asks of the two, and what it does to the stream's statistics.
import type { Compilation } from '../compile/compilation.js';
import type { Shift } from '../engine/finder.js';
import { MaskpipeError, option } from '../errors.js';
import type { Settings } from '../options/table.js';
import { merge } from '../stats/merge.js';
import type { Stats } from '../stats/stats.js';
import { type Catalog, summarize } from '../stats/summarize.js';
import { newTally, type Tally } from '../stats/tally.js';

/** The options by which a stream is read. Its readers stay as they are when it is switched. */
function readingOf(settings: Settings): Partial<Record<keyof Settings, unknown>> {
  const { columns, encoding, strict, keepKeys, lineBuffered, fields, exceptFields, detect } = settings;
  const format = settings.format ?? (columns.length > 0 ? 'csv' : 'text');
  const always = { format, encoding: encoding?.toLowerCase(), strict };
  if (format === 'text') return always;
  return { ...always, columns, keepKeys, lineBuffered, fields, exceptFields, detect: detect.includes('credential') };
}

export function checkSwitch(from: Compilation, to: Compilation): void {
  if (from.engine.restores) throw new MaskpipeError('INVALID_OPTION', 'a stream that restores cannot be switched');
  const [old, newer] = [readingOf(from.settings), readingOf(to.settings)];
  for (const name of Object.keys(old) as (keyof Settings)[]) {
    if (JSON.stringify(old[name]) === JSON.stringify(newer[name])) continue;
    const what = name === 'detect' ? option('detect', 'credential') : option(name);
    const mend = 'compile both alike, or end this stream and begin another';
    throw new MaskpipeError(
      'INVALID_OPTION',
      `switchTo: the maskers differ in ${what}, by which the stream is read; ${mend}`,
    );
  }
}

const sumOf = (all: Stats[]): Stats => merge(all, [], (): void => {}, true);

/** The statistics of a stream that has had several maskers: their counts, summed by the names of terms. */
export class ShiftStats {
  private shifts: { readonly shift: Shift; readonly catalog: Catalog }[] = [];
  /** The sum of the shifts that are over, so that their maskers can be freed. */
  private earlier: Stats[] = [];

  add(shift: Shift, catalog: Catalog): void {
    const over = this.summaries(({ isOver }) => isOver);
    if (over.length > 0) this.earlier = [sumOf([...this.earlier, ...over])];
    this.shifts = [...this.shifts.filter((each) => !each.shift.isOver), { shift, catalog }];
  }

  stats({ bytesIn, bytesOut, invalidBytes, warnings }: Tally, complete: boolean): Stats {
    const sum = sumOf([...this.earlier, ...this.summaries(() => true, warnings)]);
    return { ...sum, complete, bytesIn, bytesOut, invalidBytes };
  }

  private summaries(isWanted: (shift: Shift) => boolean, warnings: string[] = []): Stats[] {
    return this.shifts
      .filter(({ shift }) => isWanted(shift))
      .map(({ shift, catalog }) => summarize(catalog, { ...newTally(), counts: shift.counts, warnings }, true));
  }
}
