import { expect, test } from 'vitest';
import { parseDictionary } from '../../../src/node/load-dictionary.js';
import { scanInChunks, tunedMasker } from '../../support/maskers.js';
import { ENCODED, SECRET_PARTS, SPELLINGS } from '../decode/cases.js';
import { CASES } from './cases.js';

const entriesOf = (lines) =>
  typeof lines[0] === 'string' ? parseDictionary('d.txt', Buffer.from(lines.join('\n')), {}) : lines;

/** Declares a test for each case, on an engine that is tuned so. */
export function testCases(tuning) {
  test.each([...CASES, ...ENCODED, ...SPELLINGS, ...SECRET_PARTS])('%s', (_name, lines, text, masked, ...[options]) => {
    const masker = tunedMasker(entriesOf(lines), options, tuning);
    const bytes = Buffer.from(text);
    expect(masker.mask(text)).toBe(masked);
    expect(String(scanInChunks(masker, bytes, [1]).output)).toBe(masked);
    for (let cut = 1; cut < Math.min(bytes.length, 80); cut++)
      expect(String(scanInChunks(masker, bytes, [cut, bytes.length]).output)).toBe(masked);
  });
}
