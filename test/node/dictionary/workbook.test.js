import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { parseDictionary } from '../../../src/node/load-dictionary.js';

const relationships = (targets) =>
  `<Relationships>${Object.entries(targets)
    .map(([kind, target]) => `<Relationship Id="${kind}" Type="http://x/${kind}" Target="${target}"/>`)
    .join('')}</Relationships>`;
const sheetOf = (cells) =>
  `<worksheet><sheetData>${cells.map((cell) => `<row>${cell}</row>`).join('')}</sheetData></worksheet>`;
const inline = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
const styled = (id, more = '') => `<styleSheet><cellXfs><xf numFmtId="${id}"/></cellXfs>${more}</styleSheet>`;

function load(cells, { book = '', ...others } = {}) {
  const parts = {
    'xl/workbook.xml': `<workbook>${book}<sheets><sheet r:id="worksheet"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'sheet.xml' }),
    'xl/sheet.xml': sheetOf(cells),
    ...others,
  };
  const zip = zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)])));
  const warnings = [];
  const entries = parseDictionary('d.xlsx', zip, { onWarning: (message) => warnings.push(message) });
  return { terms: entries.map(({ term }) => term), warnings };
}
const only = (...terms) => ({ terms, warnings: [] });

test('references are decoded once, also above U+FFFF', () => {
  const cells = ['&#134071;&#30000;', '&#x20BB7;a', '_xD842__xDFB7_b', 'c&#38;amp;&lt;'].map(inline);
  expect(load(cells)).toEqual(only('𠮷田', '𠮷a', '𠮷b', 'c&amp;<'));
});

test.each([
  ['xl/SharedStrings.xml', 'sharedStrings.xml'],
  ['text/all strings.xml', '../text/all%20strings.xml'],
  ['xl/s.xml', '/xl\\s.xml'],
])('the part %s is found as %s, in UTF-16 too', (part, target) => {
  const xml = '<sst><si><r><t>Ann</t></r><r><t> </t></r><r><t>Lee</t></r></si></sst>';
  const rels = { 'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'sheet.xml', sharedStrings: target }) };
  for (const contents of [xml, Buffer.from(`\ufeff${xml}`, 'utf16le')])
    expect(load(['<c t="s"><v>0</v></c>'], { ...rels, [part]: contents })).toEqual(only('Ann Lee'));
});

test('a workbook is found by its relationship, and a chart is no sheet', () => {
  const parts = {
    '_rels/.rels': relationships({ officeDocument: 'b.xml' }),
    'b.xml': '<workbook><sheets><sheet r:id="chartsheet"/><sheet r:id="worksheet"/></sheets></workbook>',
    '_rels/b.xml.rels': relationships({ chartsheet: 'c.xml', worksheet: 's.xml' }),
    's.xml': sheetOf([inline('Ann')]),
  };
  expect(load([], parts)).toEqual(only('Ann'));
});

test('a missing string or sheet is an error', () => {
  expect(() => load([inline('Ann'), '<c t="s"><v>0</v></c>'])).toThrow(/damaged/);
  expect(() => load([], { 'xl/sheet.xml': '' })).toThrow(/damaged/);
});

test('a sheet or a table of strings that is cut short, or has lost an end tag, is an error', () => {
  const [sheet, strings] = [sheetOf([inline('Ann'), inline('Lee')]), '<sst><si><t>a</t></si><si><t>b</t></si></sst>'];
  for (const [part, xml, tag] of [
    ['xl/sheet.xml', sheet, '</c>'],
    ['xl/sheet.xml', sheet, '</t>'],
    ['xl/sharedStrings.xml', strings, '</si>'],
    ['xl/sharedStrings.xml', strings, '</t>'],
  ]) {
    const cut = Array.from({ length: xml.length - 1 }, (_, at) => xml.slice(0, at + 1));
    for (const damaged of [...cut, xml.replace(tag, '')])
      expect(() => load([inline('Ann')], { [part]: damaged }), damaged).toThrow(/^d.xlsx: this workbook.*damaged/);
  }
});

test('a comment holds no cell', () => {
  expect(load([`<!-- ${inline('Lee')} -->${inline('<![CDATA[<!--Ann-->]]>')}`])).toEqual(only('<!--Ann-->'));
});

const FROM_1904 = '<workbookPr date1904="true"/>';
test.each([
  [14, '<c><v>43831</v></c>', '', '1/1/2020'],
  [14, '<c><v>42369</v></c>', FROM_1904, '1/1/2020'],
  [14, '<c t="d"><v>2020-01-01T00:00:00</v></c>', FROM_1904, '1/1/2020'],
  [20, '<c t="d"><v>13:05:00</v></c>', '', '13:05'],
  [46, '<c><v>1.5</v></c>', FROM_1904, '36:00:00'],
  [31, '<c><v>43831</v></c>', '', '2020年1月1日'],
  [37, '<c><v>1234567</v></c>', FROM_1904, '1,234,567'],
  [39, '<c><v>-1234.5</v></c>', '', '(1,234.50)'],
  [0, '<c><v>0.30000000000000004</v></c>', '', '0.3'],
  [11, '<c><v>4.111111111111111E+15</v></c>', '', '4111111111111111'],
])('format %i shows %s %s as %s', (id, cell, book, shown) => {
  expect(load([cell], { book, 'xl/styles.xml': styled(id) })).toEqual(only(shown));
});

test("a conditional format's id is not a cell's", () => {
  const styles = styled(3, '<dxfs><dxf><numFmt numFmtId="3" formatCode="0.0%"/></dxf></dxfs>');
  expect(load(['<c><v>4471</v></c>'], { 'xl/styles.xml': styles })).toEqual(only('4,471'));
});

test.each([
  [58, '1月1日'],
  [71, '43831'],
])('format %i is in doubt', (id, shown) => {
  expect(load(['<c><v>43831</v></c>'], { 'xl/styles.xml': styled(id) })).toEqual({
    terms: [shown],
    warnings: [expect.stringMatching(/^d.xlsx:1: .*format/)],
  });
});

test.each([
  ['<c><f>B1</f><v/></c>', ''],
  ['<c t="str"><f>B1</f></c>', '<calcPr fullCalcOnLoad="1"/>'],
  ['<c><f>B1</f><v>0</v></c>', '<calcPr fullCalcOnLoad="1"/>'],
])('the formula %s %s has no result', (cell, book) => {
  expect(load([inline('Ann'), cell], { book })).toEqual({
    terms: ['Ann'],
    warnings: [expect.stringMatching(/^d.xlsx:2: a formula/)],
  });
});

test('a stored result is a term, unless it is empty or an error', () => {
  const cell = (type, value) => `<c t="${type}"><f>B1</f><v>${value}</v></c>`;
  expect(load([cell('str', 'Ann'), cell('str', ''), cell('e', '#N/A'), cell('n', 0)])).toEqual(only('Ann', '0'));
});
