// Plans a run, and refuses it if it is unsafe, before anything is written.
import fs from 'node:fs';
import path from 'node:path';
import type { Warn } from '../../core/errors.js';
import { dictionaryText } from '../dictionary-text.js';
import { realTarget } from '../files/atomic-file.js';
import { attempt } from '../files/file-error.js';
import { type Filter, filterOf } from '../files/filter.js';
import { checkFolderOf, type Guard, guardPlan } from '../files/guard.js';
import { makeFolders, type Plan, planRun, type Request } from '../files/plan.js';
import { type RunWarnings, runWarner } from './leak-warnings.js';
import { NAME_HOLDS_TERM, type Names } from './names.js';

/** What a run is asked to do. The names are those of the command's flags. */
export interface RunOptions extends Pick<Request, 'output' | 'outDir' | 'inPlace' | 'onlyReads' | 'stats' | 'part'> {
  readonly include?: readonly string[] | undefined;
  readonly exclude?: readonly string[] | undefined;
  readonly excludeFrom?: readonly string[] | undefined;
  readonly maskNames?: boolean | undefined;
  readonly strict?: boolean | undefined;
  readonly hideTerms?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

export function filterFrom({ include = [], exclude = [], excludeFrom = [] }: RunOptions, warn: Warn): Filter {
  const linesOf = (file: string): string[] =>
    dictionaryText(
      file,
      attempt('READ_FAILED', file, () => fs.readFileSync(file)),
      undefined,
      warn,
    ).split('\n');
  return filterOf(include, [...excludeFrom.flatMap(linesOf), ...exclude]);
}

/** The warning about a file speaks for its folders, so this is about those with none. */
function warnOfEmptyFolders(
  { folders, files }: Plan,
  { outDir, strict }: RunOptions,
  names: Names,
  listener: RunWarnings,
): void {
  const filled = new Set(
    [...folders, ...files.flatMap(({ job }) => job.target ?? [])].map((each) => path.dirname(each.path)),
  );
  for (const { path: folder } of folders.slice(1))
    if (!filled.has(folder) && names.holdsTerm(path.relative(outDir as string, folder)))
      runWarner(listener, strict)(`${folder}: ${NAME_HOLDS_TERM}`);
}

function checkSidecar(sidecar: string, { outDir, hideTerms }: RunOptions, warn: Warn): void {
  checkFolderOf(sidecar);
  if (outDir !== undefined && !hideTerms && realTarget(sidecar).startsWith(realTarget(outDir) + path.sep))
    warn(`${sidecar}: the sidecar names what was hidden, and is inside the output; move it before you share that`);
}

export function prepare(
  inputs: string[],
  options: RunOptions,
  guard: Guard,
  names: Names,
  filter: Filter,
  listener: RunWarnings,
): Plan {
  const { warn } = listener;
  const rename = options.maskNames
    ? (relative: string): string => names.masked(relative)
    : (relative: string): string => relative;
  const plan = planRun({ ...options, inputs, filter, rename, roleOf: (stat) => guard.roleOf(stat) }, warn);
  if (!options.maskNames) warnOfEmptyFolders(plan, options, names, listener);
  guardPlan(guard, plan);
  makeFolders(plan);
  if (options.output !== undefined) checkFolderOf(options.output);
  if (plan.sidecar !== undefined) checkSidecar(plan.sidecar, options, warn);
  return plan;
}
