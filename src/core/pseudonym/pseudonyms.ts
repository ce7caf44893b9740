import { MaskpipeError } from '../errors.js';
import type { Pseudonymizer } from '../mask/masks.js';
import type { Settings } from '../options/table.js';
import { platform } from '../platform.js';
import { strictFolding } from '../text/character.js';
import { Folder, withoutCsi } from '../text/folder.js';
import { toHex } from '../text/hex.js';
import { readKey } from './key.js';
import { collision, storeOf, type VaultStore } from './vault-store.js';

const DIGITS = 12;
/** The matches whose pseudonyms are remembered, so that a name that recurs is hashed once. */
const MOST_REMEMBERED = 200_000;

/** Line breaks, tabs and colours stay in the masked text, so the spelling that is put back must not bring them again. */
const spellingOf = (text: string): string =>
  withoutCsi(text).replace(/\s+/g, (run) => (/[\r\n\t]/.test(run) ? ' ' : run));

export class Pseudonyms implements Pseudonymizer {
  /** Stands for the key in a fingerprint. No folded match holds NUL, so it is no pseudonym's hash. */
  readonly keyCheck: string;
  readonly key: Uint8Array;
  private readonly folder: Folder;
  private readonly strictly: Folder;
  private readonly vault: VaultStore | undefined;
  private readonly holdsSecret: (text: string) => boolean;
  private readonly remembered: Map<string, string> = new Map();
  private readonly checks: Map<string, string> = new Map();

  constructor(settings: Settings, holdsSecret: (text: string) => boolean) {
    const { vault, key, keyFile, onWarning } = settings;
    const store = storeOf(vault);
    this.key = store !== undefined && (key ?? keyFile) === undefined ? store.key : readKey(settings, onWarning);
    if (store !== undefined && toHex(store.key) !== toHex(this.key))
      throw new MaskpipeError('INVALID_KEY', 'the vault has another key; give both the same one');
    this.keyCheck = this.hash('\0key check');
    this.folder = new Folder(settings);
    this.strictly = new Folder(strictFolding(settings));
    this.vault = typeof vault === 'string' ? platform.openVaultFile(vault, this.key, onWarning) : store;
    this.holdsSecret = holdsSecret;
  }

  pseudonymOf(text: string, category = 'term', term?: string, isSecret = false): string {
    const name = `${category}\0${term}\0${text}`;
    let pseudonym = this.remembered.get(name);
    if (pseudonym !== undefined) return pseudonym;
    if (this.remembered.size === MOST_REMEMBERED) {
      this.remembered.clear();
      this.checks.clear();
    }
    const isSpelling = term !== undefined && this.folder.foldToString(term) === this.folder.foldToString(text);
    const hash = this.hash(this.strictly.foldToString(isSpelling ? term : text));
    const check = hash.slice(DIGITS, DIGITS + 20);
    pseudonym = `[${category.toUpperCase()}_${hash.slice(0, DIGITS)}]`;
    if ((this.checks.get(pseudonym) ?? check) !== check) throw collision(pseudonym);
    if (this.vault !== undefined && !isSecret && !this.holdsSecret(text))
      this.vault.add(pseudonym, [spellingOf(text), check]);
    this.checks.set(pseudonym, check);
    this.remembered.set(name, pseudonym);
    return pseudonym;
  }

  settle(isLast: boolean): void {
    this.vault?.settle(isLast);
  }

  private hash(text: string): string {
    return toHex(platform.crypto.hmac(this.key, text));
  }
}
