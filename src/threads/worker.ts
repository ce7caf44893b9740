// A worker thread. It builds the same masker as the main thread, and runs the same code on files and ranges.
import { workerData } from 'piscina';
import { snifferFor } from '../api/encodings.js';
import { buildProgram } from '../api/program.js';
import { crc32 } from '../api/tables.js';
import { openDictionary } from '../automaton/saved.js';
import { ALWAYS_UTF8 } from '../encoding/sniff.js';
import { MaskpipeError } from '../errors.js';
import { fileCreationMask } from '../files/atomic-file.js';
import { fileChunks } from '../files/input.js';
import { type FileContext, maskFile, plainTransfer, pump } from '../files/mask-file.js';
import { newTally, type Tally } from '../match/search.js';
import { totalsOf } from '../stats/summarize.js';
import { ByteScanner } from '../stream/scanner.js';
import type { FileTask, Outcome, RangeTask, WorkerSetup } from './tasks.js';

const { dictionary, settings, umask } = workerData as WorkerSetup;
const warnings: string[] = [];
const warn = (message: string): void => void warnings.push(message);
const program = buildProgram(openDictionary('the dictionary', dictionary, crc32), { ...settings, onWarning: warn });
const context: FileContext = { program, sniff: snifferFor(settings.encoding, true), warn };
fileCreationMask(umask);
// The main thread has given these.
warnings.length = 0;

async function outcomeOf(work: (tally: Tally) => Promise<void>): Promise<Outcome> {
  const tally = newTally();
  let error: Outcome['error'];
  try {
    await work(tally);
  } catch (thrown) {
    if (!(thrown instanceof MaskpipeError)) throw thrown;
    error = { code: thrown.code, message: thrown.message };
  }
  return { ...totalsOf(program.catalog, tally), warnings: warnings.splice(0), error };
}

export async function maskFiles(tasks: FileTask[]): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const { job, temporary } of tasks)
    outcomes.push(await outcomeOf((tally) => maskFile(context, job, tally, plainTransfer(context), temporary)));
  return outcomes;
}

export function maskRange({ name, fd, range, layout, slot }: RangeTask): Promise<Outcome> {
  const output = new Uint8Array(slot);
  return outcomeOf((tally) => {
    function write(bytes: Uint8Array): void {
      if (tally.bytesOut > output.length) throw new MaskpipeError('LIMIT_EXCEEDED', 'the output outgrew its slot');
      // `set` copies into shared memory a byte at a time.
      Buffer.prototype.copy.call(bytes, output, tally.bytesOut - bytes.length);
    }
    const scanner = new ByteScanner(program.engine, layout, ALWAYS_UTF8, tally);
    return pump(fileChunks(name, fd, range), scanner, { write, drain: (): undefined => undefined });
  });
}
