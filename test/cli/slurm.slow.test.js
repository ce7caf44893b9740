import fs from 'node:fs';
import net from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, lacks, onPath, ROOT, until } from '../support/command.js';
import { expectOneProcess, sandboxWithTree } from '../support/trees.js';

function freePort() {
  const server = net.createServer();
  return new Promise((resolve) =>
    server.listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    }),
  );
}

/** A controller and two nodes, all on loopback. */
async function startSlurm(box) {
  const [controller, ...ports] = await Promise.all([0, 1, 2].map(freePort));
  const nodes = ports.map(
    (port, index) => `NodeName=n${index} NodeHostname=localhost NodeAddr=127.0.0.1 Port=${port} CPUs=1`,
  );
  const settings = `ClusterName=test SlurmctldHost=localhost(127.0.0.1) SlurmctldPort=${controller} SlurmUser=root
    AuthType=auth/none CredType=cred/none ProctrackType=proctrack/linuxproc TaskPlugin=task/none MpiDefault=none
    CommunicationParameters=NoInAddrAny,NoCtldInAddrAny SlurmdParameters=config_overrides ReturnToService=2
    SchedulerParameters=sched_interval=1,batch_sched_delay=0 AuthInfo=cred_expire=5 MailProg=/bin/true
    StateSaveLocation=${box.at('state')} SlurmdSpoolDir=${box.at('spool-%n')}
    SlurmctldPidFile=${box.at('controller.pid')} SlurmdPidFile=${box.at('%n.pid')}`;
  box.write(
    'slurm.conf',
    [...settings.split(/\s+/), ...nodes, 'PartitionName=all Nodes=n0,n1 Default=YES State=UP\n'].join('\n'),
  );
  for (const folder of ['state', 'spool-n0', 'spool-n1']) fs.mkdirSync(box.at(folder));
  const env = { SLURM_CONF: box.at('slurm.conf') };
  const daemons = [['slurmctld'], ['slurmd', '-N', 'n0'], ['slurmd', '-N', 'n1']].map(([name, ...args]) =>
    box.startProgram(onPath(name), ['-D', ...args], env),
  );
  const slurm = (command) => box.shell(`SLURM_CONF='${env.SLURM_CONF}' ${command}`);
  onTestFinished(() => Promise.all(daemons.map(({ child, ended }) => child.kill() && ended)));
  const died = () => daemons.find(({ child }) => child.exitCode !== null);
  await until(() => died() || slurm('sinfo -h -t idle -o %D').stdout.trim() === '2');
  expect(died()?.stderr).toBeUndefined();
  return slurm;
}

/** The first try of task 2 is killed as soon as it has begun to write. */
const workerScript = (box) => `#!/bin/bash
echo "$SLURMD_NODENAME $SLURM_ARRAY_TASK_ID" >> '${box.at('tasks')}'
[ "$SLURM_ARRAY_TASK_ID.\${SLURM_RESTART_COUNT:-0}" = 2.0 ] || exec '${process.execPath}' '${BIN}' "$@"
exec '${process.execPath}' -r '${box.at('die.cjs')}' '${BIN}' "$@"
`;
const DIE = `const fs = require('fs'); const rename = fs.renameSync;
fs.renameSync = (...args) => { rename(...args); process.kill(process.pid, 'SIGKILL'); };`;

// Slurm's daemons must run as root.
test.skipIf(lacks('slurmctld', 'slurmd', 'sbatch') || process.getuid() !== 0)(
  'the Slurm recipe outlives a task that is killed midway, and equals one process',
  async () => {
    const box = sandboxWithTree();
    box.write('die.cjs', DIE);
    fs.writeFileSync(box.at('maskpipe'), workerScript(box), { mode: 0o755 });
    const slurm = await startSlurm(box);
    const submitted = slurm(
      `MASKPIPE='${box.at('maskpipe')}' '${ROOT}/examples/slurm.sh' 4 in out -d d.txt --mask pseudonym`,
    );
    expect(submitted.status, submitted.stderr).toBe(0);
    await until(() => slurm('squeue -h; sleep 0.3').stdout === '');
    const tasks = box
      .text('tasks')
      .trim()
      .split('\n')
      .map((line) => line.split(' '));
    expect(tasks.filter(([, task]) => task === '2')).toHaveLength(2);
    expect(new Set(tasks.map(([node]) => node))).toEqual(new Set(['n0', 'n1']));
    expectOneProcess(box, '-d d.txt --mask pseudonym');
  },
  240_000,
);
