import { buildCompilation } from '../compile/compilation.js';
import type { Dictionary } from '../compile/entries.js';
import { type MaskOptions, settingsOf } from '../options/settings.js';
import { type Masker, maskerOf } from './masker.js';

/** Builds a masker. Build one for a dictionary and keep it: this is the costly step. */
export function compile(dictionary: Dictionary, options: MaskOptions = {}): Masker {
  return maskerOf(buildCompilation(dictionary, settingsOf(options)));
}
