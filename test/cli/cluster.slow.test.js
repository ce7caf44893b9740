// Runs examples/cluster.sh as it is, against two SSH servers of the test's own on loopback.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BIN, lacks, onPath, ROOT, sandbox, until } from '../support/command.js';

async function freePort() {
  const server = net.createServer();
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

async function startServer(box) {
  const port = await freePort();
  const settings = {
    ListenAddress: `127.0.0.1:${port}`,
    HostKey: box.at('key'),
    AuthorizedKeysFile: box.at('key.pub'),
    StrictModes: 'no',
    PidFile: 'none',
    PasswordAuthentication: 'no',
    UsePAM: process.getuid() === 0 ? 'yes' : 'no',
  };
  const server = box.startProgram(onPath('sshd'), [
    '-D',
    '-e',
    '-f',
    '/dev/null',
    ...Object.entries(settings).map(([name, value]) => `-o${name}=${value}`),
  ]);
  await until(() => server.stderr.includes('listening') || server.child.exitCode !== null);
  expect(server.stderr).toContain('listening');
  box.write(`known_hosts_${port}`, `[127.0.0.1]:${port} ${box.text('key.pub')}`);
  return {
    ...server,
    port,
    login: `1/ssh -F /dev/null -i ${box.at('key')} -o BatchMode=yes -o UserKnownHostsFile=${box.at(`known_hosts_${port}`)} -p ${port} 127.0.0.1`,
  };
}

/** The command as the workers run it. While the file `stall-PORT` exists, that server's job waits there to be killed. */
const workerScript = (box) => `#!/bin/sh
port=\${SSH_CONNECTION##* }
echo "$port" >> '${box.at('jobs')}'
if [ -e '${box.at('stall')}'-"$port" ]; then echo $$ > '${box.at('stalled')}'; exec sleep 100; fi
case "$*" in *--shard\\ 2/*) [ ! -e '${box.at('broken')}' ] || exit 2 ;; esac
exec '${process.execPath}' '${BIN}' "$@"
`;

test.skipIf(lacks('parallel', 'sshd'))(
  'the recipe outlives a killed worker, resumes, and equals one process',
  async () => {
    const log = 'Mira\nVoss met ash and others\n'.repeat(9000);
    const names = ['large one.log', `it's "odd" $HOME {}.log`, 'sub/a.gz', 'empty'];
    const box = sandbox({
      'd.txt': 'Mira Voss\nash\n',
      broken: '',
      ...Object.fromEntries([log, 'ash', gzipSync(log), ''].map((contents, index) => [`in/${names[index]}`, contents])),
    });
    fs.writeFileSync(box.at('maskpipe'), workerScript(box), { mode: 0o755 });
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', box.at('key')]);
    if (process.getuid() === 0) fs.mkdirSync('/run/sshd', { recursive: true });
    const [steady, doomed] = [await startServer(box), await startServer(box)];
    box.write('hosts', `${steady.login}\n${doomed.login}\n`);
    box.write(`stall-${doomed.port}`, '');
    const flags = ['-d', 'd.txt', '--mask', 'pseudonym', '--secret-env', 'TOKEN'];
    const startRecipe = () =>
      box.startProgram(`${ROOT}/examples/cluster.sh`, [box.at('hosts'), 'in', 'out', ...flags], {
        MASKPIPE: box.at('maskpipe'),
        TOKEN: 'others',
        PART_BYTES: '70000',
        PARALLEL_HOME: box.at('.parallel'),
      });

    const first = startRecipe();
    await until(
      () => (fs.existsSync(box.at('stalled')) && box.text('stalled') !== '') || first.child.exitCode !== null,
    );
    doomed.child.kill('SIGKILL');
    process.kill(Number(box.text('stalled')), 'SIGKILL');
    expect(await first.ended).toMatchObject({ status: 2 });
    expect(first.stderr).toContain('run this again');

    fs.rmSync(box.at('broken'));
    box.write('jobs', '');
    const second = startRecipe();
    expect(await second.ended, second.stderr).toMatchObject({ status: 0 });
    expect(
      box
        .text('jobs')
        .split('\n')
        .filter((port) => port === String(steady.port)),
    ).toHaveLength(1);

    box.run([...flags, box.at('in'), '--out-dir', 'one'], '', { TOKEN: 'others' });
    for (const name of names) expect(box.bytes(`out/${name}`).equals(box.bytes(`one/${name}`)), name).toBe(true);
    const byPath = (stats) => ({
      ...stats,
      files: stats.files.toSorted((left, right) => left.path.localeCompare(right.path)),
    });
    expect(byPath(box.json('out.stats.json'))).toEqual(byPath(box.json('one.stats.json')));
  },
);
