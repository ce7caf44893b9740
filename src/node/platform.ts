import fs from 'node:fs';
import { type Cryptography, type Platform, usePlatform } from '../core/platform.js';
import { attempt } from './files/file-error.js';
import { loadCrypto, loadEntities, loadIconv, loadRe2, loadYaml, loadZlib } from './libraries.js';
import { VaultFile } from './vault-file.js';

const TAG_BYTES = 16;

const crypto: Cryptography = {
  hash: () => loadCrypto().createHash('sha256'),
  hmac: (key, text) => loadCrypto().createHmac('sha256', key).update(text).digest(),
  hkdf: (key, salt, info) => new Uint8Array(loadCrypto().hkdfSync('sha256', key, salt, info, 32)),
  randomBytes: (length) => loadCrypto().randomBytes(length),
  blockCipher(key): (blocks: Uint8Array) => Uint8Array {
    const cipher = loadCrypto()
      .createCipheriv(`aes-${key.length * 8}-ecb`, key, null)
      .setAutoPadding(false);
    return (blocks) => cipher.update(blocks);
  },
  encrypt(key, nonce, associated, plain): Uint8Array {
    const cipher = loadCrypto().createCipheriv('aes-256-gcm', key, nonce).setAAD(associated);
    return Buffer.concat([cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
  },
  decrypt(key, nonce, associated, sealed): Uint8Array {
    const decipher = loadCrypto().createDecipheriv('aes-256-gcm', key, nonce);
    decipher.setAAD(associated).setAuthTag(sealed.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(sealed.subarray(0, -TAG_BYTES)), decipher.final()]);
  },
};

/** An editor or a shell adds a line end, and may add a BOM. The key is the same with or without them. */
function readKeyFile(file: string): Buffer {
  const bytes = attempt('READ_FAILED', file, () => fs.readFileSync(file));
  const text = bytes.toString('latin1');
  const isUtf16 = text.startsWith('\xff\xfe') && text[3] === '\0';
  if (isUtf16) return Buffer.from(bytes.toString('utf16le', 2).replace(/[\r\n]+$/, ''));
  return Buffer.from(text.replace(/^\xef\xbb\xbf|[\r\n]+$/g, ''), 'latin1');
}

const NODE: Platform = {
  crypto,
  get environment(): NodeJS.ProcessEnv {
    return process.env;
  },
  unicodeVersion: process.versions.unicode,
  warn: (message) => process.emitWarning(message, 'MaskpipeWarning'),
  regexEngine: () => loadRe2().RE2JS,
  yaml: loadYaml,
  decodeEntity: (entity) => loadEntities().decodeHTMLStrict(entity),
  codePages: loadIconv,
  includes: ({ buffer, byteOffset, length }, text) =>
    Buffer.from(buffer, byteOffset, length).includes(text, 0, 'latin1'),
  fromBase64: (text) => Buffer.from(text, 'base64'),
  inflate: (packed, most) => loadZlib().inflateSync(packed, { maxOutputLength: most }),
  deflate: (bytes) => loadZlib().deflateSync(bytes),
  readKeyFile,
  openVaultFile: (path, key, warn) => new VaultFile(path, key, warn),
};

usePlatform(NODE);
