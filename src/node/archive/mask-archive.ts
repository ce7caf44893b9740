// Masks an archive member by member, into one of its kind. Nothing is unpacked to a path that it names.
import { MaskpipeError } from '../../core/errors.js';
import type { Tally } from '../../core/stats/tally.js';
import { packed } from '../compression/table.js';
import type { Bundles, FileContext } from '../files/context.js';
import { fileError } from '../files/file-error.js';
import { MaskedNames, ShortTexts } from '../files/masked-names.js';
import type { Output } from '../files/output.js';
import type { Job } from '../files/plan.js';
import { type Content, unpack } from '../files/unpack.js';
import type { Expansion } from './expansion.js';
import { type Archive, ArchiveFailure, type Member } from './member.js';
import { type RandomAccess, Spool } from './spool.js';

const DEEPEST = 8;

/** What all the archives in one input share, and what has become of it. */
export interface Unpacking {
  readonly context: FileContext;
  readonly bundles: Bundles;
  readonly expansion: Expansion;
  readonly spoolFolder: string;
  readonly root: Job;
  hasChanged: boolean;
  hasLeftOut: boolean;
}

export interface Opened {
  readonly job: Job;
  readonly name: string;
  readonly content: Content;
  readonly tally: Tally;
  /** Undefined if the archive is only inspected. */
  readonly output: Output | undefined;
  /** The archive's own bytes, if they are a file. */
  readonly file?: RandomAccess | undefined;
}

class ArchiveMasker {
  private readonly unpacking: Unpacking;
  private readonly opened: Opened;
  private readonly depth: number;
  private readonly names: MaskedNames = new MaskedNames();
  private readonly missing: Set<string> = new Set();

  constructor(unpacking: Unpacking, opened: Opened, depth: number) {
    this.unpacking = unpacking;
    this.opened = opened;
    this.depth = depth;
  }

  async run(archive: Archive): Promise<void> {
    const { unpacking, opened } = this;
    const { bundles, expansion } = unpacking;
    expansion.add(archive.declaredSize);
    for await (const member of archive.members) {
      const path = `${opened.name}!${member.name.replace(/^\.\/(?=.)/, '')}`;
      const job: Job = { path, ownName: '', wasNamed: false, inPlace: false, size: 0, root: unpacking.root };
      const isExcluded = !bundles.filter.keeps(member.name, member.kind === 'folder');
      if (isExcluded) bundles.noteExcluded(path);
      const isKept = !isExcluded && (await this.maskMember(member, job));
      if (!isKept) this.missing.add(member.name);
      unpacking.hasChanged ||= !isKept;
      unpacking.hasLeftOut ||= !isKept && !isExcluded;
    }
    await archive.finish(this.textsOf(opened.name, opened.tally).mask);
  }

  private textsOf(path: string, tally: Tally): ShortTexts {
    const { unpacking } = this;
    return new ShortTexts(unpacking.context.compilation, tally, (entry) => {
      unpacking.hasChanged = true;
      unpacking.bundles.noteInName?.(path, entry);
    });
  }

  /** Returns whether it is in the output. Only files, and what is left out, have a line in the sidecar. */
  private async maskMember(member: Member, job: Job): Promise<boolean> {
    const { bundles, spoolFolder } = this.unpacking;
    const isOrphan = member.kind === 'hardlink' && this.missing.has(member.target as string);
    const problem = isOrphan ? 'it is a hard link to a member that was left out; leave it out too' : member.problem;
    const body = member.kind === 'file' && this.opened.output !== undefined ? new Spool(spoolFolder, true) : undefined;
    let write: (() => Promise<void>) | undefined;
    const work = async (tally: Tally): Promise<void> => {
      if (problem !== undefined) throw new MaskpipeError('UNSUPPORTED_INPUT', `${job.path}: ${problem}`);
      const texts = this.textsOf(job.path, tally);
      const name = this.names.pathOf(member.name, texts);
      const from = member.kind === 'symlink' ? member.name : '';
      const target = member.target && this.names.targetOf(member.target, from, texts);
      const writeAs = member.prepare(texts.mask);
      if (member.kind === 'file') await this.maskBody(member, job, tally, texts, body);
      write = (): Promise<void> => writeAs({ name, target, body });
    };
    try {
      await (member.kind === 'file' || problem !== undefined ? bundles.record(job, work) : work(this.opened.tally));
      if (this.opened.output !== undefined) await write?.().catch((error) => this.failToWrite(error));
      return write !== undefined;
    } finally {
      body?.discard();
    }
  }

  private failToWrite(error: unknown): never {
    throw fileError('WRITE_FAILED', this.opened.name, error);
  }

  private async maskBody(
    member: Member,
    job: Job,
    tally: Tally,
    texts: ShortTexts,
    body: Spool | undefined,
  ): Promise<void> {
    const { unpacking } = this;
    const { context, bundles, expansion } = unpacking;
    const content = await unpack(job.path, member.chunks(), expansion.meter);
    const output = body && packed(job.path, body, content.compressions, texts.maskHeader(content.gzipHeader));
    try {
      if (content.kind === 'text')
        await bundles.transfer({ job, chunks: content.chunks, output: output ?? (context.stream as Output), tally });
      else await maskArchive(unpacking, { job, name: job.path, content, tally, output }, this.depth + 1);
      await output?.commit();
    } catch (error) {
      output?.discard();
      // A full disk, or a closed pipe, is no fault of this member's.
      throw (error as MaskpipeError).code === 'WRITE_FAILED' ? new ArchiveFailure(error as MaskpipeError, 0) : error;
    }
    unpacking.hasChanged ||= context.compilation.catalog.counter.totals(tally.counts).length > 0;
  }
}

async function open(
  { spoolFolder }: Unpacking,
  { name, content, output, file }: Opened,
  depth: number,
): Promise<Archive> {
  if (content.kind === 'tar') return (await import('./tar.js')).openTar(name, content.chunks, output, depth);
  const { openZip } = await import('./zip.js');
  if (file !== undefined) return openZip(name, file, output);
  // The directory of a ZIP is at its end.
  const spool = new Spool(spoolFolder, false);
  try {
    for await (const chunk of content.chunks) spool.write(chunk);
    const archive = await openZip(name, spool, output);
    const close = (): void => {
      archive.close();
      spool.discard();
    };
    return { ...archive, close };
  } catch (error) {
    spool.discard();
    throw error;
  }
}

export async function maskArchive(unpacking: Unpacking, opened: Opened, depth = 0): Promise<void> {
  let archive: Archive | undefined;
  try {
    if (depth === DEEPEST) {
      const problem = `archives are nested over ${DEEPEST} deep; if you trust it, unpack the outer ones first`;
      throw new ArchiveFailure(new MaskpipeError('UNSUPPORTED_INPUT', `${opened.name}: ${problem}`), 0);
    }
    archive = await open(unpacking, opened, depth);
    await new ArchiveMasker(unpacking, opened, depth).run(archive);
  } catch (error) {
    const isOwn = error instanceof ArchiveFailure && error.depth === depth;
    throw isOwn ? new MaskpipeError(error.code, error.message, { cause: error.cause }) : error;
  } finally {
    archive?.close();
  }
}
