// A worker thread. It builds the same masker as the main thread, and runs the same code on files and pieces.
import '../platform.js';
import { workerData } from 'piscina';
import { openDictionary } from '../../core/automaton/saved.js';
import { buildCompilation } from '../../core/compile/compilation.js';
import { snifferFor } from '../../core/encoding/by-name.js';
import { fileCreationMask } from '../files/atomic-file.js';
import type { FileContext } from '../files/context.js';
import { maskFile } from '../files/mask-file.js';
import { plainTransfer } from '../files/pump.js';
import { crc32 } from '../libraries.js';
import { maskIntoSlot, outcomeOf } from './slot.js';
import type { FileTask, Outcome, PieceTask, WorkerSetup } from './tasks.js';

const { dictionary, settings, umask } = workerData as WorkerSetup;
const warnings: string[] = [];
const warn = (message: string): void => void warnings.push(message);
const compilation = buildCompilation(openDictionary('the dictionary', dictionary, crc32), {
  ...settings,
  onWarning: warn,
});
const context: FileContext = { compilation, sniff: snifferFor(settings.encoding, true), warn };
fileCreationMask(umask);
// The main thread has given these.
warnings.length = 0;

/** Its answer shows that the worker has started. */
export function greet(): void {}

let lastTask: Promise<unknown> = Promise.resolve();

/** Two tasks that ran together would move their counts out of the kernel at every chunk. */
function inTurn(task: () => Promise<Outcome>): Promise<Outcome> {
  const outcome = lastTask.then(task).then((each) => ({ ...each, notices: warnings.splice(0) }));
  lastTask = outcome;
  return outcome;
}

export function maskFiles(tasks: FileTask[]): Promise<Outcome[]> {
  const maskOne = ({ job, temporary }: FileTask): Promise<Outcome> =>
    outcomeOf(compilation, (tally) => maskFile(context, job, tally, plainTransfer(context), temporary));
  return Promise.all(tasks.map((task) => inTurn(() => maskOne(task))));
}

export function maskPiece(task: PieceTask): Promise<Outcome> {
  return inTurn(() => maskIntoSlot(compilation, task));
}
