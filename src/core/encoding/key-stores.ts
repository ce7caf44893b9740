// Files that hold private keys in binary, where no armour marks what to mask.
import { once } from '../once.js';
import { toHex } from '../text/hex.js';

const OPENING_BYTES = 64;

// The patterns read hex. A length of BER is short, indefinite, or in one to three more bytes.
const LENGTH = '(?:[0-7].|80|81..|82.{4}|83.{6})';
const SEQUENCE = `30${LENGTH}`;
const RSADSI = '2a864886f70d';
const DER_KEY = 'a private key in DER';

const STORES: readonly [name: string, opening: string][] = [
  // PKCS #8: a version, then the algorithm.
  [DER_KEY, `${SEQUENCE}02010[01]${SEQUENCE}06`],
  // The same, encrypted by PKCS #5 or PKCS #12.
  [DER_KEY, `${SEQUENCE}${SEQUENCE}06..${RSADSI}01(?:05|0c01)`],
  // PKCS #1 and DSA: a version, then a modulus.
  [DER_KEY, `${SEQUENCE}02010[01]02(?:[4-7].|8[12])`],
  // SEC 1: a version, then the scalar.
  [DER_KEY, `${SEQUENCE}02010104(?:0[ef]|[1-4].)`],
  ['a PKCS #12 key store', `${SEQUENCE}020103${SEQUENCE}0609${RSADSI}0107`],
  ['a Java key store', '(?:feedfeed|cececece)0000000[12]'],
  // A PVK file, and the blob of an RSA or DSA key.
  ['a private key of Windows', '1ef1b5b0|07020000.{8}(?:525341|445353)32'],
  ['a private key of OpenSSH', '6f70656e7373682d6b65792d763100'],
  // A secret-key packet: its length, version, time and algorithm.
  ['a private key of OpenPGP', '(?:94..|95.{4}|c5(?:[0-9ab].|[cd]...))0[456].{8}(?:0[1-3]|1[1-36bc])'],
];

const openings = once(() => STORES.map(([, pattern]) => new RegExp(`^(?:${pattern})`)));

/** What kind of key store these bytes open, if any. */
export function keyStoreOf(opening: Uint8Array): string | undefined {
  const hex = toHex(opening.subarray(0, OPENING_BYTES));
  return STORES[openings().findIndex((pattern) => pattern.test(hex))]?.[0];
}
