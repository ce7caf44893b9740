// Looks at what an input holds: it is decompressed, text and archives pass, and any other container is refused.

import { containerOf, GZIP, TAR, ZIP, ZLIB } from '../../core/encoding/containers.js';
import { MaskpipeError } from '../../core/errors.js';
import { NO_BYTES } from '../../core/text/byte-queue.js';
import { type GzipHeader, gzipHeaderOf } from '../compression/gzip.js';
import { COMPRESSIONS, type Compression } from '../compression/table.js';
import { loadZlib } from '../libraries.js';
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
): Promise<{ container: string | false; opening: Uint8Array; chunks: Chunks; close(): void }> {
  const iterator = chunks[Symbol.asyncIterator]();
  let opening = NO_BYTES;
  let container: string | false | undefined;
  while (container === undefined) {
    const earlier = opening.length === 0 ? undefined : Buffer.from(opening);
    const { value = NO_BYTES, done = false } = await iterator.next();
    opening = earlier === undefined ? value : Buffer.concat([earlier, value]);
    container = containerOf(opening, done);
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
  return { container, opening, chunks: replay(), close };
}

/** What an input holds, once it is decompressed. */
export interface Content {
  readonly kind: 'text' | 'tar' | 'zip';
  readonly chunks: Chunks;
  /** The outermost comes first. */
  readonly compressions: readonly Compression[];
  readonly gzipHeader: GzipHeader | undefined;
}

/** A rotated log is now and then compressed again. */
const MOST_COMPRESSIONS = 3;

export function refusal(name: string, container: string): MaskpipeError {
  return new MaskpipeError(
    'UNSUPPORTED_INPUT',
    `${name}: this is ${container}, whose text cannot be seen; unpack it or convert it to text first`,
  );
}

/** `meter` sees what each decompressor yields. */
export async function unpack(name: string, packed: Chunks, meter: (chunks: Chunks) => Chunks): Promise<Content> {
  const compressions: Compression[] = [];
  let gzipHeader: GzipHeader | undefined;
  for (let next = packed; ; ) {
    const { container, opening, chunks, close } = await peek(next);
    const kind = container === false ? 'text' : container === TAR ? 'tar' : container === ZIP ? 'zip' : undefined;
    if (kind !== undefined) return { kind, chunks, compressions, gzipHeader };
    const compression = COMPRESSIONS.find((each) => each.container === container);
    if (compression === undefined || compressions.length === MOST_COMPRESSIONS) {
      close();
      throw refusal(name, [container, ...compressions.map((each) => each.container).reverse()].join(' inside '));
    }
    if (compressions.push(compression) === 1 && container === GZIP) gzipHeader = gzipHeaderOf(opening);
    next = meter(compression.unpack(name, chunks));
  }
}
