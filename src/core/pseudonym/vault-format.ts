// The vault's bytes. docs/formats.md describes them.
import { loadCrypto } from '../../node/lazy.js';
import { MaskpipeError } from '../errors.js';

/** What a pseudonym stands for, and more of the same HMAC, which tells a collision from another spelling. */
export type VaultRecord = readonly [spelling: string, check: string];
export type VaultRecords = Map<string, VaultRecord>;

const SIGNATURE: Buffer = Buffer.from('MPVAULT');
const VERSION = 1;
const [SALT_AT, NONCE_AT, BODY_AT] = [8, 40, 52];
const [TAG_BYTES, CHECKSUM_BYTES] = [16, 32];

const checksumOf = (bytes: Buffer): Buffer => loadCrypto().createHash('sha256').update(bytes).digest();

function cipherKey(key: Buffer, header: Buffer): Buffer {
  return Buffer.from(loadCrypto().hkdfSync('sha256', key, header.subarray(SALT_AT, NONCE_AT), 'maskpipe vault 1', 32));
}

export function sealVault(records: VaultRecords, key: Buffer): Buffer {
  const { createCipheriv, randomBytes } = loadCrypto();
  const header = Buffer.concat([SIGNATURE, Buffer.of(VERSION), randomBytes(BODY_AT - SALT_AT)]);
  const cipher = createCipheriv('aes-256-gcm', cipherKey(key, header), header.subarray(NONCE_AT)).setAAD(header);
  const pieces: Buffer[] = [header];
  let lines = '';
  for (const [pseudonym, record] of records) {
    lines += `${JSON.stringify([pseudonym, ...record])}\n`;
    if (lines.length < 65_536) continue;
    pieces.push(cipher.update(lines));
    lines = '';
  }
  const sealed = Buffer.concat([...pieces, cipher.update(lines), cipher.final(), cipher.getAuthTag()]);
  return Buffer.concat([sealed, checksumOf(sealed)]);
}

function decrypt(name: string, sealed: Buffer, key: Buffer): Buffer {
  const header = sealed.subarray(0, BODY_AT);
  const decipher = loadCrypto().createDecipheriv('aes-256-gcm', cipherKey(key, header), header.subarray(NONCE_AT));
  decipher.setAAD(header).setAuthTag(sealed.subarray(-TAG_BYTES));
  try {
    return Buffer.concat([decipher.update(sealed.subarray(BODY_AT, -TAG_BYTES)), decipher.final()]);
  } catch {
    // The checksum held, so chance did not do this.
    throw new MaskpipeError(
      'INVALID_KEY',
      `${name}: the key does not open this vault; use the key that it was made with`,
    );
  }
}

export function openVault(name: string, bytes: Buffer, key: Buffer): VaultRecords {
  const refusal = (problem: string): MaskpipeError => new MaskpipeError('INVALID_VAULT', `${name}: ${problem}`);
  if (!bytes.subarray(0, SIGNATURE.length).equals(SIGNATURE))
    throw refusal('this is not a vault, or it is damaged; check the path');
  const sealed = bytes.subarray(0, -CHECKSUM_BYTES);
  if (sealed.length < BODY_AT + TAG_BYTES || !checksumOf(sealed).equals(bytes.subarray(-CHECKSUM_BYTES)))
    throw refusal('the vault is damaged or cut short; get a good copy');
  if (bytes[SIGNATURE.length] !== VERSION) throw refusal('the vault is from a later version; upgrade maskpipe');
  const lines = decrypt(name, sealed, key);
  const records: VaultRecords = new Map();
  for (let at = 0, end = 0; at < lines.length; at = end + 1) {
    end = lines.indexOf(0x0a, at);
    const [pseudonym, spelling, check]: string[] = JSON.parse(lines.toString('utf8', at, end));
    records.set(pseudonym, [spelling, check]);
  }
  return records;
}
