// An archive keeps every byte that is not part of a match, whoever wrote it.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../support/arbitraries.js';
import { lacks, sandbox } from '../support/command.js';

function shell(box, script) {
  const { status, stdout, stderr } = box.shell(`set -eo pipefail; export LC_ALL=C.UTF-8\n${script}`);
  expect(status, stderr + stdout.slice(-999)).toBe(0);
  return stdout;
}

const python = (script) => `python3 - <<'END'\nimport io, os, struct, tarfile, zipfile, zlib\n${script}\nEND\n`;

const pythonTar = (format) =>
  python(`with tarfile.open('in/python-${format}.tar', 'w', format=tarfile.${format}_FORMAT) as tar:
    for name in sorted(os.listdir('t')):
        info = tar.gettarinfo('t/' + name); info.uname = 'vossberg'; info.pax_headers = {'SCHILY.xattr.user.by': 'a Vossberg'}
        try: tar.addfile(info, open('t/' + name, 'rb') if info.isfile() else None)
        except ValueError: pass`);

const pythonZip = (name, method, more = '', target = `'in/python-${name}.zip'`) =>
  python(`class Pipe(io.FileIO):
    def seek(self, *_): raise OSError()
with zipfile.ZipFile(${target}, 'w') as zip:
    zip.comment = b'for Vossberg'
    for name in sorted(each for each in os.listdir('t') if os.path.isfile('t/' + each)):
        info = zipfile.ZipInfo(name.encode('utf8', 'replace').decode(), (2040, 1, 2, 3, 4, 6))
        info.compress_type, info.create_system, info.external_attr, info.comment = zipfile.ZIP_${method}, 0, 0x21, b'to Vossberg'
        with zip.open(info, 'w'${more}) as member: member.write(open('t/' + name, 'rb').read())`);

/** A format that cannot hold some name leaves that file out, and says so. */
const WRITERS = [
  ...['v7', 'oldgnu', 'gnu', 'ustar', 'posix'].map((format) => `tar --format=${format} -cf in/${format}.tar t || true`),
  'tar -V "for Vossberg" --mode=0 --owner=vossberg:3000000 -cf in/label.tar t',
  'tar --format=posix --pax-option=comment=Vossberg -b 1 -cf in/global.tar t',
  ...['v7', 'ustar', 'gnutar', 'pax', 'paxr'].map(
    (format) => `bsdtar --format=${format} -cf in/bsd-${format}.tar t || true`,
  ),
  // In a UTF-8 locale it calls every name UTF-8, and Python refuses those that are not.
  'LC_ALL=C bsdtar --format=zip -cf - t | cat > in/bsd.zip',
  ...['-0X', '-9', '-fz', '-fd', '-Zbzip2'].map((flag) => `zip -qry ${flag} in/info${flag}.zip t`),
  'zip -qry - t | cat > in/piped.zip',
  ...['USTAR', 'GNU', 'PAX'].map(pythonTar),
  pythonZip('stored', 'STORED'),
  pythonZip('zip64', 'DEFLATED', ', force_zip64=True'),
  pythonZip('piped', 'DEFLATED', '', "Pipe('in/python-piped.zip', 'w')"),
].join('\n');

/** Prints what Python reads in each archive of a folder, with the term replaced as the mask would. */
const describeAll = (folder, mask) =>
  python(`import re
def show(*values):
    line = re.sub('(?i)vossberg', '${mask}', ascii(values))
    print(line[:900], zlib.crc32(line.encode()))
for archive in sorted(os.listdir('${folder}')):
    path = '${folder}/' + archive
    if archive.endswith('.tar'):
        tar = tarfile.open(path)
        for m in tar:
            extended = {key: value for key, value in m.pax_headers.items() if key not in ('path', 'linkpath', 'uname', 'size')}
            show(archive, m.name, m.type, m.mode, m.mtime, m.uid, m.uname, m.linkname, extended, m.isfile() and tar.extractfile(m).read())
    else:
        zip = zipfile.ZipFile(path)
        for m in zip.infolist():
            show(archive, zip.comment, m.filename, m.date_time, m.create_system, m.external_attr, m.internal_attr, m.flag_bits, m.compress_type, m.comment, zip.read(m))`);

describe.skipIf(lacks('bsdtar', 'zip', 'unzip', 'zstd', 'xz', 'bzip2', 'python3'))('patched archives', () => {
  test('every writer and format: the same bytes with no match, and the same members with matches', () => {
    const name = fc.constantFrom(
      'a',
      'Vossberg.log',
      'é Vossberg',
      String.raw`M\xfcller`,
      String.raw`M\xf6ller Vossberg`,
      `${'n'.repeat(80)} Vossberg`,
      `${'n'.repeat(91)} Vossberg x`,
    );
    const file = fc.record({
      name,
      kind: fc.constantFrom('file', 'file', 'folder', 'link'),
      lines: fc.constantFrom(0, 1, 43, 9000),
      text: fc.constantFrom('by Vossberg', 'by nobody'),
      mode: fc.constantFrom('700', '644', '4755'),
      time: fc.integer({ min: 4e8, max: 4e9 }),
    });
    const mask = fc.constantFrom('X', 'A mask that is longer than the field of an owner');
    const property = fc.property(fc.array(file, { minLength: 2, maxLength: 6 }), mask, (files, replacement) => {
      const box = sandbox();
      const make = files.map(({ name, kind, lines, text, mode, time }, index) => {
        const path = `$'t/${index} ${name}'`;
        if (kind === 'link') return `ln -s $'${name}.${index}' ${path}`;
        const create = kind === 'folder' ? `mkdir ${path}` : `seq -f '${text} %g' ${lines} > ${path}`;
        return `${create}; chmod ${mode} ${path}; touch -d @${time} ${path}`;
      });
      shell(box, `mkdir t in; echo Vossberg > t/z; ln t/z t/zz; ${make.join('\n')}\n${WRITERS}`);
      shell(box, 'maskpipe -t Nowhere in --out-dir same; diff -r in same');
      shell(box, `maskpipe -t Vossberg --replacement '${replacement}' in --out-dir out`);
      expect(shell(box, describeAll('out', 'LEAK'))).toBe(shell(box, describeAll('in', replacement)));
      expect(shell(box, 'grep -rlai vossb out || true')).toBe('');
      // unzip warns of some names as Python wrote them.
      const verdicts = (folder) =>
        shell(box, `for each in ${folder}/*.zip; do unzip -tq $each > /dev/null && echo 0 || echo $?; done`);
      expect(verdicts('out')).toBe(verdicts('in'));
      shell(box, 'for each in out/*.tar; do tar -tf $each; done');
    });
    fc.assert(property, { ...runs(3), endOnFailure: true });
  });

  const TREE = 'mkdir q; echo hi > q/a; echo by Vossberg > q/Vossberg.log';
  const SPARSE = python(`with open('s', 'wb') as file:
    for index in range(60): file.seek(index * 65536 + 65536); file.write(b'by Vossberg')`);
  const tarOf = (body) =>
    python(`with tarfile.open('in', 'w', format=tarfile.PAX_FORMAT) as tar:
    odd = tarfile.TarInfo('odd'); ${body}
    tar.addfile(odd); file = tarfile.TarInfo('q/Vossberg.log'); file.size = 12; tar.addfile(file, io.BytesIO(b'by Vossberg\\n'))`);
  const zipOf = (body, after = '') =>
    python(`with zipfile.ZipFile('in', 'w', 8) as zip:
    info = zipfile.ZipInfo('name1234'); ${body}
    zip.writestr(info, 'x'); zip.writestr('q/Vossberg.log', 'by Vossberg\\n'); ${after}`);
  const [FROM_TAR, FROM_ZIP] = ['tar -xOf out q/X.log', 'unzip -tq out >&2; unzip -p out q/X.log'];

  test.each([
    ['a folder with a size', tarOf('odd.type, odd.size = tarfile.DIRTYPE, 255'), FROM_TAR],
    ['a hard link with a size', tarOf("odd.type, odd.size, odd.linkname = tarfile.LNKTYPE, 9, 'a'"), FROM_TAR],
    ['a link with no target', tarOf('odd.type = tarfile.SYMTYPE'), FROM_TAR],
    ['an empty pax header', tarOf('odd.type = tarfile.XHDTYPE'), FROM_TAR],
    [
      'an incremental tar',
      `${TREE}; tar -g snapshot -cf in q`,
      'tar -g /dev/null -xf out -C new; tar -g /dev/null -xf out -C new; cat new/q/X.log',
    ],
    ['a tar with no closing block', `${TREE}; tar -cf whole q/V*; head -c 1024 whole > in`, FROM_TAR],
    ['two tars joined', `${TREE}; (tar -c q/a; tar -cz q/V* | gzip -d) > in`, 'tar -ixOf out q/X.log'],
    ['text after a tar', `${TREE}; (tar -c q/a; cat q/V*) > in`, 'tail -c 5 out'],
    [
      'compressed members',
      `${TREE}; gzip -1 q/a; zstd -q --rm q/V*; zip -qr z.zip q; tar -cf in q z.zip`,
      'tar -xOf out q/X.log.zst | zstd -d',
    ],
    [
      'a ZIP after a script',
      `${TREE}; (echo '#!/bin/sh Vossberg'; zip -qr - q | cat) > in`,
      'python3 -m zipfile -e out new; cat new/q/X.log',
    ],
    [
      'a self-extractor',
      `${TREE}; zip -qr z.zip q; (echo '#!/bin/sh Vossberg'; cat z.zip) > in.zip; zip -qA in.zip; mv in.zip in`,
      FROM_ZIP,
    ],
    ['text after a ZIP', `${TREE}; zip -qr z.zip q; cat z.zip q/V* > in`, FROM_ZIP],
    [
      'an unlisted ZIP member',
      zipOf("zip.writestr('old', 'Vossberg ' * 9); zip.filelist.pop()"),
      'cat out | bsdtar -xOf - old | grep -q "X X"; unzip -p out q/X.log',
    ],
    [
      'a local name of its own',
      zipOf("info.filename = 'Vossberg'", "info.filename = 'name1234'"),
      'unzip -p out q/X.log',
    ],
    ['an unknown extra field', zipOf("info.extra = b'zz\\x08\\0Vossberg'"), FROM_ZIP],
    [
      'a Unicode path',
      zipOf("info.extra = b'up' + struct.pack('<HBI', 13, 1, zlib.crc32(b'name1234')) + b'Vossberg'"),
      'unzip -p out X > /dev/null; unzip -p out q/X.log',
    ],
  ])('kept whole and searched, in a file and on a pipe: %s', (_, make, read) => {
    const box = sandbox();
    shell(box, `mkdir new; ${make}`);
    shell(box, 'maskpipe -t Nowhere in -o same; cmp in same; cat in | maskpipe -t Nowhere | cmp in');
    shell(
      box,
      'maskpipe -t Vossberg --replacement X in -o out; cat in | maskpipe -t Vossberg --replacement X | cmp out',
    );
    expect([shell(box, read), box.bytes('out').includes('Vossberg')]).toEqual(['by X\n', false]);
    expect(['in', 'out'].map((name) => box.run(`-t Vossberg --check ${name}`).status)).toEqual([1, 0]);
  });

  test.each([
    'tar -S --format=gnu',
    ...['0.0', '0.1', '1.0'].map((version) => `tar -S --format=posix --sparse-version=${version}`),
    'bsdtar',
  ])('a sparse file from `%s` keeps its holes', (tar) => {
    const box = sandbox();
    shell(box, `${SPARSE}${tar} -cf in s; maskpipe -t Nowhere in -o same; cmp in same; maskpipe -t Vossberg in -o out`);
    shell(box, 'maskpipe -t Vossberg --mask label in | cmp out');
    shell(box, "tar -xOf out | cmp - <(sed 's/Vossberg/--------/g' s)");
    expect([box.bytes('out').length, box.bytes('in').length < 1e6]).toEqual([box.bytes('in').length, true]);
  });

  test.each(['tar -cf in', 'tar --format=posix -cf in', 'zip -q -'])('names from `%s` follow --encoding', (pack) => {
    const box = sandbox();
    const name = String.raw`$'\xc8\xe2\xe0\xed \xe4\xee\xec'`;
    shell(box, `touch ${name} 'Иван 2'; ${pack} ${name} 'Иван 2' ${pack.startsWith('zip') ? '> in' : ''}`);
    expect(box.run('-t Иван in -o out').stderr).toMatch(/not UTF-8.*--encoding/);
    shell(box, 'maskpipe -t Иван --encoding windows-1251 in -o out');
    const names = [Buffer.from('---- \xe4\xee\xec', 'latin1'), '---- 2'];
    expect(names.map((masked) => box.bytes('out').includes(masked))).toEqual([true, true]);
  });

  test('a ZIP whose offsets come to pass 4 GB gains zip64 fields', () => {
    const box = sandbox();
    const make = python(`zipfile.ZIP64_LIMIT = 2**32 - 1
with open('in', 'wb') as file:
    file.seek(2**32 - 700)
    with zipfile.ZipFile(file, 'w') as zip: zip.writestr('a', 'Vossberg ' * 30); zip.writestr('b', 'by Vossberg')`);
    const mask = 'X'.repeat(60);
    shell(box, `${make}maskpipe -t Vossberg --replacement ${mask} in | dd of=out bs=1M conv=sparse iflag=fullblock`);
    expect(shell(box, 'unzip -p out b')).toBe(`by ${mask}`);
  });

  test('a ZIP that a pipe gives no sign of is warned of', () => {
    const box = sandbox({ a: 'Vossberg '.repeat(99) });
    shell(box, '(seq 9000; zip -q - a | cat) > in');
    expect(box.run('-t Vossberg', box.bytes('in')).stderr).toMatch(/ends in a ZIP/);
    expect(box.run('-t Vossberg --check in').stdout).toMatch(/^in!a:1:1/);
  });

  const gzipWith = (flag, field) => {
    const plain = gzipSync('x\n');
    return Buffer.concat([plain.subarray(0, 10).fill(flag, 3, 4), Buffer.from(field), plain.subarray(10)]);
  };

  test.each([
    ['a comment', gzipWith(16, 'for Vossberg\0')],
    ['an extra field', gzipWith(4, '\x0c\0zz\x08\0Vossberg')],
    ["a second member's name", Buffer.concat([gzipSync(''), gzipWith(8, 'Vossberg.log\0')])],
    ['a skippable frame', Buffer.from('502a4d1808000000566f73736265726728b52ffd2002110000780a', 'hex')],
  ])('%s of compressed data is searched', (_, bytes) => {
    const box = sandbox({ in: bytes });
    shell(box, 'tar -cf in.tar in');
    expect(['in', 'in.tar'].map((name) => box.run(`-t Vossberg --check ${name}`).status)).toEqual([1, 1]);
    expect(shell(box, 'maskpipe -t Vossberg --in-place in in.tar; zstd -dc in; tar -xOf in.tar | zstd -d')).toBe(
      'x\nx\n',
    );
    expect(['in', 'in.tar'].map((name) => box.bytes(name).includes('Vossberg'))).toEqual([false, false]);
  });

  test('chatter from a compressor is no failure, but data that it leaves out is', () => {
    const box = sandbox({ a: 'Vossberg' });
    shell(box, 'xz -k a; bzip2 -k a; cat a.bz2 a > more.bz2');
    expect(shell(box, 'XZ_OPT=-vv maskpipe -t Vossberg a.xz -o b.xz; xz -dc b.xz')).toBe('--------');
    expect(box.run('-t Vossberg more.bz2', '', { BZIP2: '-q' })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/trailing garbage/),
    });
  });
});
