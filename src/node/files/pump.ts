import { StreamMasker } from '../../core/stream/scanner.js';
import { NO_BYTES } from '../../core/text/byte-queue.js';
import { watched } from '../archive/expansion.js';
import type { FileContext, TextTransfer } from './context.js';
import type { Chunks } from './input.js';
import { layoutOf } from './layout.js';
import type { Output } from './output.js';

/** Scans the chunks into the output, at the pace that the output takes them. */
export async function pump(
  chunks: Chunks,
  scanner: StreamMasker,
  output: Pick<Output, 'write' | 'drain'>,
): Promise<void> {
  const sink = (bytes: Uint8Array): void => output.write(bytes);
  for await (const chunk of chunks) {
    scanner.push(chunk, false, sink);
    await output.drain();
  }
  scanner.push(NO_BYTES, true, sink);
  await output.drain();
}

export function plainTransfer({ compilation, sniff, signal }: FileContext): TextTransfer {
  return ({ job, chunks, output, tally }): Promise<void> =>
    pump(
      signal === undefined ? chunks : watched(chunks, () => signal.throwIfAborted()),
      new StreamMasker(compilation.engine, layoutOf(job, compilation), sniff, tally, { isFile: true }),
      output,
    );
}
