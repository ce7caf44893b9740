// The ways in which a run ends before its time: a signal, a stall, and an error that nothing catches.
import os from 'node:os';
import { removeTemporaries } from '../node/files/atomic-file.js';
import { say } from './terminal.js';

const SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

let windUp: (() => Promise<void> | void) | undefined;

function stopHandling(): void {
  windUp = undefined;
  for (const signal of SIGNALS) process.off(signal, dieOf);
}

async function abandon(): Promise<void> {
  const last = windUp;
  // A second signal now ends the process at once.
  stopHandling();
  try {
    await last?.();
  } catch (error) {
    say((error as Error).message);
  }
  removeTemporaries();
}

async function dieOf(signal: NodeJS.Signals): Promise<void> {
  await abandon();
  process.kill(process.pid, signal);
  // The first process of a container does not die of its own signals.
  process.exit(128 + os.constants.signals[signal]);
}

/** Sets what to do if the run is cut short. After a signal the process then dies of it, as a shell expects. */
export function onInterrupt(action: () => Promise<void> | void): () => void {
  windUp = action;
  for (const signal of SIGNALS) process.on(signal, dieOf);
  return stopHandling;
}

/**
 * Node exits with 0 when a promise can never settle, and with 1, which here means a finding, on a stray error.
 * Until the returned function is called, both are reported, wound up, and end with 2.
 */
export function failIfUnfinished(report: (error: unknown) => void): () => void {
  let hasFailed = false;
  async function fail(error: unknown): Promise<void> {
    if (hasFailed) return;
    hasFailed = true;
    // Winding up may stall too.
    process.once('exit', (): void => {
      removeTemporaries();
      process.exitCode = 2;
    });
    report(error);
    await abandon();
    process.exit();
  }
  const stalled = (): Promise<void> =>
    fail(new Error('the work stalled before its end; this is a fault in maskpipe, so please report it'));
  process.on('beforeExit', stalled).on('uncaughtException', fail);
  return (): void => void process.off('beforeExit', stalled);
}
