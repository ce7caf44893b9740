import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { scanInChunks } from '../../support/maskers.js';

const regex = (term) => [{ term, kind: 'regex', source: 'd.txt', line: 7 }];

test('an over-long line is searched whole, in bounded memory and with one warning', () => {
  const warnings = [];
  const masker = compile(regex('^go|\\bID-\\d+'), { onWarning: (message) => warnings.push(message) });
  const line = `go${' ID-12345 xID-1 go'.repeat(60_000)}`;
  const masked = `--${' -------- xID-1 go'.repeat(60_000)}`;
  for (const size of [1000, 65_536, line.length])
    expect(String(scanInChunks(masker, Buffer.from(line), [size]).output) === masked).toBe(true);
  expect(masker.scanner().write(Buffer.from(line)).length).toBeGreaterThan(line.length - 330_000);
  expect(warnings).toEqual([expect.stringContaining('may be missed')]);
});

test('a bad regex is named by its place and not quoted', () => {
  expect(() => compile(regex('(hunter2'))).toThrow(/^d\.txt:7: not a valid regex \(missing closing \)\)[^2]*RE2[^2]*$/);
});

test('a line is not passed over when its literal is in another case, or has something skipped in it', () => {
  const sources = ['(?i)task-\\d', '(kelp|mask)\\d', '\\d-\\d'];
  const text = 'none\nTAS\u212a-1\nma\u017fk2\nke\u200blp3\nk\x1b[1melp4\nke\u00adlp5\nKELP6';
  for (const count of [2, 3]) {
    const entries = sources.slice(0, count).map((term) => ({ term, kind: 'regex' }));
    expect(compile(entries, { replacement: '#' }).mask(text)).toBe('none\n#\n#\n#\n#\x1b[1m\n#\n#');
  }
});
