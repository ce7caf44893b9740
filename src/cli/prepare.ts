// Plans a run, and refuses it if it is unsafe, before anything is written.
import fs from 'node:fs';
import path from 'node:path';
import { dictionaryText } from '../node/dictionary-text.js';
import { realTarget } from '../node/files/atomic-file.js';
import { attempt } from '../node/files/file-error.js';
import { type Filter, filterOf } from '../node/files/filter.js';
import { checkFolderOf, type Guard, guardPlan } from '../node/files/guard.js';
import { makeFolders, type Plan, planRun } from '../node/files/plan.js';
import type { Flags } from './flags.js';
import { runWarner } from './leak-warnings.js';
import { NAME_HOLDS_TERM, type Names } from './names.js';
import { warn } from './terminal.js';

export function filterFrom({ include = [], exclude = [], excludeFrom = [] }: Flags): Promise<Filter> {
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
function warnOfEmptyFolders({ folders, files }: Plan, { outDir, strict }: Flags, names: Names): void {
  const filled = new Set(
    [...folders, ...files.flatMap(({ job }) => job.target ?? [])].map((each) => path.dirname(each.path)),
  );
  for (const { path: folder } of folders.slice(1))
    if (!filled.has(folder) && names.holdsTerm(path.relative(outDir as string, folder)))
      runWarner(strict)(`${folder}: ${NAME_HOLDS_TERM}`);
}

function checkSidecar(sidecar: string, { outDir, hideTerms }: Flags): void {
  checkFolderOf(sidecar);
  if (outDir !== undefined && !hideTerms && realTarget(sidecar).startsWith(realTarget(outDir) + path.sep))
    warn(`${sidecar}: the sidecar names what was hidden, and is inside the output; move it before you share that`);
}

export function prepare(inputs: string[], flags: Flags, guard: Guard, names: Names, filter: Filter): Plan {
  const rename = flags.maskNames
    ? (relative: string): string => names.masked(relative)
    : (relative: string): string => relative;
  const onlyReads = flags.check || flags.preview;
  const plan = planRun({ ...flags, inputs, onlyReads, filter, rename, roleOf: (stat) => guard.roleOf(stat) }, warn);
  if (!flags.maskNames) warnOfEmptyFolders(plan, flags, names);
  guardPlan(guard, plan);
  makeFolders(plan);
  if (flags.output !== undefined) checkFolderOf(flags.output);
  if (plan.sidecar !== undefined) checkSidecar(plan.sidecar, flags);
  return plan;
}
