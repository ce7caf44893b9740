// Shares the files of a plan among shards. Every shard works it out alike, from the tree alone.
import fs from 'node:fs';
import { isDumpOpening } from '../../core/document/sql/dialect.js';
import { containerOf } from '../../core/encoding/containers.js';
import { compressionNamed } from '../compression/table.js';
import type { FileContext } from '../files/context.js';
import { whyUncuttable } from '../files/cuts.js';
import { attempt } from '../files/file-error.js';
import { readRange } from '../files/input.js';
import { layoutOf, mayBeDump } from '../files/layout.js';
import type { Planned } from '../files/plan.js';

/** A file costs about this much beyond its bytes. */
const BYTES_PER_FILE = 4096;
const SMALLEST_PART = 32 * 1024;
/** Parts are this much smaller than a shard's share, so that the shares come out even. */
const PARTS_PER_SHARE = 4;

/** A file, by its place in the plan, or one of its parts. */
export interface Piece {
  readonly file: number;
  readonly part: number;
  readonly parts: number;
  readonly weight: number;
}

function isCuttable(
  { job, stat }: Planned,
  { compilation, sniff }: Pick<FileContext, 'compilation' | 'sniff'>,
): boolean {
  if (stat === undefined || job.target === undefined || compressionNamed(job.target.path) !== undefined) return false;
  const input = { name: job.path, stat, fd: attempt('READ_FAILED', job.path, () => fs.openSync(job.path, 'r')) };
  try {
    const opening = readRange(input, [0, SMALLEST_PART]);
    const isPacked = containerOf(opening, true) !== false;
    const isDump = mayBeDump(compilation) && isDumpOpening(opening, true);
    return whyUncuttable(input, isPacked, layoutOf({ ...job, isDump }, compilation), sniff) === undefined;
  } finally {
    fs.closeSync(input.fd);
  }
}

export function piecesOf(
  files: readonly Planned[],
  shards: number,
  context: Pick<FileContext, 'compilation' | 'sniff'>,
): Piece[] {
  const share = files.reduce((sum, { job }) => sum + job.size, 0) / shards;
  return files.flatMap((planned, file): Piece[] => {
    const { size } = planned.job;
    const isLarge = shards > 1 && size > Math.max(share / 2, SMALLEST_PART * 2) && isCuttable(planned, context);
    const parts = isLarge ? Math.min(1e6, Math.ceil(size / Math.max(SMALLEST_PART, share / PARTS_PER_SHARE))) : 1;
    return Array.from({ length: parts }, (_, index) => ({
      file,
      part: index + 1,
      parts,
      weight: size / parts + BYTES_PER_FILE,
    }));
  });
}

/** The heaviest piece goes first, each to the shard that has least. Returns those of one shard, in the plan's order. */
export function piecesFor(shard: number, shards: number, pieces: readonly Piece[]): Piece[] {
  // A binary heap, with the lightest shard on top.
  const heap = Array.from({ length: shards }, (_, index) => ({ shard: index + 1, load: 0 }));
  const isLighter = (at: number, than: number): boolean =>
    (heap[at].load - heap[than].load || heap[at].shard - heap[than].shard) < 0;
  const own = new Set<Piece>();
  for (const piece of pieces.toSorted((left, right) => right.weight - left.weight)) {
    if (heap[0].shard === shard) own.add(piece);
    heap[0].load += piece.weight;
    for (let at = 0, child = 1; child < shards; at = child, child = at * 2 + 1) {
      if (child + 1 < shards && isLighter(child + 1, child)) child++;
      if (!isLighter(child, at)) break;
      [heap[at], heap[child]] = [heap[child], heap[at]];
    }
  }
  return pieces.filter((piece) => own.has(piece));
}
