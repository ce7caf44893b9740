import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { scanInChunks } from '../../support/maskers.js';

test('a code page is read after runs of ASCII of any length', () => {
  const masker = compile(['Müller'], { encoding: 'windows-1252', mask: 'label' });
  const lines = (name) => Array.from({ length: 600 }, (_, length) => `${'x'.repeat(length)} ${name} é\n`).join('');
  const { output } = scanInChunks(masker, Buffer.from(lines('Müller'), 'latin1'));
  expect(output.toString('latin1')).toBe(lines('[REDACTED]'));
});
