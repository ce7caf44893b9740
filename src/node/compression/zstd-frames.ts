// RFC 8878. The program passes over skippable frames, which may hold any text, so the frames are followed here.
import { ByteReader } from '../files/byte-reader.js';
import type { Chunks } from '../files/input.js';
import type { OnLabel } from './label.js';

const [FRAME, SKIPPABLE, SEEK_TABLE] = [0xfd2fb528, 0x184d2a50, 0x184d2a5e];
const [IS_SINGLE_SEGMENT, HAS_CHECKSUM] = [0x20, 0x04];
const [BLOCK_HEADER_BYTES, IS_LAST_BLOCK, RUN_BLOCK] = [3, 1, 1];
/** pzstd puts the size of each frame before it. */
const FRAME_SIZE_BYTES = 4;
const LONGEST_LABEL = 16 * 1024 * 1024;

async function* frame(reader: ByteReader, descriptor: number): Chunks {
  const isSingle = (descriptor & IS_SINGLE_SEGMENT) !== 0;
  const windowBytes = isSingle ? 0 : 1;
  const dictionaryBytes = [0, 1, 2, 4][descriptor & 3];
  const sizeBytes = [isSingle ? 1 : 0, 2, 4, 8][descriptor >> 6];
  yield* reader.stream(5 + windowBytes + dictionaryBytes + sizeBytes);
  for (let block = 0; (block & IS_LAST_BLOCK) === 0; ) {
    const header = await reader.peek(BLOCK_HEADER_BYTES);
    if (header.length < BLOCK_HEADER_BYTES) return;
    block = header.readUIntLE(0, BLOCK_HEADER_BYTES);
    yield* reader.stream(BLOCK_HEADER_BYTES + (((block >> 1) & 3) === RUN_BLOCK ? 1 : block >> 3));
  }
  if (descriptor & HAS_CHECKSUM) yield* reader.stream(4);
}

/** Passes on every byte. What is wrong with them is for the program to say. */
export async function* watchedFrames(packed: Chunks, onLabel: OnLabel): Chunks {
  const reader = new ByteReader(packed);
  try {
    for (let head = await reader.peek(8); head.length === 8; head = await reader.peek(8)) {
      const [magic, size] = [head.readUInt32LE(), head.readUInt32LE(4)];
      if (magic === FRAME) yield* frame(reader, head[4]);
      else if (magic >>> 4 !== SKIPPABLE >>> 4) break;
      else {
        yield await reader.take(head.length);
        for (let left = size; left > 0; left -= LONGEST_LABEL) {
          const extra = await reader.take(Math.min(left, LONGEST_LABEL));
          if (magic !== SEEK_TABLE && size > FRAME_SIZE_BYTES) onLabel({ extra });
          yield extra;
        }
      }
    }
    yield* reader.stream();
  } finally {
    reader.close();
  }
}
