import fs from 'node:fs';
import { attempt, fileError } from './file-error.js';

/** The path that stands for standard input or output. */
export const STANDARD = '-';

/** Each chunk is lent: it is good until the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array>;

/** From the first offset up to the second. */
export type Range = readonly [number, number];

export interface Input {
  readonly name: string;
  readonly fd: number;
  readonly stat: fs.Stats;
  chunks(range?: Range): Chunks;
  close(): void;
}

const READ_BYTES = 256 * 1024;
/** Files are read without the event loop, which must still turn this often for signals and the progress bar. */
const TURN_EVERY_MS = 25;

const SHRANK = 'the file shrank while it was read; run again';

const spareBuffers: Buffer[] = [];
let lastTurn = 0;

export const turn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

export function turnIfDue(): Promise<void> | undefined {
  if (Date.now() - lastTurn < TURN_EVERY_MS) return undefined;
  return turn().then((): void => {
    lastTurn = Date.now();
  });
}

export const displayName = (path: string): string => (path === STANDARD ? '(standard input)' : path);

export async function* fileChunks(name: string, fd: number, range: Range | undefined): Chunks {
  const buffer = spareBuffers.pop() ?? Buffer.allocUnsafeSlow(READ_BYTES);
  try {
    for (let [at, end] = range ?? [0, Number.POSITIVE_INFINITY]; at < end; ) {
      const length = fs.readSync(fd, buffer, 0, Math.min(READ_BYTES, end - at), range === undefined ? null : at);
      if (length === 0 && range !== undefined) throw new Error(SHRANK);
      if (length === 0) return;
      at += length;
      yield buffer.subarray(0, length);
      await turnIfDue();
    }
  } catch (error) {
    throw fileError('READ_FAILED', name, error);
  } finally {
    spareBuffers.push(buffer);
  }
}

/** A short stretch of a file. */
export function readRange({ name, fd }: Pick<Input, 'name' | 'fd'>, [start, end]: Range): Buffer {
  const bytes = Buffer.allocUnsafe(end - start);
  return attempt('READ_FAILED', name, () => {
    for (let at = 0, length = 0; at < bytes.length; at += length) {
      length = fs.readSync(fd, bytes, at, bytes.length - at, start + at);
      if (length === 0) throw new Error(SHRANK);
    }
    return bytes;
  });
}

async function* liveChunks(name: string, stream: Chunks): Chunks {
  try {
    yield* stream;
  } catch (error) {
    throw fileError('READ_FAILED', name, error);
  }
  // Ctrl-C stops the writer of a pipe as well. The signal must be seen first, or the run would pass for complete.
  await turn();
  await turn();
}

async function openLive(path: string): Promise<Input> {
  const name = displayName(path);
  // Opening a FIFO waits for its writer, which must not keep signals from being handled.
  const fd = await new Promise<number>((resolve, reject) => {
    if (path === STANDARD) resolve(0);
    else
      fs.open(path, 'r', (error, opened) => (error ? reject(fileError('READ_FAILED', name, error)) : resolve(opened)));
  });
  const stat = fs.fstatSync(fd);
  // Bun's sockets read nothing from a descriptor.
  const stream =
    stat.isFIFO() && process.versions.bun === undefined
      ? new (await import('./pipe-reader.js')).PipeReader(fd)
      : fd === 0
        ? process.stdin
        : fs.createReadStream('', { fd });
  return { name, fd, stat, chunks: (): Chunks => liveChunks(name, stream), close: (): void => void stream.destroy() };
}

export function statInput(path: string): fs.Stats {
  return attempt('READ_FAILED', displayName(path), () => (path === STANDARD ? fs.fstatSync(0) : fs.statSync(path)));
}

export async function openInput(path: string): Promise<Input> {
  const name = displayName(path);
  const stat = statInput(path);
  if (!stat.isFile() && !stat.isDirectory()) return openLive(path);
  const fd = path === STANDARD ? 0 : attempt('READ_FAILED', name, () => fs.openSync(path, 'r'));
  let isOpen = fd !== 0;
  function close(): void {
    if (isOpen) fs.closeSync(fd);
    isOpen = false;
  }
  return { name, fd, stat, chunks: (range?: Range): Chunks => fileChunks(name, fd, range), close };
}
