import { loadCrypto } from '../../node/lazy.js';
import { collision, Vault } from '../../node/vault-file.js';
import type { Pseudonymizer } from '../mask/masks.js';
import type { Settings } from '../options/settings.js';
import { strictFolding } from '../text/character.js';
import { Folder, withoutCsi } from '../text/folder.js';
import { readKey } from './key.js';

const DIGITS = 12;
/** The matches whose pseudonyms are remembered, so that a name that recurs is hashed once. */
const MOST_REMEMBERED = 200_000;

/** Line breaks, tabs and colours stay in the masked text, so the spelling that is put back must not bring them again. */
const spellingOf = (text: string): string =>
  withoutCsi(text).replace(/\s+/g, (run) => (/[\r\n\t]/.test(run) ? ' ' : run));

export class Pseudonyms implements Pseudonymizer {
  /** Stands for the key in a fingerprint. No folded match holds NUL, so it is no pseudonym's hash. */
  readonly keyCheck: string;
  readonly key: Buffer;
  private readonly folder: Folder;
  private readonly strictly: Folder;
  private readonly vault: Vault | undefined;
  private readonly holdsSecret: (text: string) => boolean;
  private readonly remembered: Map<string, string> = new Map();
  private readonly checks: Map<string, string> = new Map();

  constructor(settings: Settings, holdsSecret: (text: string) => boolean) {
    this.key = readKey(settings, settings.onWarning);
    this.keyCheck = this.hash('\0key check');
    this.folder = new Folder(settings);
    this.strictly = new Folder(strictFolding(settings));
    this.vault = settings.vault === undefined ? undefined : new Vault(settings.vault, this.key, settings.onWarning);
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
    if (isLast) this.vault?.save();
    else this.vault?.saveSoon();
  }

  private hash(text: string): string {
    return loadCrypto().createHmac('sha256', this.key).update(text).digest('hex');
  }
}
