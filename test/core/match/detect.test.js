import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { chunkSizes, runs } from '../../support/arbitraries.js';
import { scanInChunks, tunedMasker } from '../../support/maskers.js';

const base64url = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const JWT = `${base64url({ alg: 'HS256', typ: 'JWT' })}.${base64url({ sub: '1' })}.c2lnbmF0dXJlLXNpZw`;
const armour = (edge, type) => `-----${edge} ${type}-----`;
const block = (type, lineEnd = '\n') =>
  [armour('BEGIN', type), 'MIIBOgIBAAJBAKj34GkxFhD90vcN', 'LYLInFEX6w==', armour('END', type)].join(lineEnd);
const token = (prefix, length) => prefix + 'a1B2c3D4'.repeat(12).slice(0, length);

/** For each detector: what it finds, whole, and near misses that it leaves. */
const SAMPLES = {
  email: [
    [
      'a.b+c@example.org',
      "o'brien@mail.example.co.uk",
      'josé@exämple.de',
      'bob%40example.com',
      'X_1@EXAMPLE.COM',
      'иван@пример.рф',
      'foi&dpa@example.org',
      'o’quill@example.org',
      'list+ann=example.org@example.net',
    ],
    ['lodash@4.17.21', '@example.org', 'user@localhost', 'logo@2x.png', 'a@b.c', '50%40.5', 'user@1000.service'],
  ],
  ipv4: [
    ['192.0.2.7', '0.0.0.0', '255.255.255.255', '192.168.001.010'],
    [
      '999.1.1.1',
      '1.2.3',
      '1.2.3.4.5',
      'v1.2.3.4',
      '1.3.6.1.4.1.9',
      '256.1.1.1',
      '1.2.3.4567',
      '01.02.03.04',
      '10.0.19041.1',
      'Chrome/131.0.0.0',
      'amd64~~6.1.1.0',
      'x_31bf3856ad364e35_6.1.1.0_none',
      'AssemblyVersion("4.0.0.0")',
      '24-11-14-12.log',
      'backup-24-11-14-12',
      'backup-10-11-24-12.log',
      'run-2024-11-14-12-30',
      'app-1-2-3-4',
      'release-12-4-1-100',
      'aa-bb-10-20-30-40',
      'c-12-13-40-50z',
      'libfoo-2.4.1.0-19.el9.x86_64',
      '1:2.4.1.0-3.fc38',
      'pkg (3.16.2.1-2) unstable; urgency=low',
      'pkg (>= 1:3.16.2.1-2~)',
      'foo-2.4.1.0-150400.3.1.noarch.rpm',
      'foo-2.4.1.0~rc1-1.module+el8.4.0',
      'kernel-5.4.17-21.30.3.1.el8uek',
      '2.4.1.0-1ubuntu2',
      '2.4.1.0-1+deb12u1',
      '2.4.1.0+dfsg-1',
      '276-167l3-5-96-48-3',
    ],
  ],
  ipv6: [
    [
      '2001:db8::1',
      '::1',
      'fe80::',
      '2001:0db8:85a3:0000:0000:8a2e:0370:7334',
      '::ffff:192.0.2.7',
      'FE80::1:2',
      'dead:beef::cafe',
    ],
    [
      '12:30:45',
      '00:1a:2b:3c:4d:5e',
      'std::vector',
      'a::b',
      'sparse[1::2]',
      'f(x)[::2]',
      'a[10::-1]',
      '::',
      '1::2::3',
      `${'ab:'.repeat(15)}12`,
      `${'12ab:'.repeat(11)}1`,
      'Vec3::add1x',
      '12345::1',
    ],
  ],
  card: [
    [
      '4111 1111 1111 1111',
      '4111-1111-1111-1111',
      '4111111111111111',
      '378282246310005',
      '3782 822463 10005',
      '2223003122003222',
      '4222222222222',
    ],
    [
      '4111 1111 1111 1112',
      '1700000000004',
      '0.4111111111111111',
      'a4111111111111111f',
      '41111111111111111111',
      '0000000000000000',
      '20231114221324',
      '4111-1111-1111-1111-1111',
      'blk_-4111111111111111110',
    ],
  ],
  iban: [
    ['DE89 3704 0044 0532 0130 00', 'GB82WEST12345698765432', 'NO9386011117947', 'fr1420041010050500013m02606'],
    ['DE89 3704 0044 0532 0130 01', 'GB82WEST1234569876543', 'XGB82WEST12345698765432', 'ZZ89370400440532013000'],
  ],
  ssn: [
    ['123-45-6789', '123 45 6789'],
    [
      '000-12-3456',
      '666-12-3456',
      '900-12-3456',
      '123-00-4567',
      '123-45-0000',
      '123456789',
      '1-123-45-6789',
      '123-45-67890',
    ],
  ],
  phone: [
    [
      '+1 415 555 0132',
      '+44 20 7946 0958',
      '+14155550132',
      '+690 7290',
      '(415) 555-0132',
      '415-555-0132',
      '415.555.0132',
      '1-800-555-0199',
      '+49 (0) 30 123456',
    ],
    [
      '2023-11-14 12:30',
      '+0200',
      '4155550132',
      '1.2.3',
      '123-456-7890',
      '415-555-0132-77',
      '+12.3456789',
      '3+44207946095',
      '192.168.100.1000',
    ],
  ],
  jwt: [
    [
      JWT,
      `${btoa('{\n "alg": "none"}')}.${btoa('{"a":1}')}.YQ==`,
      `${base64url({ alg: 'none' })}.${base64url({ a: 1 })}.`,
    ],
    [`${base64url({ hello: 'world' })}.abc.def`, base64url({ alg: 'HS256' })],
  ],
  'private-key': [
    [block('RSA PRIVATE KEY'), block('PRIVATE KEY', '\\n'), block('PGP PRIVATE KEY BLOCK', '\r\n')],
    [block('CERTIFICATE'), block('PUBLIC KEY')],
  ],
  'api-key': [
    [
      'AKIAIOSFODNN7EXAMPLE',
      token('ghp_', 36),
      token('sk_live_', 24),
      token('xoxb-1-', 30),
      token('AIza', 35),
      token('sk-proj-', 48),
      token('glpat-', 20),
      token('glcbt-6a_', 20),
      token('GOCSPX-', 28),
      `ghs_12_${JWT}`,
      `ghp_${'a1'.repeat(700)}`,
    ],
    [
      'AKIA123',
      'ghp_short',
      'task-runner-for-the-2nd-stage',
      'sk-learn-is-a-library-4-you',
      'da39a3ee5e6b4b0d3255bfef95601890afd80709',
    ],
  ],
  mac: [
    [
      '02:42:ac:11:00:02',
      '02-42-AC-11-00-02',
      '0242.ac11.0002',
      '02:42:ac:ff:fe:11:00:02',
      '02-42-AC-FF-FE-11-00-02',
      '0242.acff.fe11.0002',
      '0002:c903:000e:0b72',
    ],
    [
      '12:30:45',
      '24-11-14-12-30-45',
      `${'ab:'.repeat(6)}12`,
      `${'ab:'.repeat(8)}12`,
      '2001:0db8:85a3:0000:0000:8a2e:0370:7334',
      `${'ab:'.repeat(15)}12`,
    ],
  ],
};
const SURROUNDINGS = [
  ['', ''],
  ['at ', ', then'],
  ['key=', '&x'],
  ['"', '"'],
  ['line\\n', '\\n'],
  ['\x1b[31m', '\x1b[0m'],
  ['青', '岚'],
  ['to: ', '\n'],
];

describe.each(Object.entries(SAMPLES))('%s', (name, [hits, misses]) => {
  const masker = compile([], { detect: name });
  const found = (text) =>
    masker.find(text).map(({ start, end, term, category }) => [text.slice(start, end), term, category]);

  test.each(hits)('finds %j', (hit) => {
    for (const [before, after] of SURROUNDINGS)
      expect(found(before + hit + after), before).toEqual([[hit, name, name]]);
  });

  test.each(misses)('leaves %j', (miss) => {
    expect(found(`at ${miss} then`)).toEqual([]);
  });
});

test.each([
  ['ipv4', '192.0.2.7:80 192.0.2.7. 192.0.2.7.443 %2010.0.0.1', '#:80 #. #.443 %20#'],
  [
    'ipv6',
    '[2001:db8::1]:80 source:2001:db8::1. fe80::1%eth0 2001:db8::1: refused ::1:done',
    '[#]:80 source:#. #%eth0 #: refused #:done',
  ],
  ['card', '4111 1111 1111 1111 12 25, card4111111111111111 %204111111111111111', '# 12 25, card# %20#'],
  ['email', "'a@example.org'. ...b@example.org.", "'#'. ...#."],
  ['ipv4', 'ip-10-0-0-1 ec2-203-0-113-7.x.example db/192.0.2.7 server 192.0.2.7', 'ip-# ec2-#.x.example db/# server #'],
  [
    'ipv4',
    'dhcp-192-168-7-21.lab worker-10-0-4-7 db2-172-16-0-9:80 host-8-8-4-4',
    'dhcp-#.lab worker-# db2-#:80 host-#',
  ],
  ['ipv4', 'c-73-12-1-2.lan 10-244-1-5.pod gw_203-0-113-7.log ip-10-0-0-1-5d8f', 'c-#.lan #.pod gw_#.log ip-#-5d8f'],
  ['ipv4', '10.0.0.1-10.0.0.9 web-10.0.0.1-2.log 10.0.0.1-x86_64', '#-# web-#-2.log #-x86_64'],
  ['card', '4111-1111-1111-1111-2 4111111111111111-2 7-4111-1111-1111-1111-12/25', '#-2 #-2 7-#-12/25'],
  ['card', '%B4111111111111111^DOE ;4111111111111111=2512101?', '%B#^DOE ;#=2512101?'],
  ['card', '4111\u00a01111\u00a01111\u00a01111, ４１１１１１１１１１１１１１１１', '#, #'],
  ['email', 'a\x1b[1m@exam\u200bple.org 홍길동@example.kr 用户@例子.广告，好', '#\x1b[1m\u200b # #，好'],
  ['email', "+MAIL='a@example.org' +b@example.org +TO=c@example.org +155501@example.org", "+MAIL='#' +# +TO=# #"],
  ['email', ' mail: a@example.org\n http://example.org', ' mail: #\n http://example.org'],
  ['email', 'subject=emailAddress=a@example.org', 'subject=emailAddress=#'],
  ['email', 'aes128-gcm@openssh.com,zlib@openssh.com ann@openssh.com', 'aes128-gcm@openssh.com,zlib@openssh.com #'],
  ['email', 'a=1&to=b@example.org <a=b@example.org>', 'a=1&to=# <#>'],
  ['url-password', 'pg://app:pw@db/y http://h:80/a@b amqp://:p/w@h', 'pg://app:#@db/y http://h:80/a@b amqp://:#@h'],
  ['url-password', 'https://a:b@c:d@example.org/?e=f@g', 'https://a:#@example.org/?e=f@g'],
  ['phone', '+1 415 555 0132 2023', '# 2023'],
  ['phone', '14~++20220202101403, ++49301234567', '14~++20220202101403, +#'],
  ['ipv4', 'pool (3.16.2.1-2)', 'pool (#-2)'],
  ['ipv6', 'a[::1] b[2001::2] c[fe80::2] [1::2]', 'a[#] b[#] c[#] [#]'],
  ['credential', '<a accesskey="n" AccessKey="n1">', '<a accesskey="n" AccessKey="#">'],
  ['credential', 'passwd:  files systemd\npasswd: files x', 'passwd:  files systemd\npasswd: #'],
  ['credential', 'kpasswd\t\t464/tcp\nkpasswd 464/x', 'kpasswd\t\t464/tcp\nkpasswd #'],
])('%s stops where the value does', (detect, text, masked) => {
  expect(compile([], { detect, replacement: '#' }).mask(text)).toBe(masked);
});

test('a key without its last line is masked as far as it goes, with a warning', () => {
  const warnings = [];
  const masker = compile([], {
    detect: 'private-key',
    replacement: '#',
    onWarning: (message) => warnings.push(message),
  });
  expect(masker.mask(`${armour('BEGIN', 'PRIVATE KEY')}\nMIIBOgIBAAJBAKj34GkxFhD90vcN\nthe log goes on`)).toBe(
    '#\n\nthe log goes on',
  );
  expect(warnings).toEqual([expect.stringContaining('no END line')]);
});

test('a key spread over the records of a log loses its lines, and the records stay', () => {
  const lines = [...block('PRIVATE KEY').replace('==', 'AB').split('\n'), 'done'];
  const log = (texts) => texts.map((log) => `${JSON.stringify({ log: `${log}\n`, stream: 'stdout' })}\n`).join('');
  const masker = compile([], { detect: 'private-key', format: 'json', replacement: '#' });
  expect(String(scanInChunks(masker, Buffer.from(log(lines)), [3]).output)).toBe(log(['#', '#', '#', '#', 'done']));
});

test('what is detected does not depend on the chunks', () => {
  const piece = fc.oneof(
    fc.constantFrom(...Object.values(SAMPLES).flat(2)),
    fc.constantFrom(
      ...SURROUNDINGS.flat(),
      ' ',
      ' ',
      '.',
      '-',
      ':',
      '1',
      'a',
      '%20',
      '\u00a0',
      'x://a:',
      '@b',
      '\u0301',
      '+',
      '(',
      armour('BEGIN', 'PRIVATE KEY'),
      'x'.repeat(700),
    ),
  );
  const masker = tunedMasker(['example', 'at key'], { detect: 'all', mask: 'label' });
  let matches = 0;
  const property = fc.property(fc.array(piece, { maxLength: 14, size: 'max' }), chunkSizes, (pieces, sizes) => {
    const bytes = Buffer.from(pieces.join(''));
    const [whole, cut] = [scanInChunks(masker, bytes), scanInChunks(masker, bytes, sizes)];
    expect(String(cut.output)).toBe(String(whole.output));
    expect(cut.stats).toEqual(whole.stats);
    matches += whole.stats.replacements;
  });
  fc.assert(property, runs(250));
  expect(matches).toBeGreaterThan(200);
});

test('a token that ends its line with padding leaves the next line alone, and one that mail has cut is found', () => {
  const masker = compile([], { detect: 'jwt', replacement: '#' });
  const token = `eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhbm4iLCJpZCI6NDQ3MX0.${'c2ln'.repeat(10)}bmE`;
  expect(masker.mask(`token ${token}=\nnext line`)).toBe('token #\nnext line');
  expect(masker.mask(`token ${token.slice(0, 69)}=\n${token.slice(69)} next`)).toBe('token #=\n next');
});
