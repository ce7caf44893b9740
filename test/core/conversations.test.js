import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { compile, createVault } from '../../dist/index.js';

const keyOf = (number) => `3f9c2a7be41d86f05c1e9d4b7a2086e3-${number}`;
const vaultOf = (number) => createVault({ key: keyOf(number), onWarning() {} });
const TEXT = 'Mira Vossberg wrote from 10.1.2.3 as mira@example.org';

test.each([{}, { keepShape: true }, { brackets: false }, { people: true }])(
  'a conversation masks as a masker of its own would, with %o',
  (more) => {
    const options = { mask: 'pseudonym', detect: ['email', 'ipv4'], ...more };
    const shared = compile(['Mira Vossberg'], { ...options, key: keyOf(0) });
    const vaults = [1, 2].map(vaultOf);
    const chats = vaults.map(shared.withVault);
    const masked = chats.map((chat) => chat.mask(TEXT));
    for (const [index, vault] of vaults.entries()) {
      const alone = compile(['Mira Vossberg'], { ...options, key: keyOf(index + 1) });
      expect(masked[index]).toBe(alone.mask(TEXT));
      expect(chats[index].stats()).toEqual(alone.stats());
      expect(vault.restore(masked[index])).toBe(TEXT);
      expect(vault.restore(masked[1 - index])).toBe(masked[1 - index]);
    }
    expect(shared.stats().replacements).toBe(0);
  },
);

test('interleaved streams keep to their conversations, though the key is one', () => {
  const shared = compile(['Mira', 'Tove']);
  const chats = ['Mira and Mira', 'and then Tove'].map((text) => {
    const vault = vaultOf(1);
    const chat = shared.withVault(vault);
    return { text, vault, chat, masking: chat.scanner(), restoring: vault.scanner(), back: '' };
  });
  for (let at = 0; at < 13; at++)
    for (const each of chats) each.back += each.restoring.write(each.masking.write(Buffer.from(each.text[at])));
  for (const { text, back, masking, restoring } of chats)
    expect(back + restoring.write(masking.end()) + restoring.end()).toBe(text);
  expect(chats.map(({ chat }) => chat.stats().terms)).toEqual([
    [{ term: 'Mira', count: 2 }],
    [{ term: 'Tove', count: 1 }],
  ]);
  const foreign = chats[0].chat.mask('Mira');
  expect(foreign).toMatch(/^\[TERM_[\da-f]{12}\]$/);
  expect(chats[1].vault.restore(foreign)).toBe(foreign);
  expect(shared.mask('Mira')).toBe('----');
});

test('a conversation makes no WebAssembly memory', () => {
  const shared = compile(['Mira']);
  vaultOf(0).restore('the first');
  const memories = vi.spyOn(WebAssembly, 'Memory');
  const vault = vaultOf(1);
  expect(vault.restore(shared.withVault(vault).mask('ask Mira'))).toBe('ask Mira');
  expect(memories).not.toHaveBeenCalled();
  memories.mockRestore();
});

test('withVault refuses what is no vault, and a masker with a replacement', () => {
  expect(() => compile(['Mira']).withVault('names.vault')).toThrow(/takes a vault/);
  expect(() => compile(['Mira'], { replacement: 'X' }).withVault(vaultOf(1))).toThrow(/without .*replacement/);
});

test('a listener that serves another conversation does not disturb this one', () => {
  const heard = [];
  const other = vaultOf(2);
  const shared = compile(['Mira', 'Tove'], { onWarning: () => heard.push(shared.withVault(other).mask('only Tove')) });
  const vault = createVault({ key: keyOf(1), onWarning: () => heard.push(other.restore(heard[0])) });
  const text = `Mira sent ${gzipSync('some notes').toString('base64')} to [TERM_0123456789ab]`;
  const masked = shared.mask(text);
  expect(masked).toBe(text.replace('Mira', '----'));
  expect(vault.restore(shared.withVault(vault).mask(text))).toBe(text);
  expect(heard).toEqual([expect.stringMatching(/^only \[TERM_/), 'only Tove']);
});
