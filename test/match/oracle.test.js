import fc from 'fast-check';
import { expect, test } from 'vitest';
import { STRATEGY_FILTER } from '../../src/kernel/layout.js';
import { chunkSizes, entry, runs, scenarioOf, tuning } from '../support/arbitraries.js';
import { expectOracle } from '../support/expect-oracle.js';
import { scanInChunks, tunedMasker } from '../support/maskers.js';
import { oracle } from '../support/oracle.js';

test('bytes and counts equal the oracle, whatever the chunks, blocks and strategy', () => {
  let matches = 0;
  const property = fc.property(scenarioOf(entry), (scenario) => {
    matches += expectOracle(scenario);
  });
  fc.assert(property, runs(1200));
  expect(matches).toBeGreaterThan(2000);
});

test('words in a two-byte script, and words longer than a key, are found by the filter', () => {
  const letter = fc.constantFrom(...'аАбйёЁ', 'абабаба', 'ababababababab', 'a', '1', ' ', 'σ', 'ς', 'ά');
  const word = fc.array(letter, { minLength: 1, maxLength: 5 }).map((letters) => ({ term: `а${letters.join('')}` }));
  const words = fc.oneof(
    word,
    word.map(({ term }) => ({ term: term.slice(1).trim() || 'a' })),
  );
  const property = fc.property(
    scenarioOf(words, { extra: [...'аБй҂', 'и\u0306', [0xd0], [0xb0], '\\'] }),
    (scenario) => {
      expectOracle({
        ...scenario,
        options: { ...scenario.options, match: 'word' },
        tuning: { strategy: STRATEGY_FILTER },
      });
    },
  );
  fc.assert(property, runs(500));
});

test('strings are masked and searched as the oracle says', () => {
  const property = fc.property(scenarioOf(entry, { strays: false }), ({ dictionary, bytes, options, tuning }) => {
    const wanted = oracle(dictionary, options, bytes);
    const masker = tunedMasker(dictionary, options, tuning);
    const indexOf = (offset) => bytes.toString('utf8', 0, offset).length;
    expect(masker.mask(String(bytes))).toBe(String(wanted.output));
    expect(masker.maskWithStats(String(bytes)).stats.terms).toEqual(wanted.terms);
    expect(masker.find(String(bytes)).map(({ start, end }) => [start, end])).toEqual(
      wanted.matches.map(({ start, end }) => [indexOf(start), indexOf(end)]),
    );
  });
  fc.assert(property, runs(300));
});

test('input without matches comes out byte for byte, whatever its bytes', () => {
  const property = fc.property(
    fc.uint8Array({ maxLength: 600, size: 'max' }),
    tuning,
    chunkSizes,
    (bytes, tuning, sizes) => {
      const masker = tunedMasker(['no such phrase', { term: 'nowhere', match: 'substring' }], {}, tuning);
      expect(scanInChunks(masker, bytes, sizes).output).toEqual(Buffer.from(bytes));
    },
  );
  fc.assert(property, runs(200));
});
