import { expect, test } from 'vitest';
import { compile, createVault } from '../../../src/index.js';

const key = 'a key for tests, of over thirty-two bytes';
const entries = [
  { term: 'Ann', category: 'person' },
  { term: 'Kestrel', category: 'code name-2' },
  { term: 'Globex' },
  { term: 'hunter2hunter2', kind: 'secret' },
];
const bare = (options) => compile(entries, { brackets: false, key, ...options });

test('a label is one word', () => {
  expect(bare({ mask: 'label' }).mask('Ann Kestrel Globex hunter2hunter2')).toBe('PERSON CODE_NAME_2 REDACTED SECRET');
});

test('a pseudonym keeps its digits', () => {
  const usual = compile(entries, { mask: 'pseudonym', key }).mask('Ann');
  expect(`[${bare({ mask: 'pseudonym' }).mask('Ann')}]`).toBe(usual);
});

test("the vault restores them, and leaves the text's own brackets", () => {
  const vault = createVault({ key });
  const text = '[Ann] saw Kestrel.example and [Globex';
  const masked = bare({ mask: 'pseudonym', vault }).mask(text);
  expect(masked).toMatch(/^\[PERSON_\w{12}\] saw CODE_NAME_2_\w{12}\.example and \[TERM_\w{12}$/);
  expect(createVault({ key, bytes: vault.toBytes() }).restore(masked)).toBe(text);
});

test.each(['label', 'pseudonym'])('a %s in a field is found clean', (mask) => {
  const patterns = { fields: ['pin', 'pin-code'], detect: ['credential'] };
  const masked = bare({ mask, ...patterns }).mask(
    'pin=1234\npin-code=77\nDB_PASSWORD=tr0ub4dor\ntoken=hunter2hunter2\n',
  );
  expect(masked).not.toMatch(/=1234|=77|tr0ub4dor|hunter/);
  expect(bare(patterns).find(masked)).toEqual([]);
});

test.each(['HUNTER', '[HUNTER]', 'PINS', 'HUNTER_0123456789ab'])('the password %s is no mask', (password) => {
  const masker = bare({ mask: 'label', fields: ['pin'] });
  expect(masker.mask(`pin="${password}"`)).toBe('pin="PIN"');
});
