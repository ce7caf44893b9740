// The whole command, as a user runs it.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import { COMMAND, race, rate, ratio, runCommand, table, timed, writeRepeated } from './measure.js';
import { ripgrep } from './peers.js';
import { dataFile, prose, WORKLOADS } from './workloads.js';

const termsFile = (name) => dataFile(`${name}.txt`, WORKLOADS[name]().terms.join('\n'));

/** Each run starts with no output to replace and nothing waiting to be written. */
const afresh = (output, run) => () => {
  fs.rmSync(output, { force: true });
  spawnSync('sync');
  return run();
};

export async function command() {
  const row = table('1 GB from file to file, names', 'Command', 'Seconds', 'MB/s', '× ripgrep', '× -j 1');
  const [input, output, terms] = [writeRepeated('input', prose(), 1e9), dataFile('output'), termsFile('names')];
  const ours = (...flags) => afresh(output, () => runCommand([...COMMAND, '-d', terms, input, '-o', output, ...flags]));
  const piped = dataFile('piped');
  const peer = ripgrep(terms, input);
  const times = {
    ...(await race({ ripgrep: peer && afresh(output, () => runCommand(peer, output)) }, 1)),
    ...(await race(
      {
        cat: afresh(output, () => runCommand(['cat', input], output)),
        'maskpipe -j 1': ours('-j1'),
        maskpipe: ours(),
        'cat, maskpipe and cat in a pipe': afresh(piped, () =>
          runCommand(['sh', '-c', 'cat "$0" | "$@" | cat', input, ...COMMAND, '-d', terms], piped),
        ),
      },
      3,
    )),
  };
  assert.equal(JSON.parse(fs.readFileSync(`${output}.stats.json`)).bytesOut, fs.statSync(output).size);
  for (const [name, time] of Object.entries(times)) {
    const aim = name.startsWith('maskpipe') ? 10 : undefined;
    row(
      name,
      time.toFixed(2),
      rate(1e9, time),
      ratio(time, times.ripgrep, aim),
      ratio(time, times['maskpipe -j 1'], name.endsWith('pipe') && !aim ? 0.7 : undefined),
    );
  }
  for (const file of [input, output, piped]) fs.rmSync(file);
}

export async function startup() {
  const row = table('Start-up with 500 terms, ms', 'Empty Node program', 'maskpipe', 'Difference');
  const masking = [...COMMAND, '-d', termsFile('names'), dataFile('line.txt', 'one line\n')];
  const nothing = [process.execPath, dataFile('empty.cjs', '')];
  const times = await race({ empty: () => runCommand(nothing), ours: () => runCommand(masking) }, 40);
  const [empty, ours] = [times.empty, times.ours].map((seconds) => Math.round(seconds * 1000));
  row(empty, ours, `${ours - empty} (${ours - empty <= 60 ? 'aim' : 'MISSES'} 60)`);
}

/** The output is thrown away, since writing it is serial and would measure the disk. */
export async function threads() {
  const row = table('Threads, 2 GB, MB/s', 'Workload', '-j 1', '-j 2', '× -j 1', 'Two processes, × -j 1');
  const input = writeRepeated('input', prose(), 2e9);
  for (const name of ['dense', 'big']) {
    const base = [...COMMAND, '-d', termsFile(name), input, '-o', os.devNull];
    const withJobs = (jobs) => [...base, '-j', jobs, '--stats', dataFile(`${jobs}.json`)];
    const alone = ([node, ...args]) => once(spawn(node, args, { stdio: 'ignore' }), 'close');
    const times = await race(
      {
        one: () => runCommand(withJobs('1')),
        two: () => runCommand(withJobs('2')),
        // Two whole runs side by side show the most that the machine's second core can give.
        apart: async () => (await timed(() => Promise.all([withJobs('1'), withJobs('1')].map(alone)))) / 2,
      },
      4,
    );
    assert.deepEqual(fs.readFileSync(dataFile('2.json')), fs.readFileSync(dataFile('1.json')));
    row(
      name,
      rate(2e9, times.one),
      rate(2e9, times.two),
      ratio(times.two, times.one, 1.6),
      ratio(times.apart, times.one),
    );
  }
  fs.rmSync(input);
}
