import fs from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { compile, loadDictionary, MaskpipeError } from '../../../src/index.js';
import { parseDictionary } from '../../../src/node/load-dictionary.js';
import { runs } from '../../support/arbitraries.js';
import { ROOT } from '../../support/command.js';

const parse = (name, contents, options) => parseDictionary(name, Buffer.from(contents), { onWarning() {}, ...options });
const termsIn = (...args) => parse(...args).map(({ term }) => term);

const SAMPLES = {
  'd.txt': '# staff\n\n Zoë \nO’Dell==>X\n',
  'd.csv': 'Staff list,\n,\n Category ,TERM\nperson, Zoë\n,\nperson,"O’Dell"\n',
  'D.CSV': 'sep=;\nterm;replacement\nZoë;\nO’Dell;\n',
  'one-column.csv': 'Zoë\nO’Dell\n',
  'd.tsv': 'id\tterm\n1\tZoë\n2\tO’Dell\n',
  'list.json': '[\n"Zoë",\n{"term": "O’Dell"}\n]\n',
  'groups.json': '{"person": ["Zoë"],\n"pet": ["O’Dell"]}\n',
};
const SAVES = {
  'UTF-8': (text) => text,
  'a BOM and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE without a BOM': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
};

describe.each(Object.entries(SAMPLES))('%s', (name, text) => {
  test.each(Object.entries(SAVES))('reads the same with %s', (_, save) => {
    expect(termsIn(name, save(text))).toEqual(['Zoë', 'O’Dell']);
  });
});

test('a table gives each entry its fields and its line', () => {
  expect(parse('d.csv', 'match,term,replacement,category\nprefix,"a\nb","x,y",p\n,c,,\n')).toEqual([
    { term: 'a\nb', match: 'prefix', replacement: 'x,y', category: 'p', source: 'd.csv', line: 2 },
    { term: 'c', source: 'd.csv', line: 4 },
  ]);
  expect(termsIn('d.csv', 'id,Name\n1,Zoë\n', { termColumn: 'name' })).toEqual(['Zoë']);
});

test('a git-filter-repo expressions file loads', () => {
  const entries = parse(
    'expressions.txt',
    'p455w0rd\nfoo==>bar\nglob:*666*==>\nregex:\\bdriver\\b==>pilot\nliteral:MM/DD==>YY\n',
  );
  expect(compile(entries).mask('p455w0rd foo a666b driver MM/DD')).toBe('-------- bar  pilot YY');
});

test.each([
  ['d.csv', 'id,Name\n1,Zoë\n', /d\.csv:1: .*"termColumn".*/],
  ['d.csv', 'term\n"open\nZoë\n', /d\.csv:\d: .*quote/],
  ['d.json', '["Zoë",\n', /d\.json:\d/],
  ['d.txt', 'ok\nglob:\n', /d\.txt:2: the term is empty/],
  ['d.xlsx', 'PK\x03\x04', /save it as CSV/],
  ['d.txt', iconv.encode('Ольга\nАндрей\n', 'windows-1251'), /"encoding"/],
  ['d.txt', `ok\n${'a'.repeat(70_000)}`, /d\.txt:2: .*65,536/],
])('%s holding bad input is refused with its cause (%#)', (name, contents, message) => {
  expect(() => parse(name, contents)).toThrow(message);
});

test('any bytes give a dictionary or a MaskpipeError', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      ...'",;\t\n\r[]{}:\\#\0\ufeff é*(',
      'term',
      'match',
      'sep=',
      '==>',
      'glob:',
      'regex:',
      'fuzzy:',
      'secret:',
      'null',
      '1',
      '"term"',
      'abcdef',
    ),
    fc.uint8Array({ maxLength: 3 }),
  );
  const outcomes = new Set();
  const property = fc.property(
    fc.constantFrom(...Object.entries(SAMPLES)),
    fc.array(piece, { maxLength: 12 }),
    fc.nat(),
    fc.nat(60),
    ([name, text], pieces, place, dropped) => {
      const at = place % text.length;
      try {
        compile(
          parse(
            name,
            Buffer.concat([text.slice(0, at), ...pieces, text.slice(at + dropped)].map((each) => Buffer.from(each))),
          ),
          { onWarning() {} },
        );
        outcomes.add('read');
      } catch (error) {
        if (!(error instanceof MaskpipeError)) throw error;
        outcomes.add('refused');
      }
    },
  );
  fc.assert(property, runs(1500));
  expect(outcomes.size).toBe(2);
});

test.each(fs.readdirSync(`${ROOT}/dictionaries`).filter((name) => name.endsWith('.json')))(
  'the built-in %s is large, and has categories and no repeats',
  async (file) => {
    const entries = await loadDictionary(`builtin:${file.replace('.json', '')}`);
    expect(entries.length).toBeGreaterThan(250);
    expect(entries.filter(({ category }) => !category)).toEqual([]);
    expect(compile(entries).maskWithStats('').stats.termsTotal).toBe(entries.length);
  },
);
