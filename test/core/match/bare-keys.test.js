import { generateKeyPairSync } from 'node:crypto';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { scanInChunks } from '../../support/maskers.js';

const masker = compile([], { detect: 'private-key', replacement: '#' });
const wrapped = (gap) => (der) => der.toString('base64').replace(/.{64}(?=.)/g, `$&${gap}`);
const WRITERS = [
  ['key.der: ', (der) => der.toString('base64'), '\nnext: 1\n'],
  ['key: |\n  ', wrapped('\n  '), '\nnext: 1\n'],
  ['{"key":"', (der) => wrapped('\\n')(der).replaceAll('/', '\\/'), '"}'],
  ['1\t\\\\x', (der) => der.toString('hex'), '\t2\n'],
];
const PAIRS = {
  rsa: generateKeyPairSync('rsa', { modulusLength: 1024 }),
  ec: generateKeyPairSync('ec', { namedCurve: 'P-256' }),
  ed25519: generateKeyPairSync('ed25519'),
};

test.each([
  ['rsa', 'pkcs1'],
  ['rsa', 'pkcs8'],
  ['ec', 'sec1'],
  ['ec', 'pkcs8'],
  ['ed25519', 'pkcs8'],
])('a key of %s in %s is masked with no armour, and its public key is not', (kind, type) => {
  const { privateKey, publicKey } = PAIRS[kind];
  for (const [before, write, after] of WRITERS) {
    const text = Buffer.from(before + write(privateKey.export({ type, format: 'der' })) + after);
    const [whole, inPieces] = [undefined, [7]].map((sizes) => String(scanInChunks(masker, text, sizes).output));
    expect(whole.replace(/#\s*/, '#')).toBe(`${before}#${after.trimStart()}`);
    expect(inPieces).toBe(whole);
    expect(masker.find(before + write(publicKey.export({ type: 'spki', format: 'der' })) + after)).toEqual([]);
  }
});

test.each(['+', '-', ' '])('in a diff, the lines of a key keep the sign %j', (sign) => {
  const signed = (lines) => `@@ -1 +1 @@\n${lines.replace(/^(?=.)/gm, sign)} end\n`;
  const pem = PAIRS.ec.privateKey.export({ type: 'sec1', format: 'pem' });
  for (const before of ['', '-----BEGIN EC PARAMETERS-----\nBggqhkjOPQMBBw==\n-----END EC PARAMETERS-----\n'])
    for (const sizes of [undefined, [7]]) {
      const { output } = scanInChunks(masker, Buffer.from(signed(before + pem)), sizes);
      expect(String(output)).toBe(signed(before + '#\n'.repeat(5)));
    }
});
