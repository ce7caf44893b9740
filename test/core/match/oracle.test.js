// A short run, so that every `npm test` meets the oracle. oracle.slow.test.js searches further.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ENCODINGS, entry, runs, scenarioOf } from '../../support/arbitraries.js';
import { expectOracle } from '../../support/expect-oracle.js';

test.each([
  ['plain', 150, {}],
  ['encoded', 80, { respellings: ENCODINGS }],
])('bytes and counts of %s text equal the oracle', (_name, count, kinds) => {
  let matches = 0;
  const property = fc.property(scenarioOf(entry, kinds), (scenario) => {
    matches += expectOracle(scenario);
  });
  fc.assert(property, runs(count));
  expect(matches).toBeGreaterThan(count / 2);
});
