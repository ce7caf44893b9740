import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { compile, createVault, loadDictionary, loadVault, MaskpipeError } from '../../dist/index.js';
import { KEY, sandbox } from '../support/command.js';

const CUT = gzipSync('Mira was here').subarray(0, -9);
const TREE = {
  'in/a.json': '{"Mira":4711}',
  'in/b.log.gz': gzipSync('to Mira'),
  'in/c.txt': Buffer.from('Mira in UTF-16, without a BOM\n', 'utf16le'),
  'in/Mira/d.zip': zipSync({ 'Mira.txt': Buffer.from('by Mira'), 'x.key': Buffer.from('k') }),
};

function setUp(files, options = {}) {
  const [box, warnings] = [sandbox(files), []];
  const masker = compile(['Mira', '4711'], { onWarning: (message) => warnings.push(message), ...options });
  const mask = (input, output, more) => masker.maskFile(box.at(input), box.at(output), more);
  return { box, warnings, masker, mask };
}

test('a tree comes out as the command writes it, and counts once in the masker', async () => {
  const { box, masker, mask, warnings } = setUp(TREE);
  const stats = await mask('in', 'out', { maskNames: true, exclude: '*.key' });
  expect(box.list()).toEqual(['in', 'out']);
  box.run('-t Mira -t 4711 in --out-dir same --mask-names --exclude *.key');
  expect(box.shell('diff -r out same').status).toBe(0);
  expect(String(gunzipSync(box.bytes('out/b.log.gz')))).toBe('to ----');
  expect(stats).toMatchObject({ complete: true, replacements: 7, excluded: [box.at('in/Mira/d.zip!x.key')] });
  expect(masker.stats()).toMatchObject({ complete: true, replacements: 7, bytesIn: stats.bytesIn });
  expect(warnings).toEqual([]);
});

test('calls at once keep their own text and counts', async () => {
  const sizes = [60_000, 1, 90_000];
  const { box, masker, mask } = setUp(
    Object.fromEntries(sizes.map((size) => [`${size}.gz`, gzipSync('to Mira\n'.repeat(size))])),
  );
  const all = await Promise.all(sizes.map((size) => mask(`${size}.gz`, `${size}.txt`)));
  expect(all.map(({ replacements }) => replacements)).toEqual(sizes);
  for (const size of sizes) expect(box.text(`${size}.txt`) === 'to ----\n'.repeat(size)).toBe(true);
  expect(masker.stats().replacements).toBe(150_001);
});

test('a sidecar is written when asked for, and a path may be a URL', async () => {
  const { box, masker } = setUp({ 'a.txt': 'Mira' });
  const stats = await masker.maskFile(pathToFileURL(box.at('a.txt')), box.at('b.txt'), { stats: true });
  expect(box.json('b.txt.stats.json')).toEqual(stats);
});

test('what is left out is told of, and fails a strict call', async () => {
  const { box, mask, warnings, masker } = setUp({
    'in/a.zip': zipSync({ 'cut.gz': CUT, 'b.txt': Buffer.from('Mira') }),
  });
  expect(await mask('in/a.zip', 'b.zip')).toMatchObject({ complete: false });
  expect(warnings).toEqual([expect.stringMatching(/a\.zip!cut\.gz: .*\(left out\)$/)]);
  expect([box.list(), masker.stats().complete]).toEqual([['b.zip', 'in'], false]);
  expect(masker.stats().warnings).toEqual([expect.stringMatching(/maskFile .* left files out: 1$/)]);
  await expect(mask('in', 'out', { strict: true })).rejects.toMatchObject({ code: 'READ_FAILED' });
  await expect(mask('in', 'in', { inPlace: true })).rejects.toThrow(/left as it is.*the option "exclude"/);
});

test('a name that holds a term gets a warning that names the option', async () => {
  const { mask, warnings } = setUp(TREE);
  const own = [];
  await mask('in', 'out', { onWarning: (message) => own.push(message) });
  expect([warnings, own]).toEqual([[], [expect.stringContaining('use the option "maskNames"')]]);
});

test.each([
  ['a.txt', 'a.txt', {}, 'UNSAFE_OUTPUT'],
  ['a.txt', 'in', {}, 'UNSAFE_OUTPUT'],
  ['in', 'out.tar.gz', {}, 'UNSAFE_OUTPUT'],
  ['in', 'in/out', {}, 'UNSAFE_OUTPUT'],
  ['a.txt', 'b.txt', { inPlace: true }, 'INVALID_OPTION'],
  ['a.txt', 'b.txt', { exlude: 'x' }, 'INVALID_OPTION'],
  ['a.txt', 'b.txt', { format: 'json' }, 'INVALID_OPTION'],
  ['a.txt', 'b.txt', { signal: {} }, 'INVALID_OPTION'],
  ['a.txt', 'no/b.txt', {}, 'WRITE_FAILED'],
  ['none.txt', 'b.txt', {}, 'READ_FAILED'],
  ['in/cut.gz', 'b.txt', {}, 'READ_FAILED'],
  ['/dev/null', 'b.txt', {}, 'UNSUPPORTED_INPUT'],
])('%s to %s with %j is refused, and nothing is written', async (input, output, options, code) => {
  const { box, mask } = setUp({ 'a.txt': 'Mira', 'in/cut.gz': CUT });
  const error = await mask(input, output, options).catch((thrown) => thrown);
  expect([error instanceof MaskpipeError, error.code]).toEqual([true, code]);
  expect(error.message).not.toMatch(/ --?[a-z]/);
  expect([box.list(), box.text('a.txt')]).toEqual([['a.txt', 'in'], 'Mira']);
});

test('in place', async () => {
  const { box, mask } = setUp({ 'a.txt': 'Mira' });
  await mask('a.txt', 'a.txt', { inPlace: true });
  expect(box.text('a.txt')).toBe('----');
});

test('a list that was loaded is neither overwritten nor copied', async () => {
  const { box, mask, warnings } = setUp({ 'in/a.txt': 'Mira', 'in/names.txt': 'Mira' });
  await loadDictionary(box.at('in/names.txt'));
  await expect(mask('in/a.txt', 'in/names.txt')).rejects.toThrow('would overwrite a dictionary');
  await mask('in', 'out');
  expect([box.list('out'), warnings.length]).toEqual([['a.txt'], 1]);
});

const LONG = Buffer.from('to Mira\n'.repeat(100_000));
test.each([
  ['a.txt', LONG],
  ['a.gz', gzipSync(LONG)],
  ['a.zip', zipSync({ 'a.txt': LONG, 'b.txt': LONG })],
])('an abort in the middle of %s leaves the old output', async (name, bytes) => {
  const controller = new AbortController();
  let calls = 0;
  const replacement = () => {
    if (++calls === 1) controller.abort();
    return 'x';
  };
  const { box, mask, warnings } = setUp({ [name]: bytes, old: 'old' }, { replacement });
  await expect(mask(name, 'old', { signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' });
  expect([box.list(), box.text('old'), warnings]).toEqual([[name, 'old'], 'old', []]);
  expect(calls).toBeLessThan(100_000);
});

test('vaults learn the pseudonyms of text and of names', async () => {
  const box = sandbox({ 'in/Mira.txt': 'nothing', 'a.txt': 'Mira' });
  const options = { mask: 'pseudonym', key: KEY };
  await compile(['Mira'], { ...options, vault: box.at('v') }).maskFile(box.at('in'), box.at('out'), {
    maskNames: true,
  });
  expect((await loadVault(box.at('v'), { key: KEY })).restore(box.list('out')[0])).toBe('Mira.txt');
  const vault = createVault({ key: KEY });
  const shared = compile(['Mira']);
  const chat = shared.withVault(vault);
  await chat.maskFile(box.at('a.txt'), box.at('b.txt'));
  expect([chat.stats().replacements, shared.stats().replacements]).toEqual([1, 0]);
  expect([box.text('b.txt').includes('Mira'), vault.restore(box.text('b.txt'))]).toEqual([false, 'Mira']);
});

test('no message shows a secret', async () => {
  const box = sandbox();
  const masker = compile([{ term: 'hunter2hunter2', kind: 'secret' }]);
  const error = await masker.maskFile(box.at('hunter2hunter2.txt'), box.at('b')).catch((thrown) => thrown);
  expect([error.code, `${error.message}${error.cause}`.includes('hunter2')]).toEqual(['READ_FAILED', false]);
  expect(fs.existsSync(box.at('b'))).toBe(false);
});
