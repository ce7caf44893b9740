import { type EntryList, entryAt } from '../dictionary/entry.js';
import type { Settings } from '../options/table.js';
import { platform } from '../platform.js';
import { fingerprintOfValue } from '../stats/fingerprint.js';
import { toHex } from '../text/hex.js';

// Sidecars are merged by these hashes, across machines and releases. So they take in no path, and must not change.

/** A hash of the entries, in order. The value of a secret is left out. */
export function digestOf(entries: EntryList): string {
  const hash = platform.crypto.hash();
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
  return toHex(hash.update(batch).digest());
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
    settings.exceptFields.length > 0 && ['except', ...settings.exceptFields],
    !settings.brackets && 'no-brackets',
    settings.keepShape && 'keep-shape',
    settings.people && 'people',
  ].filter((option) => option !== false);
  return fingerprintOfValue([digest, matching, masking, reading, ...later]);
}
