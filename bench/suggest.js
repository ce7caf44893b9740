import fs from 'node:fs';
import os from 'node:os';
import { COMMAND, race, rate, ratio, runCommand, runMeasured, table, writeRepeated } from './measure.js';
import { addressLogs, dataFile, prose, seeded, WORKLOADS } from './workloads.js';

const SIZE = Number(process.env.BENCH_BYTES ?? 100e6);

/** Hardly a name, host or user comes twice, so every table fills. */
function distinctWords() {
  const random = seeded(1);
  const word = () => Array.from({ length: 7 }, () => String.fromCharCode(97 + random(26))).join('');
  const line = () => `we met Q${word()} and ${word()} there, user=${word()} on ${word()}.example\n`;
  return Buffer.from(Array.from({ length: Math.min(SIZE, 40e6) / 64 }, line).join(''));
}

export async function suggest() {
  const row = table('maskpipe suggest', 'Text', 'MB/s (aim 20)', 'Peak MB', '× masking with --detect all');
  const terms = dataFile('names.txt', WORKLOADS.names().terms.join('\n'));
  const texts = {
    prose,
    logs: () => WORKLOADS.logs().text,
    addresses: () => addressLogs().text,
    'distinct words': distinctWords,
  };
  for (const [name, text] of Object.entries(texts)) {
    const input = writeRepeated('input', text(), SIZE);
    let megabytes = 0;
    const ours = () => {
      const run = runMeasured([...COMMAND, 'suggest', '-d', terms, input]);
      megabytes = Math.max(megabytes, run.megabytes);
      return run.seconds;
    };
    const peer = () => runCommand([...COMMAND, '-d', terms, '--detect', 'all', '-j1', input], os.devNull);
    const times = await race({ ours, peer }, 2);
    row(name, rate(SIZE, times.ours), megabytes, ratio(times.ours, times.peer));
    fs.rmSync(input);
  }
}
