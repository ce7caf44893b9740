// What a report opens with: the files that were left out, and the warnings.
import { kindOf } from '../../core/errors.js';
import type { Stats } from '../../core/stats/stats.js';
import { counted } from '../counted.js';
import { INCOMPLETE, labelOf } from './report.js';

export const LEFT_OUT = 'Left out';
export const MAY_BE_MISSED = 'Terms may have been missed';

/** The file is empty for the whole run. */
type Concern = [file: string, message: string];

export function warningsOf({ warnings = [], files }: Stats): Concern[] {
  return [
    ...warnings.map((warning): Concern => ['', warning]),
    ...files.flatMap((file) => (file.warnings ?? []).map((warning): Concern => [labelOf(file), warning])),
  ];
}

function omissionsOf({ files }: Stats): Concern[] {
  return files.flatMap((file): Concern[] => {
    const { path, error } = file;
    if (error === undefined) return [];
    return [[labelOf(file), error.startsWith(`${path}: `) ? error.slice(path.length + 2) : error]];
  });
}

export interface Concerns {
  readonly headlines: string[];
  readonly omissions: Concern[];
  /** Like ones together and the rarest first, where a common one cannot bury it. */
  readonly warnings: Concern[];
  /** Empty if no warning repeats. */
  readonly kinds: [kind: string, count: number][];
}

export function concernsOf(stats: Stats): Concerns {
  const byKind = new Map<string, Concern[]>();
  for (const warning of warningsOf(stats)) {
    const kind = kindOf(warning[1]);
    if (!byKind.has(kind)) byKind.set(kind, []);
    byKind.get(kind)?.push(warning);
  }
  const groups = [...byKind].sort((left, right) => left[1].length - right[1].length);
  const [omissions, warnings] = [omissionsOf(stats), groups.flatMap(([, like]) => like)];
  return {
    headlines: [
      ...(stats.complete ? [] : [INCOMPLETE]),
      ...(omissions.length === 0 ? [] : [`${LEFT_OUT}: ${counted(omissions.length, 'file')}.`]),
      ...(warnings.length === 0 ? [] : [`${MAY_BE_MISSED}: ${counted(warnings.length, 'warning')}.`]),
    ],
    omissions,
    warnings,
    kinds: groups.length === warnings.length ? [] : groups.map(([kind, like]) => [kind, like.length]),
  };
}
