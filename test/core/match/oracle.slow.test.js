import fc from 'fast-check';
import { expect, test } from 'vitest';
import { STRATEGY_LANES } from '../../../src/core/kernel/layout.js';
import { chunkSizes, ENCODINGS, entry, runs, scenarioOf, tuning } from '../../support/arbitraries.js';
import { expectOracle } from '../../support/expect-oracle.js';
import { scanInChunks, tunedMasker } from '../../support/maskers.js';
import { oracle } from '../../support/oracle.js';

test('bytes and counts equal the oracle, whatever the chunks, blocks and strategy', () => {
  let matches = 0;
  const property = fc.property(scenarioOf(entry), (scenario) => {
    matches += expectOracle(scenario);
  });
  fc.assert(property, runs(1200));
  expect(matches).toBeGreaterThan(2000);
});

test('a match is held back whole when a longer term is in the hash table', () => {
  const terms = [{ term: 'abbabbasi', match: 'substring' }, 'a much longer plain term than that'];
  const masker = tunedMasker(terms, {}, { strategy: STRATEGY_LANES, mostInAutomaton: 0 });
  expect(String(scanInChunks(masker, Buffer.from('.nabbabbasi'), [1]).output)).toBe('.n---------');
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

test('encoded text equals the oracle, which decodes all of it', () => {
  const extra = [
    '%',
    '%4',
    '%25',
    '&amp;',
    '&#',
    '\\',
    '\\\\',
    '\\u00',
    '=2E',
    '=\n',
    '+',
    '<i>',
    '<',
    '\n# ',
    '\x1b]0;t\x07',
  ];
  let matches = 0;
  const property = fc.property(scenarioOf(entry, { extra, respellings: ENCODINGS }), (scenario) => {
    matches += expectOracle(scenario);
  });
  fc.assert(property, runs(400));
  expect(matches).toBeGreaterThan(800);
});
