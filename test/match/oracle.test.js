import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunkSizes, entry, runs, scenarioOf, tuning } from '../support/arbitraries.js';
import { scanInChunks, tunedMasker } from '../support/maskers.js';
import { oracle } from '../support/oracle.js';

test('bytes and counts equal the oracle, whatever the chunks, blocks and strategy', () => {
  let matches = 0;
  const property = fc.property(scenarioOf(entry), ({ dictionary, bytes, options, tuning, sizes }) => {
    const wanted = oracle(dictionary, options, bytes);
    const masker = tunedMasker(dictionary, options, tuning);
    for (const { output, stats } of [scanInChunks(masker, bytes), scanInChunks(masker, bytes, sizes)]) {
      expect(output.toString('latin1')).toBe(wanted.output.toString('latin1'));
      expect(stats).toMatchObject({
        invalidBytes: wanted.invalidBytes,
        bytesIn: bytes.length,
        bytesOut: output.length,
      });
      expect(stats.terms).toEqual(wanted.terms);
    }
    matches += wanted.matches.length;
  });
  fc.assert(property, runs(1200));
  expect(matches).toBeGreaterThan(2000);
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
