import { expect, test } from 'vitest';
import { sandbox } from '../support/command.js';
import { expectOneProcess, sandboxWithTree } from '../support/trees.js';

const MERGE = 'merge out.shards -o out.stats.json';

test.each(['-d d.txt --columns b', '-d d.txt --mask pseudonym --mask-names -j2'])(
  'shards in any order, and twice, equal one process: %s',
  (flags) => {
    const box = sandboxWithTree();
    const shard = (place, env) => expect(box.run(`${flags} in --out-dir out --shard ${place}`, '', env).status).toBe(0);
    shard('3/3');
    shard('auto/3', { JOB_COMPLETION_INDEX: '0' });
    expect(box.run(MERGE)).toMatchObject({ status: 2, stderr: expect.stringContaining('missing shard 2/3') });
    expect(box.json('out.stats.json').complete).toBe(false);
    shard('auto', {
      SLURM_ARRAY_TASK_ID: '12',
      SLURM_ARRAY_TASK_MIN: '10',
      SLURM_ARRAY_TASK_STEP: '2',
      SLURM_ARRAY_TASK_COUNT: '3',
    });
    expect(box.run(MERGE).status).toBe(0);
    shard('1/3');
    expect(box.run(MERGE).status).toBe(0);
    expectOneProcess(box, flags);
    const shares = [1, 2, 3].map((each) => box.json(`out.shards/${each}.stats.json`).files);
    expect(shares.filter((files) => files.some(({ part }) => part)).length).toBeGreaterThan(1);
  },
);

test('a change between shards is an error', () => {
  const box = sandbox({ 'in/a': 'Ann' });
  const run = (flags) => box.run(`in --out-dir out ${flags}`);
  run('-t Ann --shard 1/2');
  expect(run('-t Bob --shard 2/2')).toMatchObject({ status: 2, stderr: expect.stringContaining('settings changed') });
  expect(run('-t Ann --shard 2/3').stderr).toContain('number of shards changed');
  box.write('in/b', '');
  expect(run('-t Ann --shard 2/2').stderr).toContain('tree changed');
});

test('vaults are combined', () => {
  const box = sandbox();
  const masked = ['Ann', 'Bob'].map(
    (name) => box.run(`-t ${name} --mask pseudonym --vault ${name}.vault`, name).stdout,
  );
  box.run('merge Ann.vault Bob.vault --vault all');
  expect(box.run('restore --vault all', masked.join()).stdout).toBe('Ann,Bob');
});

test('a sidecar that is read line by line gives the same report', () => {
  const box = sandbox({ a: 'Ann' });
  box.run('-t Ann a --stats s.json');
  const text = box.text('s.json');
  box.write(
    'large.json',
    text.replace(/ {4}\{"path".*/, (line) => Array(150_000).fill(line).join(',\n')),
  );
  box.write('compact.json', JSON.stringify(box.json('large.json')));
  const report = box.run('report large.json').stdout;
  expect([report.split('\n')[0], report === box.run('report compact.json').stdout]).toEqual([
    expect.stringContaining('Files: 150,000'),
    true,
  ]);
});

/** Runs one task of the array that has these tasks, and gives the shard that it did. */
function slurmTask(box, task, tasks, shard = 'auto/4') {
  const step = tasks.length > 2 && tasks[1] - tasks[0] === tasks[2] - tasks[1] ? tasks[1] - tasks[0] : 1;
  const values = { ID: task, MIN: tasks[0], MAX: tasks.at(-1), STEP: step, COUNT: tasks.length };
  const env = Object.fromEntries(Object.entries(values).map(([name, value]) => [`SLURM_ARRAY_TASK_${name}`, value]));
  const { stderr } = box.run(`-t Ann in --out-dir out --shard ${shard}`, '', env);
  return { stderr, done: box.shell('cd out.shards && ls *.stats.json && rm *.stats.json').stdout.split('.')[0] };
}

test.each([
  [[1, 2, 3, 4], 3, [3], '3'],
  [[1, 2, 3, 4], 4, [2, 4], '4'],
  [[0, 1, 2, 3], 3, [3], '4'],
  [[0, 1, 2, 3], 1, [1, 2], '2'],
  [[10, 20, 30, 40], 30, [30], '3'],
])('after the array %j, task %i of %j does shard %s', (whole, task, tasks, done) => {
  const box = sandbox({ 'in/a': 'Ann' });
  expect(slurmTask(box, whole[0], whole)).toEqual({ done: '1', stderr: '' });
  expect(slurmTask(box, task, tasks)).toEqual({ done, stderr: '' });
  expect(slurmTask(box, task, tasks, 'auto')).toEqual({ done: '', stderr: expect.stringMatching(/--shard auto\//) });
  expect(slurmTask(box, 25, [25])).toEqual({ done: '', stderr: expect.stringContaining('none of the 4 shards') });
});

test('part of an array that comes first says what it assumes', () => {
  const box = sandbox({ 'in/a': 'Ann' });
  expect(slurmTask(box, 3, [3])).toEqual({ done: '3', stderr: expect.stringContaining('taken for shard 3/4') });
  expect(slurmTask(box, 1, [0, 1])).toEqual({ done: '2', stderr: '' });
  expect(slurmTask(box, 2, [2, 3])).toEqual({ done: '3', stderr: '' });
});
