import type { Transform } from 'node:stream';
import type { Compilation } from '../compile/compilation.js';
import { snifferFor } from '../encoding/by-name.js';
import type { Sniffer } from '../encoding/sniff.js';
import { MaskpipeError } from '../errors.js';
import type { Match } from '../mask/masks.js';
import type { Stats } from '../stats/stats.js';
import { summarize } from '../stats/summarize.js';
import { newTally } from '../stats/tally.js';
import { type Layout, StreamMasker } from '../stream/scanner.js';
import { Strings } from '../stream/strings.js';
import { type OwnBytes, toScanner, toTransform, toWebStream } from './adapters.js';

export interface Counted {
  /** The counts so far. `complete` is true once the input has ended. */
  stats(): Stats;
}

export interface Scanner extends Counted {
  /** Returns the output that these bytes release, in a buffer that the caller owns. */
  write(bytes: Uint8Array): Buffer;
  end(): Buffer;
}

export type MaskStream = Transform & Counted;
export type MaskWebStream = TransformStream<Uint8Array, OwnBytes> & Counted;

/** A compiled dictionary with its options. It serves any number of strings and streams at once. */
export interface Masker {
  mask(text: string): string;
  maskWithStats(text: string): { text: string; stats: Stats };
  find(text: string): Match[];
  stream(): MaskStream;
  webStream(): MaskWebStream;
  scanner(): Scanner;
}

function checkedText(text: string): string {
  if (typeof text === 'string') return text;
  throw new MaskpipeError('INVALID_INPUT', 'the text must be a string; for bytes use scanner() or stream()');
}

// The methods are closures, so that `lines.map(masker.mask)` works.
export function maskerOf({ engine, settings, catalog }: Compilation): Masker {
  const { columns, keepKeys } = settings;
  const layout: Layout = { format: settings.format ?? (columns.length > 0 ? 'csv' : 'text'), columns, keepKeys };
  const strings = new Strings(engine, layout);
  const sniff: Sniffer = snifferFor(settings.encoding, false);

  function counted<T extends object>(adapt: (scanner: StreamMasker) => T): T & Counted {
    const scanner = new StreamMasker(engine, layout, sniff, newTally());
    return Object.assign(adapt(scanner), { stats: (): Stats => summarize(catalog, scanner.tally, scanner.isComplete) });
  }

  return {
    mask: (text: string): string => strings.mask(checkedText(text)),
    maskWithStats(text: string): { text: string; stats: Stats } {
      const tally = newTally();
      const masked = strings.mask(checkedText(text), tally);
      tally.bytesIn = Buffer.byteLength(text);
      tally.bytesOut = Buffer.byteLength(masked);
      return { text: masked, stats: summarize(catalog, tally, true) };
    },
    find: (text: string): Match[] => strings.find(checkedText(text)),
    stream: (): MaskStream => counted(toTransform),
    webStream: (): MaskWebStream => counted(toWebStream),
    scanner: (): Scanner => counted(toScanner),
  };
}
