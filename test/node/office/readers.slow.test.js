// Real programs write the documents, and read the results.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { lacks, sandbox } from '../../support/command.js';
import { membersOf } from '../../support/office.js';

const lacksDocx =
  !process.env.MASKPIPE_TEST_EVERYTHING && spawnSync('/usr/bin/python3', ['-c', 'import docx']).status !== 0;
const SOFFICE = 'soffice -env:UserInstallation=file://$PWD/profile --headless';
const WRITE = `import docx
d = docx.Document()
d.add_heading('Globex report', 0)
p = d.add_paragraph('by Mira Vo', d.styles.add_style('Globex Body', 1)); p.add_run('ssberg').bold = True
d.add_table(1, 1).cell(0, 0).text = 'for Globex'
d.sections[0].header.paragraphs[0].text = d.core_properties.author = 'Mira Vossberg'
d.save('a.docx')`;
const READ = `import docx
d = docx.Document('out/a.docx'); p = d.paragraphs[1]
print(d.paragraphs[0].style.name, p.text, p.runs[1].bold, p.style.name, d.core_properties.author, sep='|')`;
const ODF = 'urn:oasis:names:tc:opendocument:xmlns';
const SLIDES = `<?xml version="1.0"?><office:document xmlns:office="${ODF}:office:1.0" xmlns:draw="${ODF}:drawing:1.0" xmlns:text="${ODF}:text:1.0"
  office:mimetype="application/vnd.oasis.opendocument.presentation"><office:body><office:presentation><draw:page draw:name="Globex">
  <draw:frame><draw:text-box><text:p>by Mira Vo<text:span>ssberg</text:span></text:p></draw:text-box></draw:frame>
  </draw:page></office:presentation></office:body></office:document>`;
const TERMS = 'Mira Vossberg\nGlobex\nNormal\nHeader\nCenter\nDocument\nTitle\nCalibri\n2006\n';

test.skipIf(lacks('soffice') || lacksDocx)(
  'python-docx and LibreOffice read what is masked',
  { timeout: 180_000 },
  () => {
    const box = sandbox({ 'write.py': WRITE, 'read.py': READ, 'b.fodp': SLIDES, 'terms.txt': TERMS });
    const { status, stdout, stderr } = box.shell(`set -e
    /usr/bin/python3 write.py
    { ${SOFFICE} --convert-to odt --outdir in a.docx; for kind in odp pptx; do ${SOFFICE} --convert-to $kind --outdir in b.fodp; done; } >&2
    mv a.docx in; mv in/a.odt in/c.odt; mv in/b.odp in/d.odp
    maskpipe -d terms.txt --detect all in --out-dir out
    { ${SOFFICE} --convert-to fodt --outdir flat out/a.docx out/c.odt; ${SOFFICE} --convert-to fodp --outdir flat out/b.pptx out/d.odp; } >&2
    /usr/bin/python3 read.py`);
    expect([status, stdout], stderr).toEqual([0, 'Title|by -------------|True|______ Body|-------------\n']);
    for (const name of ['a.docx', 'b.pptx', 'c.odt', 'd.odp'])
      expect(Object.entries(membersOf(box.bytes(`out/${name}`))).join(), name).not.toMatch(/Mira|ssberg|Globex/);
    // LibreOffice exits with 0 even if a file does not load.
    for (const name of ['a.fodt', 'b.fodp', 'c.fodt', 'd.fodp'])
      expect(box.text(`flat/${name}`).replace(/<[^>]*>/g, ''), name).toContain('by -------------');
  },
);
