import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { compile, loadDictionary } from '../../src/index.js';
import { sandbox } from '../support/command.js';

const FILES = {
  'd.txt': 'ash\nОльга==>О.\ncase:US\nglob:el*\nfuzzy:Hugnog\nregex:\\d+\nallow:ash tray\nsecret:tulip77x\n',
};
const TEXT = 'ash ашОльга ольга US us elm Hugnig 42 ash tray tulip77x washer';

test('a compiled dictionary is private, and gives the output and sidecar of its source', async () => {
  const box = sandbox(FILES);
  expect(box.run('compile -d d.txt -o d.mpd')).toMatchObject({ status: 0, stderr: '' });
  expect(box.mode('d.mpd')).toBe(0o600);
  for (const flags of ['--hide-terms', '--match substring', '-t washer', '--detect all --mask label']) {
    const [fromSource, fromCompiled] = ['txt', 'mpd'].map((kind) =>
      box.run(`-d d.${kind} --stats ${kind}.json ${flags}`, TEXT),
    );
    expect(fromCompiled.stdout).toBe(fromSource.stdout);
    expect(box.json('mpd.json')).toEqual(box.json('txt.json'));
    expect(fromCompiled.stderr.includes('compiled with --match word')).toBe(flags === '--match substring');
  }
  expect(compile(await loadDictionary(box.at('d.mpd'))).mask(TEXT)).toBe(
    '--- ашОльга О. -- us --- ------ -- ash tray [SECRET] washer',
  );
});

test('tables from another release are built anew from the entries', () => {
  const box = sandbox(FILES);
  box.run('compile -d d.txt -o d.mpd');
  const text = box.bytes('d.mpd').toString('latin1');
  const other = Buffer.from(
    text.replace(/(?<="tablesVersion":)\d+/, (digits) => '0'.padEnd(digits.length)).replace('"nodes"', '"other"'),
    'latin1',
  );
  other.writeUInt32LE(crc32(other.subarray(16)), 12);
  box.write('other.mpd', other);
  expect(box.run('-d other.mpd', TEXT)).toEqual(box.run('-d d.txt', TEXT));
});

test('damage anywhere is refused', async () => {
  const box = sandbox(FILES);
  box.run('compile -d d.txt -o d.mpd');
  const whole = box.bytes('d.mpd');
  const flipped = [0, 5, 8, 12, 16, 30, whole.length >> 1, whole.length - 1].map((at) =>
    Buffer.from(whole).fill(whole[at] ^ 1, at, at + 1),
  );
  for (const bytes of [...flipped, whole.subarray(0, 10), whole.subarray(0, -8), Buffer.concat([whole, whole])]) {
    box.write('bad.mpd', bytes);
    await expect(loadDictionary(box.at('bad.mpd'))).rejects.toThrow(/bad\.mpd: .*damaged/);
  }
});
