// Keeps this many conversations alive on one masker. Each has its own key, and masks and restores a message.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { compile, createVault } from '../dist/index.js';

const names = Array.from({ length: 10_000 }, (_, index) => `Customer No${index}`);
const masker = compile(names, { detect: 'email' });
const messageOf = (index) =>
  `Ask ${names[index % names.length]} and ${names[(index * 7) % names.length]} to write to desk${index}@example.org.`;

const conversations = Array.from({ length: Number(process.argv[2]) }, (_, index) => {
  const vault = createVault({ key: randomBytes(32) });
  const chat = masker.withVault(vault);
  const masked = chat.mask(messageOf(index));
  assert.equal(vault.restore(masked), messageOf(index));
  return { vault, chat };
});
for (const { chat } of conversations) assert.equal(chat.stats().replacements, 3);
