import { type EntryList, entryAt } from '../dictionary/entry.js';
import type { Engine } from '../engine/engine.js';
import type { DetectorName } from '../match/detect/names.js';
import { once } from '../once.js';
import { settingsOf } from '../options/settings.js';
import type { Settings } from '../options/table.js';
import { Strings } from '../stream/strings.js';
import type { Dictionary } from './entries.js';

const CREDENTIALS: readonly DetectorName[] = ['private-key', 'jwt', 'api-key', 'url-password'];

/**
 * Returns what takes the secrets out of a text. It has a small engine of its own, since in the run's engine a longer
 * match or an allowed phrase could hide a secret inside it.
 */
export function secretRemover(
  entries: EntryList,
  special: Int32Array,
  settings: Settings,
  engineOf: (dictionary: Dictionary, settings: Settings) => Engine,
): (text: string) => string {
  const remover = once((): ((text: string) => string) => {
    const secrets = Array.from(special, (index) => entryAt(entries, index)).filter(({ kind }) => kind === 'secret');
    const detect = settings.detect.filter((name) => CREDENTIALS.includes(name));
    if (secrets.length + detect.length === 0) return (text: string): string => text;
    const own = settingsOf({
      detect,
      replacement: '[SECRET]',
      ignoreAccents: settings.ignoreAccents,
      onWarning(): void {},
    });
    const strings = new Strings(
      engineOf(
        secrets.map(({ term, kind }) => ({ term, kind })),
        own,
      ),
      { format: 'text' },
    );
    return (text: string): string => strings.mask(text);
  });
  return (text: string): string => remover()(text);
}
