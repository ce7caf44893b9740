import { text as textOf } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../dist/index.js';
import { runs } from '../support/arbitraries.js';

const quiet = { onWarning() {} };
const secret = (term, source) => ({ term, kind: 'secret', source });

/** Each step is something to write or a masker to switch to. */
function run(masker, steps) {
  const scanner = masker.scanner();
  const pieces = steps.flatMap((step) =>
    step.mask ? (scanner.switchTo(step) ?? []) : scanner.write(Buffer.from(step)),
  );
  const bytes = Buffer.concat([...pieces, scanner.end()]);
  return { bytes, text: bytes.toString(), stats: scanner.stats() };
}

test('held text is searched by both maskers, and later text by the newer', () => {
  const [old, newer] = [compile(['Ann Lee Park']), compile(['Lee Parker'])];
  expect(run(old, ['hi Ann Lee', newer, ' Park, Ann Lee Park']).text).toBe('hi ------------, Ann Lee Park');
  expect(run(old, ['hi Ann Lee', newer, ' Parker']).text).toBe('hi Ann ----------');
});

test('matches of the two that overlap are both masked, with no byte lost or doubled', () => {
  expect(run(compile(['Änn\nLée']), ['hi Änn\nL', compile(['Lée Park']), 'ée Park.']).text).toBe('hi ---\n--------.');
  const label = { mask: 'label' };
  expect(run(compile(['a b c'], label), ['so a b\n', compile(['b c d'], label), 'c d.']).text).toBe(
    'so [REDACTED]\n[REDACTED].',
  );
});

test('the rest of a new secret is masked though its start has gone out', () => {
  const { text } = run(compile(['x']), ['key: open, ', compile([secret('open, sesame')]), 'sesame, end']);
  expect(text).toBe('key: open, [SECRET], end');
});

test('binary data is switched too', () => {
  const head = Buffer.concat([Buffer.from('\x7fELF'), Buffer.alloc(9000), Buffer.from('Mira\0Ann L')]);
  const tail = Buffer.concat([Buffer.from('ee\0Tove\0\0'), Buffer.from('Tove', 'utf16le'), Buffer.alloc(4)]);
  const { bytes, stats } = run(compile(['Mira', 'Ann Lee'], quiet), [head, compile(['Tove'], quiet), tail]);
  expect(bytes.toString('latin1', 9004)).toBe('----\0-------\0----\0\0-\0-\0-\0-\0\0\0\0\0');
  expect(stats.replacements).toBe(4);
});

test('a stream sums its counts by name, and each masker has its own share', () => {
  const maskers = [compile(['ash']), compile(['elm', 'ash']), compile(['oak', 'elm', 'ash']), compile(['ash', 'yew'])];
  const [first, second, third, fourth] = maskers;
  const { stats } = run(first, ['ash elm, as', second, 'h elm, ', third, 'oak ash, ', fourth, 'yew.']);
  expect(stats).toMatchObject({ complete: true, bytesIn: 31, bytesOut: 31, replacements: 6 });
  expect(Object.fromEntries(stats.terms.map(({ term, count }) => [term, count]))).toEqual({
    ash: 3,
    elm: 1,
    oak: 1,
    yew: 1,
  });
  const shares = maskers.map((masker) => masker.stats());
  expect(shares.map(({ complete, replacements, bytesIn }) => [complete, replacements, bytesIn])).toEqual([
    [true, 1, 11],
    [true, 2, 7],
    [true, 2, 9],
    [true, 1, 4],
  ]);
});

test('every kind of stream can be switched', async () => {
  const [old, newer] = [compile(['Ann Lee']), compile(['Tove'])];
  const node = old.stream();
  node.write('Tove, Ann L');
  node.switchTo(newer);
  node.end('ee, Tove');
  expect(await textOf(node)).toBe('Tove, -------, ----');
  for (const [stream, chunkOf] of [
    [old.webStream(), Buffer.from],
    [old.textStream(), String],
  ]) {
    const [output, writer] = [textOf(stream.readable), stream.writable.getWriter()];
    await writer.write(chunkOf('Tove, Ann L'));
    stream.switchTo(newer);
    await writer.write(chunkOf('ee, Tove'));
    await writer.close();
    expect(await output).toBe('Tove, -------, ----');
  }
});

test('chunks that wait in a Node stream are searched by both maskers', async () => {
  const stream = compile(['Mira']).stream();
  const chunk = 'Mira, Tove. '.repeat(10_000);
  for (let count = 0; count < 4; count++) stream.write(chunk);
  expect(stream.stats().bytesIn).toBeLessThan(chunk.length * 4);
  stream.switchTo(compile(['Tove']));
  stream.end();
  const output = await textOf(stream);
  expect(output.includes('Mira')).toBe(false);
  expect(output.slice(-chunk.length)).toBe('----, ----. '.repeat(10_000));
});

test('a masker that reads otherwise is refused, and the stream goes on', () => {
  const scanner = compile(['ash'], { format: 'json' }).scanner();
  expect(() => scanner.switchTo(compile(['ash']))).toThrow(/differ in .*format/);
  expect(() => scanner.switchTo(compile(['ash'], { format: 'json', fields: 'pw' }))).toThrow(/differ in .*fields/);
  expect(() => scanner.switchTo(['ash'])).toThrow(/takes a masker/);
  expect(`${scanner.write(Buffer.from('["ash"]'))}${scanner.end()}`).toBe('["---"]');
  expect(() => scanner.switchTo(compile(['elm'], { format: 'json' }))).toThrow(/has ended/);
});

const WORDS = [
  'Ann Lee',
  'Zoë',
  'Ann',
  'plain',
  'Ann%20Lee',
  btoa('to Ann Lee, with love'),
  'a@example.org',
  'id-1234',
  '😀',
  'pw=abc1',
];
const DOCUMENTS = {
  text: (rows) => rows.map((row) => row.join(' ')).join('\n'),
  json: (rows) =>
    rows.map(([a, b]) => JSON.stringify({ a, pw: b, keep: a, n: [b] }).replace('ë', '\\u00eb')).join('\n'),
  csv: (rows) => `a,pw,keep\n${rows.map(([a, b]) => `${a},"${b}",${a}\n`).join('')}`,
  yaml: (rows) => rows.map(([a, b]) => `- a: ${a} # pw: ${b}\n  pw: "${b}"\n  keep: ${a}\n`).join(''),
  xml: (rows) => `<r>${rows.map(([a, b]) => `<e a="${a}"><pw>${b}</pw><keep>${a}</keep></e>\n`).join('')}</r>`,
};
const OPTIONS = [
  {},
  { mask: 'label', detect: 'email', fields: 'pw', exceptFields: 'keep' },
  { mask: 'pseudonym', key: '3f9c2a7be41d86f05c1e9d4b7a2086e3' },
  { keepLast: 1 },
];

test.each(Object.keys(DOCUMENTS))('%s is the same wherever it is cut and switched', (format) => {
  const list = ['Ann Lee', 'Zoë', { term: 'id-\\d+', kind: 'regex' }];
  const token = secret('tok-9f8e7d6c', 'TOKEN');
  const sets = OPTIONS.map((options) =>
    [list, [token, ...list], [...list, 'unused', token]].map((terms) =>
      compile(terms, { ...quiet, ...options, format }),
    ),
  );
  const word = fc.constantFrom(...WORDS);
  const rows = fc.array(fc.tuple(word, word), { minLength: 1, maxLength: 80, size: 'max' });
  const cuts = fc.array(fc.tuple(fc.nat(), fc.nat(2)), { minLength: 1, maxLength: 8 });
  const property = fc.property(fc.constantFrom(...sets), rows, cuts, fc.boolean(), (maskers, early, places, isWide) => {
    const source = DOCUMENTS[format]([...early, [token.term, 'last']]);
    const encode = (text) => (isWide ? Buffer.from(`\ufeff${text}`, 'utf16le') : Buffer.from(text));
    const bytes = encode(source);
    const room = encode(source.slice(0, source.indexOf(token.term))).length + 1;
    const offsets = places.map(([place]) => place % room).sort((left, right) => left - right);
    const steps = offsets.flatMap((offset, index) => [
      bytes.subarray(offsets[index - 1] ?? 0, offset),
      ...(places[index][1] === 0 ? [] : [maskers[places[index][1]]]),
    ]);
    const actual = run(maskers[0], [...steps, maskers[1], bytes.subarray(offsets.at(-1))]);
    const expected = run(maskers[1], [bytes]);
    const encoding = isWide ? 'utf16le' : 'utf8';
    expect(actual.bytes.toString(encoding)).toBe(expected.bytes.toString(encoding));
    expect(actual.stats.replacements).toBe(expected.stats.replacements);
  });
  fc.assert(property, runs(40));
});

test('compressed data is never complete, and an unended stream is named as the reason', () => {
  const masker = compile(['ash'], quiet);
  expect(run(masker, [gzipSync('ash')]).stats.complete).toBe(false);
  expect(masker.stats()).toMatchObject({ complete: false, warnings: [expect.stringContaining('gzip')] });
  const tar = Buffer.alloc(1024).fill('notes.txt', 0, 9).fill('ustar\x0000', 257, 265);
  expect(run(compile(['ash'], { ...quiet, encoding: 'latin1' }), [tar]).stats.complete).toBe(false);
  const other = compile(['ash']);
  other.stream().destroy();
  expect(other.stats()).toMatchObject({ complete: false, warnings: [expect.stringMatching(/not ended.*: 1;/)] });
});
