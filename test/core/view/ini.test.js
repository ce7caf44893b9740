import { expect, test } from 'vitest';
import { scanInChunks, TUNINGS, tunedMasker } from '../../support/maskers.js';

const TERMS = ['Globex', 'Initec', 'Mira Voss'];
const LABEL = { mask: 'label' };

function mask(text, options) {
  const { output, stats } = scanInChunks(tunedMasker(TERMS, options, TUNINGS['short blocks']), Buffer.from(text), [5]);
  const asText = scanInChunks(tunedMasker(TERMS, { ...options, format: 'text' }, {}), Buffer.from(text));
  expect(stats.replacements).toBe(asText.stats.replacements);
  expect(stats.warnings ?? []).toEqual([]);
  return String(output);
}

test.each([
  ['ini', '[Globex]\n[Initec]\n[globex]\n', {}, '[------]\n[------_2]\n[------_3]\n'],
  ['ini', '[Globex] ; [Globex]\n[to Initec]\n', LABEL, '[REDACTED] ; [[REDACTED]]\n[to REDACTED]\n'],
  ['ini', '[a]\nGlobex = 1\nInitec: 2\n[b]\ninitec=3\n', {}, '[a]\n------ = 1\n------_2: 2\n[b]\n------_2=3\n'],
  ['ini', '[a]\nredacted = 1\nGlobex = Globex\n', LABEL, '[a]\nredacted = 1\nREDACTED_2 = [REDACTED]\n'],
  ['ini', '[a]\nGlobex\nInitec port=1\n', LABEL, '[a]\nREDACTED\nREDACTED port=1\n'],
  ['ini', '[a]\nGlobex = 1\n', { maskChar: '#' }, '[a]\n______ = 1\n'],
  ['ini', '[a]\nb =\n  Globex\n\n  Initec\n', LABEL, '[a]\nb =\n  [REDACTED]\n\n  [REDACTED]\n'],
  ['ini', '[a]\nb = Mira\n  Voss\npin = 1 ; x\n', { fields: 'pin' }, undefined],
  ['ini', `[${'"a"'.repeat(40)}\n[Globex]\n`, LABEL, `[${'"a"'.repeat(40)}\n[REDACTED]\n`],
  ['ini', 'backend Globex\nbackend Initec\n', LABEL, undefined],
  ['gitconfig', '[Globex]\n\tGlobex = 1\n[Initec]\n', {}, '[------]\n\tx----- = 1\n[-------2]\n'],
  ['gitconfig', '[Globex]\na = 1\n\tInitec\n', { replacement: '[A_1]' }, '[A-1]\na = 1\n\tA-1\n'],
  ['gitconfig', '[url "Globex"]\n[url "Initec"]\n', LABEL, '[url "[REDACTED]"]\n[url "[REDACTED]-2"]\n'],
  ['gitconfig', '[a]\n\tb = c \\\nGlobex\n', LABEL, undefined],
])('%s: %j with %j', (format, text, options, expected) => {
  const masked = expected ?? mask(text, { ...options, format: 'text' });
  expect(masked).not.toBe(text);
  expect(mask(text, { ...options, format })).toBe(masked);
  const resaved = (each) => `\ufeff${each.replaceAll('\n', '\r\n')}`;
  expect(mask(resaved(text), { ...options, format })).toBe(resaved(masked));
});
