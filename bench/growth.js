// Time must grow in step with the input and memory not at all, also for the worst inputs.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import { COMMAND, race, runCommand, runMeasured, table, writeRepeated } from './measure.js';
import { dataFile, prose, WORKLOADS } from './workloads.js';

const SIZES = [5e7, 5e8];
const names = () => WORKLOADS.names().terms;
const endless = (text) => () => Buffer.from(text.repeat(1e6));
const oneLine = () => prose().map((byte) => (byte === 0x0a ? 0x20 : byte));

/** Name, a piece of the text, terms and flags. */
const INPUTS = [
  ['Prose with no line break, all cores', oneLine, names, []],
  ['Prose', prose, names, ['-j1']],
  ['One word', endless('a'), () => ['aab', 'containing:ab'], ['-j1']],
  ['Spaces', endless(' '), () => ['a b'], ['-j1']],
  ['Combining marks', endless('\u0301'), () => ['é'], ['-j1']],
  ['Escape sequences', endless('\x1b[1m'), () => ['a b'], ['-j1']],
  ['`%25`', endless('%25'), () => ['a b', '5%'], ['-j1']],
  ['base64', () => Buffer.from(prose().toString('base64', 0, 3e7)), names, ['-j1']],
  ['Every byte a match', endless('a1'), () => ['a', '1'], ['-j1']],
  [
    '`a` to 100 `a`s, as substrings',
    endless('a'),
    () => Array.from({ length: 100 }, (_, index) => 'a'.repeat(index + 1)),
    ['-j1', '--match', 'substring'],
  ],
];

export function growth() {
  const row = table('From 50 MB to 500 MB', 'Input', 'Seconds', 'Times as long', 'Peak MB');
  for (const [name, piece, terms, flags] of INPUTS.filter(([each]) => each.includes(process.env.ONLY ?? ''))) {
    const [list, sidecar] = [dataFile('terms.txt', terms().join('\n')), dataFile('stats.json')];
    const [small, large] = SIZES.map((size) => {
      const input = writeRepeated('input', piece(), size);
      const run = runMeasured([...COMMAND, '-d', list, input, '-o', os.devNull, '--stats', sidecar, ...flags]);
      assert.equal(JSON.parse(fs.readFileSync(sidecar)).bytesOut, size);
      fs.rmSync(input);
      return run;
    });
    row(
      name,
      `${small.seconds.toFixed(1)} → ${large.seconds.toFixed(1)}`,
      (large.seconds / small.seconds).toFixed(1),
      `${small.megabytes} → ${large.megabytes}`,
    );
  }
}

export async function files() {
  const row = table('10,000 files of 4 KB, seconds', 'Dictionary', 'One file', 'All', 'ms for each more', '`cp -r`');
  const [tree, copy] = [dataFile('tree'), dataFile('copy')];
  fs.mkdirSync(tree, { recursive: true });
  for (let index = 0; index < 10_000; index++)
    fs.writeFileSync(`${tree}/${index}.txt`, prose().subarray(index * 3990, index * 3990 + 4000));
  const intoCopy = (command) => () => {
    fs.rmSync(copy, { recursive: true, force: true });
    return runCommand(command);
  };
  for (const name of ['names', 'big']) {
    const masking = [...COMMAND, '-d', dataFile('terms.txt', WORKLOADS[name]().terms.join('\n')), '-j1'];
    const { one, all, cp } = await race(
      {
        one: intoCopy([...masking, `${tree}/0.txt`, '--out-dir', copy]),
        cp: intoCopy(['cp', '-r', tree, copy]),
        all: intoCopy([...masking, tree, '--out-dir', copy]),
      },
      3,
    );
    assert.equal(fs.readdirSync(copy).length, 10_000);
    row(name, one.toFixed(2), all.toFixed(2), ((all - one) / 10).toFixed(2), cp.toFixed(2));
  }
  for (const folder of [tree, copy]) fs.rmSync(folder, { recursive: true });
}
