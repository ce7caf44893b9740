// The ways in which a member of a ZIP is compressed.
import { deflated, inflated } from '../compression/deflate.js';
import { packedBy, unpackedBy } from '../compression/programs.js';
import { ByteReader } from '../files/byte-reader.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import { loadZlib } from '../libraries.js';
import { writeTo } from './member.js';
import { chunksOf, inMemory, piecesOf, type RandomAccess, type Spool } from './spool.js';

/** Up to here, a call into zlib is quicker than a stream. */
const SMALL_BYTES = 64 * 1024;

export interface Method {
  /** `onSlack` is given any bytes that follow the compressed data. */
  unpack(name: string, packed: RandomAccess, onSlack: (slack: Buffer) => void): Chunks;
  /** The result may be the spool. */
  pack(name: string, plain: RandomAccess, spool: Spool): Promise<RandomAccess>;
}

async function packInto(spool: Spool, packer: Output, plain: RandomAccess): Promise<RandomAccess> {
  await writeTo(packer, piecesOf(plain));
  await packer.commit();
  return spool;
}

const STORED: Method = { unpack: (_name, packed) => chunksOf(packed), pack: async (_name, plain) => plain };

const DEFLATE: Method = {
  async *unpack(_name, packed, onSlack): Chunks {
    if (packed.size === 0) return;
    const reader = new ByteReader(chunksOf(packed));
    yield* inflated(reader);
    const used = reader.offset;
    if (packed.size - used > SMALL_BYTES) throw new Error('other data follows the compressed data');
    if (used < packed.size) onSlack(packed.read(used, packed.size));
  },
  pack: async (_name, plain, spool) =>
    plain.size <= SMALL_BYTES
      ? inMemory(loadZlib().deflateRawSync(plain.read(0, plain.size), { chunkSize: plain.size + 64 }))
      : packInto(spool, deflated(spool), plain),
};

const BZIP2: Method = {
  unpack: (name, packed) => unpackedBy('bzip2', [], name, chunksOf(packed)),
  pack: (name, plain, spool) => packInto(spool, packedBy('bzip2', name, spool), plain),
};

/** By their numbers in a header. */
export const METHODS: Readonly<Record<number, Method | undefined>> = { 0: STORED, 8: DEFLATE, 12: BZIP2 };
