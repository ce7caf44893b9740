// Thin covers for the one scanner. Each copies what the scanner lends, so no buffer is ever handed out twice.
import type { Transform } from 'node:stream';
import { isUint8Array } from 'node:util/types';
import { loadThrough2 } from '../../node/lazy.js';
import { MaskpipeError } from '../errors.js';
import type { StreamMasker } from '../stream/scanner.js';
import { concatenate, NO_BYTES } from '../text/byte-queue.js';

/** `Uint8Array<ArrayBuffer>`, in a form that TypeScript before 5.7 can read. */
export type OwnBytes = ReturnType<Uint8Array['slice']>;

/** A buffer with memory of its own, not from Node's pool, so that its owner may transfer it. */
const joined = (pieces: readonly Uint8Array[]): Buffer => concatenate(pieces, Buffer.allocUnsafeSlow);

/**
 * glibc gives its heap back to the system whenever a collection frees the output, and each new chunk then faults its
 * pages in again, which can cost more than the scan. Once it has freed one large block it keeps twice that much.
 */
const HEAP_TO_KEEP = 31e6;
const BUSY_OUTPUT = 8e6;
let hasWidenedHeap = false;

function widenHeapIfBusy({ tally }: StreamMasker): void {
  if (hasWidenedHeap || tally.bytesOut < BUSY_OUTPUT) return;
  hasWidenedHeap = true;
  // It is never touched, so it takes no memory.
  Buffer.allocUnsafeSlow(HEAP_TO_KEEP);
}

function scan(scanner: StreamMasker, bytes: Uint8Array, isLast: boolean): Buffer[] {
  if (!isUint8Array(bytes))
    throw new MaskpipeError('INVALID_INPUT', 'a chunk must be a Uint8Array; for a string use mask(), or encode it');
  const pieces: Buffer[] = [];
  scanner.push(bytes, isLast, (lent) => pieces.push(joined([lent])));
  widenHeapIfBusy(scanner);
  return pieces;
}

export function toScanner(scanner: StreamMasker): { write(bytes: Uint8Array): Buffer; end(): Buffer } {
  const whole = (pieces: Buffer[]): Buffer => (pieces.length === 1 ? pieces[0] : joined(pieces));
  return {
    write: (bytes: Uint8Array): Buffer => whole(scan(scanner, bytes, false)),
    end: (): Buffer => whole(scan(scanner, NO_BYTES, true)),
  };
}

export function toTransform(scanner: StreamMasker): Transform {
  function pass(bytes: Uint8Array, isLast: boolean, done: (error?: Error) => void): void {
    let pieces: Buffer[];
    try {
      pieces = scan(scanner, bytes, isLast);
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

export function toWebStream(scanner: StreamMasker): TransformStream<Uint8Array, OwnBytes> {
  function pass(bytes: Uint8Array, isLast: boolean, output: TransformStreamDefaultController<OwnBytes>): void {
    for (const piece of scan(scanner, bytes, isLast)) output.enqueue(new Uint8Array(piece.buffer as ArrayBuffer));
  }
  return new TransformStream<Uint8Array, OwnBytes>({
    transform: (chunk, output): void => pass(chunk, false, output),
    flush: (output): void => pass(NO_BYTES, true, output),
  });
}
