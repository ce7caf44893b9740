// Masks an archive member by member, into one of its kind. Nothing is unpacked to a path that it names.

import { warnerFor } from '../../core/engine/engine.js';
import { MaskpipeError } from '../../core/errors.js';
import type { Tally } from '../../core/stats/tally.js';
import { packed } from '../compression/table.js';
import type { Bundles, FileContext } from '../files/context.js';
import { fileError } from '../files/file-error.js';
import { HeaderTexts, labelMasker } from '../files/header-texts.js';
import type { Chunks } from '../files/input.js';
import { mayBeDump, mayBeMail } from '../files/layout.js';
import { MaskedNames, ShortTexts } from '../files/masked-names.js';
import type { Output } from '../files/output.js';
import type { Job } from '../files/plan.js';
import { type Content, unpack } from '../files/unpack.js';
import type { Expansion } from './expansion.js';
import { type Archive, ArchiveFailure, type Body, type Member, type Setting } from './member.js';
import { type RandomAccess, Spool } from './spool.js';

const DEEPEST = 8;

/** What all the archives in one input share, and what has become of it. */
export interface Unpacking {
  readonly context: FileContext;
  readonly bundles: Bundles;
  readonly expansion: Expansion;
  readonly spoolFolder: string;
  readonly root: Job;
  /** Goes up whenever the output comes to differ from the input. */
  changes: number;
  hasLeftOut: boolean;
}

export interface Opened {
  readonly job: Job;
  readonly name: string;
  readonly content: Content;
  readonly tally: Tally;
  /** Undefined if the archive is only inspected. */
  readonly output: Output | undefined;
}

/** Where a member's content waits. */
interface Spools {
  readonly masked: Spool;
  /** Compressing the same text again would give other bytes, so compressed content is also kept as it came. */
  readonly original: Spool | undefined;
}

export class ArchiveMasker {
  readonly unpacking: Unpacking;
  readonly opened: Opened;
  private readonly depth: number;
  private readonly names: MaskedNames = new MaskedNames();
  private readonly missing: Set<string> = new Set();

  constructor(unpacking: Unpacking, opened: Opened, depth: number) {
    this.unpacking = unpacking;
    this.opened = opened;
    this.depth = depth;
  }

  async run(): Promise<void> {
    const { unpacking, opened } = this;
    const { bundles, expansion } = unpacking;
    const archive = await this.open(opened.content, opened.output);
    expansion.add(archive.declaredSize);
    if (archive.listed !== undefined) {
      const { maskDocument } = await import('../office/mask-document.js');
      if (await maskDocument(this, archive.listed)) return;
    }
    for await (const member of archive.members) {
      const path = member.name === '' ? opened.name : `${opened.name}!${member.name.replace(/^\.\/(?=.)/, '')}`;
      const job: Job = { path, ownName: '', wasNamed: false, inPlace: false, size: 0, root: unpacking.root };
      const isExcluded = member.kind !== 'other' && !bundles.filter.keeps(member.name, member.kind === 'folder');
      if (isExcluded) bundles.noteExcluded(path);
      if (!isExcluded && (await this.maskMember(archive, member, job))) continue;
      this.missing.add(member.name);
      unpacking.changes++;
      unpacking.hasLeftOut ||= !isExcluded;
    }
  }

  async open(content: Pick<Content, 'kind' | 'chunks' | 'file'>, output: Output | undefined): Promise<Archive> {
    const { name, tally } = this.opened;
    if (content.kind === 'mail') return (await import('../mail/mail.js')).openMail(this.unpacking, this.opened);
    const { spoolFolder, context } = this.unpacking;
    const texts = new HeaderTexts(this.textsOf(name, tally), context.sniff);
    const shown: Setting['shown'] = (bytes, charset) => texts.shown(bytes, charset);
    const warn = warnerFor(context.compilation.engine, tally);
    const setting: Setting = { name, depth: this.depth, output, spoolFolder, warn, shown };
    return content.kind === 'tar'
      ? (await import('./tar.js')).openTar(setting, content.chunks)
      : (await import('./zip.js')).openZip(setting, content.file as RandomAccess);
  }

  textsOf(path: string, tally: Tally): ShortTexts {
    const { unpacking } = this;
    return new ShortTexts(unpacking.context.compilation, tally, (entry) => {
      unpacking.changes++;
      unpacking.bundles.noteInName?.(path, entry);
    });
  }

  /** Returns whether it is in the output. Only what has content, or is left out, has a line in the sidecar. */
  private async maskMember(archive: Archive, member: Member, job: Job): Promise<boolean> {
    const { bundles, spoolFolder, context } = this.unpacking;
    const isOrphan = member.kind === 'hardlink' && this.missing.has(member.target as string);
    const problem = isOrphan ? 'it is a hard link to a member that was left out; leave it out too' : member.problem;
    const spools: Spools | undefined = this.opened.output && {
      masked: new Spool(spoolFolder, true),
      original: archive.copiesUnchanged ? undefined : new Spool(spoolFolder, false),
    };
    let isKept = false;
    const work = async (tally: Tally): Promise<void> => {
      if (problem !== undefined) throw new MaskpipeError('UNSUPPORTED_INPUT', `${job.path}: ${problem}`);
      const texts = this.textsOf(job.path, tally);
      const write = member.prepare(new HeaderTexts(texts, context.sniff, this.names));
      const body = member.content && (await this.maskContent(member.content(), job, tally, texts, spools));
      if (member.isSparse && body?.hasChanged && tally.bytesOut !== tally.bytesIn)
        throw new MaskpipeError(
          'UNSUPPORTED_INPUT',
          `${job.path}: masks would move its holes; pack it without --sparse`,
        );
      await write(body).catch((error) => this.failToWrite(error));
      isKept = true;
    };
    try {
      await (member.content || problem !== undefined
        ? (archive.record ?? bundles.record)(job, work)
        : work(this.opened.tally));
      return isKept;
    } finally {
      spools?.masked.discard();
      spools?.original?.discard();
    }
  }

  /** Half a member may have been written, so the archive cannot go on. */
  private failToWrite(error: unknown): never {
    if (error instanceof ArchiveFailure) throw error;
    throw new ArchiveFailure(fileError('WRITE_FAILED', this.opened.name, error), this.depth);
  }

  private matchesIn({ counts }: Tally): number {
    const pairs = this.unpacking.context.compilation.catalog.counter.totals(counts);
    return pairs.reduce((sum, count, index) => sum + count * (index % 2), 0);
  }

  async maskContent(
    chunks: Chunks,
    job: Job,
    tally: Tally,
    texts: ShortTexts,
    spools: Spools | undefined,
  ): Promise<Body | undefined> {
    const { unpacking } = this;
    const { context, bundles, expansion, spoolFolder } = unpacking;
    const [changesBefore, matchesBefore] = [unpacking.changes, this.matchesIn(tally)];
    let original = spools?.original;
    async function* copied(): Chunks {
      for await (const chunk of chunks) {
        original?.write(chunk);
        yield chunk;
      }
    }
    let content: Content | undefined;
    let output: Output | undefined;
    try {
      const warn = warnerFor(context.compilation.engine, tally);
      content = await unpack(job.path, original ? copied() : chunks, {
        meter: expansion.meter,
        spoolFolder,
        warn,
        mayBeMail: mayBeMail(job, context.compilation),
        mayBeDump: mayBeDump(context.compilation),
      });
      if (content.compressions.length === 0) original = undefined;
      const label = content.labels.maskWith(labelMasker(texts, context.sniff));
      output = spools && packed(job.path, spools.masked, content.compressions, label);
      if (content.kind === 'text')
        await bundles.transfer({
          job: { ...job, isDump: content.isDump },
          chunks: content.chunks,
          output: output ?? (context.stream as Output),
          tally,
        });
      else await maskArchive(unpacking, { job, name: job.path, content, tally, output }, this.depth + 1);
      await output?.commit();
    } catch (error) {
      original = undefined;
      output?.discard();
      // A full disk, or a closed pipe, is no fault of this member's.
      throw (error as MaskpipeError).code === 'WRITE_FAILED' ? new ArchiveFailure(error as MaskpipeError, 0) : error;
    } finally {
      content?.close();
    }
    if (this.matchesIn(tally) > matchesBefore) unpacking.changes++;
    const hasChanged = unpacking.changes > changesBefore;
    return spools && { bytes: hasChanged ? spools.masked : (original ?? spools.masked), hasChanged };
  }
}

export async function maskArchive(unpacking: Unpacking, opened: Opened, depth = 0): Promise<void> {
  try {
    if (depth === DEEPEST) {
      const problem = `archives are nested over ${DEEPEST} deep; if you trust it, unpack the outer ones first`;
      throw new ArchiveFailure(new MaskpipeError('UNSUPPORTED_INPUT', `${opened.name}: ${problem}`), 0);
    }
    await new ArchiveMasker(unpacking, opened, depth).run();
  } catch (error) {
    const isOwn = error instanceof ArchiveFailure && error.depth === depth;
    throw isOwn ? new MaskpipeError(error.code, error.message, { cause: error.cause }) : error;
  }
}
