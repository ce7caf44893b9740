import './node/platform.js';

export { type MergeOptions, mergeStats } from './core/api/merge-stats.js';
export type { MaskTextStream, MaskWebStream } from './core/api/streams.js';
export type { VaultOptions } from './core/api/vault.js';
export type { Dictionary } from './core/compile/entries.js';
export type { Entry } from './core/dictionary/entry.js';
export { type ErrorCode, MaskpipeError } from './core/errors.js';
export type { Match } from './core/mask/masks.js';
export type { MaskOptions } from './core/options/table.js';
export type { FileStats, Stats, TermCount } from './core/stats/stats.js';
export type { Masked } from './core/values/masked.js';
export {
  compile,
  createVault,
  loadVault,
  type Masker,
  type RestoreOptions,
  type Restorer,
  type Vault,
} from './node/api.js';
export { type LoadedDictionary, type LoadOptions, loadDictionary } from './node/load-dictionary.js';
export type { FileOptions } from './node/run/file-options.js';
export type { MaskStream, Scanner } from './node/streams.js';
