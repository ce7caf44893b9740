import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../support/arbitraries.js';
import { lacks, sandbox } from '../support/command.js';

const LONG = `b/${'folder for globex/'.repeat(9)}é.log`;
const TREE = { 'b/globex/app.json': '{"by":"Glob\\u0065x"}', 'b/run.sh': 'true\n', [LONG]: 'Globex\n'.repeat(700_000) };
const LIST = 'find . -mindepth 1 -printf "%p %m %l\\n" | sort; find . -type f | sort | xargs -d "\\n" cksum';

function shell(box, script) {
  const { status, stdout, stderr } = box.shell(`set -eo pipefail; ${script}`);
  expect(status, stderr).toBe(0);
  return stdout;
}

describe.skipIf(lacks('bsdtar', 'zip', 'unzip', 'zstd', 'xz', 'bzip2', 'python3'))('archives', () => {
  const READERS = {
    tar: ['tar -xpf ../out', 'bsdtar -xpf ../out'],
    zip: ['unzip -q ../out', 'bsdtar -xpf ../out'],
  };

  test.each([
    ['tar', 'tar --owner=globex:7 -czf in b'],
    ['tar', 'tar --format=posix --pax-option=comment:=Globex -cJf in b'],
    ['tar', 'bsdtar --uname globex -cjf in b'],
    ['tar', 'python3 -m tarfile -c in b'],
    ['zip', 'echo Globex | zip -qryz in.zip b && mv in.zip in'],
    ['zip', 'zip -qry -fz in.zip b && mv in.zip in'],
    ['zip', 'bsdtar --format zip -cf - b > in'],
  ])('a %s from `%s` comes out whole, with no term', (kind, make) => {
    const box = sandbox(TREE);
    shell(
      box,
      `chmod 750 b/run.sh; touch -d 2020-02-02 b/run.sh; ln -s globex/app.json b/last; export LC_ALL=C.UTF-8; ${make}`,
    );
    shell(
      box,
      'cat in | maskpipe -t Globex --replacement X > piped; maskpipe -t Globex --replacement X in -o out; cmp out piped',
    );
    expect(shell(box, 'bsdcat out | grep -aci globex || true')).toBe('0\n');
    for (const [index, read] of READERS[kind].entries()) {
      shell(box, `mkdir ${index}; cd ${index}; LC_ALL=C.UTF-8 ${read}`);
      expect([box.text(`${index}/b/last`), box.mode(`${index}/b/run.sh`)]).toEqual(['{"by":"X"}', 0o750]);
      expect(fs.statSync(box.at(`${index}/b/run.sh`)).mtime).toEqual(fs.statSync(box.at('b/run.sh')).mtime);
      expect(box.text(`${index}/${LONG.replaceAll('globex', 'X')}`) === 'X\n'.repeat(700_000)).toBe(true);
    }
    expect(shell(box, `python3 -m ${kind}file -t out 2>&1`)).toMatch(/Done testing|^$|TarInfo/);
  });

  test('unpacking the masked archive equals masking the unpacked tree', () => {
    const name = fc.constantFrom('ann', 'Bob', 'ann.log', 'bob.log', 'x y', 'a.json', 'Ann%20Lee');
    const files = fc.dictionary(name, fc.constantFrom('', 'Ann', '["bob"]\n'), { minKeys: 1 });
    const kind = fc.constantFrom('tar', 'tar.gz', 'tar.zst', 'zip');
    const property = fc.property(
      fc.array(fc.tuple(name, files, fc.option(kind)), { minLength: 1, maxLength: 3 }),
      kind,
      (levels, outer) => {
        const box = sandbox();
        const packInto = (archive, folder) =>
          `(cd '${folder}' && find . -mindepth 1 | LC_ALL=C sort | bsdtar -a -n -cf '${box.at(archive)}' -T -)`;
        let folder = 'tree';
        const packing = levels.map(([own, contents, nested], depth) => {
          folder += `/${own}${depth}`;
          for (const [file, text] of Object.entries(contents)) box.write(`${folder}/${file}`, text);
          return nested ? `${packInto(`${folder}.${nested}`, folder)}; rm -r '${folder}'` : ':';
        });
        shell(box, `${packing.reverse().join('; ')}; ${packInto(`in.${outer}`, 'tree')}`);
        const mask = 'maskpipe -t Ann -t Bob --mask label';
        shell(
          box,
          `${mask} tree --out-dir a --mask-names; ${mask} in.${outer} -o out.${outer}; mkdir b; bsdtar -xf out.${outer} -C b`,
        );
        expect(shell(box, `cd b; ${LIST}`)).toBe(shell(box, `cd a; ${LIST}`));
        expect(box.json('a.stats.json').terms).toEqual(box.json(`out.${outer}.stats.json`).terms);
        expect(box.run(`-t Ann -t Bob --check out.${outer}`).status).toBe(0);
      },
    );
    fc.assert(property, runs(6));
  });

  test('what cannot be read is left out and named, and the rest is written', () => {
    const box = sandbox({
      'b/a.pdf': '%PDF-1.7',
      'b/cut.gz': gzipSync('Globex').subarray(0, -4),
      'b/ok': 'Globex',
      'word/document.xml': 'x',
    });
    shell(box, 'zip -qr b/a.docx word; zip -q -P pw b/locked.zip b/ok; ln b/a.pdf b/z; tar --sort=name -cf in.tar b');
    const { status, stderr } = box.run('-t Globex in.tar -o out.tar');
    expect([status, shell(box, 'tar -tf out.tar'), box.json('out.tar.stats.json').complete]).toEqual([
      2,
      'b/\nb/locked.zip\nb/ok\n',
      false,
    ]);
    expect(stderr.match(/in\.tar!\S+(?=:)/g)).toEqual(
      ['a.docx!word/document.xml', 'a.pdf', 'cut.gz', 'locked.zip!b/ok', 'z'].map((name) => `in.tar!b/${name}`),
    );
    const before = box.bytes('in.tar');
    expect([box.run('-t Globex --in-place in.tar').status, box.bytes('in.tar').equals(before)]).toEqual([2, true]);
  });

  test.each([
    ['cut between members', 'tar -cf - b | head -c 512 > in', /cut short/],
    ['cut in a nested member', 'tar -cf i.tar b; tar -cf - i.tar | head -c 9000 > in', /^maskpipe: in: .*cut short/],
    ['cut in its gzip', 'tar -czf - b | head -c 9000 > in', /cut short/],
    ['cut in its xz', 'tar -cJf - b | head -c 900 > in', /xz failed/],
    ['a ZIP with no directory', 'zip -qr - b | head -c 9000 > in', /ZIP archive is damaged/],
    ['nested too deep', 'cp b/n in; for i in $(seq 9); do tar -cf t in; mv t in; done', /over 8 deep/],
    [
      'a bomb',
      `python3 -c "import zipfile; z = zipfile.ZipFile('in', 'w', 8); z.writestr('a', 'a'); z.filelist[0].file_size = 10**13; z.close()"`,
      /2,000 times/,
    ],
  ])('an archive that is %s leaves no output and one line', (_, make, message) => {
    const box = sandbox();
    box.shell(`mkdir b; seq 30000 > b/n; ${make}`);
    const { status, stderr } = box.run('-t Globex in -o out --no-stats');
    expect([status, stderr.split('\n').length, box.list().filter((name) => /out|tmp/.test(name))]).toEqual([2, 2, []]);
    expect(stderr).toMatch(message);
  });

  test.each([
    ['in.zst -o out', 'true', /zstd is needed/],
    ['in -o out.xz', 'true', /xz is needed/],
    ['in -o out.xz', String.raw`printf '#!/bin/sh\nkill -9 $$' > bin/xz; chmod +x bin/xz`, /xz failed/],
  ])('%s without a working compressor leaves no output', (args, setUp, message) => {
    const box = sandbox({ in: 'Globex\n'.repeat(100_000), 'bin/keep': '' });
    shell(box, `zstd -q in; ${setUp}`);
    expect(box.run(`-t Globex ${args} --no-stats`, '', { PATH: box.at('bin') })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(box.list()).toEqual(['bin', 'in', 'in.zst']);
  });

  test('patterns, checks and threads reach into archives', () => {
    const box = sandbox({
      'b/.git/x': 'x',
      'b/globex.log': 'a Globex',
      'b/c.png': 'x',
      'in/d.log': 'Globex',
      'in/e.txt': '',
    });
    shell(box, 'tar --sort=name -czf in/a.tgz b');
    shell(box, "maskpipe -t Globex in --out-dir out -j2 --include '*.log' --exclude .git");
    expect([box.list('out'), shell(box, 'tar -tf out/a.tgz')]).toEqual([['a.tgz', 'd.log'], 'b/\nb/------.log\n']);
    expect(box.json('out.stats.json').excluded).toEqual([
      'in/a.tgz!b/.git/',
      'in/a.tgz!b/.git/x',
      'in/a.tgz!b/c.png',
      'in/e.txt',
    ]);
    expect(box.run('-t Globex --check in/a.tgz').stdout).toBe(
      'in/a.tgz!b/------.log:0:0: --term:1, in its name or header\nin/a.tgz!b/------.log:1:3: --term:1\n',
    );
    expect(box.run('-t Globex --preview --mask label in/a.tgz').stdout).toContain(
      'globex.log:1: a «Globex→[REDACTED]»',
    );
  });
});
