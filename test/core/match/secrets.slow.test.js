import { expect, test } from 'vitest';
import { scanInChunks, TUNINGS, tunedMasker } from '../../support/maskers.js';

const TOKEN = 'Zq8vLm2xTr41Hn7cKd05Wb3y';
const URL = 'postgresql://app:Zq8vLm2xTr41@db/x';
const HEADER = 'eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9';
const CONNECTION = `Server=db.example.com;User Id=app;Password=${TOKEN};`;
const HOOK = 'https://hooks.example.com/services/';

const secretOf = (term) => [{ term, kind: 'secret' }];

test.each([
  ['a URL, whole', URL, URL, '[SECRET]'],
  ['no scheme or user', URL, 'postgresql://app:other@db/x'],
  ['a password alone', URL, 'for Zq8vLm2xTr41.', 'for [SECRET].'],
  ['a password in another URL', URL, 'postgresql://app:Zq8vLm2xTr41@eu/y', 'postgresql://app:[SECRET]@eu/y'],
  ['a URL cut short', URL, 'postgresql://app:Zq8vL…', 'postgresql://app:[SECRET]…'],
  ['a password with escapes', 'amqp://u:p%40ss%2Fw0rd@mq', 'p@ss/w0rd', '[SECRET]'],
  ['a webhook', HOOK + TOKEN, `${HOOK}other ${TOKEN}`, `${HOOK}other [SECRET]`],
  ['a bearer token', `Bearer ${TOKEN}`, `Bearer  ${TOKEN.slice(0, 7)} ${TOKEN}`, 'Bearer  [SECRET] [SECRET]'],
  ["no JWT's header", `${HEADER}.e30.${TOKEN}`, `${HEADER}.other`],
  ['a connection string', CONNECTION, `Server=db.example.com;User ${TOKEN}`, 'Server=db.example.com;User [SECRET]'],
  ['no prefix of a key', `sk-ant-api03-${TOKEN}`, 'sk-ant-api03-other'],
  ['twelve in a row', TOKEN, `${TOKEN.slice(3, 15)} ${TOKEN.slice(3, 14)}`, `[SECRET] ${TOKEN.slice(3, 14)}`],
  ['a stretch', TOKEN, `…${TOKEN.slice(2)}`, '…[SECRET]'],
  ['two stretches that touch', TOKEN, TOKEN.slice(2, 20).repeat(2), '[SECRET][SECRET]'],
  ['an encoded stretch', `${TOKEN}/${TOKEN.slice(9)}`, `${TOKEN.slice(5)}%2Fr41Hn`, '[SECRET]'],
  ['no words from the middle', 'my-production-database-password', 'the production-database-pass'],
  ['the opening of words', 'correct horse battery staple', 'correct horse bat', '[SECRET]'],
  ['a doubled dollar', 'Tq7$mZ2vL', 'Tq7$$mZ2vL', '[SECRET]'],
  ["cmd's escapes", 'a&b%c^d|e9', 'a^&b%%c^^d^|e9 a^&b%c^^d^|e9', '[SECRET] [SECRET]'],
  ['one that repeats, cut short', `${'abc'.repeat(20)}xyz`, `${'abc'.repeat(15)}a.`, '[SECRET].'],
])('%s', (_name, secret, text, wanted = text) => {
  for (const overlap of [undefined, 'longest']) {
    for (const tuning of Object.values(TUNINGS)) {
      const masker = tunedMasker(secretOf(secret), { overlap }, tuning);
      for (const sizes of [[text.length * 3], [1], [5]]) {
        const { output, stats } = scanInChunks(masker, Buffer.from(text), sizes);
        expect(String(output)).toBe(wanted);
        expect(stats.terms[0]?.count ?? 0).toBe(wanted.split('[SECRET]').length - 1);
      }
    }
  }
});

test('a long secret of one character is one match, whole or cut short', () => {
  const masker = tunedMasker(secretOf('_'.repeat(60_000)), {});
  expect(masker.mask(`a ${'_'.repeat(60_000)} b ${'_'.repeat(59_000)} c`)).toBe('a [SECRET] b [SECRET] c');
});
