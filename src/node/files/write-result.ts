import fs from 'node:fs';
import type { Stats } from '../../core/stats/stats.js';
import { PRIVATE, writeAtomically } from './atomic-file.js';
import { attempt } from './file-error.js';
import { STANDARD } from './input.js';
import { descriptorOf, isStreamPath, writeAll } from './output.js';

/** Writes something that names terms: to a stream, or to a file that only its owner may read. */
export function writePrivately(path: string, pieces: Iterable<Uint8Array>): void {
  if (!isStreamPath(path)) {
    writeAtomically(path, pieces, { permit: PRIVATE });
    return;
  }
  const shared = descriptorOf(path);
  const fd = shared ?? attempt('WRITE_FAILED', path, () => fs.openSync(path, fs.constants.O_WRONLY));
  for (const piece of pieces) writeAll(path === STANDARD ? '(standard output)' : path, fd, piece);
  if (shared === undefined) fs.closeSync(fd);
}

export function* inBatches(pieces: Iterable<string>): Generator<Uint8Array> {
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < 65_536) continue;
    yield Buffer.from(batch);
    batch = '';
  }
  yield Buffer.from(batch);
}

function* statsLines(stats: Stats): Generator<string> {
  for (const [index, [key, value]] of Object.entries(stats).entries()) {
    yield `${index === 0 ? '{' : ','}\n  "${key}": `;
    if (!Array.isArray(value) || typeof value[0] !== 'object') {
      yield JSON.stringify(value);
      continue;
    }
    for (let item = 0; item < value.length; item++)
      yield `${item === 0 ? '[' : ','}\n    ${JSON.stringify(value[item])}`;
    yield '\n  ]';
  }
  yield '\n}\n';
}

/** JSON with a line for each term or file, in pieces, since a large tree's would not fit one string. */
export const statsJson = (stats: Stats): Iterable<Uint8Array> => inBatches(statsLines(stats));
