// Base64 and hex of text in each encoding, and of binary data. Node's own decoders read the results.
import { createHash, X509Certificate } from 'node:crypto';
import { constants, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { scanInChunks } from '../../support/maskers.js';

const noise = (length, seed = '') => createHash('shake256', { outputLength: length }).update(seed).digest();
const wrapped = (width, gap) => (text) => text.match(new RegExp(`.{1,${width}}`, 'g')).join(gap);
const grouped = (gap) => (bytes) => wrapped(2, gap)(bytes.toString('hex'));
const WRITERS = {
  base64: (bytes) => bytes.toString('base64'),
  base64url: (bytes) => bytes.toString('base64url'),
  PEM: (bytes) => wrapped(64, '\n')(bytes.toString('base64')),
  'MIME in JSON': (bytes) => JSON.stringify(wrapped(76, '\r\n')(bytes.toString('base64'))),
  'a step of a path': (bytes) => `/api/v1/files/${bytes.toString('base64url')}`,
  hex: (bytes) => `X'${bytes.toString('hex').toUpperCase()}'`,
  bytea: (bytes) => `\\x${bytes.toString('hex')}`,
  'hex between spaces': grouped(' '),
  'hex between colons': grouped(':'),
  'rows of od': (bytes) => wrapped(48, '\n')(` ${grouped(' ')(bytes)}`),
  'a C array': (bytes) => `{ 0x${grouped(', 0x')(bytes)} }`,
};

/** The masked text, which must be the same in any chunks, and the warnings. */
function run(terms, text, options = {}) {
  const warnings = [];
  const masker = compile(terms, { ...options, onWarning: (message) => warnings.push(message) });
  const [whole, ...others] = [undefined, [1], [7, 61]].map((sizes) => scanInChunks(masker, Buffer.from(text), sizes));
  for (const { output } of others) expect(String(output)).toBe(String(whole.output));
  return { text: String(whole.output), warnings };
}

describe.each(Object.entries(WRITERS))('%s', (_name, write) => {
  const expectFilled = (terms, bytesWith, name, fill, options) =>
    expect(run(terms, `v = ${write(bytesWith(name))};\n`, options).text).toBe(`v = ${write(bytesWith(fill))};\n`);

  test('UTF-8, with a short name', () =>
    expectFilled(['Zoë'], (name) => Buffer.from(`Dear ${name}, see you on Monday`), 'Zoë', '----', { mask: 'label' }));

  test('Windows-1252', () =>
    expectFilled(
      ['Jürgen'],
      (name) => Buffer.from(`Hello ${name}, schöne Grüße aus Köln`, 'latin1'),
      'Jürgen',
      '------',
    ));

  test.each(['utf16le', 'utf16be'])('%s', (encoding) => {
    expectFilled(['Ann Lee'], (name) => iconv.encode(`Get-User ${name} -All`, encoding), 'Ann Lee', '-------');
    expectFilled(['Иванов'], (name) => iconv.encode(`Пишет ${name} из Твери`, encoding), 'Иванов', '------');
  });

  test.each([
    ['koi8-r', 'Иванов', 'Пишет % из Твери', '------'],
    ['shift_jis', '山田太郎', 'これは%の書類です', '--------'],
  ])('the code page %s', (encoding, term, text, fill) =>
    expectFilled([term], (name) => iconv.encode(text.replace('%', name), encoding), term, fill, { encoding }),
  );

  test.each([0, 1, 2, 40, 47, 301])('binary data, with a term after %i bytes and a short one that stays', (offset) => {
    const around = (name) =>
      Buffer.concat([noise(offset), Buffer.from(`\x0c\x0b${name}\x01\x02Ann\0`), noise(90, 'a')]);
    expectFilled(['Kestrelbank', 'Ann'], around, 'Kestrelbank', '-----------');
  });
});

test.each(['Globex', 'Ringo Li', 'kestrel', 'jimmie', 'Müller & Co'])("%s's own base64 is masked", (term) => {
  const encode = (text) => Buffer.from(text).toString('base64url');
  expect(run([term], `id ${encode(term)}.`).text).toBe(`id ${encode('-'.repeat(Buffer.byteLength(term)))}.`);
});

test('a short name in six bytes of hex counts if they are words', () => {
  expect(run(['Ann'], '627920416e6e 3f7920416e6e').text).toBe('6279202d2d2d 3f7920416e6e');
});

test('random data keeps its bytes under short names', () => {
  const names = ['Hu', 'Li', 'Al', 'Bo', 'Ada', 'Ann', 'Eve', 'Omar'];
  const lines = Array.from({ length: 3000 }, (_, index) => {
    const bytes = noise(12 + (index % 60), String(index));
    return `${bytes.toString('hex')} ${bytes.toString('base64')}\n`;
  });
  const decodedOnly = (decode) => compile(names, { decode, onWarning() {} }).mask(lines.join(''));
  expect(decodedOnly(true)).toBe(decodedOnly(false));
});

test('a run that is longer than any window is read to its end', () => {
  const text = (name) => Buffer.from(`${'some words go by. '.repeat(400)}${name} `.repeat(40));
  for (const write of [WRITERS.base64, WRITERS.PEM, WRITERS.hex, grouped(' ')]) {
    const { output, stats } = scanInChunks(
      compile(['Ann Lee']),
      Buffer.from(write(text('Ann Lee'))),
      [4099, 1, 70_001],
    );
    expect(String(output) === write(text('-------'))).toBe(true);
    expect(stats.replacements).toBe(40);
  }
});

const REQUEST = `<samlp:AuthnRequest xmlns:samlp="urn:oasis:names:tc:SAML:2.0:protocol" ID="_${noise(20).toString('hex')}"
  Version="2.0" Destination="https://sso.vossberg.example/saml"><Issuer>https://vossberg.example</Issuer></samlp:AuthnRequest>`;
const deflated = (text, options) => deflateRawSync(text, options).toString('base64');

test.each([
  ['raw deflate', `GET /sso?SAMLRequest=${encodeURIComponent(deflated(REQUEST))}&RelayState=1`],
  ['raw deflate', `<diagram id="a">${deflated(encodeURIComponent(REQUEST))}</diagram>`],
  [
    'raw deflate',
    `state ${deflated('{"user":"Jürgen Vossberg","role":"admin","id":4471}', { strategy: constants.Z_FIXED })}`,
  ],
  ['a gzip file', `data ${gzipSync('by Mira').toString('base64')}`],
  ['a gzip file', `data ${gzipSync('by Mira').toString('hex')}`],
  ['zlib data', `data ${deflateSync(noise(200)).toString('base64')}`],
  ['an image', `X'${Buffer.concat([Buffer.from('ffd8ffe0', 'hex'), noise(99)]).toString('hex')}'`],
  ['a hex dump', '00000000: 6c6f 6769 6e20 6279 204d 2e20 566f 7373  login by M. Voss\n'],
  ['a hex dump', '00000010  6c 6f 67 69 6e 20 62 79  20 4d 2e 20 56 6f 73 73  |login by M. Voss|\n'],
  ['a hex dump', '\t0x0020:  4500 003c 1c46 4000 4006 b1e6 ac10 0a63\n'],
  ['uuencoded', 'begin 644 a\n+8GD@36ER82!6;W,`\n`\nend\n'],
  ['a binary patch', 'index 0000..1f2e\nGIT binary patch\nliteral 9\nQcmWHFFD^<=Ey`d201}-83;+NC\n'],
  ['a trace of curl', '=> Send data, 70 bytes (0x46)\n0000: by M. Voss\n'],
  ['a trace of curl', '12:30:45.000001 <= Recv header, 17 bytes (0x11)\n'],
  ['zlib data', deflateSync('{"user":"Vossberg","role":"admin"}').toString('base64')],
  ['PGP', `-----BEGIN PGP MESSAGE-----\n\n${Buffer.concat([Buffer.of(0xa3, 1), noise(40)]).toString('base64')}\n`],
  ['UTF-16 that is written with escapes', JSON.stringify(Buffer.from('Vossberg', 'utf16le').toString())],
  ['binary data that is written with escapes', String.raw`b'\x80\x02]q\x00X\x08\x00\x00\x00Vossbergq\x01a.'`],
  ['binary data that is written with escapes', String.raw`b'\x1f\x8b\x08\x00\xf3H'`],
  ['psql', ' 1 | raised by Voss.\n   |.berg\n'],
  ['RTF', String.raw`{\rtf1\ansi by {\b Vo}ssberg}`],
  [
    'a part of a mail',
    'A: b\nContent-Type: text/plain;\n charset="euc-kr"\nContent-Transfer-Encoding: base64\n\nx+A=\n',
  ],
  ['a mail header', 'Subject: =?koi8-r?B?6dfBzs/X?=\n'],
])('%s gets a warning', (kind, text) => {
  expect(run(['Vossberg'], text).warnings).toEqual([expect.stringContaining(kind)]);
});

test.each([
  ['random tokens', Array.from({ length: 60 }, (_, seed) => noise(30 + seed, `${seed}`).toString('base64')).join(' ')],
  [
    'a pattern that repeats',
    Array.from({ length: 256 }, (_, byte) => Buffer.alloc(30, byte).toString('base64')).join(' '),
  ],
  ['a longer word after a colour', String.raw`b'\x08other\x01' \x1b[1mVossberger`],
  ['a table of years', '1990 1991 1992 1993 1994 1995\n2000 10 11 12 13 14 15 16 17\n'],
  ['a line of capitals', `a\nM${'ESSAGE FROM THE OPERATOR '.repeat(3).slice(0, 60)}\n`],
  ["a server's charset", 'A: b\nContent-Type: text/html; charset=koi8-r\nContent-Length: 5\n'],
  [
    'a mail in the named code page',
    'A: b\nContent-Type: text/plain; charset=KOI8-R\nContent-Transfer-Encoding: base64\n',
    'koi8r',
  ],
])('%s gets none', (_name, text, ...[encoding]) => {
  expect(run(['Vossberg'], text, { encoding })).toEqual({ text, warnings: [] });
});

test('a term whose own base64 looks like a word is masked', () =>
  expect(run(['Bonnie', 'Voss, Ann'], 'Qm9ubmll Vm9zcywgQW5u\n').text).toBe('-------- LS0tLS0tLS0t\n'));

test.each(['base64url', 'hex'])('a short value of Windows-1252 in %s is read when that encoding is named', (form) => {
  const masker = compile(['Müller', 'Þórður'], { encoding: 'windows-1252' });
  for (const text of ['Müller', 'Grüße für Þórður', 'à Þórður, reçu le matin à Genève']) {
    const { output } = scanInChunks(masker, Buffer.from(`v: ${Buffer.from(text, 'latin1').toString(form)}\n`));
    expect(Buffer.from(String(output).slice(3, -1), form).toString('latin1')).toBe(
      text.replace(/Müller|Þórður/, '------'),
    );
  }
});

// Written by openssl req, with the names globex.example, 10.20.30.40, 2001:db8::7 and 10.9.9.1.
const CERTIFICATE = `-----BEGIN CERTIFICATE-----
MIIBqTCCAU6gAwIBAgIUGfK6IWCtdY1Hw7GPiKbIILbqwW0wCgYIKoZIzj0EAwIw
DDEKMAgGA1UEAwwBeDAeFw0yNjEyMjQyMDAzMDZaFw0yNzAxMjMyMDAzMDZaMAwx
CjAIBgNVBAMMAXgwWTATBgcqhkjOPQIBBggqhkjOPQMBBwNCAARHh2p+SPFDmVuT
7Ps+xiY+iojiftOP3xqotlhtMQSZpjRlEfdJsZDpOglNoaqXQcGkEPHZbMHag17T
xdfusJYso4GNMIGKMB0GA1UdDgQWBBRoYYVgvm3KA2lT95PlIqirP/axjzAfBgNV
HSMEGDAWgBRoYYVgvm3KA2lT95PlIqirP/axjzAPBgNVHRMBAf8EBTADAQH/MDcG
A1UdEQQwMC6CDmdsb2JleC5leGFtcGxlhwQKFB4ohxAgAQ24AAAAAAAAAAAAAAAH
hwQKCQkBMAoGCCqGSM49BAMCA0kAMEYCIQDmwzFu0I2CmoZc1/1sm6Bxo4m5zXCb
9lz0mTDZ9w1ffgIhAMYzcB1qO8kndPkR/5xuN78Uh17RxlFTdGoiHuxjXMlx
-----END CERTIFICATE-----
`;

test('the addresses of a certificate are filled, and it is then clean', () => {
  const masker = compile(['10.20.30.40'], { detect: 'ipv6' });
  const masked = masker.mask(CERTIFICATE);
  expect(new X509Certificate(masked).subjectAltName).toBe(
    `DNS:globex.example, IP Address:45.45.45.45, IP Address:${Array(8).fill('2D2D').join(':')}, IP Address:10.9.9.1`,
  );
  expect(String(scanInChunks(masker, Buffer.from(CERTIFICATE), [7]).output)).toBe(masked);
  expect(masker.find(masked)).toEqual([]);
});

test.each(['2001:db8::7', '2001:DB8:0:0:0:0:0:7'])('%s, when listed, is found in a certificate', (address) => {
  const masker = compile([address]);
  expect(masker.find(CERTIFICATE)).toHaveLength(1);
  expect(new X509Certificate(masker.mask(CERTIFICATE)).subjectAltName).toContain(Array(8).fill('2D2D').join(':'));
});

describe('a term that other bytes touch', () => {
  const counted = (tag, bytes) => Buffer.concat([Buffer.of(...tag, bytes.length), bytes]);
  const nameOf = (tag, bytes) =>
    Buffer.concat([Buffer.from('0603550403', 'hex'), counted([tag], bytes), Buffer.from('1')]);
  const amidNoise = (bytes) => Buffer.concat([noise(40), Buffer.of(1), bytes, Buffer.of(2), noise(40, 'b')]);
  const LONG = ' and as much more as makes a letter of its length, which is 65 or over';
  const FORMS = [
    ['protobuf, before a tag that is a digit', 'db-host7', (text) => Buffer.from(`\x1a\x08${text}2`)],
    ['protobuf, before a tag that is a letter', 'Vossberg', (text) => Buffer.from(`\x1a\x08${text}b`)],
    ['protobuf, after a length that is a letter', 'Vossberg', (text) => counted([0x22], Buffer.from(text + LONG))],
    ['a length of four bytes', 'Vossberg', (text) => Buffer.from(`\x08\0\0\0${text}q`)],
    ['a short name in a certificate', 'Ann', (text) => nameOf(0x13, Buffer.from(text))],
    ['a UTF8String', 'db-host-77', (text) => nameOf(0x0c, Buffer.from(text))],
    ['a TeletexString', 'José Ñúñez', (text) => nameOf(0x14, Buffer.from(text, 'latin1'))],
    ['a BMPString', 'Łukasz Nowak', (text) => nameOf(0x1e, Buffer.from(text, 'utf16le').swap16())],
  ];

  test.each(FORMS)('is filled in %s', (_, term, write) => {
    for (const encode of [WRITERS.PEM, WRITERS.hex]) {
      const [text, masked] = [term, '-'.repeat(term.length)].map((each) => encode(amidNoise(write(each))));
      expect(run([term], text).text).toBe(masked);
    }
  });

  test.each([
    ['CBOR', (name) => Buffer.from(`\xa2duserh${name}drolefreader`, 'latin1')],
    ['MessagePack', (name) => Buffer.from(`\x92\xa8${name}a`, 'latin1')],
    ['NTLM', (name) => Buffer.concat([Buffer.from('NTLMSSP\0\x03\0\0\0'), Buffer.from(`CORP${name}WS`, 'utf16le')])],
  ])('is filled in %s', (_, write) => {
    expect(run(['Vossberg'], WRITERS.base64(write('Vossberg'))).text).toBe(WRITERS.base64(write('--------')));
  });

  test('is a whole word where the data is text', () => {
    const text = WRITERS.base64(Buffer.from('to Vossberger and xVossberg'));
    expect(run(['Vossberg'], text).text).toBe(text);
  });
});

test('an address is filled in the names that openssl asn1parse prints by themselves', () => {
  const dump = (address) => `OCTET STRING [HEX DUMP]:300B8203612E628704${address}\n`;
  expect(run(['10.20.30.40'], dump('0A141E28')).text).toBe(dump('2D2D2D2D'));
});
