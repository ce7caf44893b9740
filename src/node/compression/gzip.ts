// RFC 1952. The headers are read here, since zlib passes over their text.
import { ByteReader, EMPTY } from '../files/byte-reader.js';
import { fileError } from '../files/file-error.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import { crc32 } from '../libraries.js';
import { deflated, inflated } from './deflate.js';
import type { Label, OnLabel } from './label.js';

const MAGIC = Buffer.of(0x1f, 0x8b, 8);
const [HAS_CHECKSUM, HAS_EXTRA, HAS_NAME, HAS_COMMENT, RESERVED] = [2, 4, 8, 16, 0xe0];
const [FLAGS_AT, TIME_AT, SYSTEM_AT, FIXED_BYTES, TRAILER_BYTES] = [3, 4, 9, 10, 8];
const UNIX = 3;
const LONGEST_TEXT = 16 * 1024 * 1024;
/** bgzip's extra field is the size of a block, and no text. */
const BLOCK_SIZE_FIELD = /^BC.\0..$/s;

const fault = (code: 'Z_BUF_ERROR' | 'Z_DATA_ERROR'): Error => Object.assign(new Error(code), { code });

async function takeAll(reader: ByteReader, length: number): Promise<Buffer> {
  const bytes = await reader.take(length);
  if (bytes.length < length) throw fault('Z_BUF_ERROR');
  return bytes;
}

async function takeText(reader: ByteReader): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for await (const piece of reader.stream(LONGEST_TEXT)) {
    const end = piece.indexOf(0);
    pieces.push(Buffer.from(end < 0 ? piece : piece.subarray(0, end)));
    if (end < 0) continue;
    reader.unread(piece.subarray(end + 1));
    return Buffer.concat(pieces);
  }
  throw fault('Z_BUF_ERROR');
}

async function readHeader(reader: ByteReader): Promise<Label> {
  const fixed = await takeAll(reader, FIXED_BYTES);
  const flags = fixed[FLAGS_AT];
  if (!MAGIC.equals(fixed.subarray(0, MAGIC.length)) || flags & RESERVED) throw fault('Z_DATA_ERROR');
  const extra = flags & HAS_EXTRA ? await takeAll(reader, (await takeAll(reader, 2)).readUInt16LE()) : EMPTY;
  const name = flags & HAS_NAME ? await takeText(reader) : EMPTY;
  const comment = flags & HAS_COMMENT ? await takeText(reader) : EMPTY;
  if (flags & HAS_CHECKSUM) await takeAll(reader, 2);
  const time = fixed.readUInt32LE(TIME_AT);
  return { name, comment, time, extra: BLOCK_SIZE_FIELD.test(extra.toString('latin1')) ? EMPTY : extra };
}

function trailerOf(checksum: number, size: number): Buffer {
  const trailer = Buffer.alloc(TRAILER_BYTES);
  trailer.writeUInt32LE(checksum);
  trailer.writeUInt32LE(size % 2 ** 32, 4);
  return trailer;
}

export async function* gunzipped(name: string, packed: Chunks, onLabel: OnLabel): Chunks {
  const reader = new ByteReader(packed);
  try {
    do {
      onLabel(await readHeader(reader));
      let [checksum, size] = [0, 0];
      for await (const chunk of inflated(reader)) {
        checksum = crc32(chunk, checksum);
        size += chunk.length;
        yield chunk;
      }
      if (!trailerOf(checksum, size).equals(await takeAll(reader, TRAILER_BYTES))) throw fault('Z_DATA_ERROR');
    } while ((await reader.peek(1))[0] === MAGIC[0]);
    if (await reader.skipZeros()) throw new Error('other data follows the gzip data; separate the two');
  } catch (error) {
    throw fileError('READ_FAILED', name, error);
  } finally {
    reader.close();
  }
}

/** An extra field is not kept, since it may index the old blocks. */
function headerOf({ name = EMPTY, comment = EMPTY, time = 0 }: Label): Buffer {
  const fixed = Buffer.concat([MAGIC], FIXED_BYTES);
  fixed[FLAGS_AT] = (name.length > 0 ? HAS_NAME : 0) | (comment.length > 0 ? HAS_COMMENT : 0);
  fixed.writeUInt32LE(time, TIME_AT);
  fixed[SYSTEM_AT] = UNIX;
  return Buffer.concat([fixed, ...[name, comment].flatMap((text) => (text.length > 0 ? [text, Buffer.of(0)] : []))]);
}

export function gzipped(inner: Output, label: Label = {}): Output {
  let header: Buffer | undefined = headerOf(label);
  let [checksum, size] = [0, 0];
  const body = deflated({
    write(bytes: Uint8Array): void {
      if (header !== undefined) inner.write(header);
      header = undefined;
      inner.write(bytes);
    },
    drain: () => inner.drain(),
    commit(): Promise<void> | undefined {
      inner.write(trailerOf(checksum, size));
      return inner.commit();
    },
    discard: (): void => inner.discard(),
  });
  return {
    ...body,
    write(bytes: Uint8Array): void {
      if (bytes.length > 0) checksum = crc32(bytes, checksum);
      size += bytes.length;
      body.write(bytes);
    },
  };
}
