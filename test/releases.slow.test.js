// Each folder of fixtures was written by the release that it is named for, and stands for what its users have stored.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, sandbox } from './support/command.js';

const fixturesOf = (release) => (name) => path.join(ROOT, 'test/fixtures', release, name);

function succeed(box, args, input) {
  const { status, stdout, stderr } = box.run(args, input);
  expect(status, stderr).toBe(0);
  return stdout;
}

describe.each([
  ['0.2', '--variants --detect email,ipv4 --fields pin --mask pseudonym'],
  ['0.3', '--people --detect email,ipv4 --mask pseudonym --keep-shape'],
])('what release %s stored', (release, flags) => {
  const fixture = fixturesOf(release);

  test.each(['names.csv', 'names.mpd'])('%s gives the same pseudonyms, fingerprint and counts', (list) => {
    const box = sandbox();
    for (const name of [list, 'in.txt', 'names.vault']) box.write(name, box.bytes(fixture(name)));
    succeed(box, `-d ${list} ${flags} --vault names.vault in.txt -o masked.txt --stats stats.json`);
    expect(box.text('masked.txt')).toBe(box.text(fixture('masked.txt')));
    expect(box.json('stats.json')).toMatchObject(box.json(fixture('stats.json')));
  });

  test('the vault restores every pseudonym', () => {
    const box = sandbox();
    const restored = succeed(box, ['restore', '--vault', fixture('names.vault'), fixture('masked.txt')]);
    expect(restored).toBe(box.text(fixture('restored.txt')));
  });

  test('the statistics lose nothing in a merge, and the report has each term', () => {
    const box = sandbox();
    const stats = box.json(fixture('stats.json'));
    expect(JSON.parse(succeed(box, ['merge', fixture('stats.json')]))).toMatchObject(stats);
    const report = succeed(box, ['report', fixture('stats.json')]);
    expect(stats.terms.filter(({ term }) => !report.includes(term))).toEqual([]);
  });
});

// The tars keep the times and modes of the inputs, which the plan of the shards takes in.
test.each([
  ['shards-begun.tar.gz', ['2/2']],
  ['shards-ended.tar.gz', []],
])('the run of release 0.2 in %s can be finished', (name, shardsLeft) => {
  const fixture = fixturesOf('0.2');
  const box = sandbox();
  box.write('names.csv', box.bytes(fixture('names.csv')));
  expect(box.shell(`tar -xpf '${fixture(name)}'`).status).toBe(0);
  const run = '-d names.csv --mask pseudonym --exclude *.key logs --out-dir';
  for (const shard of shardsLeft) succeed(box, `${run} clean --shard ${shard}`);
  const { files, ...totals } = box.json(fixture('shards.stats.json'));
  const merged = JSON.parse(succeed(box, 'merge clean.shards'));
  expect(merged).toMatchObject(totals);
  // The wording of a warning may change.
  expect(merged.files).toMatchObject(files.map(({ warnings, ...counts }) => counts));
  succeed(box, `${run} whole`);
  expect(box.shell('diff -r clean whole')).toMatchObject({ status: 0, stdout: '' });
});

test('a shard stops if the first one split the files otherwise', () => {
  const box = sandbox({ 'logs/big.yaml': '- Mira\n'.repeat(20_000) });
  succeed(box, '-t Mira logs --out-dir clean --shard 1/2');
  // Release 0.2 read YAML as text.
  const plan = { ...box.json('clean.shards/plan.json'), splits: [{ path: 'big.yaml', parts: 5 }] };
  box.write('clean.shards/plan.json', JSON.stringify(plan));
  expect(box.run('-t Mira logs --out-dir clean --shard 2/2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('split the files otherwise'),
  });
});
