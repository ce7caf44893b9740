import { MaskpipeError } from '../errors.js';
import { isList } from '../options/kinds.js';
import type { MaskOptions } from '../options/table.js';
import { emitWarning } from '../options/table.js';
import { merge } from '../stats/merge.js';
import type { Stats } from '../stats/stats.js';
import { validStats } from '../stats/validate.js';

export interface MergeOptions extends Pick<MaskOptions, 'onWarning'> {
  /** Sums runs whose lists or options differ, by the names of their terms. */
  mixed?: boolean | undefined;
}

/** Combines the statistics of runs with one dictionary and the same options. */
export function mergeStats(all: Iterable<Stats>, { onWarning = emitWarning, mixed = false }: MergeOptions = {}): Stats {
  const list = isList(all) ? [...all] : [];
  if (list.length === 0)
    throw new MaskpipeError('INVALID_STATS', 'mergeStats takes an array of one or more statistics');
  const names = list.map((_, index) => `statistics ${index + 1}`);
  return merge(
    list.map((stats, index) => validStats(stats, names[index])),
    names,
    onWarning,
    mixed,
  );
}
