import { describe, expect, test } from 'vitest';
import { parseDictionary } from '../../src/api/load.js';
import { scanInChunks, TUNINGS, tunedMasker } from '../support/maskers.js';
import { CASES } from './cases.js';

describe.each(Object.entries(TUNINGS))('%s', (_, tuning) => {
  test.each(CASES)('%s', (_name, lines, text, masked, ...[options]) => {
    const masker = tunedMasker(parseDictionary('d.txt', Buffer.from(lines.join('\n')), {}), options, tuning);
    const bytes = Buffer.from(text);
    expect(masker.mask(text)).toBe(masked);
    expect(String(scanInChunks(masker, bytes, [1]).output)).toBe(masked);
    for (let cut = 1; cut < Math.min(bytes.length, 80); cut++)
      expect(String(scanInChunks(masker, bytes, [cut, bytes.length]).output)).toBe(masked);
  });
});
