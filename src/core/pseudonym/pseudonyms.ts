import { MaskpipeError, type Warn } from '../errors.js';
import { labelOf } from '../mask/labels.js';
import type { Pseudonymizer } from '../mask/masks.js';
import { platform, type VaultStore } from '../platform.js';
import { type Folding, strictFolding } from '../text/character.js';
import { Folder, withoutCsi } from '../text/folder.js';
import { toHex } from '../text/hex.js';
import { collision, storeOf, type VaultHandle } from '../vault/store.js';
import { Addresses } from './addresses.js';
import { IssuedPseudonyms } from './issued.js';
import { type KeyOptions, readKey } from './key.js';
import { ShortHmac } from './short-hmac.js';

const DIGITS = 12;
const CHECK_DIGITS = 20;
/** Of the table of texts that recur. It grows with use, since a server may have a masker for each conversation. */
const [FEWEST_SLOT_BITS, MOST_SLOT_BITS] = [4, 16];
const EMAIL = /^([^\s@:<>,;"]{1,255})(@|%40)([\p{L}\p{M}\p{N}_-]+(?:\.[\p{L}\p{M}\p{N}_-]+)+)$/u;
/** They are numbered apart from the categories. */
const [MAILBOXES, DOMAINS] = [-1, -2];
const HEX_CODES = Uint8Array.from('0123456789abcdef', (char) => char.charCodeAt(0));

interface Category {
  /** What comes before the digits. */
  readonly opening: string;
  readonly number: number;
}

interface Remembered {
  readonly text: string;
  readonly category: string;
  readonly term: string | undefined;
  readonly pseudonym: string;
}

/** FNV-1a. */
function hashOfText(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return Math.imul(hash, 0x61c88647);
}

const digitOf = (word: number, index: number): number => HEX_CODES[(word >>> (28 - index * 4)) & 15];

/** Made in one piece. */
function digitsOf(digest: Int32Array): string {
  const [first, second] = [digest[0], digest[1]];
  // biome-ignore format: a row for each four digits
  return String.fromCharCode(
    digitOf(first, 0), digitOf(first, 1), digitOf(first, 2), digitOf(first, 3),
    digitOf(first, 4), digitOf(first, 5), digitOf(first, 6), digitOf(first, 7),
    digitOf(second, 0), digitOf(second, 1), digitOf(second, 2), digitOf(second, 3),
  );
}

/** The digits that follow the pseudonym's. */
function checkOf(digest: Int32Array): string {
  const codes: number[] = [];
  for (let at = DIGITS; at < DIGITS + CHECK_DIGITS; at++) codes.push(digitOf(digest[at >> 3], at & 7));
  return String.fromCharCode(...codes);
}

/** Line breaks, tabs and colours stay in the masked text, so the spelling that is put back must not bring them again. */
const spellingOf = (text: string): string =>
  withoutCsi(text).replace(/\s+/g, (run) => (/[\r\n\t]/.test(run) ? ' ' : run));

/** For each masker's folder, the one that pseudonyms are hashed by. */
const strictFolders: WeakMap<Folder, Folder> = new WeakMap();

interface PseudonymOptions extends KeyOptions, Folding {
  readonly vault?: string | VaultHandle | undefined;
  readonly brackets: boolean;
  readonly keepShape: boolean;
  readonly onWarning: Warn;
}

export class Pseudonyms implements Pseudonymizer {
  readonly key: Uint8Array;
  private readonly folder: Folder;
  private readonly strictly: Folder;
  private readonly vault: VaultStore | undefined;
  private readonly holdsSecret: (text: string) => boolean;
  private readonly hasBrackets: boolean;
  private readonly addresses: Addresses | undefined;
  private readonly hmac: ShortHmac;
  private readonly issued: IssuedPseudonyms = new IssuedPseudonyms();
  private readonly categories: Map<string, Category> = new Map();
  private readonly numbers: Map<string, number> = new Map();
  // A text is remembered only when it comes again, since keeping one costs about as much as its HMAC.
  private lastHashes: Int32Array = new Int32Array(1 << FEWEST_SLOT_BITS);
  private slotBits: number = FEWEST_SLOT_BITS;
  private misses = 0;
  private readonly remembered: Map<number, Remembered> = new Map();

  constructor(settings: PseudonymOptions, folder: Folder, holdsSecret: (text: string) => boolean) {
    const { vault, key, keyFile, onWarning } = settings;
    const store = storeOf(vault);
    const usesVaultKey = store !== undefined && (key === store.key || (key ?? keyFile) === undefined);
    this.key = usesVaultKey ? store.key : readKey(settings, onWarning);
    if (store !== undefined && !usesVaultKey && toHex(store.key) !== toHex(this.key))
      throw new MaskpipeError('INVALID_KEY', 'the vault has another key; give both the same one');
    this.hmac = new ShortHmac(this.key);
    this.folder = folder;
    this.strictly = strictFolders.get(folder) ?? new Folder(strictFolding(settings));
    strictFolders.set(folder, this.strictly);
    this.vault = typeof vault === 'string' ? platform.openVaultFile(vault, this.key, onWarning) : store;
    this.holdsSecret = holdsSecret;
    this.hasBrackets = settings.brackets;
    // Addresses cannot collide, so their records need no check.
    this.addresses = settings.keepShape
      ? new Addresses(this.key, (standIn, address) => this.record(standIn.toLowerCase(), address, ''))
      : undefined;
  }

  /** Stands for the key in a fingerprint. No folded match holds NUL, so it is no pseudonym's hash. */
  get keyCheck(): string {
    return toHex(platform.crypto.hmac(this.key, '\0key check'));
  }

  get hasVault(): boolean {
    return this.vault !== undefined;
  }

  pseudonymOf(text: string, category = 'term', term?: string, isSecret = false): string {
    const hash = hashOfText(text);
    const slot = hash >>> (32 - this.slotBits);
    const recurs = this.lastHashes[slot] === hash;
    const known = recurs ? this.remembered.get(slot) : undefined;
    if (known?.text === text && known.category === category && known.term === term) return known.pseudonym;
    const shaped = this.addresses === undefined || isSecret ? undefined : this.shapedStandInFor(withoutCsi(text));
    const pseudonym = shaped ?? this.plainPseudonymOf(text, category, term, isSecret);
    this.lastHashes[slot] = hash;
    if (recurs) this.remembered.set(slot, { text, category, term, pseudonym });
    else if (this.slotBits < MOST_SLOT_BITS && ++this.misses > this.lastHashes.length / 2) this.growSlots();
    return pseudonym;
  }

  settle(isLast: boolean): void {
    this.vault?.settle(isLast);
  }

  plainPseudonymOf(text: string, category = 'term', term?: string, isSecret = false): string {
    const { folder } = this;
    const isSpelling = term !== undefined && term !== text && folder.foldToString(term) === folder.foldToString(text);
    const { opening, number } = this.categories.get(category) ?? this.addCategory(category);
    const pseudonym = opening + this.digitsFor(isSpelling ? term : text) + (this.hasBrackets ? ']' : '');
    return this.register(pseudonym, number, isSecret ? undefined : text);
  }

  private growSlots(): void {
    this.slotBits += 2;
    this.lastHashes = new Int32Array(1 << this.slotBits);
    this.remembered.clear();
  }

  private shapedStandInFor(text: string): string | undefined {
    const standIn = this.addresses?.standInFor(text);
    const email = standIn === undefined ? EMAIL.exec(text) : null;
    if (email === null) return standIn;
    const [, local, sign, domain] = email;
    const host = this.register(`domain-${this.digitsFor(`@${domain.toLowerCase()}`)}.example`, DOMAINS, domain);
    return this.register(`user-${this.digitsFor(`${local}@${domain}`)}${sign}${host}`, MAILBOXES, text);
  }

  private digitsFor(text: string): string {
    const { strictly, hmac } = this;
    const length = strictly.fold(text);
    hmac.hash(strictly.codes, length);
    return digitsOf(hmac.digest);
  }

  /** For the pseudonym of the last digits. A secret comes without its text. */
  private register(pseudonym: string, category: number, text: string | undefined): string {
    const { digest } = this.hmac;
    if (!this.issued.add(digest, category)) throw collision(pseudonym);
    if (this.vault !== undefined && text !== undefined) this.record(pseudonym, text, checkOf(digest));
    return pseudonym;
  }

  private record(pseudonym: string, text: string, check: string): void {
    if (this.vault !== undefined && !this.holdsSecret(text)) this.vault.add(pseudonym, [spellingOf(text), check]);
  }

  /** Categories that differ only in case are written alike, and so are one. */
  private addCategory(name: string): Category {
    const opening = `${this.hasBrackets ? '[' : ''}${labelOf(name, this.hasBrackets)}_`;
    const category = { opening, number: this.numbers.get(opening) ?? this.numbers.size + 1 };
    this.numbers.set(opening, category.number);
    this.categories.set(name, category);
    return category;
  }
}
