import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { chunkSizes, runs } from '../../support/arbitraries.js';
import { scanInChunks } from '../../support/maskers.js';

const credential = { detect: 'credential' };
const maskerOf = (format, options) => compile(['ash'], { format, replacement: '#', ...options });
const plain = (marked) => marked.replace(/[«»]/g, '');
const masked = (marked) => marked.replace(/«.*?»/g, '#');

function check(format, marked, options) {
  const masker = maskerOf(format, options);
  expect(masker.mask(plain(marked))).toBe(masked(marked));
  expect(String(scanInChunks(masker, Buffer.from(plain(marked)), [1]).output)).toBe(masked(marked));
  expect(masker.find(masked(marked))).toEqual([]);
}

const applied = JSON.stringify({ data: { é: '«YQ==»', b: '«Yg==»' }, kind: 'Secret', metadata: { name: 'db' } });

test.each([
  [{ team: [{ name: '«a»', id: 'b' }], name: 'c', 'team.name': '«d»' }, { fields: 'team.name' }],
  [{ myTokens: ['«a»'], 'db.pw': '«b»', 'pw.min': 'c' }, { fields: '*token*,pw' }],
  [
    { trace: { id: 'ash' }, user: '«ash»', pw: { trace: 'x', y: '«z»' } },
    { fields: 'pw', exceptFields: 'trace' },
  ],
  [
    [
      { value: 'ash', key: 'trace' },
      { value: '«ash»', key: 'user' },
    ],
    { exceptFields: 'trace' },
  ],
  [[{ name: 'pw', value: '«a»' }, { value: { x: ['«b»'] }, n: 1, Name: 'PW' }, { value: 'c' }], { fields: 'pw' }],
  [{ value: { value: '«a»', name: 'pw', other: 'b' }, name: 'c' }, { fields: 'pw' }],
  [{ password: true, token: null, secret: '', apiKey: '$API_KEY', max_tokens: 512, pwd: '«x»' }, credential],
  [
    [
      { key: 'db.password', value: { stringValue: '«a»' } },
      { value: { stringValue: '«b»' }, key: 'token' },
    ],
    credential,
  ],
  [
    [
      { ParameterValue: '«a»', ParameterKey: 'DBPassword' },
      { Name: '/app/secret', Value: '«b»' },
    ],
    credential,
  ],
  [{ name: 'DB_PASSWORD', valueFrom: { secretKeyRef: { name: 'db', key: 'password' } } }, credential],
  [
    {
      items: [
        { data: { a: '«b»' }, kind: 'Secret' },
        { data: { a: 'b' }, kind: 'ConfigMap' },
      ],
      kind: 'List',
    },
    credential,
  ],
  [{ kind: 'Secret', stringData: { a: '«b»', c: '$NAME' }, metadata: { name: 'db' } }, credential],
  [{ kind: 'SecretList', items: [{ data: { a: '«b»' }, type: 'Opaque' }] }, credential],
  [{ annotations: { 'kubectl.kubernetes.io/last-applied-configuration': applied }, token: '«x»' }, credential],
  [
    { db_password: { value: '«a»', default: '«b»', type: 'string' }, url: { value: '«c»', sensitive: true } },
    credential,
  ],
  [{ cookies: [{ name: 'theme', value: '«dark»', path: '/' }], Authorization: ['«Basic abc»'] }, credential],
  [{ auths: { 'registry.example': { auth: '«dXNlcjpwYXNz»' } }, auth: 'kerberos' }, credential],
])('%j', (value, options) => {
  check('json', JSON.stringify(value), options);
  const marked = JSON.stringify(value, null, 2);
  check('json', marked, options);
  expect(maskerOf('text', options).maskValue(JSON.parse(plain(marked)))).toEqual(JSON.parse(masked(marked)));
});

test.each([
  '{"pw": /* old, "new": } */ "«x»", "a": "b"}',
  '{"pw": [ // one, two]\n "«x»"], // it\'s «ash», "c\n "a": 1 /* d,\n e */, "pw": "«y»"}',
  '{"a": 1 /* never closed\n{"pw": ["«x»"]}\n',
  '{"value": "cut\n{"name": "pw"}\n',
])('comments and broken records: %j', (marked) => check('json', marked, { fields: 'pw' }));

test.each([
  ['Report,2026-12-21\nid,pw\n1,«x»\n', { fields: 'pw' }],
  ['Report,Staff\nuser,pw\nkim,«x»\n', { fields: 'pw' }],
  ['Password export\nuser,password\nkim,«x»\nlee,true\n', credential],
  ['Report,Staff\nid,password\n1,«x»\n', credential],
  ['field,type\nlogin,password\nnote,text\n', credential],
  ['"id", "a, b", "pw"\n1, "c, d", "«e, f»"\n2, g, «h»\n', { fields: 'pw' }],
  ['trace,team.name\nash,«x»\n', { fields: 'team.name', exceptFields: 'trace' }],
])('CSV: %j', (marked, options) => check('csv', marked, options));

test('a label that comes too late is warned of', () => {
  const warnings = [];
  const masker = maskerOf('json', { ...credential, onWarning: (message) => warnings.push(message) });
  const secret = (length) =>
    JSON.stringify({ data: { a: 'x y' }, pad: Array(length / 1000).fill('.'.repeat(997)), kind: 'Secret' });
  expect(masker.mask(secret(2_000_000))).not.toContain('x y');
  expect(warnings).toEqual([]);
  masker.mask(secret(2_100_000));
  expect(warnings).toEqual([expect.stringContaining('over 2 MB')]);
});

test('JSON is masked alike in any chunks, and keeps its shape', () => {
  const word = fc.constantFrom('name', 'value', 'data', 'kind', 'Secret', 'pw', 'token', 'trace', 'x');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 4 }, word, fc.array(tie('value'), { maxLength: 3 }), fc.dictionary(word, tie('value'))),
  }));
  const masker = maskerOf('json', { ...credential, fields: 'pw', exceptFields: 'trace' });
  const shapeOf = (json) => JSON.parse(json, (_, item) => (typeof item === 'string' ? '' : item));
  fc.assert(
    fc.property(value, chunkSizes, (item, sizes) => {
      const json = JSON.stringify(item);
      const output = masker.mask(json);
      expect(String(scanInChunks(masker, Buffer.from(json), sizes).output)).toBe(output);
      expect(shapeOf(output)).toEqual(shapeOf(json));
    }),
    runs(200),
  );
});

test('the members of an object of cookies are credentials', () =>
  expect(compile([], { detect: 'credential' }).maskValue({ cookies: { sid: 'a1b2c3', path: '/x' } })).toEqual({
    cookies: { sid: '------', path: '/x' },
  }));
