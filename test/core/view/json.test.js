import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { chunkSizes, runs } from '../../support/arbitraries.js';
import { scanInChunks } from '../../support/maskers.js';

test.each([
  [
    'escapes are decoded',
    ['nora', 'José', '🦊'],
    '{"m": "a\\nora nora Jos\\u00e9 \\u00e9 \\ud83e\\udd8a"}',
    '{"m": "a\\nora ---- ---- \\u00e9 -"}',
  ],
  [
    'a masked scalar becomes a string',
    ['4471', 'null'],
    '[4471, -4471.5,null,44710]\n4471',
    '["----", "-----.5","----",44710]\n"----"',
  ],
  ['a line break in a match stays an escape', ['Mira Vossberg'], '["Mira\\nVossberg"]', '["----\\n--------"]'],
  ['no match crosses values', [{ term: '1.*2', kind: 'regex' }], '["1","2",1,2]', '["1","2",1,2]'],
  [
    'text stays text',
    ['4471', '[ops]', 'Voss, "Bo"'],
    '[ops] 4471 for Voss, "Bo"\n4471 left',
    '----- ---- for ----------\n---- left',
  ],
  ['a phrase goes on over lines of text', ['Mira Vossberg'], 'to Mira\n  Vossberg', 'to ----\n----------'],
  [
    'JSON after a prefix',
    ['José', '4471'],
    'INFO {"n":"Jos\\u00e9","i":4471} 4471',
    'INFO {"n":"----","i":"----"} ----',
  ],
  ['JSON after NaN', ['José'], '{"a": NaN, "b": "Jos\\u00e9"}', '{"a": NaN, "b": "----"}'],
  ['a record after a broken one', ['José'], '{"a":"cut\n{"b":"Jos\\u00e9"}', '{"a":"cut\n{"b":"----"}'],
  ['a byte order mark', ['4471'], '\ufeff[4471]', '\ufeff["----"]'],
])('%s', (_, dictionary, text, masked) => {
  const masker = compile(dictionary, { format: 'json' });
  expect(masker.mask(text)).toBe(masked);
  expect(String(scanInChunks(masker, Buffer.from(text), [1]).output)).toBe(masked);
});

const DICTIONARY = [
  'é',
  'a b',
  '12',
  'true',
  { term: 'q"', replacement: '"\\\n' },
  { term: '7', match: 'substring', replacement: '' },
  { term: 'z\\S*', kind: 'regex' },
];
const string = fc
  .array(fc.constantFrom(...'éab qz"\\/\n\t,:[{7🦊', '12', 'a b', '\x1b[1m'), { maxLength: 8 })
  .map((pieces) => pieces.join(''));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    string,
    fc.constantFrom(12, 3, -12.7, 1e77, true, null),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.record({ k: tie('value'), m: tie('value') }),
  ),
}));
const written = fc
  .tuple(value, fc.constantFrom(0, 1, '\t'), fc.boolean(), fc.constantFrom('\n', '\r\n'))
  .map(([each, indent, isAscii, lineEnd]) => {
    const text = JSON.stringify(each, null, indent).replaceAll('\n', lineEnd);
    return isAscii
      ? text.replace(/[^\0-~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)
      : text;
  });

test('valid JSON keeps its shape, and each value is masked as it would be alone', () => {
  const [json, plain] = [
    compile(DICTIONARY, { format: 'json', maskChar: '"' }),
    compile(DICTIONARY, { maskChar: '"' }),
  ];
  function masked(each) {
    if (Array.isArray(each)) return each.map(masked);
    if (each !== null && typeof each === 'object') return { k: masked(each.k), m: masked(each.m) };
    return plain.find(String(each)).length === 0 ? each : plain.mask(String(each));
  }
  const property = fc.property(written, chunkSizes, (text, sizes) => {
    const output = String(scanInChunks(json, Buffer.from(text), sizes).output);
    expect(JSON.parse(output)).toEqual(masked(JSON.parse(text)));
    expect(json.mask(text)).toBe(output);
  });
  fc.assert(property, runs(600));
});

test('anything at all is read the same in any chunks, and unchanged if nothing matches', () => {
  const [matching, idle] = [
    compile([...DICTIONARY, '12 12'], { format: 'json' }),
    compile(['absent'], { format: 'json' }),
  ];
  const piece = fc.oneof(written, fc.constantFrom(...'"\\{}[],: \n\nu', '\\u00', '\\ud83e', '12', 'a', 'b', 'é'));
  const property = fc.property(fc.array(piece), chunkSizes, (pieces, sizes) => {
    const bytes = Buffer.from(pieces.join(''));
    expect(scanInChunks(idle, bytes, sizes).output).toEqual(bytes);
    expect(String(scanInChunks(matching, bytes, sizes).output)).toBe(String(scanInChunks(matching, bytes).output));
  });
  fc.assert(property, runs(600));
});

test('one huge document is released as it arrives', () => {
  const scanner = compile(['ash'], { format: 'json' }).scanner();
  scanner.write(Buffer.from('["'));
  expect(scanner.write(Buffer.from('ash elm '.repeat(50_000))).length).toBe(400_000);
});

test('a string of JSON is masked as its bytes are', () => {
  const piece = fc.constantFrom('"', '"', ':', ',', '{', '}', '[', ' ', '\n', 'a b', 'a', '12', '%61', 'x');
  const options = fc.record({ mask: fc.constantFrom('fill', 'label'), maskChar: fc.constantFrom('-', '"') });
  const property = fc.property(fc.array(piece, { maxLength: 12 }), options, (pieces, more) => {
    const masker = compile(['a b', '12', 'x:'], { format: 'json', ...more });
    const text = `{"k":"${pieces.join('')}`;
    expect(masker.mask(text)).toBe(String(scanInChunks(masker, Buffer.from(text)).output));
  });
  fc.assert(property, runs(150));
});
