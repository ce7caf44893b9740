import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

export const ROOT = path.join(import.meta.dirname, '../..');
export const BIN = path.join(ROOT, 'bin/maskpipe.js');
export const KEY = 'a key for the tests, of more than 32 bytes';

export function onPath(name) {
  return [...process.env.PATH.split(path.delimiter), '/usr/sbin']
    .map((folder) => path.join(folder, name))
    .find(fs.existsSync);
}

/** Whether to skip a test for want of these programs. In CI nothing is skipped. */
export const lacks = (...names) => !process.env.MASKPIPE_TEST_EVERYTHING && !names.every(onPath);

export async function until(condition) {
  while (!condition()) await delay(5);
}

function watched(child) {
  const run = { child, stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (run.stdout += chunk));
  child.stderr.on('data', (chunk) => (run.stderr += chunk));
  child.stdin.on('error', () => {});
  run.ended = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal })));
  onTestFinished(() => child.kill('SIGKILL'));
  return run;
}

/** A folder for one test, holding these files, in which to run the real command. */
export function sandbox(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'maskpipe-test-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  const at = (name) => path.resolve(root, name);
  const argsOf = (args) => (typeof args === 'string' ? args.split(' ') : args);
  const settings = (env) => ({ cwd: root, env: { ...process.env, MASKPIPE_KEY: KEY, ...env }, maxBuffer: 1e9 });
  const finished = ({ status, stdout, stderr }) => ({
    status,
    bytes: stdout,
    stdout: String(stdout),
    stderr: String(stderr),
  });
  const box = {
    at,
    write(name, contents) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), contents);
    },
    bytes: (name) => fs.readFileSync(at(name)),
    text: (name) => fs.readFileSync(at(name), 'utf8'),
    json: (name) => JSON.parse(box.text(name)),
    mode: (name) => fs.statSync(at(name)).mode & 0o7777,
    list: (name = '.') => fs.readdirSync(at(name)).sort(),
    run: (args, input = '', env = {}) =>
      finished(spawnSync(process.execPath, [BIN, ...argsOf(args)], { ...settings(env), input })),
    start: (args, env) => watched(spawn(process.execPath, [BIN, ...argsOf(args)], settings(env))),
    startProgram: (program, args, env) => watched(spawn(program, args, settings(env))),
    /** In the script, `maskpipe` is the command. */
    shell: (script) =>
      finished(
        spawnSync(
          'bash',
          ['-c', `maskpipe() { "$NODE" "$BIN" "$@"; }\n${script}`],
          settings({ NODE: process.execPath, BIN }),
        ),
      ),
  };
  for (const [name, contents] of Object.entries(files)) box.write(name, contents);
  return box;
}
