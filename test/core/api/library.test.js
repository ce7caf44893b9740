import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, createVault, loadVault, mergeStats } from '../../../src/index.js';
import { chunkSizes, runs } from '../../support/arbitraries.js';
import { KEY, sandbox } from '../../support/command.js';

const masker = compile(['Ann', 'Bob', '4471'], { fields: 'pw', replacement: '#' });

async function through(stream, text, sizes) {
  const pieces = [];
  for (let at = 0; at < text.length; at += pieces.at(-1).length)
    pieces.push(text.slice(at, at + sizes[pieces.length % sizes.length]));
  let output = '';
  for await (const piece of ReadableStream.from(pieces).pipeThrough(stream)) output += piece;
  return output;
}

test('maskValue copies every kind of container, and leaves its argument', () => {
  class User {
    name = 'Ann';
  }
  const make = () => ({
    list: ['by Ann', 4471, 7, null, new User()],
    map: new Map([
      ['Ann', 'Bob'],
      ['pw', 'x'],
    ]),
    set: new Set(['Ann', 'Cid']),
    PW: { a: [1, 'x y'] },
    url: new URL('https://example.org/Ann'),
    bytes: Buffer.from('Ann'),
    date: new Date(0),
    Ann: 1,
    Bob: 2,
  });
  const value = make();
  expect(masker.maskValue(value)).toStrictEqual({
    list: ['by #', '#', 7, null, Object.assign(new User(), { name: '#' })],
    map: new Map([
      ['#', '#'],
      ['pw', '#'],
    ]),
    set: new Set(['#', 'Cid']),
    PW: { a: ['#', '#'] },
    url: 'https://example.org/#',
    bytes: Buffer.from('#'),
    date: new Date(0),
    '#': 1,
    '# (2)': 2,
  });
  expect(value).toStrictEqual(make());
});

test('an Error keeps its class, and loses the term from its message, stack, cause and properties', () => {
  const error = Object.assign(new TypeError('no Ann', { cause: new DOMException('Bob', 'AbortError') }), {
    who: 'Ann',
  });
  const copy = masker.maskValue(error);
  expect([copy instanceof TypeError, copy.message, copy.cause.message, copy.cause.name, { ...copy }]).toEqual([
    true,
    'no #',
    '#',
    'AbortError',
    { who: '#' },
  ]);
  expect(copy.stack).toBe(error.stack.replace('Ann', '#'));
});

test('cycles are kept, __proto__ is a key, and nesting has a limit', () => {
  const value = JSON.parse('{"__proto__":{"a":"Ann"}}');
  value.self = value;
  const copy = masker.maskValue(value);
  expect([copy.self === copy, copy.a, Object.entries(copy)[0]]).toEqual([true, undefined, ['__proto__', { a: '#' }]]);
  const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], 'Ann');
  expect(masker.maskValue(nested(1000)).flat(Infinity)).toEqual(['#']);
  expect(masker.maskValue(nested(100_000)).flat(Infinity)).toEqual(['[unreadable nesting]']);
});

test('an object inside and outside a field is masked as each place needs', () => {
  const shared = { a: 'x' };
  expect(masker.maskValue({ b: shared, pw: shared })).toEqual({ b: { a: 'x' }, pw: { a: '#' } });
});

test('stats() sums every call and stream', () => {
  const counting = compile(['Ann', 'Bob']);
  const scanner = counting.scanner();
  counting.mask('Ann é');
  scanner.write(Buffer.from('Ann Bob '));
  counting.maskWithStats('Ann');
  counting.maskValue(['Bob']);
  counting.find('Ann');
  expect(counting.stats().complete).toBe(false);
  scanner.end();
  const terms = [
    { term: 'Ann', count: 3 },
    { term: 'Bob', count: 2 },
  ];
  expect(counting.stats()).toMatchObject({ complete: true, terms, bytesIn: 20, bytesOut: 20 });
  expect(scanner.stats().replacements).toBe(2);
});

test('a stream of strings equals mask(), and is restored, wherever it is cut', async () => {
  const text = fc
    .array(fc.constantFrom('Ann Lee', 'é', '🦊', '\ud800', ' ', '[', '_', 'Ann'))
    .map((pieces) => pieces.join(' '));
  const vault = createVault({ key: KEY });
  const pseudonyms = compile(['Ann Lee', '🦊'], { mask: 'pseudonym', vault });
  const property = fc.asyncProperty(text, chunkSizes, async (plain, sizes) => {
    const masked = await through(pseudonyms.textStream(), plain, sizes);
    expect(masked).toBe(pseudonyms.mask(plain));
    expect(await through(vault.textStream(), masked, sizes)).toBe(plain);
  });
  await fc.assert(property, runs(150));
  expect(pseudonyms.stats().replacements).toBeGreaterThan(100);
});

test('a vault in memory is added to a file that the command reads', async () => {
  const box = sandbox();
  const first = box.run('-t Bob --mask pseudonym --vault v', 'Bob').stdout;
  const vault = createVault({ key: KEY });
  const second = compile(['Ann'], { mask: 'pseudonym', key: KEY, vault }).mask('Ann');
  await vault.save(box.at('v'));
  expect(box.run('restore --vault v', first + second).stdout).toBe('BobAnn');
  expect((await loadVault(box.at('v'), { key: KEY })).restore(second)).toBe('Ann');
  expect(() => compile([], { mask: 'pseudonym', key: `not ${KEY}`, vault })).toThrow(/another key/);
});

test('counts are summed across a change of list only when asked', () => {
  const all = [['Ann'], ['Bob', 'Ann']].map((terms) => compile(terms).maskWithStats('Ann Bob').stats);
  expect(() => mergeStats(all)).toThrow(/the option "mixed"/);
  expect(mergeStats(all, { mixed: true }).terms).toEqual([
    { term: 'Ann', count: 2 },
    { term: 'Bob', count: 1 },
  ]);
});

test.each([
  { match: 'exact' },
  { vault: 'v' },
  { columns: 'a', format: 'json' },
  { secretEnv: 'NOT_SET' },
  { maskChar: 'ab' },
])('the error for %j speaks of options', (options) =>
  expect(() => compile(['a'], options)).toThrow(/^(?!.*--).*the option "/),
);
