import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.js';
import { sandbox } from '../support/command.js';

const DICTIONARY = [
  'Mira Voss',
  'Voss Mira',
  'oak==>a much longer text',
  'José',
  'allow:old oak',
  'secret:tulip77\u00a0x',
  'glob:*user x*',
  'fuzzy:Hugnog Tree',
];
const KEY_BLOCK = `-----BEGIN PRIVATE KEY-----\n${'TWlyYQ'.repeat(10).concat('\n').repeat(40)}-----END PRIVATE KEY-----\n`;
const WORDS = [
  'Mira',
  'Voss',
  'Mira\nVoss',
  'old',
  'oak',
  'JOSÉ',
  'tulip77',
  'x',
  'superuser',
  'Hugnig',
  'Tree',
  '\x1b[1 m',
  '4111 1111 1111 1111',
  'EMP-12',
  '青',
];

/** Nearly every line break is inside a phrase, so most places are no place to cut. */
function textOf(count, separators) {
  const piece = fc.tuple(fc.constantFrom(...WORDS), fc.constantFrom(...separators)).map((pair) => pair.join(''));
  return fc.sample(piece, { seed: runs(1).seed, numRuns: count }).join('');
}
const lines = textOf(40_000, [' ', '\n', '\r\n']);

const wrapped = (text, gap) => text.replace(/.{76}/g, `$&${gap}`);

const INPUTS = [
  ['one long URL', 'in.log', encodeURIComponent(lines).replace(/(%0A.{999,}?%0A)/g, '$1 end.\n'), ''],
  ['soft line breaks', 'in.log', wrapped(encodeURIComponent(lines).replaceAll('%', '='), '=\r\n'), ''],
  ['wrapped base64', 'in.log', `${wrapped(Buffer.from(lines).toString('base64'), '\n')}\n\n${lines}`, ''],
  [
    'lines of base64',
    'in.log',
    lines.replace(/.{1,90}/gs, (text) => `k: ${Buffer.from(text).toString('base64')}\nok.\n`),
    '',
  ],
  ['phrases over line breaks', 'in.log', lines, ''],
  ['no line break', 'in.log', textOf(40_000, [' ']).replaceAll('\n', ' '), '--overlap longest'],
  ['one chain of overlaps', 'in.log', `${'Mira\nVoss\n'.repeat(15_000)}${lines}`, '--mask label'],
  [
    'patterns and key blocks',
    'in.log',
    textOf(6000, [' ', '\n', ' ', ' ', KEY_BLOCK]).slice(0, 600_000),
    '--detect all -d regex.txt',
  ],
  ['pseudonyms', 'in.log', lines, '--mask pseudonym'],
  ['masks that outgrow a slot', 'in.log', 'wxyz;\n'.repeat(14_000), `-t wxyz --replacement ${'y'.repeat(2700)}`],
  [
    'JSON Lines',
    'in.jsonl',
    lines
      .match(/.{1,60}/gs)
      .map((text, index) => `${JSON.stringify({ text, index })}\n`)
      .join(''),
    '-t 12',
  ],
  ['UTF-16', 'in.log', Buffer.from(`\ufeff${lines}`, 'utf16le'), ''],
  ['gzip', 'in.gz', gzipSync(lines), ''],
];

test.each(INPUTS)('threads and parts give the bytes and counts of one thread: %s', (_, name, contents, flags) => {
  const box = sandbox({ [name]: contents, 'd.txt': DICTIONARY.join('\n'), 'regex.txt': 'regex:EMP-\\d+ \\w+' });
  const run = (more) => expect(box.run(`-d d.txt ${name} ${more} ${flags}`.trim()).status).toBe(0);
  run('-j 1 -o one');
  run('-j 3 -o many');
  const parts = [1, 2, 3, 4].map((part) => `part${part}`);
  for (const [index, part] of parts.entries()) run(`--part ${index + 1}/4 -o ${part}`);
  box.run(['merge', ...parts.map((part) => `${part}.stats.json`).reverse(), '-o', 'merged.json']);

  expect(box.bytes('many').equals(box.bytes('one'))).toBe(true);
  expect(Buffer.concat(parts.map(box.bytes)).equals(box.bytes('one'))).toBe(true);
  expect(box.json('one.stats.json').replacements).toBeGreaterThan(100);
  expect(box.json('many.stats.json')).toEqual(box.json('one.stats.json'));
  expect(box.json('merged.json')).toEqual(box.json('one.stats.json'));
  expect(box.bytes('part3').length > 0).toBe(typeof contents === 'string');
});

test('many files on threads equal one thread', () => {
  const names = Array.from({ length: 150 }, (_, index) => `${index}.log`);
  const box = sandbox({
    'd.txt': DICTIONARY.join('\n'),
    'in/large': lines,
    ...Object.fromEntries(names.map((name, index) => [`in/${name}`, lines.slice(index * 99, index * 103)])),
  });
  box.run('-d d.txt in --out-dir one -j 1');
  box.run('-d d.txt in --out-dir many -j 2');
  expect(box.json('many.stats.json')).toEqual(box.json('one.stats.json'));
  expect(box.list('many')).toHaveLength(151);
  for (const name of box.list('one')) expect(box.text(`many/${name}`)).toBe(box.text(`one/${name}`));
});
