// The folder OUT.shards, in which shards leave their counts and the parts of large files. docs/formats.md describes it.
import fs from 'node:fs';
import path from 'node:path';
import { MaskpipeError } from '../../core/errors.js';
import { AtomicFile, claimTemporary, PRIVATE, releaseTemporary, writeAtomically } from '../files/atomic-file.js';
import { attempt } from '../files/file-error.js';
import { fileChunks } from '../files/input.js';

export const WORK_ENDING = '.shards';

export interface Split {
  /** Its path below the output folder. */
  readonly path: string;
  readonly parts: number;
}

/** What every shard of one run must agree on. */
interface Agreement {
  readonly version: 1;
  readonly shards: number;
  /** Hashes of the settings and of the tree. */
  readonly settings: string;
  readonly tree: string;
  readonly splits: readonly Split[];
}

/** The task of a job array that is shard 1, and the distance from each task to the next. */
export interface Numbering {
  readonly first: number;
  readonly step: number;
}

const NUMBERING = 'tasks.json';

export class WorkFolder {
  readonly path: string;

  constructor(folder: string) {
    this.path = folder.replace(/[\\/]+$/, '');
  }

  get isThere(): boolean {
    return this.path.endsWith(WORK_ENDING) && fs.existsSync(path.join(this.path, 'plan.json'));
  }

  sidecarOf(shard: number): string {
    return path.join(this.path, `${shard}.stats.json`);
  }

  partOf(split: number, part: number | 'joined'): string {
    return path.join(this.path, 'parts', `${split}-${part}`);
  }

  read(): Agreement {
    const file = path.join(this.path, 'plan.json');
    const agreement: Agreement = attempt('READ_FAILED', file, () => JSON.parse(fs.readFileSync(file, 'utf8')));
    if (agreement.version !== 1)
      throw new MaskpipeError('INVALID_STATS', `${file}: it is from a later version; upgrade maskpipe`);
    return agreement;
  }

  /** The first shard to come sets the terms, and the others must match them. */
  agree(own: Agreement): void {
    const file = path.join(this.path, 'plan.json');
    const temporary = claimTemporary(file);
    attempt('WRITE_FAILED', this.path, () => {
      fs.mkdirSync(path.dirname(this.path), { recursive: true });
      fs.mkdirSync(path.join(this.path, 'parts'), { recursive: true, mode: 0o700 });
      fs.writeFileSync(temporary, JSON.stringify(own), { mode: 0o600 });
      try {
        // Unlike a rename, a link never replaces a file, also on NFS. Some shared disks have no links.
        fs.linkSync(temporary, file);
      } catch {
        if (!fs.existsSync(file)) fs.renameSync(temporary, file);
      }
      fs.rmSync(temporary, { force: true });
    });
    releaseTemporary(temporary);
    const first = this.read();
    const differing = { shards: 'the number of shards', settings: 'the lists or settings', tree: 'the input tree' };
    for (const [field, what] of Object.entries(differing) as [keyof typeof differing, string][])
      if (first[field] !== own[field])
        throw new MaskpipeError(
          'FINGERPRINT_MISMATCH',
          `${this.path}: ${what} changed since the first shard ran; put that back, or delete this folder to start anew`,
        );
    // Releases differ in the formats that they split, and a part is named by its file's place among the splits.
    if (JSON.stringify(first.splits) !== JSON.stringify(own.splits))
      throw new MaskpipeError(
        'FINGERPRINT_MISMATCH',
        `${this.path}: the first shard split the files otherwise; use its release of maskpipe, or delete this folder to start anew`,
      );
  }

  numbering(): Numbering | undefined {
    const file = path.join(this.path, NUMBERING);
    if (!fs.existsSync(file)) return undefined;
    return attempt('READ_FAILED', file, () => JSON.parse(fs.readFileSync(file, 'utf8')));
  }

  /** For a rerun of some tasks, which cannot tell from its own array. */
  recordNumbering(numbering: Numbering): void {
    const text = JSON.stringify(numbering);
    if (text === JSON.stringify(this.numbering())) return;
    writeAtomically(path.join(this.path, NUMBERING), [Buffer.from(text)], { permit: PRIVATE });
  }

  /** Joins a file's parts if they are all there and nobody has yet. Returns whether the file is now whole. */
  async join(index: number, split: Split): Promise<boolean> {
    const target = path.join(this.path.slice(0, -WORK_ENDING.length), split.path);
    if (fs.existsSync(this.partOf(index, 'joined')) && fs.existsSync(target)) return true;
    const parts = Array.from({ length: split.parts }, (_, part) => this.partOf(index, part + 1));
    if (!parts.every((part) => fs.existsSync(part))) return false;
    const { mode } = fs.statSync(parts[0]);
    // The parts are deleted later, so the whole must be on the disk by then.
    const output = new AtomicFile(target, { permit: (fd) => fs.fchmodSync(fd, mode & 0o777), isDurable: true });
    try {
      for (const part of parts) await copy(part, output);
      output.commit();
    } finally {
      output.discard();
    }
    attempt('WRITE_FAILED', this.path, () => fs.writeFileSync(this.partOf(index, 'joined'), ''));
    return true;
  }

  removeParts(index: number, { parts }: Split): void {
    for (let part = 1; part <= parts; part++) fs.rmSync(this.partOf(index, part), { force: true });
  }
}

async function copy(part: string, output: AtomicFile): Promise<void> {
  const fd = attempt('READ_FAILED', part, () => fs.openSync(part, 'r'));
  try {
    for await (const chunk of fileChunks(part, fd, undefined)) output.write(chunk);
  } finally {
    fs.closeSync(fd);
  }
}
