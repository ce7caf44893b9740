import { buildCompilation, type Compilation } from '../compile/compilation.js';
import { warningOnce } from '../compile/matchers.js';
import { sharing } from '../compile/sharing.js';
import type { Entry } from '../dictionary/entry.js';
import { MaskpipeError, type Warn } from '../errors.js';
import type { Replacer } from '../mask/masks.js';
import type { Matcher, Reading } from '../match/window.js';
import { once } from '../once.js';
import { settingsOf } from '../options/settings.js';
import type { MaskOptions, Settings } from '../options/table.js';
import { KnownPseudonyms, PseudonymFinder } from '../pseudonym/finder.js';
import { readKey } from '../pseudonym/key.js';
import { StandInFinder } from '../pseudonym/stand-in-finder.js';
import { openVault, sealVault, type VaultRecords } from '../vault/format.js';
import { MemoryStore, stores } from '../vault/store.js';
import { type Masker, maskerOf } from './masker.js';

export interface VaultOptions extends Pick<MaskOptions, 'key' | 'keyFile' | 'encoding' | 'format' | 'onWarning'> {
  /** A vault that was saved, to begin with. */
  bytes?: Uint8Array | undefined;
}

/** Knows what pseudonyms stand for. Give it to `compile` as the option `vault`, and it learns each name at once. */
export interface Vault extends Pick<Masker, 'webStream' | 'textStream' | 'scanner'> {
  /** Puts names back in place of their pseudonyms. */
  restore(text: string): string;
  /** A copy with the names put back. JSON inside a string stays JSON, and a URL stays a URL. */
  restoreValue<T>(value: T): T;
  /** The vault in its stored format, encrypted. */
  toBytes(): Uint8Array;
}

/** The entry that the finder's matches count under. As an allowed phrase, it matches nothing by itself. */
const PSEUDONYM: Entry = { term: 'pseudonym', kind: 'allow' };

/** All vaults restore on one kernel. It holds no names: those are in each vault's matchers and replacement. */
const restoringBase = once((): Compilation => buildCompilation([PSEUDONYM], settingsOf({ decode: false })));

/** Restoring is masking, with matchers that find pseudonyms and a replacement that looks them up. */
export function restoringCompilation(records: VaultRecords, { encoding, format, onWarning }: Settings): Compilation {
  const known = new KnownPseudonyms(records);
  const replacement: Replacer = ({ text }): string => known.spellingOf(text) ?? text;
  const base = restoringBase();
  const settings: Settings = { ...base.settings, replacement, encoding, format, onWarning };
  const newMatchers = (_reading: Reading, warn: Warn): Matcher[] => [
    new PseudonymFinder(known, warn),
    new StandInFinder(records, () => known.hasShapes()),
  ];
  return sharing(base, settings, { newMatchers, restores: true, warn: warningOnce(onWarning) });
}

/** `cover` makes a platform's vault of the portable one and of its restorer, which is built when it is first used. */
export function vaultOf<M extends Masker, V extends Vault>(
  name: string,
  { bytes, ...options }: VaultOptions,
  restorerOf: (compilation: Compilation) => M,
  cover: (vault: Vault, restorer: () => M, store: MemoryStore) => V,
): V {
  if (bytes !== undefined && !ArrayBuffer.isView(bytes))
    throw new MaskpipeError('INVALID_OPTION', 'the option "bytes" must be a Uint8Array, as toBytes gives');
  const settings = settingsOf(options);
  const key = readKey(settings, settings.onWarning);
  const store = new MemoryStore(key, bytes === undefined ? new Map() : openVault(name, bytes, key));
  const restorer = once(() => restorerOf(restoringCompilation(store.records, settings)));
  const portable: Vault = {
    restore: (text) => restorer().mask(text),
    restoreValue: <T>(value: T): T => restorer().maskValue(value) as T,
    webStream: () => restorer().webStream(),
    textStream: () => restorer().textStream(),
    scanner: () => restorer().scanner(),
    toBytes: () => sealVault(store.records, key),
  };
  const vault = cover(portable, restorer, store);
  stores.set(vault, store);
  return vault;
}

export function createVault(options: VaultOptions = {}): Vault {
  return vaultOf(
    'the vault',
    options,
    (compilation) => maskerOf(compilation, () => ({})),
    (vault) => vault,
  );
}
