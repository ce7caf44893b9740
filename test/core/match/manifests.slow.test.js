import { dump } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { cutBetween } from '../../../src/node/files/cuts.js';
import { scanInChunks, tunedCompilation } from '../../support/maskers.js';

const options = { detect: 'credential', replacement: '#', strict: true };
const maskers = Object.fromEntries(
  ['text', 'json', 'yaml'].map((format) => [format, compile([], { format, ...options })]),
);
const maskerOf = (format) => maskers[format];
const plain = (marked) => marked.replace(/[«»]/g, '');
const masked = (marked) => marked.replace(/«.*?»/g, '#');

function check(format, marked, sizes = [1, 7]) {
  const masker = maskerOf(format);
  expect(masker.mask(plain(marked))).toBe(masked(marked));
  for (const size of sizes)
    expect(String(scanInChunks(masker, Buffer.from(plain(marked)), [size]).output)).toBe(masked(marked));
}

const secret = { apiVersion: 'v1', data: { a: '«YQ==»', 'b.c': '«YWJj»' }, kind: 'Secret', metadata: { name: 'db' } };
const config = { ...secret, data: { a: 'YQ==', mode: 'fast' }, kind: 'ConfigMap' };
const list = { items: [config, secret, config], kind: 'List' };
const YAML = [
  'data:\n  a: «YQ==»\nkind: Secret',
  'kind: Secret\ndata:\n  a: «YQ==»',
  dump(secret),
  dump(list),
  dump(list, { noArrayIndent: true }),
  `${dump(config)}---\n${dump(secret)}---\n${dump(config)}`,
  '# Source: a.yaml\nkind: Secret\nmetadata:\n  name: db\ntype: Opaque\ndata:\n  # note\n  a: "«YQ==»" # b\n\n  c: «Yg==»\n---\ndata:\n  a: b\n',
  'kind: Secret\nstringData:\n  a: «b c»\n  d: |\n    «e: f»\n  g: {{ .Values.g }}\nmetadata:\n  name: db\n',
  'kind: Secret\ndata: {a: «YQ==», b: "«Yg==»"}\n',
  'data:\n  a: «YQ==»\nmetadata:\n  name: db\ntype: kubernetes.io/tls\n',
];
const LINES = [
  JSON.stringify(secret),
  JSON.stringify(list),
  `I1224 10:00:01 request.go:1212] it's a body: ${JSON.stringify(secret)} (200)`,
  `msg="${JSON.stringify(secret)}" n=1`,
  "ok: {'kind': 'Secret', 'data': {'a': '«YQ==»'}, 'metadata': {'name': 'db'}}",
  'error: &{map["apiVersion":"v1" "data":map["a":"«YQ==»" "b":"«Yg==»"] "kind":"Secret" "metadata":map["name":"db"]]}',
  'map[data:map[a:«YQ==» b:«Yg==»] kind:Secret metadata:map[name:db]]',
  '{"kind":"Secret","data":{"a":"«YQ==»","b":"«YWJ»',
];
const INNOCENT = [
  dump(config),
  JSON.stringify(config, null, 2),
  JSON.stringify({ data: { a: 'YQ==' }, ref: { kind: 'Secret', name: 'db' } }),
  'refs:\n- kind: Secret\n  name: db\n- data:\n    a: YQ==\n',
  'kind: SecretStore\ndata:\n  a: YQ==\n',
  'data:\n  a: YQ==\n---\nkind: Secret\n',
  'received data:\n  hello\nkind: Secret\n',
];
const ALL = [...YAML, ...LINES, JSON.stringify(list, null, 4), ...INNOCENT];

describe.each(ALL)('%j', (marked) => {
  test('in text', () => check('text', `start\n${marked}`));
  test('with CR', () => check('text', marked.replaceAll('\n', '\r')));
  test('with CRLF', () => check('text', marked.replaceAll('\n', '\r\n')));
  test("after a logger's times", () => check('text', marked.replace(/^(?=.)/gm, '2024-05-06T07:08:09Z ')));
  test('in a string of a log', () => check('text', `level=info msg=${JSON.stringify(marked)} n=1\n`));
  test('in a string of JSON', () => check('json', JSON.stringify({ manifest: marked, n: 'YQ==' })));
  test('in a string in a string', () => check('json', JSON.stringify({ log: JSON.stringify({ body: marked }) })));
  test('in a block of YAML', () => check('yaml', `note: |\n${marked.replace(/^(?=.)/gm, '  ')}\nn: YQ==\n`));
  test('in a string of a value', () =>
    expect(maskerOf('text').maskValue({ body: plain(marked) })).toEqual({ body: masked(marked) }));
});

test('the lines after an innocent opener are not held back', () => {
  for (const text of ['data:\n\n', 'INFO: got data:\nINFO: done\n', `INFO: kind: Secret\n${'INFO: a\n'.repeat(12)}`])
    expect(
      String(
        maskerOf('text')
          .scanner()
          .write(Buffer.from(`${text}next\n`)),
      ),
    ).toContain(text);
});

test('in a diff', () => check('text', ' data:\n-  a: «YQ==»\n+  a: «Yg==»\n   b: «Yw==»\n kind: Secret\n'));

test('in a quoted string of YAML that is folded', () =>
  expect(maskerOf('yaml').mask('a: "data:\\n  a: YQ==\\nkind:\n  Secret\\n"\nb: c\n')).not.toContain('YQ=='));

test('in a block of YAML that is folded', () => {
  const applied = '{"kind":"Secret","metadata":{"annotations":{"a":"b\n  c"}},"stringData":{"d":"hidden"}}';
  expect(maskerOf('yaml').mask(`last-applied-configuration: >\n  ${applied}\nb: c\n`)).not.toContain('hidden');
  check('yaml', `last-applied-configuration: >\n  ${JSON.stringify(secret)}\nb: c\n`);
});

test.each(['stringData:', 'kind: Secret'])('a deep nest of %s is read only so far, with a warning', (opener) => {
  const nest = (depth) => Array.from({ length: depth }, (_, level) => `${' '.repeat(level)}${opener}\n`).join('');
  expect(() => maskerOf('text').mask(nest(16))).not.toThrow();
  expect(() => maskerOf('text').mask(nest(40))).toThrow(/nested over 16 deep/);
});

test('a large one, far into a text, is masked and is not cut for threads', () => {
  const large = `data:\n${Array.from({ length: 6 }, (_, key) => `  k${key}: «${'YWJj'.repeat(10_000)}»\n`).join('')}kind: Secret\n`;
  const lines = 'a line of a log\n'.repeat(140_000);
  check('text', lines + large, [65_536]);
  expect(maskerOf('yaml').mask(plain(large))).toBe(masked(large).replaceAll('#', btoa('#')));
  const text = Buffer.from(plain(large) + lines);
  const { engine } = tunedCompilation([], { detect: 'credential' }, {});
  const cut = cutBetween(engine, { format: 'text' }, (range) => text.subarray(...range), 150_000, text.length);
  expect(cut).toBeGreaterThanOrEqual(plain(large).length);
});
