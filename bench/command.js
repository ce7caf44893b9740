// The whole command, as a user runs it.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import { COMMAND, race, rate, ratio, runCommand, table, timed, writeRepeated } from './measure.js';
import { ripgrep } from './peers.js';
import { addressLogs, dataFile, jsonLogs, prose, WORKLOADS } from './workloads.js';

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
  const row = table('Threads, 1 GB, MB/s', 'Workload', '-j 1', '-j 2', '× -j 1', 'Two processes, × -j 1');
  const input = writeRepeated('input', prose(), 1e9);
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
      2,
    );
    assert.deepEqual(fs.readFileSync(dataFile('2.json')), fs.readFileSync(dataFile('1.json')));
    row(
      name,
      rate(1e9, times.one),
      rate(1e9, times.two),
      ratio(times.two, times.one, 1.6),
      ratio(times.apart, times.one),
    );
  }
  fs.rmSync(input);
  await threadsOnAnyInput();
}

async function threadsOnAnyInput() {
  const row = table('Threads by kind of input, MB/s', 'Input', '-j 1', 'Two threads', '× -j 1');
  const output = dataFile('output');
  const shell = (script, ...args) => runCommand(['sh', '-c', script, ...args]);

  /** In the script, "$0" is the input and "$@" the command. With two cores, the second thread must start unasked. */
  async function compare(name, bytes, aim, script, input, flags) {
    const run = (stats, ...jobs) =>
      afresh(output, () => shell(script, input, ...COMMAND, ...flags, ...jobs, '--stats', dataFile(stats)));
    const two = os.availableParallelism() === 2 ? [] : ['-j2'];
    const times = await race({ one: run('1.json', '-j1'), two: run('2.json', ...two) }, 2);
    assert.deepEqual(fs.readFileSync(dataFile('2.json')), fs.readFileSync(dataFile('1.json')));
    row(name, rate(bytes, times.one), rate(bytes, times.two), ratio(times.two, times.one, aim));
  }

  const [named, piped] = ['"$@" "$0"', 'cat "$0" | "$@"'];
  const text = writeRepeated('input', prose(), 1e9);
  await compare('File to file, names, 1 GB', 1e9, 1.6, named, text, ['-d', termsFile('names'), '-o', output]);
  fs.rmSync(text);

  const size = 400e6;
  const { text: lines, terms } = addressLogs();
  const detect = ['-d', dataFile('log-terms.txt', terms.join('\n')), '--detect', 'all', '-o', os.devNull];
  const log = writeRepeated('input.log', lines, size);
  const [packed, bundle] = [`${log}.gz`, dataFile('input.tar')];
  await compare('A pipe, --detect all', size, 1.5, piped, log, detect);
  shell('gzip -c "$0" > "$1"', log, packed);
  await compare('A .gz, --detect all', size, 1.5, named, packed, detect);
  shell('cd "$(dirname "$0")" && split -b 50000000 "$0" member- && tar -cf "$1" member-* && rm member-*', log, bundle);
  await compare('A tar of 50 MB logs, --detect all', size, 1.5, named, bundle, detect);
  writeRepeated('input.log', jsonLogs().text, size);
  await compare('JSON Lines on a pipe, --detect all', size, 1.5, piped, log, [...detect, '--format', 'json']);
  for (const file of [log, packed, bundle, output]) fs.rmSync(file, { force: true });
}
