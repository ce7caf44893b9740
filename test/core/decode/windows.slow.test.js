import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunkSizes, runs } from '../../support/arbitraries.js';
import { encodedText, SEARCHES } from '../../support/encoded-text.js';
import { scanInChunks, tunedMasker } from '../../support/maskers.js';

const masked = (masker, text, sizes) => {
  const { output, stats } = scanInChunks(masker, Buffer.from(text), sizes);
  return { output: output.toString('latin1'), count: stats.replacements };
};

test.each(Object.keys(SEARCHES))('%s in encoded text do not depend on chunks or blocks', (name) => {
  const [entries, options, texts] = SEARCHES[name];
  const maskers = [false, true].map((lineBuffered) =>
    [{}, { blockSize: 70 }].map((tuning) => tunedMasker(entries, { ...options, lineBuffered }, tuning)),
  );
  let count = 0;
  const property = fc.property(encodedText(texts), fc.nat(1), chunkSizes, (text, lines, sizes) => {
    const [masker, inBlocks] = maskers[lines];
    const whole = masked(masker, text);
    expect(masked(masker, text, sizes)).toEqual(whole);
    expect(masked(masker, text, [Math.ceil(text.length / 300)])).toEqual(whole);
    expect(masked(inBlocks, text)).toEqual(whole);
    count += whole.count;
  });
  fc.assert(property, runs(60));
  expect(count).toBeGreaterThan(20);
});

// Beside a regex, every escape is decoded, with all of its line.
test.each(['terms', 'words', 'parts', 'variants', 'people', 'secrets'])(
  'the escapes passed over hide no %s',
  (name) => {
    const [entries, options, texts] = SEARCHES[name];
    const [screened, thorough] = [entries, [...entries, { term: 'never\\d{9}', kind: 'regex' }]].map((list) =>
      tunedMasker(list, options, {}),
    );
    const property = fc.property(encodedText(texts), (text) => {
      expect(masked(screened, text)).toEqual(masked(thorough, text));
    });
    fc.assert(property, runs(500));
  },
);
