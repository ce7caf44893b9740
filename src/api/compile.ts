import type { Dictionary } from './entries.js';
import { type Masker, maskerOf } from './masker.js';
import { type MaskOptions, settingsOf } from './options.js';
import { buildProgram } from './program.js';

/** Builds a masker. Build one for a dictionary and keep it: this is the costly step. */
export function compile(dictionary: Dictionary, options: MaskOptions = {}): Masker {
  return maskerOf(buildProgram(dictionary, settingsOf(options)));
}
