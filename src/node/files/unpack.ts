// Looks at what an input holds: it is decompressed, text and archives pass, and any other container is refused.

import { isDumpOpening } from '../../core/document/sql/dialect.js';
import { containerOf, TAR, ZIP, ZLIB } from '../../core/encoding/containers.js';
import { MaskpipeError, type Warn } from '../../core/errors.js';
import { NO_BYTES } from '../../core/text/byte-queue.js';
import type { RandomAccess } from '../archive/spool.js';
import { END, endsAsZip, LOCAL_HEADER } from '../archive/zip-end.js';
import { Labels } from '../compression/label.js';
import { COMPRESSIONS, type Compression } from '../compression/table.js';
import { loadZlib } from '../libraries.js';
import { asBuffer } from './byte-reader.js';
import type { Chunks } from './input.js';

/** Text in UTF-16 or a code page can begin as zlib does. */
function inflates(opening: Uint8Array): boolean {
  const { inflateSync, constants } = loadZlib();
  try {
    inflateSync(opening.subarray(0, 4096), { finishFlush: constants.Z_SYNC_FLUSH });
    return true;
  } catch {
    return false;
  }
}

async function peek(
  chunks: Chunks,
  mayBeDump: boolean,
): Promise<{ isDump: boolean; container: string | false; opening: Uint8Array; chunks: Chunks; close(): void }> {
  const iterator = chunks[Symbol.asyncIterator]();
  let opening = NO_BYTES;
  let container: string | false | undefined;
  let isDump: boolean | undefined;
  while (container === undefined || isDump === undefined) {
    const earlier = opening.length === 0 ? undefined : Buffer.from(opening);
    const { value = NO_BYTES, done = false } = await iterator.next();
    opening = earlier === undefined ? value : Buffer.concat([earlier, value]);
    container = containerOf(opening, done);
    isDump = mayBeDump && isDumpOpening(opening, done);
  }
  if (container === ZLIB && !inflates(opening)) container = false;
  const close = (): void => void iterator.return?.();
  async function* replay(): Chunks {
    try {
      yield opening;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      close();
    }
  }
  return { isDump, container, opening, chunks: replay(), close };
}

/** What an input holds, once it is decompressed. */
export interface Content {
  readonly kind: 'text' | 'mail' | 'tar' | 'zip';
  /** It is text that begins as an SQL dump does. */
  readonly isDump?: boolean;
  readonly chunks: Chunks;
  /** The outermost comes first. */
  readonly compressions: readonly Compression[];
  readonly labels: Labels;
  /** Of a ZIP, whose directory is at its end. */
  readonly file?: RandomAccess;
  close(): void;
}

interface UnpackOptions {
  /** Sees what each decompressor yields. */
  readonly meter: (chunks: Chunks) => Chunks;
  readonly spoolFolder: string;
  readonly warn: Warn;
  /** The input, if it can be read from any place. */
  readonly file?: RandomAccess | undefined;
  /** Its name or the format says so. Its opening decides. */
  readonly mayBeMail?: boolean;
  readonly mayBeDump?: boolean;
}

/** A rotated log is now and then compressed again. */
const MOST_COMPRESSIONS = 3;

export function refusal(name: string, container: string): MaskpipeError {
  return new MaskpipeError(
    'UNSUPPORTED_INPUT',
    `${name}: this is ${container}, whose text cannot be seen; unpack it or convert it to text first`,
  );
}

/** A script, or a program for Windows or Unix: what the ZIP of a self-extractor comes after. */
const LAUNCHER = /^(?:#! ?\/|MZ.{0,62}\0|.ELF)/s;
/** A core dump can be far too long to hold. */
const [ELF_TYPE_AT, CORE_DUMP] = [16, 4];
const [OPENING_BYTES, TAIL_BYTES] = [4096, 1024];
const HIDDEN_ZIP = 'it ends in a ZIP archive, in which terms are missed; save it as a file of its own, and mask that';

/** A stream cannot be held until its end on a mere chance, so its opening must give a reason. */
function mayLeadToZip(opening: Uint8Array): boolean {
  const text = asBuffer(opening).toString('latin1', 0, OPENING_BYTES);
  return (LAUNCHER.test(text) && opening[ELF_TYPE_AT] !== CORE_DUMP) || text.includes(LOCAL_HEADER);
}

async function* warnedOfZip(chunks: Chunks, warn: Warn): Chunks {
  const tail = Buffer.allocUnsafe(TAIL_BYTES).fill(0);
  for await (const chunk of chunks) {
    const length = Math.min(chunk.length, TAIL_BYTES);
    tail.copyWithin(0, length).set(chunk.subarray(chunk.length - length), TAIL_BYTES - length);
    yield chunk;
  }
  if (tail.includes(`${END.signature}\0\0\0\0`)) warn(HIDDEN_ZIP);
}

type Plain = Pick<Content, 'kind' | 'chunks' | 'file' | 'close'>;

/** Tells text from a ZIP, which other bytes may come before. */
async function textOrZip(isZip: boolean, opening: Uint8Array, chunks: Chunks, options: UnpackOptions): Promise<Plain> {
  const { file, spoolFolder, warn } = options;
  const close = (): void => {};
  if (file !== undefined) return { kind: isZip || endsAsZip(file) ? 'zip' : 'text', chunks, file, close };
  if (!isZip && !mayLeadToZip(opening)) return { kind: 'text', chunks: warnedOfZip(chunks, warn), close };
  const { Spool, chunksOf } = await import('../archive/spool.js');
  const spool = new Spool(spoolFolder, false);
  try {
    for await (const chunk of chunks) spool.write(chunk);
    const plain = await textOrZip(isZip, opening, chunksOf(spool), { ...options, file: spool });
    return { ...plain, close: () => spool.discard() };
  } catch (error) {
    spool.discard();
    throw error;
  }
}

export async function unpack(name: string, packed: Chunks, options: UnpackOptions): Promise<Content> {
  const compressions: Compression[] = [];
  const labels = new Labels();
  for (let next = packed; ; ) {
    const { isDump, container, opening, chunks: peeked, close } = await peek(next, options.mayBeDump === true);
    const { isMail, chunks } =
      container === false && options.mayBeMail
        ? await (await import('../mail/recognise.js')).recognise(peeked)
        : { isMail: false, chunks: peeked };
    if (isMail) return { kind: 'mail', chunks, compressions, labels, close };
    if (container === TAR) return { kind: 'tar', chunks, compressions, labels, close };
    if (container === false || container === ZIP) {
      const file = compressions.length === 0 ? options.file : undefined;
      const plain = await textOrZip(container === ZIP, opening, chunks, { ...options, file });
      return { ...plain, isDump, compressions, labels };
    }
    const compression = COMPRESSIONS.find((each) => each.container === container);
    if (compression === undefined || compressions.length === MOST_COMPRESSIONS) {
      close();
      throw refusal(name, [container, ...compressions.map((each) => each.container).reverse()].join(' inside '));
    }
    compressions.push(compression);
    next = options.meter(compression.unpack(name, chunks, labels.add));
  }
}
