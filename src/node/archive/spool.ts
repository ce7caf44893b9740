// Holds a member until its length is known, or a ZIP until its directory has come.
import type { Cipher } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { claimTemporary, releaseTemporary } from '../files/atomic-file.js';
import { attempt } from '../files/file-error.js';
import { type Chunks, readRange, turnIfDue } from '../files/input.js';
import { type Output, writeAll } from '../files/output.js';
import { loadCrypto } from '../libraries.js';

const MOST_IN_MEMORY = 4 * 1024 * 1024;
const READ_BYTES = 256 * 1024;
const AHEAD_BYTES = 64 * 1024;
const CIPHER_BLOCK = 16;

/** Bytes that can be read from any place. */
export interface RandomAccess {
  readonly size: number;
  /** The bytes stay good, and must not be changed. */
  read(start: number, end: number): Buffer;
}

export const inMemory = (bytes: Buffer): RandomAccess => ({
  size: bytes.length,
  read: (start, end) => bytes.subarray(start, end),
});

export const sliceOf = (source: RandomAccess, first: number, last: number): RandomAccess => ({
  size: last - first,
  read: (start, end) => source.read(first + start, first + end),
});

/** Serves short reads that follow each other from one long one. */
export function readingAhead(source: RandomAccess): RandomAccess {
  let [windowStart, window]: [number, Buffer] = [0, Buffer.alloc(0)];
  return {
    size: source.size,
    read(start: number, end: number): Buffer {
      if (end - start >= AHEAD_BYTES) return source.read(start, end);
      if (start < windowStart || end > windowStart + window.length)
        [windowStart, window] = [start, source.read(start, Math.min(source.size, start + AHEAD_BYTES))];
      return window.subarray(start - windowStart, end - windowStart);
    },
  };
}

export function* piecesOf(source: RandomAccess, start = 0, end = source.size): Generator<Buffer> {
  for (let at = start; at < end; at += READ_BYTES) yield source.read(at, Math.min(end, at + READ_BYTES));
}

export async function* chunksOf(source: RandomAccess): Chunks {
  for (const piece of piecesOf(source)) {
    yield piece;
    await turnIfDue();
  }
}

/** A long one goes to a file that has no name. If it is not masked yet, that is encrypted with a key that is never stored. */
export class Spool implements Output, RandomAccess {
  size = 0;
  private readonly folder: string;
  private readonly isMasked: boolean;
  private key: Buffer | undefined;
  private pieces: Buffer[] = [];
  private fd: number | undefined;

  constructor(folder: string, isMasked: boolean) {
    this.folder = folder;
    this.isMasked = isMasked;
  }

  write(bytes: Uint8Array): void {
    if (this.fd === undefined && this.size + bytes.length > MOST_IN_MEMORY) this.spill();
    if (this.fd === undefined) this.pieces.push(Buffer.from(bytes));
    else writeAll(this.folder, this.fd, this.cipherAt(this.size)?.update(bytes) ?? bytes);
    this.size += bytes.length;
  }

  read(start: number, end: number): Buffer {
    if (this.fd === undefined) {
      if (this.pieces.length !== 1) this.pieces = [Buffer.concat(this.pieces)];
      return this.pieces[0].subarray(start, end);
    }
    const bytes = readRange({ name: this.folder, fd: this.fd }, [start, end]);
    return this.cipherAt(start)?.update(bytes) ?? bytes;
  }

  drain(): undefined {}

  commit(): undefined {}

  discard(): void {
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
    this.pieces = [];
  }

  private spill(): void {
    const name = claimTemporary(path.join(this.folder, 'spool'));
    this.fd = attempt('WRITE_FAILED', this.folder, () => fs.openSync(name, 'wx+', 0o600));
    fs.rmSync(name);
    releaseTemporary(name);
    this.key = this.isMasked ? undefined : loadCrypto().randomBytes(32);
    this.size = 0;
    for (const piece of this.pieces.splice(0)) this.write(piece);
  }

  private cipherAt(offset: number): Cipher | undefined {
    if (this.key === undefined) return undefined;
    const counter = Buffer.alloc(CIPHER_BLOCK);
    counter.writeUIntBE(Math.floor(offset / CIPHER_BLOCK), CIPHER_BLOCK - 6, 6);
    const cipher = loadCrypto().createCipheriv('aes-256-ctr', this.key, counter);
    cipher.update(counter.subarray(0, offset % CIPHER_BLOCK));
    return cipher;
  }
}
