import { expect, test } from 'vitest';
import { lacks, sandbox } from '../support/command.js';

const PDF = '%PDF-1.7';
/** Unpacking gzip never calls back. */
const faultyGunzip = (fault) => `const zlib = require('zlib'), { Transform } = require('stream');
Object.defineProperty(zlib, 'inflateRawSync', { value() { throw new Error('too long'); } });
Object.defineProperty(zlib, 'createInflateRaw', { value: () => Object.assign(new Transform({ transform() { ${fault} } }), { bytesWritten: 0 }) });`;

test.each([
  ['stalls', '', /stalled/],
  ['throws', "setImmediate(() => { throw new Error('stray'); })", /stray/],
])('a run that %s exits with 2 and leaves nothing half done', (_, fault, message) => {
  for (const flags of ['--in-place', '--out-dir out', '--check']) {
    const box = sandbox({ 'fault.cjs': faultyGunzip(fault), 'in/a': 'ash', 'in/b': 'ash', 'in/c': 'ash' });
    box.shell('gzip in/b');
    const run = box.run(`-t ash in --stats s.json ${flags}`, '', { NODE_OPTIONS: `--require ${box.at('fault.cjs')}` });
    expect([run.status, run.stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
    expect([box.json('s.json').complete, box.shell('find . -name "*.tmp"').stdout]).toEqual([false, '']);
  }
});

test.each([
  ['a.pdf -o out', /^[^\n]*\(its output was not written\)\n$/],
  ['gone -o out', /^[^\n]*\(its output was not written\)\n$/],
  ['a.pdf --in-place', /^[^\n]*\(left as it is, unmasked\)\n$/],
  ['a.pdf b --out-dir out', /: the output was written for 1 of 2 files\n$/],
  ['a.pdf gone --out-dir out', /: no output was written\n$/],
  ['a.pdf b --in-place', /: 1 of 2 files done in place; the rest are left as they are, unmasked\n$/],
  ['a.pdf b --check', /: the search is incomplete: it covered 1 of 2 files\n$/],
  ['in.tar -o out.tar', /: the output was written, without 1 archive member\n$/],
  ['b -o /dev/full', /^[^\n]*\(the output may be incomplete\)\n$/],
])('an exit of 2 from %s says what was written', (args, stderr) => {
  const box = sandbox({ 'a.pdf': PDF, b: 'ash' });
  box.shell('tar -cf in.tar a.pdf b');
  expect(box.run(`-t ash ${args}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(stderr) });
});

test.skipIf(lacks('script'))('the summary counts omissions, and warnings that were not shown too', () => {
  const misread = Array.from({ length: 25 }, (_, index) => [`in/${index}`, Buffer.from([0xe9])]);
  const box = sandbox({ 'in/a.pdf': PDF, 'in/b.pdf': PDF, ...Object.fromEntries(misread) });
  const { stdout } = box.shell(`ln -s 1 in/link; script -qec '"$NODE" "$BIN" -t ash in --out-dir out' /dev/null`);
  expect(stdout).toMatch(/masked 0 matches .*; 2 files left out; 26 warnings/);
});
