import '../../src/node/platform.js';
import { buildCompilation } from '../../src/core/compile/compilation.js';
import {
  STRATEGY_ASCII_PREFILTER,
  STRATEGY_AUTO,
  STRATEGY_LANES,
  STRATEGY_PREFILTER,
} from '../../src/core/kernel/layout.js';
import { settingsOf } from '../../src/core/options/settings.js';
import { nodeMaskerOf } from '../../src/node/api.js';

/** Every way the engine can run. The small sizes put a block, slice or lane edge inside nearly every match. */
export const TUNINGS = {
  default: {},
  filter: { strategy: STRATEGY_PREFILTER },
  'ASCII filter': { strategy: STRATEGY_ASCII_PREFILTER },
  'term table': { mostInAutomaton: 0 },
  lanes: { strategy: STRATEGY_LANES },
  'compact lanes in short slices': { strategy: STRATEGY_LANES, denseBytes: 0, sliceLength: 1 },
  'short blocks': { strategy: STRATEGY_AUTO, blockSize: 3, denseBytes: 1024 },
};

export const tunedCompilation = (dictionary, options, tuning) =>
  buildCompilation(dictionary, settingsOf({ onWarning() {}, ...options }), tuning);
export const tunedMasker = (dictionary, options, tuning) => nodeMaskerOf(tunedCompilation(dictionary, options, tuning));

/** Scans the bytes in chunks of the given sizes, used in turn. */
export function scanInChunks(masker, bytes, sizes = [bytes.length]) {
  const scanner = masker.scanner();
  const pieces = [];
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = sizes[turn % sizes.length];
    pieces.push(scanner.write(bytes.subarray(at, at + size)));
    at += size;
  }
  pieces.push(scanner.end());
  return { output: Buffer.concat(pieces), stats: scanner.stats() };
}
