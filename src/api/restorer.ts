import { MaskpipeError } from '../errors.js';
import { type KeyOptions, readKey } from '../pseudonym/key.js';
import { readVault } from '../pseudonym/vault.js';
import { type Masker, maskerOf } from './masker.js';
import { type MaskOptions, type Settings, settingsOf } from './options.js';
import { buildProgram, type Program } from './program.js';

export interface RestoreOptions extends KeyOptions, Pick<MaskOptions, 'encoding' | 'format' | 'onWarning'> {}

/** Puts names back in place of their pseudonyms. */
export interface Restorer extends Pick<Masker, 'stream' | 'webStream' | 'scanner'> {
  restore(text: string): string;
}

/** Restoring is masking, with each pseudonym as a term and its spelling as the replacement. */
export function restoringProgram(vault: string, settings: Settings): Program {
  const records = readVault(vault, readKey(settings, settings.onWarning));
  const entries = Array.from(records, ([term, [replacement]]) => ({ term, replacement, source: vault }));
  return buildProgram(entries, {
    ...settingsOf({ match: 'substring', decode: false }),
    encoding: settings.encoding,
    format: settings.format,
  });
}

/** Opens a vault as it is now; call it again to take in the pseudonyms added since. */
export async function loadVault(path: string, options: RestoreOptions = {}): Promise<Restorer> {
  if (typeof path !== 'string') throw new MaskpipeError('INVALID_OPTION', 'loadVault takes a path, as a string');
  const { mask, stream, webStream, scanner } = maskerOf(restoringProgram(path, settingsOf(options)));
  return { restore: mask, stream, webStream, scanner };
}
