// The vault's bytes. docs/formats.md describes them.
import { MaskpipeError } from '../errors.js';
import { platform, type VaultRecord } from '../platform.js';
import { ByteQueue } from '../text/byte-queue.js';
import { toHex } from '../text/hex.js';
import { decoder, encoder } from '../text/utf8.js';

export type VaultRecords = Map<string, VaultRecord>;

const SIGNATURE = 'MPVAULT';
const VERSION = 1;
const [SALT_AT, NONCE_AT, BODY_AT] = [8, 40, 52];
const [TAG_BYTES, CHECKSUM_BYTES] = [16, 32];

const checksumOf = (bytes: Uint8Array): Uint8Array => platform.crypto.hash().update(bytes).digest();

/** The cipher's key, its nonce and its associated data. */
function cipherOf(key: Uint8Array, header: Uint8Array): [Uint8Array, Uint8Array, Uint8Array] {
  return [
    platform.crypto.hkdf(key, header.subarray(SALT_AT, NONCE_AT), 'maskpipe vault 1'),
    header.subarray(NONCE_AT),
    header,
  ];
}

export function sealVault(records: VaultRecords, key: Uint8Array): Uint8Array {
  const { encrypt, randomBytes } = platform.crypto;
  const header = Uint8Array.of(...encoder.encode(SIGNATURE), VERSION, ...randomBytes(BODY_AT - SALT_AT));
  const [plain, sealed] = [new ByteQueue(), new ByteQueue()];
  let lines = '';
  for (const [pseudonym, record] of records) {
    lines += `${JSON.stringify([pseudonym, ...record])}\n`;
    if (lines.length < 65_536) continue;
    plain.append(encoder.encode(lines));
    lines = '';
  }
  plain.append(encoder.encode(lines));
  sealed.append(header);
  sealed.append(encrypt(...cipherOf(key, header), plain.view()));
  sealed.append(checksumOf(sealed.view()));
  return sealed.view().slice();
}

function decrypt(name: string, sealed: Uint8Array, key: Uint8Array): Uint8Array {
  try {
    return platform.crypto.decrypt(...cipherOf(key, sealed.subarray(0, BODY_AT)), sealed.subarray(BODY_AT));
  } catch {
    // The checksum held, so chance did not do this.
    throw new MaskpipeError(
      'INVALID_KEY',
      `${name}: the key does not open this vault; use the key that it was made with`,
    );
  }
}

export function openVault(name: string, bytes: Uint8Array, key: Uint8Array): VaultRecords {
  const refusal = (problem: string): MaskpipeError => new MaskpipeError('INVALID_VAULT', `${name}: ${problem}`);
  if (decoder.decode(bytes.subarray(0, SIGNATURE.length)) !== SIGNATURE)
    throw refusal('this is not a vault, or it is damaged; check the path');
  const sealed = bytes.subarray(0, -CHECKSUM_BYTES);
  if (sealed.length < BODY_AT + TAG_BYTES || toHex(checksumOf(sealed)) !== toHex(bytes.subarray(-CHECKSUM_BYTES)))
    throw refusal('the vault is damaged or cut short; get a good copy');
  if (bytes[SIGNATURE.length] !== VERSION) throw refusal('the vault is from a later version; upgrade maskpipe');
  const lines = decrypt(name, sealed, key);
  const records: VaultRecords = new Map();
  for (let at = 0, end = 0; at < lines.length; at = end + 1) {
    end = lines.indexOf(0x0a, at);
    const [pseudonym, spelling, check]: string[] = JSON.parse(decoder.decode(lines.subarray(at, end)));
    records.set(pseudonym, [spelling, check]);
  }
  return records;
}
