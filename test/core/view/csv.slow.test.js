import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { chunkSizes, runs } from '../../support/arbitraries.js';
import { scanInChunks } from '../../support/maskers.js';

const ash = (replacement) => [{ term: 'ash', replacement }];

test.each([
  ['only the named columns', ash('x,y'), { columns: 'name' }, 'name,tree\nash,ash\n', 'name,tree\n"x,y",ash\n'],
  ['no match crosses a cell or a row', ['a,b', 'b c'], {}, 'a,b\nc,"a,b"', 'a,b\nc,"---"'],
  ['doubled quotes are decoded', ['say "hi"'], {}, 'x\n"say ""hi"" now"\n', 'x\n"-------- now"\n'],
  [
    'semicolons, a BOM and another case',
    ash('a;b'),
    { columns: 'NAME' },
    '\ufeff"Name";n\r\nash;ash\r\n',
    '\ufeff"Name";n\r\n"a;b";ash\r\n',
  ],
  ['a sep= line', ash('x'), { columns: 'b' }, 'sep=;\na,a,a;b\nash;ash\n', 'sep=;\na,a,a;b\nash;x\n'],
  ['an unnamed first column', ash('x'), { columns: 'b' }, ',b\nash,ash\n', ',b\nash,x\n'],
  ['a row that would be empty', ash(''), {}, 'name\nash\nelm', 'name\n""\nelm'],
  ['a quote in a bare cell', ash('a,b'), {}, 'h,i\n5" ash,1', 'h,i\n"5"" a,b",1'],
])('%s', (_, dictionary, options, text, masked) => {
  const masker = compile(dictionary, { format: 'csv', ...options });
  expect(masker.mask(text)).toBe(masked);
  expect(String(scanInChunks(masker, Buffer.from(text), [1]).output)).toBe(masked);
});

test('an unknown column is an error that lists the others, unless they hold a term', () => {
  const masker = compile(['ash'], { columns: 'nmae' });
  expect(() => masker.mask('name,tree\n')).toThrow(/no column "nmae"; use one of: name, tree/);
  expect(() => masker.mask('ash,elm\n')).toThrow(/the first row must name the columns$/);
});

test('a quote that never closes cannot hide the other rows from --columns', () => {
  expect(() => compile(['ash'], { columns: 'name' }).mask('name,note\nelm,"x\nash,y\n')).toThrow(
    /line 2: a quote is never closed/,
  );
});

test('rows and columns are kept, and each cell is masked as it would be alone', () => {
  const dictionary = [
    'a b',
    'a,b',
    'é',
    { term: 'q', replacement: '",\n;' },
    { term: 'z', replacement: '' },
    { term: 'y.*', kind: 'regex' },
  ];
  const plain = compile(dictionary);
  const cell = fc
    .array(fc.constantFrom(...'ab éqzy",;\n\t', 'a b', 'a,b'), { maxLength: 6 })
    .map((pieces) => pieces.join(''));
  const table = fc.array(fc.tuple(cell, cell, cell), { maxLength: 5 });
  const style = fc.tuple(
    fc.constantFrom(',', ';', '\t'),
    fc.constantFrom('\n', '\r\n'),
    fc.boolean(),
    fc.subarray(['c0', 'c1', 'c2']),
  );
  const property = fc.property(table, style, chunkSizes, (body, [delimiter, lineEnd, quotesAll, columns], sizes) => {
    const rows = [['c0', 'c1', 'c2'], ...body];
    const quoted = (text) =>
      quotesAll || /["\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
    const bytes = Buffer.from(rows.map((row) => row.map(quoted).join(delimiter)).join(lineEnd));
    const { output } = scanInChunks(compile(dictionary, { format: 'csv', columns, onWarning() {} }), bytes, sizes);
    const isMasked = (column) => columns.length === 0 || columns.includes(`c${column}`);
    expect(parse(output, { delimiter })).toEqual(
      rows.map((row) => row.map((text, column) => (isMasked(column) ? plain.mask(text) : text))),
    );
    expect(scanInChunks(compile(['absent'], { format: 'csv', columns, onWarning() {} }), bytes, sizes).output).toEqual(
      bytes,
    );
  });
  fc.assert(property, runs(300));
});
