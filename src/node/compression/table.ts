import { BZIP2, GZIP, XZ, ZSTD } from '../../core/encoding/containers.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import { gunzipped, gzipped } from './gzip.js';
import type { Label, OnLabel } from './label.js';
import { packedBy, unpackedBy } from './programs.js';
import { watchedFrames } from './zstd-frames.js';

export interface Compression {
  /** As `containerOf` names it. */
  readonly container: string;
  readonly ending: RegExp;
  unpack(name: string, packed: Chunks, onLabel: OnLabel): Chunks;
  pack(name: string, output: Output, label?: Label): Output;
}

const byProgram = (container: string, ending: RegExp, program: string): Compression => ({
  container,
  ending,
  unpack: (name, packed) => unpackedBy(program, [], name, packed),
  pack: (name, output) => packedBy(program, name, output),
});

export const COMPRESSIONS: readonly Compression[] = [
  { container: GZIP, ending: /\.t?gz$/i, unpack: gunzipped, pack: (_name, output, label) => gzipped(output, label) },
  {
    ...byProgram(ZSTD, /\.t?zst$/i, 'zstd'),
    unpack: (name, packed, onLabel) => unpackedBy('zstd', ['-q', '--long=31'], name, watchedFrames(packed, onLabel)),
  },
  byProgram(XZ, /\.t?xz$/i, 'xz'),
  byProgram(BZIP2, /\.(?:bz2|tbz2?)$/i, 'bzip2'),
];

export const compressionNamed = (name: string): Compression | undefined =>
  COMPRESSIONS.find(({ ending }) => ending.test(name));

/** The outermost compression comes first. */
export const packed = (name: string, output: Output, compressions: readonly Compression[], label?: Label): Output =>
  compressions.reduce((outer, each, index) => each.pack(name, outer, index === 0 ? label : undefined), output);
