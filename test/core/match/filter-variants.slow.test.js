import fc from 'fast-check';
import { expect, test } from 'vitest';
import { STRATEGY_LANES, STRATEGY_PREFILTER } from '../../../src/core/kernel/layout.js';
import { runs } from '../../support/arbitraries.js';
import { scanInChunks, tunedMasker } from '../../support/maskers.js';

const letters = fc.constantFrom(...'aabbmmnABé1ж', 'abababababababa', 'a.b', 'b_a');
const word = fc.array(letters, { minLength: 1, maxLength: 5 }).map((chars) => chars.join(''));
const gap = fc.constantFrom(
  '',
  '',
  '',
  '',
  ...' .-_\n1xXéÉ青',
  ', ',
  '. ',
  '\\n',
  '%20',
  '\x1b[1m',
  '\u200b',
  '\u0301',
);
const CASES = [
  (text) => text,
  (text) => text[0],
  (text) => text.toUpperCase(),
  (text) => text[0].toUpperCase() + text.slice(1),
  (text) => text.replace(/b/g, 'B'),
  (text) => text.replace(/[._]/g, (char) => (char === '.' ? '_' : '-')),
];

test('with --variants the filter finds what lanes find, however the text is cut', () => {
  let matches = 0;
  const property = fc.property(
    fc.array(word, { minLength: 6, maxLength: 6 }),
    fc.array(fc.tuple(fc.nat(5), fc.constantFrom(...CASES), gap), { minLength: 40, maxLength: 80 }),
    fc.record({ match: fc.constantFrom('word', 'word', 'prefix', 'substring'), caseSensitive: fc.boolean() }),
    fc.constantFrom('', '', '.', '_'),
    fc.integer({ min: 1, max: 90 }),
    (words, pieces, options, opening, size) => {
      const text = Buffer.from(pieces.map(([index, respell, after]) => respell(words[index]) + after).join(''));
      const terms = [words[0], opening + words[1], `${words[2]} ${words[3]}`, `${words[4]}.${words[5]}`];
      const scan = (strategy, sizes) =>
        scanInChunks(tunedMasker(terms, { ...options, variants: true, onWarning() {} }, { strategy }), text, sizes);
      const stepped = scan(STRATEGY_LANES);
      for (const filtered of [scan(STRATEGY_PREFILTER), scan(STRATEGY_PREFILTER, [size])]) {
        expect(String(filtered.output)).toBe(String(stepped.output));
        expect(filtered.stats).toEqual(stepped.stats);
      }
      matches += stepped.stats.replacements;
    },
  );
  fc.assert(property, runs(100));
  expect(matches).toBeGreaterThan(300);
});
