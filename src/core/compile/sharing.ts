// Compilations that use the tables and the kernel of another, and so cost next to nothing.

import type { Engine } from '../engine/engine.js';
import { MaskpipeError, option } from '../errors.js';
import { Masks } from '../mask/masks.js';
import { once } from '../once.js';
import type { Settings } from '../options/table.js';
import { Pseudonyms } from '../pseudonym/pseudonyms.js';
import { storeOf, type VaultHandle } from '../vault/store.js';
import type { Compilation } from './compilation.js';
import { fingerprintOf } from './fingerprint.js';

/** It has its own masks and counts. The masks must be computed ones, since the kernel keeps those that it writes. */
export function sharing(
  base: Compilation,
  settings: Settings,
  own: Partial<Engine>,
  pseudonyms?: Pseudonyms,
): Compilation {
  const { engine, catalog, digest } = base;
  const counter = engine.counter.fork();
  const masks = new Masks(engine.entries, settings, engine.masks.holdsSecret, pseudonyms);
  const fingerprint = once(() => fingerprintOf(digest(), settings, pseudonyms?.keyCheck));
  return {
    ...base,
    settings,
    engine: { ...engine, ...own, counter, masks },
    catalog: { ...catalog, counter, fingerprint },
  };
}

/** It writes pseudonyms with the vault's key, whatever the mask and the key of `base`. */
export function withVault(base: Compilation, vault: VaultHandle): Compilation {
  const store = storeOf(vault);
  if (store === undefined)
    throw new MaskpipeError('INVALID_OPTION', 'withVault takes a vault, as createVault or loadVault gives');
  if (base.settings.replacement !== undefined)
    throw new MaskpipeError(
      'INVALID_OPTION',
      `withVault writes pseudonyms, so compile the masker without ${option('replacement')}`,
    );
  const settings: Settings = { ...base.settings, mask: 'pseudonym', vault, key: store.key, keyFile: undefined };
  const { folder, masks } = base.engine;
  return sharing(base, settings, {}, new Pseudonyms(settings, folder, masks.holdsSecret));
}
