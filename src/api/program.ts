// Puts the layers together: entries and options become an engine, and what is needed to report on it.
import { buildTables } from '../automaton/build.js';
import type { Tables } from '../automaton/tables.js';
import type { EntryList } from '../dictionary/entry.js';
import { Kernel } from '../kernel/kernel.js';
import { STRATEGY_AUTO } from '../kernel/layout.js';
import { Masks } from '../mask/masks.js';
import { CaseCheck } from '../match/case-check.js';
import type { Catalog } from '../stats/summarize.js';
import type { Engine } from '../stream/engine.js';
import { Folder } from '../text/folder.js';
import { type Dictionary, gatherEntries } from './entries.js';
import { digestOf, fingerprintOf } from './fingerprint.js';
import type { Settings } from './options.js';

/** Sizes and choices that never change the result. Tests set them to reach every edge. */
export interface Tuning {
  /** Bytes scanned in one call to the kernel. */
  blockSize: number;
  /** Symbols stepped by the lanes at a time. */
  sliceLength: number;
  /** Memory for full rows of transitions. */
  denseBytes: number;
  strategy: number;
}

const DEFAULT_TUNING: Tuning = {
  blockSize: 64 * 1024,
  sliceLength: 2048,
  denseBytes: 16 * 1024 * 1024,
  strategy: STRATEGY_AUTO,
};

export interface Program {
  readonly settings: Settings;
  readonly engine: Engine;
  readonly catalog: Catalog;
}

function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return (): T => {
    value ??= compute();
    return value;
  };
}

export function buildProgram(dictionary: Dictionary, settings: Settings, tuned: Partial<Tuning> = {}): Program {
  const tuning = { ...DEFAULT_TUNING, ...tuned };
  const entries: EntryList = gatherEntries(dictionary, settings);
  const tables: Tables = buildTables(entries, settings, tuning.denseBytes, settings.onWarning);
  const masks = new Masks(entries, settings);
  const caseCheck = once(() => new CaseCheck(entries, settings.ignoreAccents));
  const kernel: Kernel = new Kernel(tables, {
    ...settings,
    ...tuning,
    entryCount: entries.length,
    leftmostLongest: settings.overlap === 'longest',
    hasCaseOf: (entry: number, start: number, end: number): boolean =>
      caseCheck().holds(entry, kernel.memory.bytes, start, end),
    maskOf: (entry: number): string | undefined => masks.fixed(entry),
  });
  const engine: Engine = {
    kernel,
    entries,
    masks,
    folder: new Folder(settings),
    blockSize: tuning.blockSize,
    newMatchers: () => [],
  };
  const fingerprint = once(() => fingerprintOf(digestOf(entries), settings, undefined));
  return {
    settings,
    engine,
    catalog: { entries, termsTotal: tables.termsTotal, hidesTerms: settings.hideTerms, fingerprint },
  };
}
