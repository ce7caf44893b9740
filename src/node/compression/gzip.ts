import os from 'node:os';
import { ByteQueue } from '../../core/text/byte-queue.js';
import { decodeLeniently } from '../../core/text/utf8.js';
import { fileError } from '../files/file-error.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import { crc32, loadZlib } from '../libraries.js';

/** RFC 1952. */
const [HAS_EXTRA, HAS_NAME, FLAGS_AT, TIME_AT, FIXED_BYTES] = [4, 8, 3, 4, 10];
const BLOCK_BYTES = 512 * 1024;
const WINDOW_BYTES = 32 * 1024;
/** Node's pool has four threads, and reading needs one. */
const MOST_BLOCKS = 4;

export interface GzipHeader {
  /** The name that the file had before it was compressed. */
  readonly name: string;
  readonly time: number;
}

/** Undefined if it has no name. */
export function gzipHeaderOf({ buffer, byteOffset, length }: Uint8Array): GzipHeader | undefined {
  const bytes = Buffer.from(buffer, byteOffset, length);
  if (length < FIXED_BYTES + 2 || (bytes[FLAGS_AT] & HAS_NAME) === 0) return undefined;
  const start = FIXED_BYTES + (bytes[FLAGS_AT] & HAS_EXTRA ? 2 + bytes.readUInt16LE(FIXED_BYTES) : 0);
  const end = bytes.indexOf(0, start);
  return end < 0 ? undefined : { name: decodeLeniently(bytes, start, end), time: bytes.readUInt32LE(TIME_AT) };
}

export async function* gunzipped(name: string, packed: Chunks): Chunks {
  const gunzip = loadZlib().createGunzip({ chunkSize: 256 * 1024 });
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

function headerBytes(header: GzipHeader | undefined): Buffer {
  const fixed = Buffer.of(0x1f, 0x8b, 8, header ? HAS_NAME : 0, 0, 0, 0, 0, 0, 3);
  fixed.writeUInt32LE(header?.time ?? 0, TIME_AT);
  return header ? Buffer.concat([fixed, Buffer.from(`${header.name}\0`)]) : fixed;
}

/** As pigz does, it deflates blocks side by side, each primed with the end of the one before, into one gzip member. */
export function gzipped(inner: Output, header?: GzipHeader): Output {
  const { deflateRaw, constants } = loadZlib();
  const width = Math.min(MOST_BLOCKS, os.availableParallelism() + 1);
  const plain = new ByteQueue();
  const blocks: Promise<Buffer>[] = [];
  let opening: Buffer | undefined = headerBytes(header);
  let dictionary: Buffer | undefined;
  let checksum = 0;

  function deflateNext(length: number, isLast: boolean): void {
    const block = Buffer.from(plain.view(0, length));
    const options = {
      dictionary,
      chunkSize: (length >> 1) + 1024,
      finishFlush: isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
    };
    plain.drop(length);
    if (length > 0) checksum = crc32(block, checksum);
    dictionary = block.subarray(-WINDOW_BYTES);
    blocks.push(
      new Promise((resolve, reject) =>
        deflateRaw(block, options, (error, packed) => (error ? reject(error) : resolve(packed))),
      ),
    );
  }

  async function passOn(left: number): Promise<void> {
    while (blocks.length > left) {
      const packed = await (blocks.shift() as Promise<Buffer>);
      if (opening !== undefined) inner.write(opening);
      opening = undefined;
      inner.write(packed);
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
      const trailer = Buffer.alloc(8);
      trailer.writeUInt32LE(checksum);
      trailer.writeUInt32LE(plain.offset % 2 ** 32, 4);
      inner.write(trailer);
      await inner.commit();
    },
    discard: (): void => inner.discard(),
  };
}
