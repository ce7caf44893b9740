import fs from 'node:fs';
import { COMMAND, race, ratio, runCommand, runMeasured, table, writeRepeated } from './measure.js';
import { dataFile, WORKLOADS } from './workloads.js';

const MEMBERS = 10;
const SMALL_MEMBERS = 70_000;

export async function bundles() {
  const row = table('1 GB of logs, seconds', 'Input', 'maskpipe', 'Peak MB', 'Peer', 'Its seconds', '× peer');
  const { text, terms } = WORKLOADS.logs();
  const folder = dataFile('bundle');
  fs.mkdirSync(`${folder}/logs`, { recursive: true });
  for (let index = 0; index < MEMBERS; index++) writeRepeated(`bundle/logs/${index}.log`, text, 1e9 / MEMBERS);
  const masking = [...COMMAND, '-d', dataFile('terms.txt', terms.join('\n'))];
  const shell = (script) =>
    runCommand(['bash', '-c', `set -eo pipefail; cd '${folder}'; ${script}`, 'bash', ...masking]);
  shell('tar -c logs | pigz > in.tar.gz; cat logs/* | pigz > in.gz; rm -r logs');
  for (const [input, peer, script, aim] of [
    [
      'in.tar.gz',
      'tar -x, maskpipe, tar -cz',
      'tar -xf in.tar.gz; "$@" logs --out-dir clean; tar -czf peer.gz clean; rm -r logs clean',
      1,
    ],
    ['in.gz', 'pigz -dc, pigz', 'pigz -dc in.gz | pigz > peer.gz', 0.8],
  ]) {
    let megabytes = 0;
    const ours = () => {
      fs.rmSync(`${folder}/out-${input}`, { force: true });
      const run = runMeasured([...masking, `${folder}/${input}`, '-o', `${folder}/out-${input}`]);
      megabytes = Math.max(megabytes, run.megabytes);
      return run.seconds;
    };
    const times = await race({ ours, theirs: () => shell(script) }, 1);
    shell(`pigz -t out-${input}`);
    row(
      input.slice(2),
      times.ours.toFixed(1),
      megabytes,
      peer,
      times.theirs.toFixed(1),
      ratio(times.ours, times.theirs, aim),
    );
  }
  shell(`mkdir many; seq ${SMALL_MEMBERS} | split -l 1 -a 5 - many/; zip -qr in.zip many`);
  const many = runMeasured([...masking, `${folder}/in.zip`, '-o', `${folder}/out.zip`]);
  shell('unzip -tq out.zip');
  table(
    'A ZIP of small members',
    'Members',
    'Seconds',
    'Peak MB',
  )(SMALL_MEMBERS, many.seconds.toFixed(1), many.megabytes);
  fs.rmSync(folder, { recursive: true });
}
