import fs from 'node:fs';
import { ByteQueue } from '../../core/text/byte-queue.js';
import { attempt, fileError } from './file-error.js';
import { STANDARD } from './input.js';

export interface Output {
  /** The bytes are lent. */
  write(bytes: Uint8Array): void;
  /** Waits until what was written has been taken. This is the backpressure. */
  drain(): Promise<void> | undefined;
  /** Finishes the output, and for a file, gives it its name. */
  commit(): Promise<void> | undefined;
  /** Gives up the output. It does nothing after `commit`. */
  discard(): void;
}

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export function writeAll(name: string, fd: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) {
    try {
      at += fs.writeSync(fd, bytes, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw fileError('WRITE_FAILED', name, error);
      // A full pipe that someone has made non-blocking.
      sleep(1);
    }
  }
}

/** Whether a path names something to write into as it is (a device, a FIFO, an open descriptor), not a file to replace. */
export function isStreamPath(path: string): boolean {
  if (path === STANDARD || descriptorOf(path) !== undefined) return true;
  const stat = statIfThere(path);
  return stat !== undefined && !stat.isFile() && !stat.isDirectory();
}

export function statIfThere(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    // Whatever is wrong with the path is reported when it is opened.
    return undefined;
  }
}

export function descriptorOf(path: string): number | undefined {
  if (path === STANDARD || path === '/dev/stdout') return 1;
  if (path === '/dev/stderr') return 2;
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return number === undefined ? undefined : Number(number);
}

/**
 * A second descriptor for a pipe, which never blocks, while the one that others share still does. Only Linux can open
 * one, and elsewhere every write goes by way of another thread.
 */
function openWithoutBlocking(fd: number): number | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    return fs.openSync(`/proc/self/fd/${fd}`, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK);
  } catch {
    return undefined;
  }
}

/** Standard output, a device or a FIFO. A slow reader holds up the run, but not the handling of signals. */
class StreamOutput implements Output {
  private readonly name: string;
  private readonly fd: number;
  private readonly isFile: boolean;
  private readonly waiting: ByteQueue = new ByteQueue();
  private quickFd: number | undefined;
  private isOwnAndOpen: boolean;

  constructor(name: string, fd: number, isOwn: boolean) {
    this.name = name;
    this.fd = fd;
    const stat = attempt('WRITE_FAILED', name, () => fs.fstatSync(fd));
    this.isFile = stat.isFile();
    this.quickFd = stat.isFIFO() ? openWithoutBlocking(fd) : undefined;
    this.isOwnAndOpen = isOwn;
  }

  write(bytes: Uint8Array): void {
    if (this.isFile) writeAll(this.name, this.fd, bytes);
    else this.waiting.append(this.waiting.length === 0 ? bytes.subarray(this.writeWhatFits(bytes)) : bytes);
  }

  async drain(): Promise<void> {
    while (this.waiting.length > 0) this.waiting.drop(await this.writeSome());
  }

  async commit(): Promise<void> {
    await this.drain();
    this.discard();
  }

  discard(): void {
    if (this.isOwnAndOpen) fs.closeSync(this.fd);
    if (this.quickFd !== undefined) fs.closeSync(this.quickFd);
    this.isOwnAndOpen = false;
    this.quickFd = undefined;
  }

  private writeWhatFits(bytes: Uint8Array): number {
    try {
      return this.quickFd === undefined ? 0 : fs.writeSync(this.quickFd, bytes);
    } catch {
      // The pipe is full, or the write that follows will fail too.
      return 0;
    }
  }

  private writeSome(): Promise<number> {
    return new Promise((resolve, reject) => {
      fs.write(this.fd, this.waiting.view(), (error, written) => {
        if (error === null) resolve(written);
        // Whoever shares the pipe may have made it non-blocking.
        else if (error.code === 'EAGAIN') setTimeout(resolve, 1, 0);
        else reject(fileError('WRITE_FAILED', this.name, error));
      });
    });
  }
}

export async function openStream(path: string): Promise<Output> {
  const shared = descriptorOf(path);
  if (shared !== undefined) return new StreamOutput(path === STANDARD ? '(standard output)' : path, shared, false);
  return new Promise((resolve, reject) => {
    fs.open(path, fs.constants.O_WRONLY, (error, fd) =>
      error ? reject(fileError('WRITE_FAILED', path, error)) : resolve(new StreamOutput(path, fd, true)),
    );
  });
}

/** An output that others write to as well, and that is therefore not ended. */
export const borrowed = (output: Output): Output => ({
  write: (bytes) => output.write(bytes),
  drain: () => output.drain(),
  commit: () => output.drain(),
  discard(): void {},
});
