import fs from 'node:fs';
import { COMMAND, ratio, runCommand, runMeasured, table } from './measure.js';
import { capitalised, dataFile, sample } from './workloads.js';

const ROWS = Number(process.env.ROWS ?? 1_000_000);
/** openpyxl's time grows in step with the rows, so it is given fewer. */
const PEER_ROWS = Math.min(ROWS, 100_000);
const PYTHON = '/usr/bin/python3';

// As Excel writes it: each text is a shared string, and each row has a date, an amount and a formula.
const WRITE = `
import sys, random, zipfile, io, openpyxl
target, rows, names = sys.argv[1], int(sys.argv[2]), open(sys.argv[3]).read().split()
book = openpyxl.Workbook(); sheet = book.active
sheet.append(['text', 1, 1]); sheet['B1'].number_format = 'yyyy-mm-dd'; sheet['C1'].number_format = '#,##0.00'
empty = io.BytesIO(); book.save(empty); empty = zipfile.ZipFile(empty)
MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml'
KIND = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/sharedStrings'
random.seed(1)
with zipfile.ZipFile(target, 'w', zipfile.ZIP_DEFLATED) as out:
    for name in empty.namelist():
        xml = empty.read(name).decode()
        if 'sharedStrings' not in xml:
            xml = xml.replace('</Types>', f'<Override PartName="/xl/sharedStrings.xml" ContentType="{TYPE}"/></Types>')
            if 'workbook' in name: xml = xml.replace('</Relationships>', f'<Relationship Id="s" Type="{KIND}" Target="sharedStrings.xml"/></Relationships>')
        if not name.endswith(('sheet1.xml', 'sharedStrings.xml')): out.writestr(name, xml)
    with io.TextIOWrapper(out.open('xl/worksheets/sheet1.xml', 'w')) as part:
        part.write(f'<worksheet {MAIN}><sheetData>')
        for r in range(1, rows + 1):
            amount = random.randrange(10**6) / 100
            part.write(f'<row r="{r}" spans="1:6"><c r="A{r}"><v>{r}</v></c><c r="B{r}" t="s"><v>{random.randrange(len(names))}</v></c>'
                f'<c r="C{r}" s="1"><v>{random.randrange(40000, 45000)}</v></c><c r="D{r}" s="2"><v>{amount}</v></c>'
                f'<c r="E{r}" s="2"><f>D{r}*2</f><v>{amount * 2}</v></c><c r="F{r}" t="s"><v>{len(names) + r - 1}</v></c></row>')
        part.write('</sheetData></worksheet>')
    with io.TextIOWrapper(out.open('xl/sharedStrings.xml', 'w')) as part:
        part.write(f'<sst {MAIN}>' + ''.join(f'<si><t>{name}</t></si>' for name in names))
        for r in range(rows): part.write(f'<si><t>Order {r} was sent to {random.choice(names)} by post</t></si>')
        part.write('</sst>')
`;
const COPY = `
import sys, openpyxl
copy = openpyxl.Workbook(write_only=True); sheet = copy.create_sheet()
for row in openpyxl.load_workbook(sys.argv[1], read_only=True).active.iter_rows(values_only=True): sheet.append(row)
copy.save(sys.argv[2])
`;

export function workbook() {
  const row = table('A workbook of six columns', 'Rows', 'Seconds', 'Peak MB', "openpyxl's seconds", '× openpyxl');
  const names = sample(capitalised(), 5000);
  const all = dataFile('names.txt', names.join('\n'));
  const terms = dataFile('terms.txt', names.slice(0, 500).join('\n'));
  const [input, output] = [dataFile('in.xlsx'), dataFile('out.xlsx')];
  let peerPerRow;
  for (const rows of new Set([PEER_ROWS, ROWS])) {
    runCommand([PYTHON, '-c', WRITE, input, String(rows), all]);
    peerPerRow ??= runCommand([PYTHON, '-c', COPY, input, output]) / rows;
    fs.rmSync(output);
    const { seconds, megabytes } = runMeasured([...COMMAND, '-d', terms, input, '-o', output]);
    const peer = peerPerRow * rows;
    row(
      rows,
      seconds.toFixed(1),
      megabytes,
      `${peer.toFixed(1)}${rows > PEER_ROWS ? ', scaled' : ''}`,
      ratio(seconds, peer, 5),
    );
  }
  for (const file of [input, output]) fs.rmSync(file);
}
