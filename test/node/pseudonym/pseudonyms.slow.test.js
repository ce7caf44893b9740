import { createHmac } from 'node:crypto';
import os from 'node:os';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { sealVault } from '../../../src/core/vault/format.js';
import { compile, loadVault } from '../../../src/index.js';
import { readVault } from '../../../src/node/vault-file.js';
import { KEY, sandbox, until } from '../../support/command.js';

const hash = (folded) => createHmac('sha256', KEY).update(folded).digest('hex').slice(0, 12);
const recordsIn = (box) => readVault(box.at('v'), Buffer.from(KEY));
const VAULTED = '--mask pseudonym --vault v';

test('a pseudonym is the HMAC of the folded match', () => {
  const masker = compile(['Ina', { term: 'Mira Voß', category: 'person' }], { mask: 'pseudonym', key: KEY });
  expect(masker.mask('Ina, INA, MIRA\nVOSS')).toBe(
    `[TERM_${hash('ina')}], [TERM_${hash('ina')}], [PERSON_${hash('mira voss')}]\n`,
  );
});

test('a key file equals the variable, and the key is part of the fingerprint', () => {
  const box = sandbox({ key: `${KEY}\r\n` });
  expect(box.run('-t Ina --mask pseudonym --key-file key --stats a', 'Ina', { MASKPIPE_KEY: '' }).stdout).toBe(
    `[TERM_${hash('ina')}]`,
  );
  box.run('-t Ina --mask pseudonym --stats b', 'Ina', { MASKPIPE_KEY: `other ${KEY}` });
  expect(box.json('a').fingerprint).not.toBe(box.json('b').fingerprint);
});

test.each([
  ['', /need a key in MASKPIPE_KEY/],
  ['hunter2', /too weak/],
])('the key %j is refused', (key, message) => {
  expect(sandbox().run('-t Ina --mask pseudonym', 'Ina', { MASKPIPE_KEY: key })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('a vault grows across runs, keeps the first spelling, and restores a reply that comes byte by byte', async () => {
  const box = sandbox();
  const first = box.run(`-t marigold ${VAULTED}`, 'Marigold MARIGOLD').stdout;
  const second = box.run(`-t marigold -t Zoë ${VAULTED}`, 'marigold Zoë').stdout;
  const reply = `x${first}, ${second}, [TERM_000000000000]`;
  const restored = 'xMarigold Marigold, Marigold Zoë, [TERM_000000000000]';
  expect(box.run('restore --vault v', reply).stdout).toBe(restored);
  const restorer = await loadVault(box.at('v'), { key: KEY });
  expect(await text(Readable.from([...reply]).pipe(restorer.stream()))).toBe(restored);
  expect([box.mode('v'), box.bytes('v').includes('Marigold'), box.list()]).toEqual([0o600, false, ['v']]);
});

test('the library saves the vault before it returns a pseudonym', async () => {
  const box = sandbox();
  const masked = compile(['Ina'], { mask: 'pseudonym', key: KEY, vault: box.at('v') }).mask('ask Ina');
  expect((await loadVault(box.at('v'), { key: KEY })).restore(masked)).toBe('ask Ina');
});

test('no secret goes into a vault, even inside a longer match', () => {
  const box = sandbox({ 'd.txt': 'secret:tulip77x\nregex:pw=\\S+\nIna' });
  box.run(`-d d.txt --detect api-key ${VAULTED}`, 'Ina tulip77x pw=tulip77x AKIAIOSFODNN7EXAMPLE');
  expect([...recordsIn(box).values()].map(([spelling]) => spelling)).toEqual(['Ina']);
});

test('runs at once lose nothing, and a dead run’s lock is cleared', async () => {
  const box = sandbox({ 'v.lock': `${os.hostname()} 2147483646` });
  const runs = [...'abcdef'].map((name) => ({ name, run: box.start(`--detect email ${VAULTED}`) }));
  for (let round = 0; round < 5; round++) {
    for (const { name, run } of runs) run.child.stdin.write(`${name}${round}@example.org\n`);
    await until(() => runs.every(({ run }) => run.stdout.split('\n').length === round + 2));
  }
  for (const { run } of runs) run.child.kill('SIGINT');
  await Promise.all(runs.map(({ run }) => run.ended));
  expect([recordsIn(box).size, box.list()]).toEqual([30, ['v']]);
});

test('a wrong key, damage and a collision are each named, and leave the vault as it was', () => {
  const box = sandbox({ v: sealVault(new Map([[`[TERM_${hash('ina')}]`, ['Bo', 'another hash']]]), Buffer.from(KEY)) });
  const whole = box.bytes('v');
  const failure = (message) => ({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(box.run(`-t Ina ${VAULTED}`, 'Ina', { MASKPIPE_KEY: `not ${KEY}` })).toMatchObject(
    failure(/the key does not open/),
  );
  expect(box.run(`-t Ina ${VAULTED}`, 'Ina')).toMatchObject(failure(/two different names/));
  expect(box.bytes('v')).toEqual(whole);
  box.write('v', whole.fill(whole[20] ^ 1, 20, 21));
  expect(box.run('restore --vault v', 'x')).toMatchObject(failure(/damaged/));
});
