import type { SingleBar } from 'cli-progress';
import { formatBytes } from '../core/text/printable.js';
import { onLine } from './terminal.js';

/** A shorter run shows no bar, and does not load one. */
const DELAY_MS = 1000;
const TICK_MS = 200;

/** Shows a bar on stderr, and returns what stops it. `total` is 0 if the size of the input is not known. */
export function startProgress(total: number, done: () => number): () => void {
  const started = Date.now();
  const format = total > 0 ? '{bar} {percentage}%  {read}  {rate}/s  {left} left' : '{read}  {rate}/s';
  let bar: SingleBar | undefined;
  let isStopped = false;

  async function tick(): Promise<void> {
    const seconds = (Date.now() - started) / 1000;
    if (seconds * 1000 < DELAY_MS) return;
    const { SingleBar } = (await import('cli-progress')).default;
    if (isStopped) return;
    const bytes = done();
    const left = Math.ceil((Math.max(0, total - bytes) * seconds) / Math.max(1, bytes));
    const figures = {
      read: formatBytes(bytes),
      rate: formatBytes(bytes / seconds),
      left: `${Math.floor(left / 60)}:${String(left % 60).padStart(2, '0')}`,
    };
    if (bar === undefined) {
      bar = new SingleBar({
        format,
        barsize: 24,
        clearOnComplete: true,
        linewrap: true,
        barCompleteChar: '#',
        barIncompleteChar: '.',
      });
      bar.start(total, bytes, figures);
    }
    bar.update(bytes, figures);
  }

  function clear(): void {
    bar?.stop();
    bar = undefined;
  }

  const timer = setInterval(tick, TICK_MS).unref();
  onLine(clear);
  return (): void => {
    isStopped = true;
    clearInterval(timer);
    clear();
  };
}
