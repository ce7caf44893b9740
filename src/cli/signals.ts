import { removeTemporaries } from '../node/files/atomic-file.js';
import { say } from './terminal.js';

const SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** On a signal: runs `windUp`, removes unfinished files, and dies of that signal, as a shell expects. */
export function onInterrupt(windUp: () => Promise<void> | void): () => void {
  async function handle(signal: NodeJS.Signals): Promise<void> {
    // A second signal now ends the process at once.
    stopHandling();
    try {
      await windUp();
    } catch (error) {
      say((error as Error).message);
    } finally {
      removeTemporaries();
      process.kill(process.pid, signal);
    }
  }
  function stopHandling(): void {
    for (const signal of SIGNALS) process.off(signal, handle);
  }
  for (const signal of SIGNALS) process.on(signal, handle);
  return stopHandling;
}
