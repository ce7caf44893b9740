// A sparse file is stored as its extents alone, after a map of where they lie. The map is copied as it is.
import { TAR_BLOCK } from '../../core/encoding/containers.js';
import type { Chunks } from '../files/input.js';
import { piecesOf, type RandomAccess } from './spool.js';
import type { TarEntry } from './tar-entry.js';
import { numberAt, wholeNumber } from './tar-header.js';

/** In GNU's old format, a block holds offsets and lengths, and then a flag that says whether another block follows. */
const [FIRST_NUMBERS, LATER_NUMBERS] = [
  { start: 386, flagAt: 482 },
  { start: 0, flagAt: 504 },
];
const NUMBER_BYTES = 12;
/** Stands for a hole of any length, so that no term is read across it. */
const HOLE = Buffer.alloc(TAR_BLOCK);
/** No text opens so. Whatever follows is masked as binary, which keeps every length, and so the map holds. */
const BINARY_OPENING = Buffer.alloc(TAR_BLOCK, Uint8Array.of(1, 2, 3, 4, 0xf8, 0xf8));

interface Sparse {
  /** The blocks between the header and the extents. */
  readonly map: Buffer;
  /** How many of those bytes the member's size counts. */
  readonly countedBytes: number;
  /** The lengths of the stretches of data between holes. */
  readonly runs: readonly number[];
}

type NextBlock = () => Promise<Buffer>;

/** Takes offsets and lengths in turn. */
function runsOf(numbers: readonly number[]): number[] {
  const runs: number[] = [];
  for (let index = 0, end = -1; index < numbers.length; index += 2) {
    const [offset, length] = [wholeNumber(numbers[index]), wholeNumber(numbers[index + 1])];
    if (length === 0) continue;
    runs.push(length + (offset === end ? (runs.pop() as number) : 0));
    end = offset + length;
  }
  return runs;
}

async function readOldMap(header: Buffer, nextBlock: NextBlock): Promise<Sparse> {
  const [numbers, blocks]: [number[], Buffer[]] = [[], []];
  for (let block = header, { start, flagAt } = FIRST_NUMBERS; ; { start, flagAt } = LATER_NUMBERS) {
    for (let at = start; at < flagAt; at += NUMBER_BYTES) numbers.push(numberAt(block, [at, at + NUMBER_BYTES]));
    if (block[flagAt] === 0) return { map: Buffer.concat(blocks), countedBytes: 0, runs: runsOf(numbers) };
    block = await nextBlock();
    blocks.push(block);
  }
}

/** Version 1.0 has a number on each line: how many extents there are, and then the offset and length of each. */
async function readMapInData(nextBlock: NextBlock): Promise<Sparse> {
  const [numbers, blocks]: [number[], Buffer[]] = [[], []];
  let unfinished = '';
  while (numbers.length === 0 || numbers.length <= 2 * numbers[0]) {
    blocks.push(await nextBlock());
    const lines = `${unfinished}${blocks.at(-1)}`.split('\n');
    unfinished = lines.pop() as string;
    if (lines.length === 0 || !/^[\d\n]*\0*$/.test(`${blocks.at(-1)}`)) throw new Error('a sparse map is malformed');
    numbers.push(...lines.map(Number));
  }
  const map = Buffer.concat(blocks);
  return { map, countedBytes: map.length, runs: runsOf(numbers.slice(1, 1 + 2 * numbers[0])) };
}

/** Undefined if the member is not sparse. */
export async function readSparse(entry: TarEntry, nextBlock: NextBlock): Promise<Sparse | undefined> {
  if (entry.type === 'S') return readOldMap(entry.block, nextBlock);
  if (entry.value('GNU.sparse.major')?.toString() === '1') return readMapInData(nextBlock);
  // Version 0.1 has one record for the map, and 0.0 one for each number.
  const records = entry.records.filter(({ key }) => /^GNU\.sparse\.(?:map|offset|numbytes)$/.test(key));
  if (records.length === 0) return undefined;
  const numbers = records.flatMap(({ value }) => value.toString().split(',').map(Number));
  return { map: Buffer.alloc(0), countedBytes: 0, runs: runsOf(numbers) };
}

export async function* withHoles({ runs }: Sparse, read: (length: number) => Chunks): Chunks {
  if (runs.length > 0) yield BINARY_OPENING;
  for (const length of runs) {
    yield HOLE;
    yield* read(length);
  }
}

export function* withoutHoles({ runs }: Sparse, body: RandomAccess): Generator<Buffer> {
  let at = BINARY_OPENING.length;
  for (const length of runs) {
    at += HOLE.length + length;
    yield* piecesOf(body, at - length, at);
  }
}
