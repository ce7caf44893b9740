import { dump, load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { snifferFor } from '../../../src/core/encoding/by-name.js';
import { compile } from '../../../src/index.js';
import { scanInChunks } from '../../support/maskers.js';

const credential = { detect: 'credential' };
const maskerOf = (format, options) => compile(['ash', 'elm'], { format, replacement: '#', ...options });

function check(format, text, expected, options) {
  const masker = maskerOf(format, options);
  expect(masker.mask(text)).toBe(expected);
  for (const size of [1, 7]) expect(String(scanInChunks(masker, Buffer.from(text), [size]).output)).toBe(expected);
}

const checkMarked = (format, marked, options) =>
  check(format, marked.replace(/[«»]/g, ''), marked.replace(/«.*?»/g, '#'), options);

describe("Terraform's marks", () => {
  const step = (value) => ({ type: 'get_attr', value });
  const index = { type: 'index', value: { value: 1, type: 'number' } };
  const type = ['object', { password: 'string', l: ['list', 'string'] }];
  test.each([
    { values: { é: 'a\n"b', result: '«x>"y»', l: ['a', '«b»'] }, sensitive_values: { result: true, l: [false, true] } },
    {
      before: { a: '«1»', b: '2' },
      after: { a: '3', b: { c: '«4»' } },
      before_sensitive: { a: true },
      after_sensitive: { b: true },
    },
    { values: { input: '«copied»', output: '«copied»' }, name: 'copied', sensitive_values: { input: true } },
    {
      attributes: { id: 'a', result: '«b»', input: { value: { password: '«c»', l: ['d', '«e»'] }, type } },
      sensitive_attributes: [[step('result')], [step('input'), step('l'), index]],
    },
    {
      variables: { conn: { value: '«a»' }, region: { value: 'b' } },
      configuration: { root_module: { variables: { conn: { sensitive: true }, region: {} } } },
    },
  ])('%j', (record) => {
    checkMarked('json', JSON.stringify(record), credential);
    checkMarked('json', `{"a":"\\n"}\n${JSON.stringify(record, null, 2)}\n${JSON.stringify(record)}\n`, credential);
    const json = JSON.stringify(record);
    const [plain, masked] = [json.replace(/[«»]/g, ''), json.replace(/«.*?»/g, '#')];
    const masker = maskerOf('yaml', credential);
    expect(load(masker.mask(dump(JSON.parse(plain))))).toEqual(JSON.parse(masked));
    expect(masker.maskValue({ plan: JSON.parse(plain) })).toEqual({ plan: JSON.parse(masked) });
    expect(masker.maskValue({ plan: plain })).toEqual({ plan: masked });
  });

  test('marks and values that hold themselves come to an end', () => {
    const masker = maskerOf('yaml', credential);
    const yaml = 'values: &v {a: hidden, b: *v}\nsensitive_values: &m {a: true, b: *m}\n';
    expect(masker.mask(yaml)).not.toContain('hidden');
    expect(masker.maskValue(load(yaml)).values.b.a).toBe('#');
  });

  test('a mark whose values have gone out is warned of', () => {
    const warnings = [];
    const masker = maskerOf('json', { ...credential, onWarning: (warning) => warnings.push(warning) });
    masker.mask('{"sensitive_values":{"a":true}}');
    expect(warnings).toHaveLength(1);
  });
});

test.each([
  ['name,value\nDB_PASSWORD,«a»\nhost,b\n"api key","«c,d»"\n,e\ntoken,\nsecret,«f»', credential],
  ['Value;Note;Key\r\n«a»;n;pw\r\nb;pw;\r\n;;pw\r\nc;;d\r\n«e»;;pw', { fields: 'pw' }],
  ['Export\n\nSetting,Value\npw,«a»\nb,c\n', { fields: 'pw' }],
  ['name,size\ntoken,large\n', credential],
])('pairs in CSV: %j', (marked, options) => checkMarked('csv', marked, options));

test.each([
  'db.password=«a b\\:c\\=\\#d #e /f»\nmy\\ secret=«\\ g»\npassword=«h i»\nn=1\n',
  'password=«a1» user=b\ndb.password=«a1» n=1\n',
])('properties of Java: %j', (marked) => checkMarked('text', marked, credential));

test('a property that goes on in the next line', () =>
  check('text', 'db.password=a1\\\n   b2\nn=1\n', 'db.password=#\n\nn=1\n', credential));

test('the item after a flag in text', () =>
  checkMarked('text', 'args:\n  - --token\n  - "«a1»"\n  - --password\n  - --secret\n  - «b c»\n  - d\n', credential));

test('the item after a flag in a value', () =>
  expect(maskerOf('text', credential).maskValue({ args: ['--token', 'a1', 'b'] })).toEqual({
    args: ['--token', '#', 'b'],
  }));

describe('a plan whose marks are not read', () => {
  const resource = { values: { a: 'b\n"c"' }, sensitive_values: { a: true } };
  const state = { version: 4, terraform_version: '1.9.0', serial: 1, outputs: {} };
  const [json, yaml] = [JSON.stringify(resource), dump([resource])];
  const strictly = (format) => maskerOf(format, { ...credential, strict: true });

  test.each(
    [
      ['text', yaml, /Terraform plan.*yaml/],
      ['text', '{"terraform_version":"1.9.0","values":{}}', /Terraform plan.*json/],
      ['text', JSON.stringify(state, null, 2)],
      ['text', JSON.stringify(state, null, 2).replaceAll('\n', '\r\n')],
      ['text', JSON.stringify(resource, null, 2)],
      ['text', `msg=${JSON.stringify(json)}\n`],
      ['text', `state ${btoa(json)}\n`],
      ['json', JSON.stringify({ stdout: json })],
      ['json', JSON.stringify({ stdout: JSON.stringify(state, null, 2) })],
      ['json', JSON.stringify({ stdout: yaml })],
      ['yaml', dump({ stdout: json })],
      ['yaml', dump({ stdout: yaml })],
      ['csv', `id,plan\n1,"${json.replaceAll('"', '""')}"\n`],
      ['xml', `<plan>${json.replaceAll('"', '&quot;')}</plan>`],
    ].map(([format, text, warning = /Terraform plan/]) => [format, text, warning]),
  )('is warned of in %s: %j', (format, text, warning) => {
    const masker = strictly(format);
    expect(() => masker.mask(text)).toThrow(warning);
    for (const size of [1, 100]) expect(() => scanInChunks(masker, Buffer.from(text), [size])).toThrow(warning);
  });

  test('is warned of at any offset', () => {
    const before = 'a line of a log\n'.repeat(200_000);
    const warning = `offset ${before.length + json.indexOf('sensitive_values')}: a Terraform plan`;
    expect(() => scanInChunks(strictly('text'), Buffer.from(before + json), [65_536])).toThrow(warning);
  });

  test('is warned of in a value only if its string is no JSON', () => {
    expect(() => strictly('text').maskValue({ plan: `$ terraform show -json\n${json}` })).toThrow(/Terraform plan/);
    expect(strictly('text').maskValue({ plan: json }).plan).toContain('"a":"#');
  });

  test.each([
    ['json', json],
    ['json', JSON.stringify({ ...state, resource }, null, 2)],
    ['yaml', json],
    ['yaml', JSON.stringify({ ...state, resource }, null, 2)],
    ['yaml', `${yaml}---\n${yaml}`],
    ['text', '{\n  "terraform_version": "1.9.0",\n  "platform": "linux_amd64"\n}\n'],
    ['text', 'terraform_version: 1.9.0\nSee sensitive_values: they are marks. {"sensitive_values":{}}\n'],
  ])('is not what %s has here: %j', (format, text) => {
    const masker = strictly(format);
    for (const size of [1, 100])
      expect(String(scanInChunks(masker, Buffer.from(text), [size]).output)).toBe(masker.mask(text));
  });
});

test.each(['json', 'yaml'])('the item after a flag in %s', (format) => {
  const marked = '{"args":["--token","«a1»","b","--password","--secret","«-c2d»","--user","e",["--token"],"f"]}';
  checkMarked(format, marked, credential);
  checkMarked(format, '[["-pw","«a»"],{"k":"-pw","l":"b"}]', { fields: 'pw' });
});

test.each([
  ['{"ash":1,"elm" :{"ash":"}","elm":"ash"},"Ash":3}', '{"#":1,"#_2" :{"#":"}","#_2":"#"},"#_3":3}'],
  ['[{"ash":1},{"elm":2}]\n{"ash":["ash","elm"]}\n', '[{"#":1},{"#":2}]\n{"#":["#","#"]}\n'],
  ['{"a\\"ash b":1,"a\\"elm b":2,"c elm b":3}', '{"a\\"# b":1,"a\\"# b_2":2,"c # b":3}'],
  ['{"ash":1,"elm":2}', '{"#":1,"#_2":2}'],
])('keys of JSON stay apart: %s', (text, expected) => check('json', text, expected));

test.each([
  ['ISO-8859-1', 'latin1', 'windows-1252'],
  ['ISO-8859-1', 'utf8', undefined],
  ['no-such', 'latin1', undefined],
])('XML that declares %s and is %s is read as %s', (declared, written, name) => {
  const bytes = Buffer.from(`<?xml version="1.0" encoding="${declared}"?><a>Müller</a>`, written);
  expect(snifferFor(undefined, true)(bytes, true).codec?.name).toBe(name);
});
