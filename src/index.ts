export { compile } from './api/compile.js';
export type { Dictionary } from './api/entries.js';
export { type LoadedDictionary, type LoadOptions, loadDictionary } from './api/load.js';
export type { Masker, MaskStream, MaskWebStream, Scanner } from './api/masker.js';
export type { MaskOptions } from './api/options.js';
export type { Entry } from './dictionary/entry.js';
export { type ErrorCode, MaskpipeError } from './errors.js';
export type { Match } from './mask/masks.js';
export type { FileStats, Stats, TermCount } from './stats/stats.js';
