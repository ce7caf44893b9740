import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { chunkSizes, runs } from '../../support/arbitraries.js';
import { ENCODERS } from '../../support/encoders.js';
import { scanInChunks } from '../../support/maskers.js';

const TERMS = [
  'Mira Vossberg',
  'José Ortiz',
  "Dara O'Quill",
  'Müller & Voss',
  'Ольга Петрова',
  '青岚山',
  'db-07.internal',
  'C++ Guild',
];
const FILLER = [
  'the report',
  'für später',
  'a/b?c=d',
  '"quoted"',
  '<tag>',
  '100% sure',
  'x > y',
  'да',
  '🦊',
  'ok;',
  '\n',
];
const masker = compile(TERMS);

const pieces = fc.array(fc.constantFrom(...TERMS, ...FILLER), { minLength: 2, maxLength: 8 });
const stack = fc.array(fc.constantFrom(...Object.keys(ENCODERS)), { minLength: 1, maxLength: 3 });
const literally = (text) => text.replace(/[^\w\s]/gu, (char) => `\\u{${char.codePointAt(0).toString(16)}}`);

/** Not every library reads back all that it writes. */
function readsBack(decode, text) {
  try {
    return decode() === text;
  } catch {
    return false;
  }
}

test('through up to three real encoders and any cuts, the terms go and all else decodes as it was', () => {
  let masked = 0;
  const property = fc.property(pieces, stack, chunkSizes, (parts, names, sizes) => {
    const words = ['from the desk', ...parts, 'end'];
    const encoded = names.reduce((text, name) => ENCODERS[name].encode(text), words.join(' '));
    const decode = (text) => names.reduceRight((inner, name) => ENCODERS[name].decode(inner), text);
    fc.pre(readsBack(() => decode(encoded), words.join(' ')));
    const { output, stats } = scanInChunks(masker, Buffer.from(encoded), sizes);
    const wanted = words.map((word) => (TERMS.includes(word) ? '-+' : literally(word))).join(' ');
    expect(decode(String(output)), encoded).toMatch(new RegExp(`^${wanted}$`, 'u'));
    expect(String(output)).toBe(masker.mask(encoded));
    expect(stats.replacements).toBe(parts.filter((part) => TERMS.includes(part)).length);
    masked += stats.replacements;
  });
  fc.assert(property, runs(1500));
  expect(masked).toBeGreaterThan(2000);
});
