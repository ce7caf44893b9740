import { compile, createVault } from 'maskpipe';

// A real page takes the key from its user, or makes one with crypto.getRandomValues.
const vault = createVault({ key: 'a key for the tests, of more than 32 bytes' });
const entries = ['José Ortiz', { term: 'INV-\\d+', kind: 'regex' }];
const masker = compile(entries, { mask: 'pseudonym', vault, detect: 'email' });

document.querySelector('textarea').addEventListener('input', async ({ target }) => {
  const masked = await new Response(new Blob([target.value]).stream().pipeThrough(masker.webStream())).text();
  document.querySelector('#masked').value = masked;
  document.querySelector('#restored').value = vault.restore(masked);
});
