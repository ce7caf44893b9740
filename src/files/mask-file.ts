import fs from 'node:fs';
import path from 'node:path';
import type { Program } from '../api/program.js';
import type { Sniffer } from '../encoding/sniff.js';
import { holdsWideText } from '../encoding/wide-text.js';
import { MaskpipeError, type Warn } from '../errors.js';
import type { Tally } from '../match/search.js';
import { ByteScanner, type Layout } from '../stream/scanner.js';
import { NO_BYTES } from '../text/byte-queue.js';
import { AtomicFile, likeInput, sameAs } from './atomic-file.js';
import { type Chunks, type Input, openInput } from './input.js';
import { gzipped, isStreamPath, type Output, openStream, statIfThere } from './output.js';
import type { Job } from './plan.js';
import { unpack } from './unpack.js';

/** What masking a file needs beyond its job. */
export interface FileContext {
  readonly program: Program;
  readonly sniff: Sniffer;
  readonly warn: Warn;
  /** Where jobs without a target write. */
  readonly stream?: Output;
}

const LAYOUTS: Readonly<Record<string, Layout>> = {
  '.json': { format: 'json' },
  '.jsonl': { format: 'json' },
  '.ndjson': { format: 'json' },
  '.csv': { format: 'csv' },
  '.tsv': { format: 'csv', delimiter: '\t' },
};

export const isGzipName = (name: string): boolean => /\.gz$/i.test(name);

export function layoutOf(job: Job, { settings: { format, columns } }: Program): Layout {
  const byName: Layout | undefined = LAYOUTS[path.extname(job.path.replace(/\.gz$/i, '')).toLowerCase()];
  // In a tree, --columns is for its tables; the other files are masked whole.
  const assumed = columns.length > 0 && job.wasNamed ? 'csv' : 'text';
  return { ...byName, format: format ?? byName?.format ?? assumed, columns };
}

/** Scans the chunks into the output, at the pace that the output takes them. */
export async function pump(
  chunks: Chunks,
  scanner: ByteScanner,
  output: Pick<Output, 'write' | 'drain'>,
): Promise<void> {
  const sink = (bytes: Uint8Array): void => output.write(bytes);
  for await (const chunk of chunks) {
    scanner.push(chunk, false, sink);
    scanner.tally.hasWideText ||= scanner.isUtf8 && holdsWideText(chunk);
    await output.drain();
  }
  scanner.push(NO_BYTES, true, sink);
  await output.drain();
}

async function openTarget(
  job: Job,
  input: Input,
  isGzip: boolean,
  temporary: string | undefined,
): Promise<Output | undefined> {
  if (job.target === undefined) return undefined;
  const { path: name, realPath } = job.target;
  const permit = job.inPlace ? sameAs(input.stat) : likeInput(input.stat, statIfThere(realPath));
  const output = isStreamPath(realPath)
    ? await openStream(name)
    : new AtomicFile(name, { permit, isDurable: job.inPlace, realPath, temporary });
  return (job.inPlace ? isGzip : isGzipName(name)) ? gzipped(output) : output;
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

export interface Work {
  readonly job: Job;
  readonly input: Input;
  /** The input's text, unpacked. */
  readonly chunks: Chunks;
  readonly isGzip: boolean;
  readonly output: Output;
  readonly tally: Tally;
}

/** Writes an opened input's text, masked, to an output. Threads, parts and checks replace this step. */
export type Transfer = (work: Work) => Promise<void>;

export function plainTransfer({ program, sniff }: FileContext): Transfer {
  return ({ job, chunks, output, tally }): Promise<void> =>
    pump(chunks, new ByteScanner(program.engine, layoutOf(job, program), sniff, tally), output);
}

/** Masks one file, counting into `tally` as it goes. */
export async function maskFile(
  context: FileContext,
  job: Job,
  tally: Tally,
  transfer: Transfer,
  temporary?: string,
): Promise<void> {
  const input = await openInput(job.path);
  let own: Output | undefined;
  try {
    const { chunks, isGzip } = await unpack(input.name, input.chunks());
    own = await openTarget(job, input, isGzip, temporary);
    await transfer({ job, input, chunks, isGzip, output: own ?? (context.stream as Output), tally });
    if (job.inPlace) {
      if (context.program.catalog.counter.totals(tally.counts).length === 0) return;
      checkBeforeReplacing(input, job.target?.realPath as string, context.warn);
    }
    await own?.commit();
  } finally {
    own?.discard();
    input.close();
  }
}
