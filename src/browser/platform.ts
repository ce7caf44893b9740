import { ecb, gcm } from '@noble/ciphers/aes.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { decodeHTMLStrict } from 'entities/decode';
import { COLLECTION_STYLE, EVENT_ID, getScalarValue, parseEvents, YAMLException } from 'js-yaml';
import { RE2JS } from 're2js';
import { MaskpipeError, option } from '../core/errors.js';
import { type Hash, usePlatform } from '../core/platform.js';
import { decodeLeniently, encoder } from '../core/text/utf8.js';

function newHash(): Hash {
  const state = sha256.create();
  const hash: Hash = {
    update(data): Hash {
      state.update(typeof data === 'string' ? encoder.encode(data) : data);
      return hash;
    },
    digest: () => state.digest(),
  };
  return hash;
}

const needsNode = (what: string, mend: string) => (): never => {
  throw new MaskpipeError('INVALID_OPTION', `${what} needs Node, and this is the build for browsers; ${mend}`);
};

usePlatform({
  crypto: {
    hash: newHash,
    hmac: (key, text) => hmac(sha256, key, encoder.encode(text)),
    hkdf: (key, salt, info) => hkdf(sha256, key, salt, encoder.encode(info), 32),
    randomBytes: (length) => crypto.getRandomValues(new Uint8Array(length)),
    blockCipher: (key) => (blocks) => ecb(key, { disablePadding: true }).encrypt(blocks),
    encrypt: (key, nonce, associated, plain) => gcm(key, nonce, associated).encrypt(plain),
    decrypt: (key, nonce, associated, sealed) => gcm(key, nonce, associated).decrypt(sealed),
  },
  environment: {},
  unicodeVersion: undefined,
  warn: (message) => console.warn(`maskpipe: ${message}`),
  regexEngine: () => RE2JS,
  yaml: () => ({ COLLECTION_STYLE, EVENT_ID, getScalarValue, parseEvents, YAMLException }),
  decodeEntity: decodeHTMLStrict,
  codePages: needsNode('a code page', 'decode the text with a TextDecoder first'),
  includes: (bytes, text) => decodeLeniently(bytes).includes(text),
  fromBase64: (text) => Uint8Array.from(atob(text), (char) => char.charCodeAt(0)),
  inflate: needsNode('compressed metadata', 'strip it first'),
  deflate: needsNode('compressed metadata', 'strip it first'),
  readKeyFile: needsNode(option('keyFile'), `give ${option('key')}`),
  openVaultFile: needsNode('a vault in a file', 'use createVault'),
});
