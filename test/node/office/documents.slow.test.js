import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../support/arbitraries.js';
import { sandbox } from '../../support/command.js';
import {
  deleted,
  docxOf,
  inserted,
  membersOf,
  odtOf,
  paragraph,
  relationships,
  run,
  W,
  zipOf,
} from '../../support/office.js';

const TERMS = ['-t', 'Mira Vossberg', '-t', 'Globex', '-t', 'Hoolie'];
const textOf = (xml) => String(xml).replace(/<[^>]*>/g, '');
const field = (...codes) =>
  `<w:r><w:fldChar w:fldCharType="begin"/></w:r>${codes.map((code) => `<w:r><w:instrText>${code}</w:instrText></w:r>`).join('')}<w:r><w:fldChar w:fldCharType="end"/></w:r>`;

function masked(document, ...flags) {
  const { status, stderr, bytes } = sandbox().run([...TERMS, ...flags], document);
  expect(status, stderr).toBe(0);
  return membersOf(bytes);
}
const bodyOf = (body, ...flags) =>
  /<w:body>(.*)<\/w:body>/s.exec(masked(docxOf(body), ...flags)['word/document.xml'])[1];

describe('text', () => {
  test('each run keeps its length, and no other byte changes', () => {
    expect(bodyOf(paragraph('é&#38; Mira_x0020_Vo', 'ssberg&apos;s', ' Glob', 'exes'))).toBe(
      paragraph('é&#38; -------', '------&apos;s', ' Glob', 'exes'),
    );
  });

  test('a replacement is escaped, and the space that it lays bare is preserved', () => {
    expect(bodyOf(paragraph('Glo', 'bex Ltd'), '--replacement', '<X>')).toBe(
      '<w:p><w:r><w:t>&lt;X&gt;</w:t></w:r><w:r><w:t xml:space="preserve"> Ltd</w:t></w:r></w:p>',
    );
  });

  test.each([
    ['a replaced word', paragraph(deleted('Globex'), inserted('Hoolie')), '------------'],
    ['a word inserted and deleted', paragraph(`<w:ins>${deleted('Globex')}</w:ins>`, inserted('x')), '------x'],
    ['a tab', paragraph('Mira', '<w:r><w:tab/></w:r>', 'Vossberg'), '------------'],
    ['two paragraphs', paragraph('Mira') + paragraph('Vossberg'), '------------'],
    [
      'a raised digit',
      paragraph('Globex', '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>1</w:t></w:r>'),
      '------1',
    ],
    ['a text box', paragraph('Glo', `<w:r><w:pict>${paragraph('Hoolie')}</w:pict></w:r>`, 'bex'), '------------'],
    ['a field', paragraph(field('HYPERLINK "http://glo', 'bex.com"')), 'HYPERLINK "http://------.com"'],
  ])('%s', (_, body, text) => expect(textOf(bodyOf(body))).toBe(text));

  test('a term that is split at random is found, wherever the batches end', () => {
    const split = fc.tuple(fc.boolean(), fc.array(fc.nat(5), { minLength: 13, maxLength: 13 }));
    const paragraphs = fc.sample(split, runs(2000)).map(([isOld, choices]) => {
      const [own, other] = isOld ? [deleted, inserted] : [inserted, deleted];
      const ways = [
        run,
        run,
        run,
        own,
        (letter) => run(letter) + other('7'),
        (letter) => `<w:proofErr/>${run(letter)}`,
      ];
      return paragraph('1 ', ...choices.map((choice, at) => ways[choice]('Mira Vossberg'[at])), ' 2');
    });
    const text = textOf(bodyOf(paragraphs.join('')));
    expect(text.replaceAll('7', '')).toBe('1 ------------- 2'.repeat(paragraphs.length));
  });

  test('OpenDocument has spaces as elements, and deleted text before the body', () => {
    const parts = masked(
      odtOf(
        '<text:tracked-changes><text:changed-region text:id="ct1"><text:deletion><text:p>bex</text:p></text:deletion></text:changed-region></text:tracked-changes>' +
          `${'<text:p>.</text:p>'.repeat(20_000)}<text:p>Mira<text:s text:c="2"/><text:span>Voss</text:span><text:note><text:p>1</text:p></text:note>berg Glo<text:change text:change-id="ct1"/></text:p>`,
      ),
    );
    expect(textOf(parts['content.xml']).replaceAll('.', '')).toBe('-------------1---- ---');
    expect(Object.keys(parts)[0]).toBe('mimetype');
  });

  test('a part in UTF-16 stays so', () => {
    const wide = (text) => Buffer.from(`\ufeff<a>é ${text}</a>`, 'utf16le');
    expect(masked(docxOf('', { 'customXml/item1.xml': wide('Globex') }))['customXml/item1.xml']).toEqual(
      wide('------'),
    );
  });
});

describe('names and attributes', () => {
  test('bookmarks stay apart, and what refers to them follows', () => {
    const body = (first, second, ...code) =>
      paragraph(
        `<w:bookmarkStart w:name="${first}"/><w:bookmarkStart w:name="${second}"/><w:hyperlink w:anchor="${first}"/>`,
        field(...code),
      );
    expect(bodyOf(body('GlobexA', 'HoolieA', 'REF Hoo', 'lieA'))).toBe(
      body('______A', '______A_2', 'REF ______A_2', ''),
    );
  });

  test('parts, links, custom XML, authors and initials', () => {
    const parts = masked(
      docxOf('', {
        'word/_rels/document.xml.rels': relationships(['comments', 'Globex.xml'], ['hyperlink', 'mailto:a@globex.com']),
        'word/Globex.xml': `<w:comments ${W}><w:comment w:author="Mira Vossberg" w:initials="MV" w:new="globex"/></w:comments>`,
        'customXml/item1.xml': '<globex:Hoolie xmlns:globex="urn:globex" type="hoolie"><!-- Globex --></globex:Hoolie>',
      }),
    );
    expect(Object.entries(parts).join()).not.toMatch(/globex|hoolie|Mira|MV/i);
    expect(String(parts['word/_rels/document.xml.rels'])).toBe(
      relationships(['comments', '______.xml'], ['hyperlink', 'mailto:a@------.com']),
    );
    expect(parts).toHaveProperty(['word/______.xml']);
  });

  test("a chart's sheet gets the name that its workbook would give it", () => {
    const chart = (sheet, book, number) =>
      `<c:chart xmlns:c="http://schemas.openxmlformats.org/drawingml/2006/chart"><c:f>${sheet}!$A$1:$B$2</c:f><c:f>[${book}.xlsx]S!A1</c:f><c:numCache><c:pt><c:v>${number}</c:v></c:pt></c:numCache></c:chart>`;
    const parts = masked(
      docxOf('', { 'word/charts/chart1.xml': chart('Globex', 'Hoolie', 4711) }),
      '-t',
      '4711',
      '-t',
      'A1',
    );
    expect(String(parts['word/charts/chart1.xml'])).toBe(chart('&apos;______&apos;', '______', 0));
  });

  test('a variable, and a tag of custom XML, is a field', () => {
    const others = { 'customXml/item1.xml': '<a><pin>12 34</pin><b pin="5">6</b></a>' };
    const parts = masked(docxOf('<w:docVar w:name="pin" w:val="78"/>', others), '--fields', 'pin');
    expect(String(parts['customXml/item1.xml'])).toBe('<a><pin>-----</pin><b pin="-">6</b></a>');
    expect(String(parts['word/document.xml'])).toContain('w:val="--"');
  });

  test("the schema's own words stay, and so do all the bytes", () => {
    const document = docxOf(
      paragraph(
        '<w:pPr><w:pStyle w:val="Title"/><w:jc w:val="center"/><w:ind w:left="2006"/></w:pPr><w:r><w:rPr><w:rFonts w:ascii="Calibri"/></w:rPr></w:r>',
        field('TITLE'),
      ),
    );
    const { bytes, stderr } = sandbox().run(
      '-t Title -t Center -t 2006 -t Calibri -t Document -t Word --detect all',
      document,
    );
    expect([bytes.equals(document), stderr]).toEqual([true, '']);
  });
});

describe('the package', () => {
  test('thumbnails and printer settings are dropped and listed, and a picture is warned of', () => {
    const box = sandbox({
      'in.docx': docxOf('<w:sectPr><w:printerSettings r:id="rId1"/></w:sectPr>', {
        'docProps/thumbnail.jpeg': 'x',
        'word/_rels/document.xml.rels': relationships(['printerSettings', 'p.bin']),
        'word/p.bin': 'Globex',
        'word/media/image1.png': Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\0', 'latin1'),
      }),
    });
    expect(box.run('-t Globex in.docx -o out.docx').stderr).toMatch(/image1\.png: this is an image/);
    expect(box.json('out.docx.stats.json').excluded).toEqual(['in.docx!docProps/thumbnail.jpeg', 'in.docx!word/p.bin']);
    expect(Object.entries(membersOf(box.bytes('out.docx'))).join()).not.toMatch(/printer|thumbnail|p\.bin/);
  });

  test.each([
    [/holds macros/, docxOf('', { 'word/vbaProject.bin': 'x' })],
    [/Office file/, docxOf('', { 'word/embeddings/a.xls': Buffer.from('d0cf11e0a1b11ae1', 'hex') })],
    [/XML is damaged/, docxOf('<w:p>')],
    [/declares entities/, docxOf('', { 'a.xml': '<!DOCTYPE a [<!ENTITY b "Glo">]><a>&b;bex</a>' })],
    [/is encrypted/, odtOf('', '<manifest:encryption-data/>')],
    [/cut short/, docxOf('').subarray(0, 700)],
  ])('it is refused in one line, with no output: %s', (message, document) => {
    const { status, stdout, stderr } = sandbox().run(TERMS, document);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr.split('\n').filter((line) => message.test(line))).toHaveLength(1);
  });

  test('a document in a document in an archive', () => {
    const outer = docxOf('', { 'word/embeddings/a.docx': docxOf(paragraph('Glo', 'bex')) });
    const inner = membersOf(masked(zipOf({ 'a.dat': outer }))['a.dat'])['word/embeddings/a.docx'];
    expect(textOf(membersOf(inner)['word/document.xml'])).toBe('------');
  });

  test('check, preview, suggest, people and restore', () => {
    const box = sandbox({
      'a.docx': docxOf(paragraph('to a@initech.com') + paragraph('by Mira Vo', 'ssberg, or Vossberg')),
    });
    const check = box.run([...TERMS, '--check', 'a.docx']);
    expect([check.status, check.stdout]).toEqual([
      1,
      expect.stringMatching(/^a\.docx!word\/document\.xml:2:4: [^\n]*\n$/),
    ]);
    expect(box.run([...TERMS, '--preview', 'a.docx']).stdout).toContain('by «Mira Vossberg», or Vossberg');
    expect(box.run(['suggest', ...TERMS, 'a.docx']).stdout).toMatch(/initech|email/);
    box.write('people.csv', 'term,category\nMira Vossberg,person\n');
    expect(textOf(membersOf(box.run('-d people.csv --people a.docx').bytes)['word/document.xml'])).not.toContain(
      'Vossberg',
    );
    box.run([...TERMS, ...'--mask pseudonym --vault v a.docx -o b.docx'.split(' ')]);
    expect(textOf(membersOf(box.bytes('b.docx'))['word/document.xml'])).toMatch(/by \[TERM_\w{12}\], or/);
    expect(textOf(membersOf(box.run('restore --vault v b.docx').bytes)['word/document.xml'])).toContain(
      'by Mira Vossberg, or',
    );
  });
});
