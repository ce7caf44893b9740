import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { compile, MaskpipeError } from '../../../src/index.js';

const masker = compile(['ash', 'Mira Voss', { term: 'elm', category: 'tree' }]);

test('a Node stream masks, and counts at any time', async () => {
  const stream = masker.stream();
  stream.write('ash elm el');
  expect(stream.stats()).toMatchObject({ complete: false, replacements: 2, categories: { tree: 1 } });
  expect(await text(stream.end('m'))).toBe('--- --- ---');
  expect(stream.stats()).toMatchObject({
    complete: true,
    bytesIn: 11,
    bytesOut: 11,
    termsTotal: 3,
    terms: [
      { term: 'elm', count: 2 },
      { term: 'ash', count: 1 },
    ],
  });
});

test('a web stream masks and counts', async () => {
  const stream = masker.webStream();
  expect(await text(new Blob(['a', 'sh tree']).stream().pipeThrough(stream))).toBe('--- tree');
  expect(stream.stats().replacements).toBe(1);
});

test.each([
  ['plain words.', 'plain words.'],
  ['oak as', 'oak '],
  ['oak ash', 'oak '],
  ['oak ash ', 'oak --- '],
  ['to Mira\n', 'to '],
  ['to Mira x', 'to Mira x'],
  ['wash', 'wash'],
])('of %j, %j is released at once', (written, released) => {
  expect(String(masker.scanner().write(Buffer.from(written)))).toBe(released);
});

test.each([
  [{ lineBuffered: true }, ['Mira Voss'], 'to Mira\n'],
  [{ detect: 'all' }, [], 'order 12 of 34\n'],
  [{ fuzzy: true }, ['Mira Vossberg', 'Hugnog'], 'all is well\n'],
  [
    {},
    [
      { term: '*user', kind: 'glob' },
      { term: 'x+y', kind: 'regex' },
    ],
    'all is well\n',
  ],
  [{ format: 'json' }, ['ash'], '{"a":1}\n'],
  [{ format: 'csv' }, ['ash'], 'a,b\n1,2\n'],
])('with %j a finished line is not held back', (options, dictionary, line) => {
  expect(String(compile(dictionary, options).scanner().write(Buffer.from(line)))).toBe(line);
});

test('no emitted buffer is reused, nor is the caller’s kept', async () => {
  const stream = masker.stream();
  const emitted = [];
  stream.on('data', (chunk) => emitted.push(chunk));
  const chunk = Buffer.alloc(8);
  for (const word of ['ash', 'oak', 'elm', 'yew'])
    await new Promise((written) => stream.write(chunk.fill(`${word} `), written));
  chunk.fill('x');
  await finished(stream.end());
  expect(String(Buffer.concat(emitted))).toBe('--- --- oak oak --- --- yew yew ');
});

test('a reader that does not read stops the source', async () => {
  let pulled = 0;
  const source = Readable.from(
    (function* () {
      for (; pulled < 200; pulled++) yield Buffer.alloc(65_536, 'ash ');
    })(),
    { objectMode: false },
  );
  const stream = source.pipe(masker.stream());
  for (let turns = 0; turns < 50; turns++) await turn();
  expect(pulled).toBeLessThan(6);
  expect((await buffer(stream)).length).toBe(200 * 65_536);
});

test('1,000 interleaved streams share one masker', () => {
  const streams = Array.from({ length: 1000 }, (_, index) => ({
    scanner: masker.scanner(),
    bytes: Buffer.from(`Mira Voss ${'ash '.repeat(index % 5)}`),
    output: '',
  }));
  for (let at = 0; at < 30; at += 2)
    for (const each of streams) each.output += each.scanner.write(each.bytes.subarray(at, at + 2));
  for (const [index, { scanner, output }] of streams.entries()) {
    expect(output + scanner.end()).toBe(`--------- ${'--- '.repeat(index % 5)}`);
    expect(scanner.stats().replacements).toBe(1 + (index % 5));
  }
});

test('a replacement function is told the match, and may use the masker', () => {
  const own = compile(['ash', 'elm'], {
    replacement: ({ text, term, start, end }) => `<${text}/${term}/${start}-${end}/${own.find('elm').length}>`,
  });
  expect(own.mask('é ASH')).toBe('é <ASH/ash/2-5/1>');
});

test('held text is not released after a failure', () => {
  const scanner = compile(['ash', 'elm'], { replacement: () => undefined }).scanner();
  expect(() => scanner.write(Buffer.from('ash el'))).toThrow(expect.objectContaining({ code: 'REPLACEMENT_FAILED' }));
  expect(() => scanner.end()).toThrow(expect.objectContaining({ code: 'SCANNER_CLOSED' }));
});

test('a lone surrogate in a string stays as it is', () => {
  expect(masker.mask('\ud800 ash \udc00')).toBe('\ud800 --- \udc00');
});

test.each([
  ['INVALID_ENTRY', () => compile([' '])],
  ['INVALID_DICTIONARY', () => compile('ash')],
  ['INVALID_OPTION', () => compile([], { match: 'exact' })],
  ['INVALID_OPTION', () => compile([], { casesensitive: true })],
  ['INVALID_INPUT', () => masker.mask(7)],
  ['LIMIT_EXCEEDED', () => compile(['a'.repeat(70_000)])],
])('a fault has the code %s', (code, action) => {
  expect(action).toThrow(MaskpipeError);
  expect(action).toThrow(expect.objectContaining({ code }));
});
