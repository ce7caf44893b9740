import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { warnerFor } from '../../core/engine/engine.js';
import { MaskpipeError, option, type Warn } from '../../core/errors.js';
import type { Tally } from '../../core/stats/tally.js';
import { Expansion, watched } from '../archive/expansion.js';
import type { Opened, Unpacking } from '../archive/mask-archive.js';
import { ArchiveFailure } from '../archive/member.js';
import type { RandomAccess } from '../archive/spool.js';
import { type Compression, compressionNamed, packed } from '../compression/table.js';
import { AtomicFile, likeInput, sameAs } from './atomic-file.js';
import type { FileContext, Recorder, Transfer } from './context.js';
import { labelMasker } from './header-texts.js';
import { type Input, openInput, readRange } from './input.js';
import { mayBeDump, mayBeMail } from './layout.js';
import { ShortTexts } from './masked-names.js';
import { borrowed, isStreamPath, type Output, openStream, statIfThere } from './output.js';
import type { Job, Planned } from './plan.js';
import { type Content, unpack } from './unpack.js';

export const NEEDS_MAIN_THREAD = 'an archive is masked by the main thread';

async function openTarget(job: Job, input: Input, temporary: string | undefined): Promise<Output | undefined> {
  if (job.target === undefined) return undefined;
  const { path: name, realPath } = job.target;
  const replaced = statIfThere(realPath);
  // With an access control list, the group's bits are the most that anyone named in it may do.
  const model = job.hasAcl ? Object.assign(Object.create(input.stat), { mode: input.stat.mode & ~0o070 }) : input.stat;
  const permit = job.inPlace ? sameAs(model) : likeInput(model, replaced);
  return isStreamPath(realPath)
    ? openStream(name)
    : new AtomicFile(name, { permit, isDurable: replaced !== undefined, realPath, temporary });
}

/** The output's name decides. Where it says nothing, text comes out plain and an archive as it came. */
function compressionsFor(job: Job, { kind, compressions }: Content, streamName = ''): readonly Compression[] {
  if (job.inPlace) return compressions;
  const name = job.target?.path ?? streamName;
  const named = compressionNamed(name);
  const otherKind = kind === 'tar' ? /\.zip$/i : /\.(?:tar(?:\.\w+)?|tgz)$/i;
  const isText = kind === 'text' || kind === 'mail';
  if (!isText && otherKind.test(name) && !otherKind.test(job.path))
    throw new MaskpipeError('UNSAFE_OUTPUT', `${name}: a ${kind} archive comes out as one; end the name in .${kind}`);
  // The shared stream compresses by itself.
  if (named !== undefined) return job.target === undefined ? [] : [named];
  return isText || /\.(?:tar|zip)$/i.test(name) ? [] : compressions;
}

function checkBeforeReplacing({ name, stat }: Input, realPath: string, warn: Warn): void {
  const now = fs.statSync(realPath, { throwIfNoEntry: false });
  if (now?.ino !== stat.ino || now.size !== stat.size || now.mtimeMs !== stat.mtimeMs) {
    throw new MaskpipeError(
      'UNSAFE_OUTPUT',
      `${name}: it changed while it was read, so it is left as it is; stop its writer and run again`,
    );
  }
  if (stat.nlink > 1) warn(`${name}: its other hard links still hold the old text; mask them too`);
}

/** The system's folder for temporary files is often in memory. */
const spoolFolderOf = ({ target }: Job): string =>
  target === undefined || isStreamPath(target.realPath) ? os.tmpdir() : path.dirname(target.realPath);

/** Standard input may begin anywhere in a file, and the files of /proc and /sys do not have the size that they state. */
function randomAccessTo(input: Input, tally: Tally, signal: AbortSignal | undefined): RandomAccess | undefined {
  const { stat, fd } = input;
  if (!stat.isFile() || fd === 0 || stat.blocks === 0) return undefined;
  const read = (start: number, end: number): Buffer => {
    signal?.throwIfAborted();
    tally.packedBytes = (tally.packedBytes ?? 0) + end - start;
    return readRange(input, [start, end]);
  };
  return { size: stat.size, read };
}

/** Returns whether anything in it has changed. */
async function maskBundle(context: FileContext, opened: Opened, expansion: Expansion): Promise<boolean> {
  const { bundles } = context;
  const { job, name } = opened;
  if (bundles === undefined) throw new MaskpipeError('UNSUPPORTED_INPUT', NEEDS_MAIN_THREAD);
  const spoolFolder = spoolFolderOf(job);
  const unpacking: Unpacking = { context, bundles, expansion, spoolFolder, root: job, changes: 0, hasLeftOut: false };
  const { maskArchive } = await import('../archive/mask-archive.js');
  await maskArchive(unpacking, opened);
  if (job.inPlace && unpacking.hasLeftOut)
    throw new MaskpipeError(
      'UNSAFE_OUTPUT',
      `${name}: it would lose members, so it is left as it is; write a copy instead, or name them in ${option('exclude')}`,
    );
  return unpacking.changes > 0;
}

/** Masks one file, counting into `tally` as it goes. */
export async function maskFile(
  context: FileContext,
  job: Job,
  tally: Tally,
  transfer: Transfer,
  temporary?: string,
): Promise<void> {
  const { compilation, bundles, stream, signal } = context;
  const input = await openInput(job.path);
  const expansion = new Expansion(input.name, job.size);
  let own: Output | undefined;
  let content: Content | undefined;
  try {
    const counted = watched(input.chunks(), (length) => {
      signal?.throwIfAborted();
      expansion.packedBytes += length;
      tally.packedBytes = expansion.packedBytes;
    });
    content = await unpack(input.name, counted, {
      meter: expansion.meter,
      spoolFolder: spoolFolderOf(job),
      warn: warnerFor(compilation.engine, tally),
      file: randomAccessTo(input, tally, signal),
      mayBeMail: mayBeMail(job, compilation),
      mayBeDump: mayBeDump(compilation),
    });
    // An archive cannot be cut, so its first part is all of it.
    if (content.kind !== 'text' && (job.part?.index ?? 1) > 1) {
      own = await openTarget(job, input, temporary);
      return await own?.commit();
    }
    const inspects = bundles?.noteInName !== undefined;
    const compressions = inspects ? [] : compressionsFor(job, content, context.streamName);
    const hasLabels =
      content.compressions.length > 0 && job.part === undefined && (inspects || compressions.length > 0);
    const onMatch = (entry: number): void => bundles?.noteInName?.(input.name, entry);
    const label = hasLabels
      ? content.labels.maskWith(labelMasker(new ShortTexts(compilation, tally, onMatch), context.sniff))
      : content.labels.ignore();
    const target = (await openTarget(job, input, temporary)) ?? borrowed(stream as Output);
    own = packed(job.target?.path ?? input.name, target, compressions, label);
    let hasChanged = false;
    if (content.kind === 'text')
      await transfer({
        job: { ...job, isDump: content.isDump },
        input,
        chunks: content.chunks,
        isCompressed: content.compressions.length > 0,
        output: own,
        tally,
      });
    else
      hasChanged = await maskBundle(
        context,
        { job, name: input.name, content, tally, output: inspects ? undefined : own },
        expansion,
      );
    signal?.throwIfAborted();
    if (job.inPlace) {
      if (!hasChanged && compilation.catalog.counter.totals(tally.counts).length === 0) return;
      checkBeforeReplacing(input, job.target?.realPath as string, context.warn);
      if (job.hasAcl) context.warn(`${input.name}: its access control list is not kept; set it again with setfacl`);
    }
    // Windows refuses to rename over a file that is open.
    input.close();
    await own.commit();
  } catch (error) {
    throw error instanceof ArchiveFailure
      ? new MaskpipeError(error.code, error.message, { cause: error.cause })
      : error;
  } finally {
    own?.discard();
    content?.close();
    input.close();
  }
}

/** Masks the files one after another, on this thread. */
export async function maskInTurn(
  context: FileContext,
  files: readonly Planned[],
  record: Recorder,
  transfer: Transfer,
): Promise<void> {
  for (const { job, error } of files)
    await record(job, (tally) =>
      error === undefined ? maskFile(context, job, tally, transfer) : Promise.reject(error),
    );
}
