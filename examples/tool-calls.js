import { compile, createVault } from 'maskpipe';

// The key comes from MASKPIPE_KEY.
const vault = createVault();
const masker = compile([{ term: 'CORP\\nora', category: 'user' }], { mask: 'pseudonym', vault, keepKeys: true });

/** Stands in for a model, which sees only the pseudonym and calls a tool with it. */
async function ask(messages) {
  console.log(JSON.stringify(messages));
  const user = messages[0].content.split(' ')[1];
  const audit = `https://example.org/log?user=${encodeURIComponent(user)}`;
  return { type: 'function', function: { name: 'unlock', arguments: JSON.stringify({ user, audit }) } };
}

const messages = [{ role: 'user', content: 'Unlock CORP\\nora' }];
const call = vault.restoreValue(await ask(masker.maskValue(messages)));
console.log(JSON.stringify(JSON.parse(call.function.arguments)));
