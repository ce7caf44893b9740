import { randomBytes } from 'node:crypto';
import { compile, createVault } from 'maskpipe';

const vault = createVault({ key: randomBytes(32) });
const masker = compile([{ term: 'Mira Vossberg', category: 'person' }], { mask: 'pseudonym', vault, detect: 'email' });

const prompt = masker.mask('Write to Mira Vossberg at mira@corp.example');
console.log(prompt);

// This stands in for a model, which streams its reply in pieces and may escape the brackets.
const deltas = ReadableStream.from(`Sure! ${prompt.replace(/[[\]_]/g, '\\$&')}.`.match(/.{1,3}/g));

for await (const text of deltas.pipeThrough(vault.textStream())) process.stdout.write(text);
