// Parts that Excel and other writers make, and that openpyxl does not.
import { describe, expect, test } from 'vitest';
import { lacks, sandbox } from '../support/command.js';

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATED = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const root = (name, content, attributes = '') =>
  `<${name} xmlns="${MAIN}" xmlns:r="${RELATED}" ${attributes}>${content}</${name}>`;
const sheet = (rows, rest = '') => root('worksheet', `<sheetData>${rows}</sheetData>${rest}`);
const relationships = (targets) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${Object.entries(targets)
    .map(([kind, target]) => `<Relationship Id="${kind}" Type="${RELATED}/${kind}" Target="${target}"/>`)
    .join('')}</Relationships>`;

/** Each part is named by the kind of its relationship. */
function masked(parts, flags = '-t Globex -t Hoolie -t 5551234567') {
  const all = { worksheet: sheet(''), ...parts };
  const box = sandbox({
    'in/[Content_Types].xml': '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>',
    'in/_rels/.rels': relationships({ officeDocument: 'xl/workbook.xml' }),
    'in/xl/workbook.xml': root('workbook', '<sheets><sheet name="Globex" r:id="worksheet"/></sheets>'),
    'in/xl/_rels/workbook.xml.rels': relationships(
      Object.fromEntries(Object.keys(all).map((kind) => [kind, `${kind}.xml`])),
    ),
    ...Object.fromEntries(Object.entries(all).map(([kind, xml]) => [`in/xl/${kind}.xml`, xml])),
  });
  box.shell('cd in && zip -qr ../in.xlsx .');
  const run = box.run(`${flags} in.xlsx -o out.xlsx`);
  return { ...run, box, part: (kind) => box.shell(`unzip -p out.xlsx xl/${kind}.xml`).stdout };
}

describe.skipIf(lacks('zip', 'unzip'))("a workbook's parts", () => {
  test('runs keep their looks, and the pronunciation goes', () => {
    const items =
      '<si><r><t>by Glo</t></r><r><rPr><rFont val="Hoolie Sans"/></rPr><t>b_x0065_x &amp; co</t></r><rPh sb="0" eb="1"><t>グロ</t></rPh></si><si/><si><t>x</t><rPh><t>Hoolie</t></rPh></si>';
    const xml = masked({ sharedStrings: root('sst', items) }).part('sharedStrings');
    expect(xml.replaceAll(' xml:space="preserve"', '')).toContain(
      '<si><r><t>by ---</t></r><r><rPr><rFont val="______ Sans"/></rPr><t>--- &amp; co</t></r></si><si/><si><t>x</t></si>',
    );
  });

  test('cells may have a prefix, and no place', () => {
    const worksheet = `<x:worksheet xmlns:x="${MAIN}">\n<x:sheetData>\n<x:row>\n<x:c t='str'>\n<x:f>"Globex"</x:f>\n<x:v><![CDATA[Globex]]></x:v></x:c><x:c><x:v>5.551234567E9</x:v></x:c></x:row>\n</x:sheetData></x:worksheet>`;
    expect(masked({ worksheet }).part('worksheet')).toContain(
      '<x:c t="str"><x:f>"------"</x:f><x:v>------</x:v></x:c><x:c t="inlineStr"><x:is><x:t xml:space="preserve">----------</x:t>',
    );
  });

  test.each([
    ['[1]Globex!A1+[1]!Hoolie', '[1]______!A1+[1]!______'],
    ["'C:\\Hoolie\\[Globex.xlsx]Globex'!A1", "'C:\\------\\[------.xlsx]______'!A1"],
    ['_xlfn.LET(_xlpm.Hoolie,1,_xlpm.Hoolie)', '_xlfn.LET(_xlpm.______,1,_xlpm.______)'],
    ['T[@Globex]+T[[#This Row],[a Globex]]', 'T[@[------]]+T[[#This Row],[a ------]]'],
    ['HYPERLINK("#Globex!A1","to Hoolie")', `HYPERLINK("#______!A1","to ------")`],
    ['IF(A1=5551234567,#REF!,Globex!#REF!)', `IF(A1="----------",#REF!,______!#REF!)`],
    ['"Glo"&amp;"bex"&amp;A1', '"------"&amp;A1'],
    ['CONCATENATE(A1,"Gl","ob"&amp;"ex",B1)', 'CONCATENATE(A1,"------",B1)'],
    ['LEN(_xlfn.CONCAT("by H",("oo"&amp;"l"))&amp;CHAR(105)&amp;"e")', 'LEN("by ------")'],
    ['_xlfn.TEXTJOIN("o",TRUE,"Gl","","bex")', '"------"'],
    ['555&amp;"123"&amp;4567', '"----------"'],
    ['"Hoolie"&amp;"x Glo"&amp;"bex"', '("------"&amp;"x ------")'],
    ['INDIRECT("Glo"&amp;"bex!A1")', 'INDIRECT("______!A1")'],
    ['"a "&amp;"Globex"', '"a "&amp;"------"'],
    ...['IF(A1,"Glo","bex")', '2*555&amp;1234567', 'CONCATENATE(A1="Glo","bex")', 'CONCAT({"Glo","x";"a","bex"})'].map(
      (formula) => [formula, formula],
    ),
  ])('the formula %s', (before, after) => {
    const worksheet = sheet(`<row><c r="A1"><f>${before}</f><v>1</v></c></row>`);
    expect(masked({ worksheet }).part('worksheet')).toContain(`<f>${after}</f>`);
  });

  test('a short constant that is a match stays, with a warning', () => {
    const worksheet = sheet('<row><c r="A1"><f>B4471*12</f></c><c r="B1"><f>C1*4472</f></c></row>');
    expect(masked({ worksheet }, '-t 4471 --strict').status).toBe(0);
    const { stderr, part } = masked({ worksheet }, '-t 4472');
    expect(stderr).toContain('in a formula is a match');
    expect(part('worksheet')).toContain('C1*4472');
    expect(masked({ worksheet }, '-t 4472 --strict').status).toBe(2);
  });

  test("a pivot cache's items stay apart, and a link's cache is masked", () => {
    const items = '<s v="Globex"/><s v="Hoolie"/><n v="5551234567"/>';
    const { part } = masked({
      pivotCacheDefinition: root(
        'pivotCacheDefinition',
        `<cacheFields><cacheField name="a"><sharedItems>${items}</sharedItems></cacheField></cacheFields>`,
      ),
      externalLink: root(
        'externalLink',
        '<sheetNames><sheetName val="Hoolie"/></sheetNames><row><cell r="A1"><v>5551234567</v></cell><cell t="str"><v>Globex</v></cell></row>',
      ),
    });
    expect(part('pivotCacheDefinition')).toContain('<s v="------"/><s v="------ (2)"/><n v="-0.11"/>');
    expect(part('externalLink')).toMatch(/val="_______2".*<v>0<\/v>.*<v>------<\/v>/);
  });

  test('a pivot table whose groups become alike is warned of', () => {
    const worksheet = sheet(
      ['a', 'Globex', 'Hoolie'].map((text) => `<row><c t="str"><v>${text}</v></c></row>`).join(''),
    );
    const pivotCacheDefinition = root(
      'pivotCacheDefinition',
      '<cacheSource><worksheetSource ref="A1:A3" sheet="Globex"/></cacheSource>',
    );
    expect(masked({ worksheet, pivotCacheDefinition }).stderr).toContain('masked alike');
  });

  test('many rows, and a control after them, change only where they match', () => {
    const rows = Array.from(
      { length: 3000 },
      (_, at) => `<row><c t="inlineStr"><is><t xml:space="preserve">é${at} Globex</t></is></c></row>`,
    );
    const anchor =
      '<from xmlns:d="http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing"><d:row>1</d:row></from>';
    const worksheet = sheet(rows.join(''), `<controls><control name="Globex">${anchor}</control></controls>`);
    expect(masked({ worksheet }).part('worksheet')).toBe(worksheet.replaceAll('Globex', '------'));
  });

  test('threaded comments, persons and connections are masked', () => {
    const threads = 'xmlns="http://schemas.microsoft.com/office/spreadsheetml/2018/threadedcomments"';
    const { box, status } = masked({
      threadedComment: `<ThreadedComments ${threads}><threadedComment ref="A1"><text>ask Globex</text></threadedComment></ThreadedComments>`,
      person: `<personList ${threads}><person displayName="Hoolie" userId="a@globex.com"/></personList>`,
      connections: root(
        'connections',
        '<connection name="Globex"><dbPr connection="Server=globex" command="select Hoolie"/></connection>',
      ),
    });
    expect(status).toBe(0);
    expect(box.shell('unzip -p out.xlsx').stdout).not.toMatch(/globex|hoolie/i);
  });

  test("a field's value is masked in a filter too", () => {
    const rows = ['name', 'Ann'].map((text) => `<row><c t="str"><v>${text}</v></c></row>`).join('');
    const worksheet = sheet(
      rows,
      '<autoFilter><filterColumn><filters><filter val="Ann"/></filters></filterColumn></autoFilter>',
    );
    expect(masked({ worksheet }, '--fields name').part('worksheet')).toContain('<filter val="---"/>');
  });

  test.each([
    ['is cut short', sheet('<row><c><v>1</v></c></row>').split('</sheetData>')[0], 'damaged'],
    ['has a term in no cell', sheet('<row><!-- Globex --></row>'), 'among the cells'],
    ['has a term beside a value', sheet('<row><c><v>1</v><note>Globex</note></c></row>'), 'among the cells'],
  ])('a sheet that %s leaves no output', (_, worksheet, message) => {
    const { status, stderr, box } = masked({ worksheet });
    expect([status, stderr, box.list().includes('out.xlsx')]).toEqual([2, expect.stringContaining(message), false]);
  });
});
