import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunkSizes, entry, options, runs, term, textAround, tuning } from '../../support/arbitraries.js';
import { expectOracle } from '../../support/expect-oracle.js';

const joined = (piece, minLength, maxLength) =>
  fc.array(piece, { minLength, maxLength }).map((pieces) => pieces.join(''));
const caseSensitive = fc.constantFrom(undefined, undefined, undefined, true);

const glob = fc
  .record({
    term: joined(fc.constantFrom('a', 'b', 'ab', 'A', '1', '*', '*', '?', '.', ' ', 'é', 'ss', '青', 'я'), 1, 4),
    caseSensitive,
  })
  .filter(({ term }) => term.trim() !== '')
  .map((fields) => ({ ...fields, kind: 'glob' }));
const fuzzy = fc
  .record({ term: joined(fc.constantFrom(...'aabbnsA1-é яß', 'ab'), 4, 11), caseSensitive })
  .filter(({ term }) => term.trim() !== '')
  .map((fields) => ({ ...fields, kind: 'fuzzy' }));
const regex = fc
  .constantFrom('a+b', '\\d+', '^\\.?a', 'b$', 'n[ab]*', 'a?', '\\b1\\b', 'ab|a b')
  .map((term) => ({ term, kind: 'regex' }));
const secret = fc.constantFrom('nabinabi1', 'bibnsab21').map((term) => ({ term, kind: 'secret' }));

/** Texts that are at, or just past, the edge of what an entry matches. */
function spellingsOf({ term, kind }) {
  if (kind === 'regex') return ['aab', 'n', '12'];
  if (kind === 'glob')
    return ['', 'b', 'a1ß', '岚'].map((run) => term.replaceAll('*', run).replaceAll('?', run[0] ?? 'é') || 'a');
  const chars = [...term];
  const edited = chars.flatMap((char, at) => [
    chars.toSpliced(at, 1),
    chars.toSpliced(at, 1, 'i'),
    chars.toSpliced(at, 0, at % 2 ? '.' : '2'),
    chars.toSpliced(at, 2, chars[at + 1] ?? '', char),
    chars.toSpliced(at, 1).toSpliced(at >> 1, 1, 'n'),
  ]);
  return kind === 'fuzzy' ? [term, ...edited.map((each) => each.join(''))] : [term];
}

const scenario = (entries, more = {}) =>
  fc.array(entries, { minLength: 1, maxLength: 4 }).chain((dictionary) =>
    fc.record({
      dictionary: fc.constant(dictionary),
      bytes: textAround(dictionary.flatMap(spellingsOf)).map((bytes) => bytes.subarray(0, 300)),
      options: options.map((each) => ({ ...each, ...more })),
      tuning,
      sizes: chunkSizes,
    }),
  );

test.each([
  ['globs', scenario(glob)],
  ['fuzzy terms', scenario(fuzzy)],
  [
    'every term fuzzy',
    scenario(
      fc.oneof(
        fuzzy.map(({ term }) => ({ term })),
        term.map((term) => ({ term })),
      ),
      { fuzzy: true },
    ),
  ],
  ['regular expressions', scenario(regex)],
  ['all kinds together', scenario(fc.oneof(glob, fuzzy, regex, secret, entry))],
])('%s equal the oracle, whatever the chunks', (_, scenarios) => {
  let matches = 0;
  const property = fc.property(scenarios, (each) => {
    matches += expectOracle(each);
  });
  fc.assert(property, runs(200));
  expect(matches).toBeGreaterThan(300);
});
