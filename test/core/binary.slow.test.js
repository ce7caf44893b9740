// Binary data through the library: each mask is a fill of as many bytes, however the input is cut.
import { crc32, deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { scanInChunks } from '../support/maskers.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const le = (text) => Buffer.from(text, 'utf16le');
const be = (text) => le(text).swap16();
const join = (...pieces) => Buffer.concat(pieces.map((piece) => (typeof piece === 'string' ? latin1(piece) : piece)));
const ELF = '\x7fELF\x02\x01\x01\0';
const TERMS = [
  'Vossberg',
  'Ann Lee',
  'Li',
  'Müller',
  'Иванов',
  '山田',
  '𠮷田',
  '김민수',
  { term: 'hunter22hunter', kind: 'secret' },
];

function run(bytes, options = {}, sizes = [bytes.length]) {
  const warnings = [];
  const masker = compile(TERMS, { mask: 'label', onWarning: (message) => warnings.push(message), ...options });
  const { output } = scanInChunks(masker, bytes, sizes);
  return { output: Buffer.from(output), warnings, count: masker.stats().replacements };
}

test.each([
  ['a secret', 'hunter22hunter', '-'.repeat(14)],
  ['UTF-8', Buffer.from('Müller'), '-------'],
  ['Windows-1252', 'M\xfcller', '------'],
  ['escapes', 'Ann%20Lee', '---------'],
  ['a control between words', 'Ann\tLee', '---\t---'],
  ['base64', btoa('signed by Vossberg today'), btoa('signed by -------- today')],
  ['base64 in UTF-16', le(btoa('signed by Vossberg today')), le(btoa('signed by -------- today'))],
  ['a byte after it that is a letter in Windows-1252', '\x08Vossberg\xda\x05', '\x08--------\xda\x05'],
  ['a length, and a field straight after it', '\x08VossbergN)\x01', '\x08--------N)\x01'],
  ['a length that is a letter', `AVossberg${' '.repeat(57)}`, `A--------${' '.repeat(57)}`],
  [
    'UTF-16 between bytes that spell letters',
    join('\x01\x11', le('Vossberg'), '\x31\x05'),
    join('\x01\x11', le('--------'), '\x31\x05'),
  ],
  ...['Vossberg', 'Müller', 'Иванов', '山田', '𠮷田', '김민수'].flatMap((term) =>
    [le, be].flatMap((wide) =>
      ['', '\0'].map((pad) => [
        `${term} as ${wide.name}, at ${pad.length}`,
        join(pad, wide(term)),
        join(pad, wide('-'.repeat(term.length))),
      ]),
    ),
  ),
])('%s is filled, and counts once', (_, text, filled) => {
  expect(run(join(ELF, text, '\0\0\0'))).toEqual({
    output: join(ELF, filled, '\0\0\0'),
    warnings: [expect.stringMatching(/^offset \d+: this is a binary file.*it was changed/)],
    count: 1,
  });
});

test('longer words stay, and the warning says that nothing changed', () => {
  const bytes = join(ELF, 'Lisa\0Vossberger\0\0', le('Ивановка Lisa'), '\0\0');
  expect(run(bytes)).toEqual({ output: bytes, warnings: [expect.stringContaining('was not changed')], count: 0 });
});

test.each([
  [{ mask: 'pseudonym', key: 'k'.repeat(32) }, '--------'],
  [{ replacement: '' }, '--------'],
  [{ mask: 'fill', maskChar: '█' }, '--------'],
  [{ mask: 'fill', maskChar: '*', keepFirst: 2 }, 'Vo******'],
])('under %j the fill is %s', (options, fill) => {
  expect(run(join(ELF, 'Vossberg\0\0', le('Vossberg')), options).output).toEqual(join(ELF, fill, '\0\0', le(fill)));
});

test('the value of a field ends with its string', () => {
  expect(run(join(ELF, 'pw=abc\0next'), { fields: 'pw' }).output).toEqual(join(ELF, 'pw=---\0next'));
});

test.each([
  ['a few odd bytes', 'a\0b \xff \x01 Vossberg\n'],
  ['a hole before it', `${'\0'.repeat(9000)}caf\xe9 Vossberg\n`],
  ['names ended by NUL', './a\0./b\0./caf\xe9\0./c\0./Vossberg\0'],
  ['FIX', '8=FIX.4.2\x019=5\x0135=A\x0149=Vossberg\x01\n'.repeat(200)],
  ['Hive', '1\x01a\x02b\x03c\x01Vossberg\n'.repeat(300)],
  ['a code page', '\xc8\xe2\xe0\xed Vossberg\n'.repeat(300)],
])('a log with %s is text', (_, text) => {
  const { output, warnings } = run(latin1(text));
  expect(output).toEqual(latin1(text.replaceAll('Vossberg', '[REDACTED]')));
  expect(warnings.join()).not.toContain('binary');
});

const NUMBERS = latin1('\x01\0\0\0\x02\0\0\0\x9c\x03\0\0'.repeat(3));

test.each([
  ['text', 'by Vossberg ', 'fill'],
  ['text without a match', 'HEADER v1\n', 'label'],
  ['a page of NUL', '\0'.repeat(9000), 'label'],
])('data that opens with %s is binary, though it comes a byte at a time', (_, opening, mask) => {
  const bytes = join(opening, NUMBERS, le('Vossberg'), NUMBERS);
  const whole = run(bytes, { mask });
  expect(whole.output).toEqual(join(opening.replace('Vossberg', '--------'), NUMBERS, le('--------'), NUMBERS));
  expect(run(bytes, { mask }, [1])).toEqual(whole);
});

test('any data keeps its length and loses its terms, in any chunks', () => {
  const spelt = fc.tuple(
    fc.constantFrom('Vossberg', 'Иванов'),
    fc.constantFrom(le, be, (text) => Buffer.from(text)),
  );
  const term = spelt.map(([text, encode]) => join('\0\0\0\0', encode(text), '\0\0\0\0'));
  const gap = fc.nat(3000).map((length) => Buffer.alloc(length));
  const pieces = fc.array(fc.oneof(term, gap, fc.uint8Array({ maxLength: 900, size: 'max' })), { size: 'medium' });
  const sizes = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1 });
  fc.assert(
    fc.property(pieces, sizes, fc.constantFrom([], 'all'), (parts, cuts, detect) => {
      const bytes = join(ELF, Buffer.alloc(4096), ...parts);
      const whole = run(bytes, { detect });
      expect(whole.output.length).toBe(bytes.length);
      for (const text of ['Vossberg', 'Иванов'])
        for (const form of [text, le(text), be(text)]) expect(whole.output.includes(form)).toBe(false);
      const cut = run(bytes, { detect }, cuts);
      expect([cut.output.equals(whole.output), cut.count]).toEqual([true, whole.count]);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1) * 30 },
  );
});

function chunk(type, ...data) {
  const body = join(type, ...data);
  const bytes = join('size', body, 'sum.');
  bytes.writeUInt32BE(body.length - 4);
  bytes.writeUInt32BE(crc32(body), bytes.length - 4);
  return bytes;
}

test.each([1, 7, 9999])('a PNG in chunks of %i has only its metadata changed', (size) => {
  const png = (name) =>
    join(
      '\x89PNG\r\n\x1a\n',
      chunk('IHDR', Buffer.alloc(13)),
      chunk('iCCP', `${name}\0\0`, deflateSync('profile')),
      chunk('tEXt', `Author\0${name}`),
      chunk('zTXt', 'Comment\0\0', deflateSync(`by ${name}`)),
      chunk('zTXt', 'Raw profile type exif\0\0', deflateSync(`\nexif\n  8\n${latin1(name).toString('hex')}\n`)),
      chunk('IDAT', ' Li Vossberg '),
      chunk('iTXt', `Title\0\x01\0de\0${name}\0`, deflateSync(name)),
      chunk('eXIf', 'II*\0\0\0', le(name)),
      chunk('IEND'),
      name,
    );
  expect(run(png('Vossberg'), {}, [size])).toMatchObject({ output: png('--------'), count: 8 });
});

test('metadata of a PNG that cannot be unpacked is warned of', () => {
  const packed = deflateSync('Vossberg').subarray(0, -6);
  expect(() => inflateSync(packed)).toThrow();
  expect(run(join('\x89PNG\r\n\x1a\n', chunk('zTXt', 'a\0\0', packed))).warnings[0]).toMatch(
    /^offset 8: .*cannot be read/,
  );
});

test.each([1, 9999])('a JPEG in chunks of %i keeps its pixels, and those of its thumbnail', (size) => {
  const segment = (marker, data) => `\xff${marker}\0${String.fromCharCode(data.length + 2)}${data}`;
  const picture = (metadata) =>
    `\xff\xd8${metadata}${segment('\xdb', ' Li ')}${segment('\xda', '\x01')} Li \xff\0 Li \xff\xd0 Li \xff\xd9`;
  const jpeg = (name) =>
    latin1(
      `${picture(segment('\xe1', `Exif\0\0II*\0${name}\0${picture('')}${name}`))}${picture(segment('\xfe', name))}${name}`,
    );
  expect(run(jpeg('Vossberg'), {}, [size])).toMatchObject({ output: jpeg('--------'), count: 4 });
});

test('a stream cannot be left out, so a key store is filled whole', () => {
  const key = join(Buffer.from('302e020100300506032b657004220420', 'hex'), Buffer.alloc(32, 0x9a));
  expect(run(key, { detect: 'private-key' })).toMatchObject({ output: Buffer.alloc(48, '-'), count: 1 });
});
