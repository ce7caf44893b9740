import fc from 'fast-check';
import { load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { runs } from '../../support/arbitraries.js';
import { scanInChunks, TUNINGS, tunedMasker } from '../../support/maskers.js';

const TOKEN = 'Zq8vLm2xTr41Hn7cKd05';
const LIST = ['Globex', { term: TOKEN, kind: 'secret' }];
const CREDENTIAL = { detect: 'credential' };

/** The result must not depend on the cuts, and must be found clean. */
function mask(text, options) {
  const masker = tunedMasker(LIST, options, {});
  const { output, stats } = scanInChunks(masker, Buffer.from(text));
  const inPieces = scanInChunks(tunedMasker(LIST, options, TUNINGS['short blocks']), Buffer.from(text), [1, 7, 3]);
  expect(String(inPieces.output)).toBe(String(output));
  expect(inPieces.stats).toEqual(stats);
  expect(masker.mask(text)).toBe(String(output));
  expect(stats.warnings ?? []).toEqual([]);
  expect(scanInChunks(masker, output).stats.replacements).toBe(0);
  return String(output);
}

const PLACES = {
  'a Secret': (value) => ({ kind: 'Secret', metadata: { name: '}"\\' }, data: { a: '', 'b.c': value } }),
  'a Secret whose kind comes last': (value) => ({ data: { b: value }, metadata: { a: { b: '{' } }, kind: 'Secret' }),
  'an item of a list': (value) => ({ items: [{ data: { b: value }, type: 'Opaque' }] }),
  'a kubeconfig': (value) => ({ users: [{ user: { 'client-key-data': value } }] }),
};
const WRITERS = {
  'JSON on a line': ['json', JSON.stringify, JSON.parse],
  'indented JSON': ['json', (value) => JSON.stringify(value, null, 2), JSON.parse],
  "Gson's JSON": ['json', (value) => JSON.stringify(value).replaceAll('=', '\\u003d'), JSON.parse],
  YAML: ['yaml', (value) => JSON.stringify(value, null, 2), load],
};

describe.each(Object.entries(WRITERS))('in %s', (_writer, [format, write, read]) => {
  const check = (place, bytes, options, masked) =>
    expect(read(mask(write(place(btoa(bytes))), { format, ...options }))).toEqual(place(btoa(masked)));

  test.each(Object.entries(PLACES))('%s stays base64', (_name, place) => {
    const bytes = 'h1nter2 and 3more';
    check(place, bytes, CREDENTIAL, '-'.repeat(bytes.length));
    check(place, bytes, { ...CREDENTIAL, maskChar: '█' }, '-'.repeat(bytes.length));
    check(place, bytes, { ...CREDENTIAL, mask: 'label' }, '[CREDENTIAL]');
    check(place, bytes, { ...CREDENTIAL, replacement: '"é"' }, '"\xc3\xa9"');
    check(place, TOKEN, {}, '[SECRET]');
  });

  test.each(['', 'a ', 'ab ', 'abc '])('the bytes around a secret stay, after %j', (before) => {
    const place = (value) => ({ binaryData: { a: value } });
    check(place, `${before}${TOKEN} of Globex ${TOKEN}\n`, {}, `${before}[SECRET] of ------ [SECRET]\n`);
    check(place, `\0\xff ${before}${TOKEN}\0\x01`, {}, `\0\xff ${before}${'-'.repeat(TOKEN.length)}\0\x01`);
  });

  test('other values are masked as they are written', () => {
    const maps = (value) => [
      { data: { token: value }, kind: 'ConfigMap', ref: { kind: 'Secret' }, name: 'Secret' },
      { kind: 'Secret', stringData: { a: value } },
      { data: { token: value } },
    ];
    expect(read(mask(write(maps('YWJjZGVm')), { format, ...CREDENTIAL }))).toEqual(maps('--------'));
    const secret = PLACES['a Secret'];
    expect(read(mask(write(secret('no base64')), { format, ...CREDENTIAL }))).toEqual(secret('---------'));
  });
});

const wrapped = (bytes, gap) => btoa(bytes).replace(/.{16}(?=.)/g, `$&${gap}`);
const BYTES = 'thirty bytes of a password, ok';

test.each([
  ['yaml', (digits) => `password: !!binary |\n  ${digits}\nn: 1\n`, '\n  '],
  ['yaml', (digits) => `password: !!binary "${digits}"\r\n`, '\\\r\n  '],
  ['xml', (digits) => `<plist><dict><key>password</key><data>\n\t${digits}\n\t</data></dict></plist>`, '\n\t'],
])('wrapped lines of %s stay', (format, document, gap) => {
  const text = document(wrapped(BYTES, gap));
  expect(mask(text, { format, ...CREDENTIAL })).toBe(document(wrapped('-'.repeat(BYTES.length), gap)));
  expect(mask(text, { format, ...CREDENTIAL, mask: 'label' })).toBe(document(btoa('[CREDENTIAL]') + gap + gap));
});

test('a fill that is base64 already stays', () => {
  const options = { format: 'yaml', ...CREDENTIAL, maskChar: 'X' };
  expect(mask('kind: Secret\ndata:\n  a: YQ==\n', options)).toBe('kind: Secret\ndata:\n  a: XXXX\n');
});

test('a short password is not taken for an encoded fill', () =>
  expect(mask('password: LWFi\n', { format: 'yaml', ...CREDENTIAL, keepLast: 4 })).toBe('password: --Fi\n'));

test('a record of JSON comes out when it ends', () => {
  const scanner = tunedMasker(LIST, { format: 'json' }, {}).scanner();
  expect(String(scanner.write(Buffer.from('{"data":{"a":"Globex"}}\n')))).toBe('{"data":{"a":"------"}}\n');
  expect(String(scanner.write(Buffer.from('{"data":{"a":"Globex"\n{}\n')))).toBe('{"data":{"a":"------"\n{}\n');
});

test('JSON in any state comes out the same however it is cut', () => {
  const parts = ['{', '}', '"data":{', '"binaryData": {', '"a":', ',', '"', '\\', '\n', '\n{', '"kind":"Secret"', '1'];
  const part = fc.constantFrom(...parts, `"a":"${btoa(`a ${TOKEN}`)}"`, '"caBundle":"', btoa(TOKEN), 'Globex');
  const masker = tunedMasker(LIST, { format: 'json' }, {});
  fc.assert(
    fc.property(fc.array(part, { maxLength: 14, size: 'max' }), fc.integer({ min: 1, max: 9 }), (chosen, size) => {
      const bytes = Buffer.from(chosen.join(''));
      const whole = String(scanInChunks(masker, bytes).output);
      expect(String(scanInChunks(masker, bytes, [size]).output)).toBe(whole);
    }),
    runs(300),
  );
});
