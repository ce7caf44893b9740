import fs from 'node:fs';
import path from 'node:path';
import { MaskpipeError, option } from '../../core/errors.js';
import { claimTemporary, realTarget, releaseTemporary } from './atomic-file.js';
import { attempt } from './file-error.js';
import { STANDARD } from './input.js';
import { descriptorOf, isStreamPath, statIfThere } from './output.js';
import type { Plan } from './plan.js';

const identityOf = (stat: fs.Stats | undefined): string | undefined =>
  stat?.isFile() ? `${stat.dev}:${stat.ino}` : undefined;

/** Whether the disk of a folder, which need not exist yet, takes `A` and `a` for one name. */
function ignoresCase(folder: string): boolean {
  if (statIfThere(folder) === undefined) return ignoresCase(path.dirname(folder));
  const probe = claimTemporary(path.join(folder, 'probe'));
  attempt('WRITE_FAILED', folder, () => fs.writeFileSync(probe, '', { flag: 'wx' }));
  const isFound = fs.existsSync(path.join(folder, path.basename(probe).toUpperCase()));
  fs.rmSync(probe);
  releaseTemporary(probe);
  return isFound;
}

/** Refuses a write that would destroy something that the run reads or has written, under whatever name. */
export class Guard {
  /** What each file that is read is to the run, by device and inode. */
  private readonly roles: Map<string | undefined, string> = new Map();
  private readonly writers: Map<string, string> = new Map();
  private readonly foldedWriters: Map<string, string> = new Map();

  private readonly outDirFlag: string | undefined;

  /** A command that can mirror its inputs into a folder gives its flag for that, to be named as a mend. */
  constructor(outDirFlag?: string) {
    this.outDirFlag = outDirFlag;
  }

  protect(file: string | fs.Stats | undefined, role: string): void {
    const identity = identityOf(typeof file === 'string' ? statIfThere(file) : file);
    if (identity !== undefined) this.roles.set(identity, role);
  }

  roleOf(stat: fs.Stats): string | undefined {
    return this.roles.get(identityOf(stat));
  }

  /** `what` is the thing to be written there, such as "the sidecar". */
  claim(target: string, what: string, knownRealPath?: string): void {
    const { outDirFlag } = this;
    const fd = descriptorOf(target);
    const stat = fd === undefined ? statIfThere(target) : attempt('WRITE_FAILED', target, () => fs.fstatSync(fd));
    const refusal = (problem: string): MaskpipeError =>
      new MaskpipeError('UNSAFE_OUTPUT', `${target === STANDARD ? '(standard output)' : target}: ${problem}`);
    const role = this.roles.get(identityOf(stat));
    if (role !== undefined)
      throw refusal(
        `${what} would overwrite ${role}; choose another name${role === 'an input' ? `, or use ${option('inPlace')}` : ''}`,
      );
    if (stat?.isDirectory() || /[\\/]$/.test(target))
      throw refusal(`${what} cannot be a folder; name a file${outDirFlag ? `, or use ${outDirFlag}` : ''}`);
    if (fd !== undefined) this.protect(stat, what);
    if (fd !== undefined || (stat !== undefined && !stat.isFile())) return;
    const realPath = knownRealPath ?? attempt('WRITE_FAILED', target, () => realTarget(target));
    const folded = realPath.normalize('NFC').toLowerCase();
    const other = this.writers.get(realPath) ?? this.writerByCase(folded, realPath);
    if (other !== undefined)
      throw refusal(
        `${other} and ${what} would both be written here; give each its own place${outDirFlag ? `, as ${outDirFlag} does for one tree` : ''}`,
      );
    this.writers.set(realPath, what);
    this.foldedWriters.set(folded, what);
  }

  /** A vault is both read and written. */
  claimVault(vault: string): void {
    this.claim(vault, 'the vault');
    this.protect(vault, 'the vault');
    checkFolderOf(vault);
  }

  private writerByCase(folded: string, realPath: string): string | undefined {
    const other = this.foldedWriters.get(folded);
    return other !== undefined && ignoresCase(path.dirname(realPath)) ? other : undefined;
  }
}

/** Finds out now, not after hours of work, that a file has nowhere to go. */
export function checkFolderOf(target: string): void {
  if (!isStreamPath(target))
    attempt('WRITE_FAILED', target, () => fs.accessSync(path.dirname(realTarget(target)), fs.constants.W_OK));
}

export function guardPlan(guard: Guard, { files, stream, sidecar }: Plan): void {
  const claimTargets = (inPlace: boolean): void => {
    for (const { job } of files) {
      if (job.target !== undefined && job.inPlace === inPlace)
        guard.claim(job.target.path, `the output for ${job.path}`, job.target.realPath);
    }
  };
  // Files masked in place are claimed before they count as inputs, and the others after.
  claimTargets(true);
  for (const { stat } of files) guard.protect(stat, 'an input');
  claimTargets(false);
  if (files.some(({ job, error }) => job.target === undefined && error === undefined))
    guard.claim(stream, 'the output');
  if (sidecar !== undefined) guard.claim(sidecar, 'the sidecar');
}
