import { loadCrypto } from '../../node/lazy.js';
import { type EntryList, entryAt } from '../dictionary/entry.js';
import { type Settings, settingsOf } from '../options/settings.js';
import type { Stats } from '../stats/stats.js';

// Sidecars are merged by these hashes, across machines and releases. So they take in no path, and must not change.

/** A hash of the entries, in order. The value of a secret is left out. */
export function digestOf(entries: EntryList): string {
  const hash = loadCrypto().createHash('sha256');
  let batch = '';
  for (let index = 0; index < entries.length; index++) {
    const { term, kind, match, caseSensitive, category, replacement } = entryAt(entries, index);
    const isPlain = (kind ?? match ?? caseSensitive ?? category ?? replacement) === undefined;
    // No term is empty or holds NUL, so the two forms cannot be confused.
    batch += isPlain
      ? `${term}\0`
      : `\0${JSON.stringify([kind === 'secret' ? '' : term, kind, match, caseSensitive, category, replacement])}\0`;
    if (batch.length < 16_384) continue;
    hash.update(batch);
    batch = '';
  }
  return hash.update(batch).digest('hex');
}

export function fingerprintOf(digest: string, settings: Settings, keyCheck: string | undefined): string {
  const {
    match,
    overlap,
    caseSensitive,
    ignoreAccents,
    lineBuffered,
    fuzzy,
    detect,
    mask,
    maskChar,
    keepFirst,
    keepLast,
  } = settings;
  const replacement = typeof settings.replacement === 'function' ? ['function'] : settings.replacement;
  const matching = [match, overlap, caseSensitive, ignoreAccents, lineBuffered, fuzzy, detect];
  const masking = [mask, maskChar, keepFirst, keepLast, replacement, keyCheck];
  const reading = [settings.encoding?.toLowerCase(), settings.format, settings.columns];
  // Later options count only when they are used, so that runs without them keep their fingerprint.
  const later = [
    settings.variants && 'variants',
    !settings.decode && 'no-decode',
    settings.keepKeys && 'keep-keys',
    settings.fields.length > 0 && settings.fields,
  ].filter((option) => option !== false);
  return `sha256:${loadCrypto()
    .createHash('sha256')
    .update(JSON.stringify([digest, matching, masking, reading, ...later]))
    .digest('hex')}`;
}

const SHAPING: readonly (keyof Settings)[] = [
  'match',
  'overlap',
  'caseSensitive',
  'ignoreAccents',
  'lineBuffered',
  'fuzzy',
  'variants',
  'decode',
  'detect',
  'fields',
  'mask',
  'maskChar',
  'keepFirst',
  'keepLast',
  'replacement',
  'encoding',
  'format',
  'columns',
  'keepKeys',
];

/** The options in the fingerprint that differ from their defaults, for people to read; undefined if none does. */
export function shapingOptions(settings: Settings, conceal: (text: string) => string): Stats['settings'] {
  const defaults = settingsOf({});
  const changed = SHAPING.filter((name) => String(settings[name]) !== String(defaults[name]));
  const shown = (value: unknown): unknown => (typeof value === 'string' ? conceal(value) : value);
  return changed.length === 0
    ? undefined
    : (Object.fromEntries(changed.map((name) => [name, shown(settings[name])])) as Stats['settings']);
}
