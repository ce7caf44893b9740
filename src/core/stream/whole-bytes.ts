import type { Sniffer } from '../encoding/sniff.js';
import type { Engine } from '../engine/engine.js';
import type { Tally } from '../stats/tally.js';
import { ByteQueue } from '../text/byte-queue.js';
import { StreamMasker } from './scanner.js';

/** Masks bytes that are all in hand as one stream of text. The result may be a view of a larger buffer. */
export function maskBytes(engine: Engine, sniff: Sniffer, bytes: Uint8Array, tally: Tally): Uint8Array {
  const masked = new ByteQueue();
  // A stream counts its invalid bytes from zero, and the tally may be shared.
  const { invalidBytes } = tally;
  tally.invalidBytes = 0;
  new StreamMasker(engine, { format: 'text' }, sniff, tally).push(bytes, true, (output) => masked.append(output));
  tally.invalidBytes += invalidBytes;
  return masked.view();
}
