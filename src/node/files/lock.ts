// A lock between processes, also on a shared disk. The usual libraries for it install signal handlers of their own.
import fs from 'node:fs';
import os from 'node:os';
import { MaskpipeError } from '../../core/errors.js';
import { fileError } from './file-error.js';
import { sleep } from './output.js';

const PATIENCE_MS = 60_000;

function tryToCreate(lock: string): boolean {
  try {
    fs.writeFileSync(lock, `${os.hostname()} ${process.pid}`, { flag: 'wx', mode: 0o600 });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw fileError('WRITE_FAILED', lock, error);
  }
}

function isAbandoned(lock: string): boolean {
  try {
    const [host, pid] = fs.readFileSync(lock, 'utf8').split(' ');
    if (host === os.hostname()) process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Only one process at a time may clear a lock, or a second could clear the one that the first then took. */
function clearIfAbandoned(lock: string): void {
  if (!isAbandoned(lock) || !tryToCreate(`${lock}.clear`)) return;
  if (isAbandoned(lock)) fs.rmSync(lock, { force: true });
  fs.rmSync(`${lock}.clear`);
}

export function withLock(file: string, action: () => void): void {
  const lock = `${file}.lock`;
  for (const deadline = Date.now() + PATIENCE_MS; !tryToCreate(lock); sleep(5 + Math.random() * 20)) {
    if (Date.now() > deadline)
      throw new MaskpipeError('WRITE_FAILED', `${lock}: another run holds this lock; if none is running, delete it`);
    clearIfAbandoned(lock);
  }
  try {
    action();
  } finally {
    fs.rmSync(lock, { force: true });
  }
}
