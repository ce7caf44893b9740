import { figure } from '../../core/dictionary/limits.js';
import { MaskpipeError } from '../../core/errors.js';
import type { Chunks } from '../files/input.js';
import { ArchiveFailure } from './member.js';

/** One layer of deflate cannot pass 1,032 times, and real logs are far below that in any format. */
const MOST_TIMES = 2000;
const FREE_BYTES = 2e9;

/** Refuses an input that unpacks to far more than any real one, over all its layers. */
export class Expansion {
  /** Of the input itself, so far. */
  packedBytes = 0;
  private readonly name: string;
  private readonly size: number;
  private unpackedBytes = 0;

  /** The size is 0 if it is not known. */
  constructor(name: string, size: number) {
    this.name = name;
    this.size = size;
  }

  readonly meter = (chunks: Chunks): Chunks => watched(chunks, (length) => this.add(length));

  add(length: number): void {
    this.unpackedBytes += length;
    if (this.unpackedBytes <= FREE_BYTES + MOST_TIMES * Math.max(this.size, this.packedBytes)) return;
    const problem = `it unpacks to over ${figure(MOST_TIMES)} times its size and ${FREE_BYTES / 1e9} GB more; if you trust it, unpack it first`;
    throw new ArchiveFailure(new MaskpipeError('UNSUPPORTED_INPUT', `${this.name}: ${problem}`), 0);
  }
}

export async function* watched(chunks: Chunks, see: (length: number) => void): Chunks {
  for await (const chunk of chunks) {
    see(chunk.length);
    yield chunk;
  }
}
