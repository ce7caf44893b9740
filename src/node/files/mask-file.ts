import fs from 'node:fs';
import path from 'node:path';
import type { Compilation } from '../../core/compile/compilation.js';
import type { Sniffer } from '../../core/encoding/sniff.js';
import { holdsWideText } from '../../core/encoding/wide-text.js';
import { MaskpipeError, type Warn } from '../../core/errors.js';
import type { Tally } from '../../core/stats/tally.js';
import { WIDE_TEXT } from '../../core/stream/input-watch.js';
import { type Layout, StreamMasker } from '../../core/stream/scanner.js';
import { NO_BYTES } from '../../core/text/byte-queue.js';
import { AtomicFile, likeInput, sameAs } from './atomic-file.js';
import { type Chunks, type Input, openInput } from './input.js';
import { gzipped, isStreamPath, type Output, openStream, statIfThere } from './output.js';
import type { Job } from './plan.js';
import { unpack } from './unpack.js';

/** What masking a file needs beyond its job. */
export interface FileContext {
  readonly compilation: Compilation;
  readonly sniff: Sniffer;
  readonly warn: Warn;
  /** Where jobs without a target write. */
  readonly stream?: Output;
}

const JSON_EXTENSIONS: readonly string[] =
  '.json .jsonl .ndjson .har .ipynb .geojson .topojson .cast .sarif .jsonld'.split(' ');
/** What compression, rotation and backups add to a name: `.json.1`, `.json-20240131.gz`, `.csv.bak`. */
const ADDED_ENDINGS = /(?:\.(?:gz|zst|xz|bz2|bak|old|orig)|[._-]\d[\d_T:-]*|~)$/i;

function extensionOf(name: string): string {
  const shorter = name.replace(ADDED_ENDINGS, '');
  return shorter === name ? path.extname(name).toLowerCase() : extensionOf(shorter);
}

const LAYOUTS: Readonly<Record<string, Layout>> = {
  ...Object.fromEntries(JSON_EXTENSIONS.map((extension): [string, Layout] => [extension, { format: 'json' }])),
  '.csv': { format: 'csv' },
  '.tsv': { format: 'csv', delimiter: '\t' },
};

export const isGzipName = (name: string): boolean => /\.gz$/i.test(name);

export function layoutOf(job: Job, { settings: { format, columns, keepKeys } }: Compilation): Layout {
  const byName: Layout | undefined = LAYOUTS[extensionOf(job.path)];
  // In a tree, --columns is for its tables; the other files are masked whole.
  const assumed = columns.length > 0 && job.wasNamed ? 'csv' : 'text';
  return { ...byName, format: format ?? byName?.format ?? assumed, columns, keepKeys };
}

/** Scans the chunks into the output, at the pace that the output takes them. */
export async function pump(
  chunks: Chunks,
  scanner: StreamMasker,
  output: Pick<Output, 'write' | 'drain'>,
): Promise<void> {
  const sink = (bytes: Uint8Array): void => output.write(bytes);
  for await (const chunk of chunks) {
    scanner.push(chunk, false, sink);
    if (scanner.isUtf8 && !scanner.watch.isOpaque && holdsWideText(chunk)) scanner.warn(WIDE_TEXT);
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
  const replaced = statIfThere(realPath);
  // With an access control list, the group's bits are the most that anyone named in it may do.
  const model = job.hasAcl ? Object.assign(Object.create(input.stat), { mode: input.stat.mode & ~0o070 }) : input.stat;
  const permit = job.inPlace ? sameAs(model) : likeInput(model, replaced);
  const output = isStreamPath(realPath)
    ? await openStream(name)
    : new AtomicFile(name, { permit, isDurable: replaced !== undefined, realPath, temporary });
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

export function plainTransfer({ compilation, sniff }: FileContext): Transfer {
  return ({ job, chunks, output, tally }): Promise<void> =>
    pump(chunks, new StreamMasker(compilation.engine, layoutOf(job, compilation), sniff, tally), output);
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
      if (context.compilation.catalog.counter.totals(tally.counts).length === 0) return;
      checkBeforeReplacing(input, job.target?.realPath as string, context.warn);
      if (job.hasAcl) context.warn(`${input.name}: its access control list is not kept; set it again with setfacl`);
    }
    // Windows refuses to rename over a file that is open.
    input.close();
    await own?.commit();
  } finally {
    own?.discard();
    input.close();
  }
}
