import { MaskpipeError } from '../errors.js';
import { emitWarning, isList, type MaskOptions } from '../options/settings.js';
import { merge } from '../stats/merge.js';
import type { Stats } from '../stats/stats.js';
import { validStats } from '../stats/validate.js';

/** Combines the statistics of runs with one dictionary and the same options. */
export function mergeStats(
  all: Iterable<Stats>,
  { onWarning = emitWarning }: Pick<MaskOptions, 'onWarning'> = {},
): Stats {
  const list = isList(all) ? [...all] : [];
  if (list.length === 0)
    throw new MaskpipeError('INVALID_STATS', 'mergeStats takes an array of one or more statistics');
  const names = list.map((_, index) => `statistics ${index + 1}`);
  return merge(
    list.map((stats, index) => validStats(stats, names[index])),
    names,
    onWarning,
  );
}
