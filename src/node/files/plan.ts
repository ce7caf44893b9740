// Works out which files a run reads and writes, before it does either.
import fs from 'node:fs';
import path from 'node:path';
import { MaskpipeError, option, type Warn } from '../../core/errors.js';
import { favoursGroup, filesWithAcl } from './acl.js';
import { realTarget } from './atomic-file.js';
import { attempt } from './file-error.js';
import type { Filter } from './filter.js';
import { STANDARD, statInput } from './input.js';
import { descriptorOf, isStreamPath } from './output.js';
import { type Found, walk } from './walk.js';

export interface Request {
  readonly inputs: readonly string[];
  readonly output?: string;
  readonly outDir?: string;
  readonly inPlace?: boolean;
  /** The run only reports on its inputs, so it may read a tree without mirroring it. */
  readonly onlyReads?: boolean;
  /** A path, or false for none; by default the sidecar goes beside the output. */
  readonly stats?: string | false;
  /** What a file is to the run, if it is a key, a vault or a dictionary. */
  roleOf(stat: fs.Stats): string | undefined;
  readonly filter: Filter;
  readonly part?: Job['part'];
  /** The path in the output of one below an input. */
  rename(relative: string): string;
}

/** One file to mask. It can be sent to a worker. */
export interface Job {
  readonly path: string;
  /** The part of its path that would show in a mirrored tree. */
  readonly ownName: string;
  readonly wasNamed: boolean;
  /** Where the output goes; undefined for the run's one stream. */
  readonly target?: { readonly path: string; readonly realPath: string };
  readonly inPlace: boolean;
  readonly size: number;
  hasAcl?: boolean;
  /** Its first lines are those of an SQL dump. It is known once the file is open. */
  readonly isDump?: boolean;
  /** Only this part of it is masked. */
  readonly part?: { index: number; of: number } | undefined;
  /** For a member, the input that holds it. */
  readonly root?: Job;
}

export interface Planned {
  readonly job: Job;
  /** Without it there is an error. */
  readonly stat?: fs.Stats;
  readonly error?: Error;
}

export interface Plan {
  readonly files: Planned[];
  /** Output folders to make, each after its parent. */
  readonly folders: { path: string; mode: number }[];
  /** The path that jobs without a target write to. */
  readonly stream: string;
  readonly sidecar: string | undefined;
  readonly excluded: string[];
}

const usage = (problem: string): MaskpipeError => new MaskpipeError('INVALID_OPTION', problem);

function lookUp(input: string): Found {
  const place = { path: input, relative: input === STANDARD ? '' : path.basename(input) };
  try {
    return { ...place, stat: statInput(input) };
  } catch (error) {
    return { ...place, error: error as Error };
  }
}

function targetOf(request: Request, { path: input, relative, stat }: Found): string | undefined {
  if (request.outDir !== undefined) return path.join(request.outDir, request.rename(relative));
  if (request.output !== undefined && !isStreamPath(request.output)) return request.output;
  if (!request.inPlace) return undefined;
  if (stat?.isFile() === false || descriptorOf(input) !== undefined)
    throw usage(`${input}: --in-place needs a regular file; use -o`);
  return input;
}

function planFile(request: Request, found: Found, wasNamed: boolean): Planned {
  const targetPath = found.error === undefined ? targetOf(request, found) : undefined;
  const target =
    targetPath === undefined
      ? undefined
      : { path: targetPath, realPath: attempt('WRITE_FAILED', targetPath, () => realTarget(targetPath)) };
  const size = found.stat?.isFile() ? found.stat.size : 0;
  const job: Job = {
    path: found.path,
    ownName: found.relative,
    wasNamed,
    target,
    inPlace: request.inPlace === true,
    size,
    part: request.part,
  };
  return { job, stat: found.stat, error: found.error };
}

function planTree(request: Request, root: string, plan: Plan, warn: Warn): void {
  const { outDir } = request;
  if (outDir === undefined && !request.inPlace && !request.onlyReads)
    throw usage(`${root}: this is a folder; add --out-dir DIR or --in-place`);
  const realOutDir = outDir === undefined ? undefined : attempt('WRITE_FAILED', outDir, () => realTarget(outDir));
  if (realOutDir !== undefined && path.join(realOutDir, path.sep).startsWith(path.join(realTarget(root), path.sep))) {
    throw new MaskpipeError(
      'UNSAFE_OUTPUT',
      `${outDir}: the output folder is inside the input ${root}; put it outside, or use ${option('inPlace')}`,
    );
  }
  const keeps = ({ path: whole, relative, stat }: Found): boolean => {
    const isKept = request.filter.keeps(relative.replaceAll(path.sep, '/'), stat?.isDirectory() === true);
    if (!isKept) plan.excluded.push(whole);
    return isKept;
  };
  for (const found of walk(root, warn, keeps)) {
    const role = request.onlyReads ? undefined : found.stat && request.roleOf(found.stat);
    if (role !== undefined) warn(`${found.path}: left out, as it is ${role}; do not share it`);
    else if (!found.stat?.isDirectory()) plan.files.push(planFile(request, found, false));
    else if (outDir !== undefined)
      plan.folders.push({ path: path.join(outDir, request.rename(found.relative)), mode: found.stat.mode });
  }
}

/** The name of what lies beside a folder, as `clean.stats.json` does beside `clean`. */
export function besideFolder(given: string, ending: string): string {
  const folder = path.normalize(given).replace(/[\\/]+$/, '');
  return (['.', '..'].includes(path.basename(folder)) ? path.resolve(folder) : folder) + ending;
}

function sidecarOf({ stats, output, outDir }: Request): string | undefined {
  if (stats !== undefined) return stats === false ? undefined : stats;
  if (outDir === undefined) return output === undefined || isStreamPath(output) ? undefined : `${output}.stats.json`;
  return besideFolder(outDir, '.stats.json');
}

export function planRun(request: Request, warn: Warn): Plan {
  const inputs = request.inputs.length === 0 ? [STANDARD] : request.inputs;
  if (inputs.includes(STANDARD) && (request.inPlace || request.outDir !== undefined)) {
    throw usage(
      `${request.inPlace ? '--in-place' : '--out-dir'} needs files or folders; for standard input use -o FILE`,
    );
  }
  if (inputs.indexOf(STANDARD) !== inputs.lastIndexOf(STANDARD))
    throw usage('standard input can be read only once; name - once');
  const plan: Plan = {
    files: [],
    folders: [],
    stream: request.output ?? STANDARD,
    sidecar: sidecarOf(request),
    excluded: [],
  };
  const named = inputs.map(lookUp);
  if (request.outDir !== undefined) {
    const mode = named.reduce((shared, { stat }) => (stat?.isDirectory() ? shared & stat.mode : shared), 0o777);
    plan.folders.push({ path: request.outDir, mode });
  }
  for (const found of named) {
    if (found.stat?.isDirectory()) planTree(request, found.path, plan, warn);
    else if (request.filter.keepsNamed(found.relative)) plan.files.push(planFile(request, found, true));
    else plan.excluded.push(found.path);
  }
  const doubtful = plan.files.filter(({ job, stat }) => job.target && stat?.isFile() && favoursGroup(stat));
  const listed = filesWithAcl(doubtful.map(({ job }) => job.path));
  for (const { job } of doubtful) job.hasAcl = listed.has(job.path);
  return plan;
}

export function makeFolders({ folders }: Plan): void {
  for (const { path: folder, mode } of folders) {
    attempt('WRITE_FAILED', folder, () => {
      fs.mkdirSync(path.dirname(folder), { recursive: true });
      fs.mkdirSync(folder, { recursive: true, mode: (mode & 0o777) | 0o700 });
    });
  }
}
