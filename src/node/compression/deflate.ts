// Raw deflate, as gzip and ZIP hold it.
import os from 'node:os';
import { ByteQueue } from '../../core/text/byte-queue.js';
import { type ByteReader, EMPTY } from '../files/byte-reader.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import { loadZlib } from '../libraries.js';

const BLOCK_BYTES = 512 * 1024;
const WINDOW_BYTES = 32 * 1024;
/** Node's pool has four threads, and reading needs one. */
const MOST_BLOCKS = 4;

/** Undefined unless the whole stream is in these bytes, and short. One call is far quicker than a stream of zlib's. */
function inflatedAtOnce(bytes: Buffer): { buffer: Buffer; engine: { bytesWritten: number } } | undefined {
  const options = {
    info: true,
    maxOutputLength: BLOCK_BYTES,
    chunkSize: Math.min(WINDOW_BYTES, 64 + 4 * bytes.length),
  };
  try {
    return loadZlib().inflateRawSync(bytes, options) as unknown as ReturnType<typeof inflatedAtOnce>;
  } catch {
    // If it is damaged, the stream will say so.
    return undefined;
  }
}

/** Inflates one stream, and leaves the reader just after it. */
export async function* inflated(reader: ByteReader): Chunks {
  const first = await reader.next();
  const whole = inflatedAtOnce(first);
  reader.unread(first.subarray(whole?.engine.bytesWritten ?? 0));
  if (whole !== undefined) return yield whole.buffer;
  const inflate = loadZlib().createInflateRaw({ chunkSize: 256 * 1024 });
  let [fed, last] = [0, EMPTY];
  async function feed(): Promise<void> {
    // zlib takes less than it is given only where the stream ends.
    while (fed === inflate.bytesWritten && !inflate.destroyed) {
      last = await reader.next();
      if (last.length === 0) return void inflate.end();
      fed += last.length;
      await new Promise((written) => inflate.write(last, written));
    }
  }
  feed().catch((error: Error) => inflate.destroy(error));
  try {
    yield* inflate.iterator({ destroyOnReturn: false });
    reader.unread(last.subarray(last.length - (fed - inflate.bytesWritten)));
  } finally {
    inflate.destroy();
  }
}

/** As pigz does, it deflates blocks side by side, each primed with the end of the one before, into one stream. */
export function deflated(inner: Output): Output {
  const { deflateRaw, constants } = loadZlib();
  const width = Math.min(MOST_BLOCKS, os.availableParallelism() + 1);
  const plain = new ByteQueue();
  const blocks: Promise<Buffer>[] = [];
  let dictionary: Buffer | undefined;

  function deflateNext(length: number, isLast: boolean): void {
    const block = Buffer.from(plain.view(0, length));
    const options = {
      dictionary,
      chunkSize: (length >> 1) + 1024,
      finishFlush: isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    };
    plain.drop(length);
    dictionary = block.subarray(-WINDOW_BYTES);
    blocks.push(
      new Promise((resolve, reject) =>
        deflateRaw(block, options, (error, packed) => (error ? reject(error) : resolve(packed))),
      ),
    );
  }

  async function passOn(left: number): Promise<void> {
    while (blocks.length > left) {
      inner.write(await (blocks.shift() as Promise<Buffer>));
      await inner.drain();
    }
  }

  async function drain(): Promise<void> {
    while (plain.length > BLOCK_BYTES) {
      deflateNext(BLOCK_BYTES, false);
      await passOn(width);
    }
  }

  return {
    write: (bytes: Uint8Array): void => plain.append(bytes),
    drain,
    async commit(): Promise<void> {
      await drain();
      deflateNext(plain.length, true);
      await passOn(0);
      await inner.commit();
    },
    discard: (): void => inner.discard(),
  };
}
