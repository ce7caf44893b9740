// What the core needs from where it runs. Each entry point installs its own before anything is compiled.
import type { RE2JS } from 're2js';

import type { Warn } from './errors.js';

export interface Hash {
  update(data: string | Uint8Array): Hash;
  digest(): Uint8Array;
}

/** With SHA-256 and AES-256-GCM. Strings are read as UTF-8. */
export interface Cryptography {
  hash(): Hash;
  hmac(key: Uint8Array, text: string): Uint8Array;
  hkdf(key: Uint8Array, salt: Uint8Array, info: string): Uint8Array;
  randomBytes(length: number): Uint8Array;
  /** Bare AES, of any number of whole blocks, each by itself. */
  blockCipher(key: Uint8Array): (blocks: Uint8Array) => Uint8Array;
  /** The tag follows the ciphertext. */
  encrypt(key: Uint8Array, nonce: Uint8Array, associated: Uint8Array, plain: Uint8Array): Uint8Array;
  /** It throws if the tag is wrong. */
  decrypt(key: Uint8Array, nonce: Uint8Array, associated: Uint8Array, sealed: Uint8Array): Uint8Array;
}

export type Yaml = Pick<
  typeof import('js-yaml'),
  'parseEvents' | 'getScalarValue' | 'EVENT_ID' | 'COLLECTION_STYLE' | 'YAMLException'
>;

/** The part of iconv-lite that is used. */
export interface Converter {
  encodingExists(name: string): boolean;
  decode(bytes: Uint8Array, name: string): string;
  encode(text: string, name: string): Uint8Array;
}

/** What a pseudonym stands for, and more of the same HMAC, which tells a collision from another spelling. */
export type VaultRecord = readonly [spelling: string, check: string];

/** Where a masker records its pseudonyms. */
export interface VaultStore {
  add(pseudonym: string, record: VaultRecord): void;
  /** Called before the text that holds the last pseudonyms is released. */
  settle(isLast: boolean): void;
}

export interface Platform {
  readonly crypto: Cryptography;
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly unicodeVersion: string | undefined;
  readonly warn: Warn;
  regexEngine(): typeof RE2JS;
  yaml(): Yaml;
  decodeEntity(entity: string): string;
  codePages(): Converter;
  /** Whether the bytes hold this ASCII text. */
  includes(bytes: Uint8Array, text: string): boolean;
  fromBase64(text: string): Uint8Array<ArrayBuffer>;
  /** Of zlib data. It throws if that is damaged, or would be over `most` bytes. */
  inflate(packed: Uint8Array, most: number): Uint8Array;
  deflate(bytes: Uint8Array): Uint8Array;
  readKeyFile(path: string): Uint8Array;
  openVaultFile(path: string, key: Uint8Array, warn: Warn): VaultStore;
}

export let platform: Platform;

export function usePlatform(chosen: Platform): void {
  platform = chosen;
}
