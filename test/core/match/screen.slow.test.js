// The DFA only says where to look, so no size of its cache may change a result.
import fc from 'fast-check';
import { RE2JS } from 're2js';
import { expect, test } from 'vitest';
import { chunkSizes, runs } from '../../support/arbitraries.js';
import { scanInChunks, tunedMasker } from '../../support/maskers.js';

const ATOMS = ['a', 'b', 'k', 'é', '\\d', '\\w', '[ab]', '[^a]', '.', ' ', '-', '\\pL', '(?:a|bb)', '(?-i:A)'];
const piece = fc.oneof(
  fc
    .tuple(fc.constantFrom(...ATOMS), fc.constantFrom('', '', '?', '+', '*', '{2}', '{1,3}', '{9}'))
    .map((each) => each.join('')),
  fc.constantFrom('a', 'b', '\\b', '\\B', '^', '$'),
);
const regex = fc.array(piece, { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join(''));
const PIECES = ['a', 'b', 'A', 'ab', 'bb', '1', '123456789', ' ', '-', 'é', 'É', '\u212a', '青', '\n', '\n'];
const HIDDEN = ['\x1b[31m', '\x1b[m', '\u200b', '\u00ad'];
const text = fc
  .array(fc.constantFrom(...PIECES, ...HIDDEN), { maxLength: 900, size: 'max' })
  .map((pieces) => `.${pieces.join('')}`);
const visible = (each) => HIDDEN.reduce((rest, hidden) => rest.replaceAll(hidden, ''), each);

function maskedByRe2(sources, line) {
  const units = line.split('');
  for (const source of sources) {
    const matcher = RE2JS.compile(source, RE2JS.CASE_INSENSITIVE).matcher(line);
    while (matcher.find()) units.fill('#', matcher.start(), matcher.end());
  }
  return units.join('');
}

test('regexes mask what re2js finds in each line, in any chunks and with any cache', () => {
  let masked = 0;
  const sources = fc.array(regex, { minLength: 1, maxLength: 4 });
  const property = fc.property(
    sources,
    text,
    fc.constantFrom(3, 20, 16_384),
    chunkSizes,
    (terms, input, mostStates, sizes) => {
      const entries = terms.filter((term) => term === term.trim()).map((term) => ({ term, kind: 'regex' }));
      const masker = tunedMasker(entries, { maskChar: '#', decode: false }, { mostStates });
      const lines = visible(input).split('\n');
      const wanted = lines
        .map((line) =>
          maskedByRe2(
            entries.map(({ term }) => term),
            line,
          ),
        )
        .join('\n');
      for (const each of [undefined, sizes])
        expect(visible(String(scanInChunks(masker, Buffer.from(input), each).output))).toBe(wanted);
      masked += wanted.split('#').length - 1;
    },
  );
  fc.assert(property, runs(50));
  expect(masked).toBeGreaterThan(2000);
});

test('detectors and fields find the same when the cache holds three states', () => {
  const line = 'from 10.1.2.3, fe80::1 and ann@example.org: password=x1 card 4111 1111 1111 1111 +44 20 7946 0958\n';
  const options = { detect: 'all', fields: ['password'], mask: 'label' };
  const wanted = 'from [IPV4], [IPV6] and [EMAIL]: password=[PASSWORD] card [CARD] [PHONE]\n';
  expect(tunedMasker([], options, { mostStates: 3 }).mask(line.repeat(40))).toBe(wanted.repeat(40));
});

test('a regex with a million states is still matched', () => {
  let state = 1;
  const letters = Array.from({ length: 200_000 }, (_, index) => {
    state = (state * 48_271) % 2_147_483_647;
    return index % 100 === 99 ? '\n' : 'ab'[state & 1];
  }).join('');
  const masker = tunedMasker([{ term: 'a[ab]{20}c', kind: 'regex' }], { replacement: 'X' }, { mostStates: 500 });
  expect(masker.mask(`${letters}a${'b'.repeat(20)}c`)).toBe(`${letters}X`);
});
