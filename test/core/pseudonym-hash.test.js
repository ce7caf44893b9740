import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IssuedPseudonyms } from '../../src/core/pseudonym/issued.js';
import { compile } from '../../src/index.js';
import { runs } from '../support/arbitraries.js';

const hashOf = (key, text) => createHmac('sha256', key).update(text).digest('hex').slice(0, 12);

test('a pseudonym is the HMAC that Node gives, for a key and a term of any length', () => {
  const terms = Array.from({ length: 70 }, (_, index) => [
    'a1z~'.repeat(18).slice(0, index + 1),
    `ж${'z'.repeat(index)}`,
  ]);
  const property = fc.property(fc.uint8Array({ minLength: 32, maxLength: 140, size: 'max' }), (key) => {
    const masker = compile(terms.flat(), { mask: 'pseudonym', key, decode: false, onWarning() {} });
    for (const term of terms.flat()) expect(masker.mask(term)).toBe(`[TERM_${hashOf(key, term)}]`);
  });
  fc.assert(property, runs(20));
});

test('addresses that come once and addresses that recur each get their own pseudonym', () => {
  const key = '0123456789abcdef'.repeat(2);
  const addresses = Array.from({ length: 30_000 }, (_, line) => (line % 3 === 0 ? line % 900 : line)).map(
    (number) => `81.7.${number >> 8}.${number & 255}`,
  );
  const masked = compile([], { detect: 'all', mask: 'pseudonym', key }).mask(addresses.join('\n'));
  const digits = masked.split('\n').map((line) => line.slice(-13, -1));
  expect(digits).toEqual(addresses.map((address) => hashOf(key, address)));
});

test('two hashes collide only if their digits and their category are the same', () => {
  const issued = new IssuedPseudonyms();
  const add = (category, ...words) => issued.add(Int32Array.from(words), category);
  expect(add(1, -5, 0x12340000, 7)).toBe(true);
  for (let other = 0; other < 5000; other++) expect(add(1, other, 0, 0)).toBe(true);
  expect([add(1, -5, 0x12340000, 7), add(2, -5, 0x12340000, 8), add(1, -5, 0x12350000, 8)]).toEqual([true, true, true]);
  expect([add(1, -5, 0x12340001, 7), add(1, -5, 0x12340000, 8)]).toEqual([false, false]);
});
