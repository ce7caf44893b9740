import type { Compilation } from '../../core/compile/compilation.js';
import { ALWAYS_UTF8 } from '../../core/encoding/sniff.js';
import { MaskpipeError } from '../../core/errors.js';
import { totalsOf } from '../../core/stats/summarize.js';
import { newTally, type Tally } from '../../core/stats/tally.js';
import { StreamMasker } from '../../core/stream/scanner.js';
import { type Chunks, fileChunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import { pump } from '../files/pump.js';
import type { Outcome, Piece, PieceTask } from './tasks.js';

const COPY_BYTES = 128 * 1024;
let spareBuffer: Buffer | undefined;

/** `set` and `copy` are several times slower to and from shared memory. */
export function copyShared(bytes: Uint8Array, target: Buffer, at = 0): void {
  if (bytes.length > 0) target.fill(bytes, at, at + bytes.length);
}

async function* sharedChunks(text: SharedArrayBuffer, length: number): Chunks {
  const buffer = spareBuffer ?? Buffer.allocUnsafeSlow(COPY_BYTES);
  spareBuffer = undefined;
  for (let at = 0; at < length; at += COPY_BYTES) {
    const bytes = new Uint8Array(text, at, Math.min(COPY_BYTES, length - at));
    copyShared(bytes, buffer);
    yield buffer.subarray(0, bytes.length);
  }
  spareBuffer = buffer;
}

/** Runs some work, and gives its counts and any failure in a form that can pass between threads. */
export async function outcomeOf({ catalog }: Compilation, work: (tally: Tally) => Promise<void>): Promise<Outcome> {
  const tally = newTally((): void => {});
  let error: Outcome['error'];
  try {
    await work(tally);
  } catch (thrown) {
    if (!(thrown instanceof MaskpipeError)) throw thrown;
    error = { code: thrown.code, message: thrown.message };
  }
  return { ...totalsOf(catalog, tally), notices: [], error };
}

export function maskPiece(
  { engine }: Compilation,
  { source, range, layout }: Piece,
  tally: Tally,
  output: Pick<Output, 'write' | 'drain'>,
): Promise<void> {
  const chunks = 'fd' in source ? fileChunks(source.name, source.fd, range) : sharedChunks(source, range[1] - range[0]);
  return pump(chunks, new StreamMasker(engine, layout, ALWAYS_UTF8, tally, { isFile: true, origin: range[0] }), output);
}

export function maskIntoSlot(compilation: Compilation, task: PieceTask): Promise<Outcome> {
  const output = Buffer.from(task.slot);
  return outcomeOf(compilation, (tally) => {
    function write(bytes: Uint8Array): void {
      if (tally.bytesOut > output.length) throw new MaskpipeError('LIMIT_EXCEEDED', 'the output outgrew its slot');
      copyShared(bytes, output, tally.bytesOut - bytes.length);
    }
    return maskPiece(compilation, task, tally, { write, drain: (): undefined => undefined });
  });
}
