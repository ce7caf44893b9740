import fs from 'node:fs';
import path from 'node:path';
import { attempt } from './file-error.js';
import { type Output, statIfThere, writeAll } from './output.js';

/** Sets who may read a finished file, given its descriptor. */
type Permit = (fd: number) => void;

export const PRIVATE: Permit = (fd: number): void => fs.fchmodSync(fd, 0o600);

let umask: number | undefined;

/** A thread must be told, as it cannot ask. */
export function fileCreationMask(known?: number): number {
  umask ??= known ?? process.umask();
  return umask;
}

/** No more readable than the input, nor than a file that it replaces. */
export function likeInput(input: fs.Stats | undefined, replaced: fs.Stats | undefined): Permit {
  const models = [input, replaced].filter((stat): stat is fs.Stats => stat?.isFile() === true);
  return (fd: number): void => {
    let mode =
      models.reduce((shared, stat) => shared & (stat.mode | 0o111), input?.isFile() ? input.mode & 0o777 : 0o666) &
      ~fileCreationMask();
    for (const { gid, mode: modelMode } of models) {
      // What the model's group alone may do must not pass to another group.
      const groupOnly = modelMode & 0o070 & ~(modelMode << 3);
      if ((mode & groupOnly) !== 0 && fs.fstatSync(fd).gid !== gid) mode &= ~groupOnly;
    }
    fs.fchmodSync(fd, mode);
  };
}

export function sameAs({ uid, gid, mode }: fs.Stats): Permit {
  return (fd: number): void => {
    const now = fs.fstatSync(fd);
    // The owner goes first, since changing it clears the set-id bits.
    if (now.uid !== uid || now.gid !== gid) fs.fchownSync(fd, uid, gid);
    fs.fchmodSync(fd, mode & 0o7777);
  };
}

/** Where writing to a path lands, once links are followed. The file, and some of its folders, need not exist. */
export function realTarget(target: string, linksFollowed = 0): string {
  const absolute = path.isAbsolute(target) ? target : `${process.cwd()}${path.sep}${target}`;
  if (statIfThere(absolute) !== undefined) return fs.realpathSync.native(absolute);
  const folder = path.dirname(absolute);
  const inFolder =
    folder === absolute ? absolute : path.join(realTarget(folder, linksFollowed), path.basename(absolute));
  const isLink =
    statIfThere(folder)?.isDirectory() && fs.lstatSync(inFolder, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink && linksFollowed === 40) throw Object.assign(new Error('too many links'), { code: 'ELOOP' });
  return isLink
    ? realTarget(path.resolve(path.dirname(inFolder), fs.readlinkSync(inFolder)), linksFollowed + 1)
    : inFolder;
}

const TEMPORARY_NAME = /^\.maskpipe-\d+-\w+\.tmp$/;
const temporaries: Set<string> = new Set();

export const isTemporaryName = (name: string): boolean => TEMPORARY_NAME.test(name);

/** A fresh name beside `realPath`, which `removeTemporaries` clears away until it is released. */
export function claimTemporary(realPath: string): string {
  const temporary = path.join(
    path.dirname(realPath),
    `.maskpipe-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
  );
  temporaries.add(temporary);
  return temporary;
}

export function releaseTemporary(temporary: string): void {
  temporaries.delete(temporary);
}

export function removeTemporaries(): void {
  for (const temporary of temporaries) fs.rmSync(temporary, { force: true });
  temporaries.clear();
}

interface AtomicOptions {
  permit: Permit;
  /** For a file that replaces the only copy of something: it reaches the disk before its name does. */
  isDurable?: boolean;
  /** From `realTarget` and `claimTemporary`, if they were called before. */
  realPath?: string;
  temporary?: string;
}

function syncFolder(folder: string): void {
  // Windows cannot open a folder.
  if (process.platform === 'win32') return;
  const fd = fs.openSync(folder, 'r');
  try {
    fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** A file that appears whole or not at all. */
export class AtomicFile implements Output {
  private readonly name: string;
  private readonly options: AtomicOptions;
  private readonly realPath: string;
  private readonly temporary: string;
  private fd: number | undefined;
  private isSettled = false;

  constructor(name: string, options: AtomicOptions) {
    this.name = name;
    this.options = options;
    this.realPath = options.realPath ?? attempt('WRITE_FAILED', name, () => realTarget(name));
    this.temporary = options.temporary ?? claimTemporary(this.realPath);
    this.fd = attempt('WRITE_FAILED', name, () => fs.openSync(this.temporary, 'wx', 0o600));
  }

  write(bytes: Uint8Array): void {
    writeAll(this.name, this.fd as number, bytes);
  }

  drain(): undefined {}

  commit(): undefined {
    const { permit, isDurable } = this.options;
    attempt('WRITE_FAILED', this.name, () => {
      permit(this.fd as number);
      if (isDurable) fs.fsyncSync(this.fd as number);
      this.close();
      fs.renameSync(this.temporary, this.realPath);
      this.isSettled = true;
      releaseTemporary(this.temporary);
      if (isDurable) syncFolder(path.dirname(this.realPath));
    });
  }

  discard(): void {
    if (this.isSettled) return;
    this.isSettled = true;
    fs.rmSync(this.temporary, { force: true });
    releaseTemporary(this.temporary);
    this.close();
  }

  private close(): void {
    const { fd } = this;
    this.fd = undefined;
    if (fd !== undefined) fs.closeSync(fd);
  }
}

export function writeAtomically(name: string, pieces: Iterable<Uint8Array>, options: AtomicOptions): void {
  const file = new AtomicFile(name, options);
  try {
    for (const piece of pieces) file.write(piece);
    file.commit();
  } finally {
    file.discard();
  }
}
