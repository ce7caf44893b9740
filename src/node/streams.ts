import type { Transform } from 'node:stream';
import type { OpenStream } from '../core/api/masker.js';
import { type Counted, type Scanner as PortableScanner, scan, toScanner } from '../core/api/streams.js';
import type { StreamMasker } from '../core/stream/scanner.js';
import { NO_BYTES } from '../core/text/byte-queue.js';
import { loadThrough2 } from './libraries.js';

export type Scanner = PortableScanner<Buffer>;
export type MaskStream = Transform & Counted;

export interface NodeStreams {
  stream(): MaskStream;
  scanner(): Scanner;
}

/** A buffer with memory of its own, not from Node's pool, so that its owner may transfer it. */
const newBuffer = (length: number): Buffer => Buffer.allocUnsafeSlow(length);

function toTransform(masker: StreamMasker): Transform {
  function pass(bytes: Uint8Array, isLast: boolean, done: (error?: Error) => void): void {
    let pieces: Buffer[];
    try {
      pieces = scan(masker, bytes, isLast, newBuffer);
    } catch (error) {
      done(error as Error);
      return;
    }
    for (const piece of pieces) stream.push(piece);
    done();
  }
  const stream = loadThrough2().transform(
    (chunk: Uint8Array, _encoding: string, done: (error?: Error) => void): void => pass(chunk, false, done),
    (done: (error?: Error) => void): void => pass(NO_BYTES, true, done),
  ) as unknown as Transform;
  return stream;
}

export const nodeStreams = (open: OpenStream): NodeStreams => ({
  stream: (): MaskStream => open(toTransform),
  scanner: (): Scanner => open((masker) => toScanner(masker, newBuffer)),
});
