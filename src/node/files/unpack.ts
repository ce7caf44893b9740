// Looks at what an input holds: text passes, gzip is opened, and any other container is refused.

import { containerOf, GZIP, ZLIB } from '../../core/encoding/containers.js';
import { MaskpipeError } from '../../core/errors.js';
import { NO_BYTES } from '../../core/text/byte-queue.js';
import { loadZlib } from '../libraries.js';
import { fileError } from './file-error.js';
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

async function peek(chunks: Chunks): Promise<{ container: string | false; chunks: Chunks }> {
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
  async function* replay(): Chunks {
    try {
      yield opening;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      void iterator.return?.();
    }
  }
  return { container, chunks: replay() };
}

async function* gunzipped(name: string, packed: Chunks): Chunks {
  const gunzip = loadZlib().createGunzip({ chunkSize: 128 * 1024 });
  let contentEnd = 0;
  async function feed(): Promise<void> {
    let fed = 0;
    for await (const chunk of packed) {
      if (gunzip.destroyed) return;
      const last = chunk.findLastIndex((byte) => byte !== 0);
      if (last >= 0) contentEnd = fed + last + 1;
      fed += chunk.length;
      await new Promise((written) => gunzip.write(chunk, written));
    }
    gunzip.end();
  }
  const feeding = feed();
  feeding.catch((error: Error) => gunzip.destroy(error));
  try {
    yield* gunzip.iterator({ destroyOnReturn: false });
    await feeding;
    // zlib stops without a word at a zero after a member, whatever follows it.
    if (gunzip.bytesWritten < contentEnd) throw new Error('other data follows the gzip data; separate the two');
  } catch (error) {
    throw fileError('READ_FAILED', name, error);
  } finally {
    gunzip.destroy();
  }
}

function refuse(name: string, container: string): never {
  throw new MaskpipeError(
    'UNSUPPORTED_INPUT',
    `${name}: this is ${container}, whose text cannot be seen; unpack it or convert it to text first`,
  );
}

export async function unpack(name: string, chunks: Chunks): Promise<{ isGzip: boolean; chunks: Chunks }> {
  const outer = await peek(chunks);
  if (outer.container === false) return { isGzip: false, chunks: outer.chunks };
  if (outer.container !== GZIP) refuse(name, outer.container);
  const inner = await peek(gunzipped(name, outer.chunks));
  if (inner.container !== false) refuse(name, `${inner.container} inside gzip`);
  return { isGzip: true, chunks: inner.chunks };
}
