import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { lacks, ROOT, sandbox } from '../support/command.js';

const TERMS = ['Globex', 'Hoolie', "Ann O'Lee", 'Initech', 'Umbrella', '(555) 123-4567', 'EMP-00042', '07.03.1984'];
const LEFT = /globex|hoolie|Lee\b|initech|umbrella|5551234567|123-4567|EMP-00042|1984|30748/i;
const PEOPLE = `[['Staff list'], ['Name', 'Boss', 'Phone'], ['Ann', 'Bob', 5551234567], ['Cyd', 'Ann', 'Bob']]`;

function shell(box, script) {
  const { status, stdout, stderr } = box.shell(script);
  expect(status, stderr).toBe(0);
  return stdout;
}

function python(box, script) {
  box.write('script.py', `import json, openpyxl\n${script}`);
  return shell(box, '/usr/bin/python3 script.py');
}

const convert = (box, format, folder, files) =>
  shell(
    box,
    `soffice -env:UserInstallation=file://$PWD/profile --headless --convert-to ${format} --outdir ${folder} ${files}`,
  );
const partsOf = (box, file) => shell(box, `unzip -p ${file}`);
const rowsOf = (box, file, sheet = 0) =>
  JSON.parse(
    python(box, `print(json.dumps(list(openpyxl.load_workbook('${file}').worksheets[${sheet}].values), default=str))`),
  );

function withRows(rows) {
  const box = sandbox();
  python(box, `book = openpyxl.Workbook()\nfor row in ${rows}: book.active.append(row)\nbook.save('in.xlsx')`);
  return box;
}

function withNames() {
  const box = sandbox({ 'terms.txt': TERMS.join('\n') });
  shell(box, `/usr/bin/python3 '${path.join(ROOT, 'test/support/workbooks.py')}'`);
  return box;
}

function mask(box, args) {
  const { status, stderr } = box.run(args);
  expect(status, stderr).toBe(0);
  return stderr;
}

describe.skipIf(lacks('soffice', 'unzip'))('spreadsheets', { timeout: 120_000 }, () => {
  test('no term is left in xlsx or ods, and LibreOffice computes the same values', () => {
    const box = withNames();
    convert(box, 'ods', '.', 'in.xlsx');
    convert(box, 'xlsx', 'saved', 'in.xlsx');
    const runs = [
      'in.xlsx -o a.xlsx',
      'saved/in.xlsx -o b.xlsx',
      'in.ods -o c.ods',
      "in.xlsx -o d.xlsx --replacement =[a]'#",
    ];
    for (const run of runs) mask(box, `-d terms.txt ${run}`);
    const results = ['a.xlsx', 'b.xlsx', 'c.ods', 'd.xlsx'];
    for (const file of results) expect(partsOf(box, file).match(LEFT)?.[0], file).toBeUndefined();
    convert(box, 'csv', 'values', `in.xlsx ${results.join(' ')}`);
    expect(box.text('values/in.csv').trim().split('\n')).toEqual([
      '50',
      '30',
      '3',
      '303',
      '40',
      '20',
      '30',
      '100',
      '10',
    ]);
    for (const name of 'abcd') expect(box.text(`values/${name}.csv`), name).toBe(box.text('values/in.csv'));
    expect(rowsOf(box, 'b.xlsx', 4)[0]).toEqual(['Client', '------', '------ (2)']);
    expect(rowsOf(box, 'a.xlsx', 5)[0]).toEqual([
      '--------------',
      '---------',
      '----------',
      7,
      '="for ------"',
      'see',
    ]);
    expect(python(box, "print(openpyxl.load_workbook('d.xlsx')['Data']['A2'].data_type)")).toBe('s\n');
  });

  test("terms that are also references or the schema's words break nothing", () => {
    const box = withNames();
    mask(box, '-t A1 -t 12 -t Sum -t General -t Normal -t C3 --detect all in.xlsx -o out.xlsx');
    expect(rowsOf(box, 'out.xlsx')).toEqual(rowsOf(box, 'in.xlsx'));
  });

  test('pseudonyms are restored', () => {
    const box = withNames();
    mask(box, '-t Globex -t Hoolie --mask pseudonym --vault v.json in.xlsx -o out.xlsx');
    expect(partsOf(box, 'out.xlsx')).not.toMatch(/globex|hoolie/i);
    mask(box, 'restore --vault v.json out.xlsx -o back.xlsx');
    expect(rowsOf(box, 'back.xlsx', 4)).toEqual(rowsOf(box, 'in.xlsx', 4));
    expect(python(box, "print(openpyxl.load_workbook('back.xlsx').sheetnames[1:3])")).toBe("['Globex', 'Hoolie']\n");
  });

  test('fields and columns follow the header, whatever strings the cells share', () => {
    const box = withRows(PEOPLE);
    convert(box, 'xlsx', 'shared', 'in.xlsx');
    convert(box, 'ods', '.', 'in.xlsx');
    const expected = {
      '--fields name,phone': [
        ['---', 'Bob', '----------'],
        ['---', 'Ann', '---'],
      ],
      '-t Ann -t Bob --columns Boss': [
        ['Ann', '---', 5551234567],
        ['Cyd', '---', 'Bob'],
      ],
      '-t Ann -t Bob --except-fields boss': [
        ['---', 'Bob', 5551234567],
        ['Cyd', 'Ann', '---'],
      ],
    };
    for (const [index, flags] of Object.keys(expected).entries()) {
      mask(box, `${flags} shared/in.xlsx -o ${index}.xlsx`);
      mask(box, `${flags} in.ods -o ${index}.ods`);
    }
    convert(box, 'xlsx', 'open', '0.ods 1.ods 2.ods');
    for (const [index, rows] of Object.values(expected).entries())
      for (const file of [`${index}.xlsx`, `open/${index}.xlsx`])
        expect(rowsOf(box, file).slice(2), file).toEqual(rows);
    for (const file of ['0.xlsx', '0.ods']) expect(partsOf(box, file)).not.toMatch(/Cyd|5551234567/);
    expect(box.run('-t Ann --columns Age in.xlsx -o none.xlsx').stderr).toContain('no sheet has a column "Age"');
  });

  test('it warns only where a result may change', () => {
    const box = withRows(`[['Ann', 1, '=VLOOKUP("Bob",A1:B2,2,FALSE)', 77777], ['Bob', 20]]`);
    expect(mask(box, '-t Ann -t Bob in.xlsx -o a.xlsx')).toContain('masked alike');
    expect(mask(box, '-t 20 in.xlsx -o b.xlsx')).toContain('a masked number has become text');
    expect(mask(box, '-t Bob -t 77777 in.xlsx -o c.xlsx')).toBe('');
  });

  test('the sign that opens a formula of an .ods file is no comparison', () => {
    for (const [formula, warning] of [
      ['=A1', /^$/],
      ['=A1=A2', /masked alike/],
    ]) {
      const box = withRows(`[['Ann', '${formula}'], ['Bob']]`);
      convert(box, 'ods', '.', 'in.xlsx');
      expect(mask(box, '-t Ann -t Bob in.ods -o a.ods')).toMatch(warning);
    }
  });

  test('a check finds a number as it is shown', () => {
    const box = withNames();
    const { status, stdout } = box.run('-t EMP-00042 --check in.xlsx');
    expect([status, stdout]).toEqual([1, expect.stringContaining('in.xlsx!xl/worksheets/sheet6.xml')]);
  });
});
