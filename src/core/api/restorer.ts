import { readVault } from '../../node/vault-file.js';
import { buildCompilation, type Compilation } from '../compile/compilation.js';
import type { Entry } from '../dictionary/entry.js';
import { MaskpipeError, type Warn } from '../errors.js';
import type { Replacer } from '../mask/masks.js';
import type { Matcher, Reading } from '../match/window.js';
import { type MaskOptions, type Settings, settingsOf } from '../options/settings.js';
import { KnownPseudonyms, PseudonymFinder } from '../pseudonym/finder.js';
import { type KeyOptions, readKey } from '../pseudonym/key.js';
import { type Masker, maskerOf } from './masker.js';

export interface RestoreOptions extends KeyOptions, Pick<MaskOptions, 'encoding' | 'format' | 'onWarning'> {}

/** Puts names back in place of their pseudonyms. */
export interface Restorer extends Pick<Masker, 'stream' | 'webStream' | 'scanner'> {
  restore(text: string): string;
}

/** The entry that the finder's matches count under. As an allowed phrase, it matches nothing by itself. */
const PSEUDONYM: Entry = { term: 'pseudonym', kind: 'allow' };

/** Restoring is masking, with a matcher that finds pseudonyms and a replacement that looks them up. */
export function restoringCompilation(vault: string, settings: Settings): Compilation {
  const known = new KnownPseudonyms(readVault(vault, readKey(settings, settings.onWarning)));
  const { encoding, format, onWarning } = settings;
  const replacement: Replacer = ({ text }): string => known.spellingOf(text) ?? text;
  const compilation = buildCompilation(
    [PSEUDONYM],
    settingsOf({ decode: false, replacement, encoding, format, onWarning }),
  );
  const newMatchers = (_reading: Reading, warn: Warn): Matcher[] => [new PseudonymFinder(known, warn)];
  return { ...compilation, engine: { ...compilation.engine, newMatchers } };
}

/** Opens a vault as it is now; call it again to take in the pseudonyms added since. */
export async function loadVault(path: string, options: RestoreOptions = {}): Promise<Restorer> {
  if (typeof path !== 'string') throw new MaskpipeError('INVALID_OPTION', 'loadVault takes a path, as a string');
  const { mask, stream, webStream, scanner } = maskerOf(restoringCompilation(path, settingsOf(options)));
  return { restore: mask, stream, webStream, scanner };
}
