import { expect } from 'vitest';
import { scanInChunks, tunedMasker } from './maskers.js';
import { oracle } from './oracle.js';

/** Checks bytes and counts, for the text whole and in chunks. Returns the number of matches. */
export function expectOracle({ dictionary, bytes, options, tuning, sizes }) {
  const wanted = oracle(dictionary, options, bytes);
  const masker = tunedMasker(dictionary, options, tuning);
  for (const { output, stats } of [scanInChunks(masker, bytes), scanInChunks(masker, bytes, sizes)]) {
    expect(output.toString('latin1')).toBe(wanted.output.toString('latin1'));
    expect(stats).toMatchObject({ invalidBytes: wanted.invalidBytes, bytesIn: bytes.length, bytesOut: output.length });
    expect(stats.terms).toEqual(wanted.terms);
  }
  return wanted.matches.length;
}
