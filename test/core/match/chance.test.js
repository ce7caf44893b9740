import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { expectOracle } from '../../support/expect-oracle.js';
import { scanInChunks, TUNINGS, tunedMasker } from '../../support/maskers.js';

const NAMES = ['Hu', 'Ng', 'Ed', 'Ada', 'Ann', 'Abba'];
const noise = (seed, length) => createHash('shake256', { outputLength: length }).update(`${seed}`).digest();
const TOKEN = 'Zq8vLm2xTr41Hn7cKd05Wb3yPj6sGf9Q';
const UUID = '3f2b8c1e-9d4a-4e7b-8a6c-5d1f0e2b7c94';
const LINE = `${TOKEN}${TOKEN}`;

function masked(text, dictionary = NAMES, options = {}) {
  const results = Object.values(TUNINGS).flatMap((tuning) => {
    const masker = tunedMasker(dictionary, options, tuning);
    return [[text.length], [1]].map((sizes) => String(scanInChunks(masker, Buffer.from(text), sizes).output));
  });
  expect(new Set(results).size).toBe(1);
  return results[0];
}

test.each([
  [
    'an integrity hash',
    'sha512-HU0nw9uD4FO/oGCCk409tCi5IzIZpH2agE6nN4fqpwVlCn5BOq0MS1dXGjXaG17+Ada/rlpV5ZeyZwSon10XOXw==',
  ],
  ['base64 for URLs', `${LINE}_Ada-${TOKEN}`],
  ['the end of a wrapped line', `${LINE.slice(4)}/Ada\r\n  ${LINE}\n`],
  ['lines in JSON', `"${LINE}\\nAda/${LINE.slice(4)}\\nG+${TOKEN}"`],
  ['a picture of one colour', `${'A'.repeat(200)}/Ada/${'A'.repeat(200)}`],
  ['hex', 'ada39f0c41d8cd98f00b204e9800998ed 0x9ed41d8cd98f00b204e9800998'],
  ['a UUID', '3f2b8ada-abba-4e7b-8a6c-5d1f0e2b7c94'],
  ['base32', 'MFRGG2ANN5TWQ2LKNNWG23TPOBYXE43U'],
  ['a source map', `${'AAAA,CAACC;'.repeat(7)}GAC1ED,${'EAAOC,CAAU;'.repeat(7)}`],
])('%s keeps its bytes', (_name, text) => expect(masked(text)).toBe(text));

test.each([
  `ada_${TOKEN}`,
  `/u/ada/${TOKEN}`,
  `/u/ada99/${TOKEN}`,
  `${TOKEN}-ada1`,
  `${TOKEN}/ada/${TOKEN}`,
  `${LINE}/users/ada/${LINE}`,
  `${LINE}\nAda wrote`,
  `user-Ann-${UUID}`,
  `${UUID}-ada-${UUID}`,
  'Ann41d8cd98f00b204e9800998',
  'getUserDataForMainAccount7Ann',
  'REPORT_2024_Q3_ANN_FINAL_V2_EXPORT_EU_WEST_1',
])('%s holds a name', (text) => expect(masked(text)).toBe(text.replace(/ada|ann/i, '---')));

test('only short whole words are spared, and they hide nothing else', () => {
  const text = `${TOKEN}7Ada4${TOKEN}7Globex4${TOKEN}`;
  expect(masked(text, ['Ada', 'Globex'])).toBe(text.replace('Globex', '------'));
  expect(masked(text, ['Ada', { term: 'Ad', kind: 'secret' }])).toBe(text.replace('Ad', '[SECRET]'));
  expect(masked(text, ['Ada', { term: 'da', match: 'containing' }])).toBe(text.replace('Ada', '---'));
});

test.each(['oak ash ', 'user=oak\n', 'a/oak\n'])('%j is released at once', (text) => {
  const scanner = tunedMasker(['oak', 'ash'], { decode: false }).scanner();
  expect(scanner.write(Buffer.from(text))).toHaveLength(text.length);
});

test('the kernel agrees with the oracle on names among pieces of data', () => {
  const joints = ['', '', '/', '+', '-', '_', '7', '\n', '\\n', '\\/', '==', ' ', '/users/'];
  for (let seed = 0; seed < 60; seed++) {
    const dice = [...noise(seed, 32)];
    const pick = (list) => list[dice.pop() % list.length];
    const encoding = pick(['base64', 'base64', 'base64url', 'hex']);
    const data = () => noise(`${seed} ${dice.pop()}`, pick([3, 9, 18, 45, 48, 57, 99])).toString(encoding);
    const text = [0, 1].reduce((sum) => sum + pick(joints) + pick(NAMES) + pick(joints) + data(), data());
    expectOracle({
      dictionary: NAMES,
      bytes: Buffer.from(text),
      options: { decode: false },
      tuning: {},
      sizes: [1, 7],
    });
  }
});

test.each([String.raw`\x4d6972612050616765`, '0x4d6972612050616765', "X'4111111111111111'"])('%s is no card', (text) =>
  expect(masked(text, [], { detect: ['card'], decode: false })).toBe(text),
);
