// --part K/N: the parts, one after another, are the whole file.
import { ALWAYS_UTF8 } from '../../core/encoding/sniff.js';
import type { FileStats } from '../../core/stats/stats.js';
import { StreamMasker } from '../../core/stream/scanner.js';
import type { FileContext, Transfer, Work } from './context.js';
import { cutBetween, whyUncuttable } from './cuts.js';
import { type Range, readRange } from './input.js';
import { layoutOf } from './layout.js';
import { plainTransfer, pump } from './pump.js';

type Part = NonNullable<FileStats['part']>;

/** Masks a range of the input that begins and ends at cuts. */
export type RangeTransfer = (work: Work, range: Range) => Promise<void>;

export function plainRangeTransfer({ compilation }: FileContext): RangeTransfer {
  return ({ job, input, output, tally }: Work, range: Range): Promise<void> =>
    pump(
      input.chunks(range),
      new StreamMasker(compilation.engine, layoutOf(job, compilation), ALWAYS_UTF8, tally, {
        isFile: true,
        origin: range[0],
      }),
      output,
    );
}

export function partTransfer(context: FileContext, { index, of }: Part, transferRange: RangeTransfer): Transfer {
  const { compilation, sniff, warn } = context;
  return async (work: Work): Promise<void> => {
    const { input, job, isCompressed } = work;
    const layout = layoutOf(job, compilation);
    const reason = whyUncuttable(input, isCompressed, layout, sniff);
    if (reason !== undefined) {
      if (of > 1) warn(`${input.name}: ${reason}, so part 1 is the whole of it and the other parts are empty`);
      if (index === 1) await plainTransfer(context)(work);
      return;
    }
    const { size } = input.stat;
    const read = (range: Range): Buffer => readRange(input, range);
    const share = (count: number): number => Math.floor((size / of) * count);
    const cutAfter = (count: number): number | undefined =>
      count === 0
        ? 0
        : cutBetween(compilation.engine, layout, read, share(count), count + 1 === of ? size : share(count + 1));
    // A share without a cut goes to the part before it.
    const start = cutAfter(index - 1);
    if (start === undefined) return;
    let end: number | undefined;
    for (let count = index; end === undefined && count < of; count++) end = cutAfter(count);
    await transferRange(work, [start, end ?? size]);
  };
}
