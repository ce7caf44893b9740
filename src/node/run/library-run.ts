// `masker.maskFile`: a run on this thread, which reports to a program.
import { fileURLToPath } from 'node:url';
import type { Usage } from '../../core/api/usage.js';
import type { Compilation } from '../../core/compile/compilation.js';
import { MaskpipeError, option, type Warn } from '../../core/errors.js';
import { invalid } from '../../core/options/kinds.js';
import type { Settings } from '../../core/options/table.js';
import type { Stats } from '../../core/stats/stats.js';
import { realTarget, removeTemporaries } from '../files/atomic-file.js';
import { attempt } from '../files/file-error.js';
import { ARCHIVE_NAME } from '../files/filter.js';
import { Guard } from '../files/guard.js';
import { STANDARD, statInput } from '../files/input.js';
import { maskInTurn } from '../files/mask-file.js';
import { descriptorOf, statIfThere } from '../files/output.js';
import { loadedLists } from '../load-dictionary.js';
import { checkFileOptions, type FileOptions, isPath } from './file-options.js';
import { FileRun } from './file-run.js';
import type { Listener } from './ledger.js';
import type { RunOptions } from './prepare.js';

process.once('exit', removeTemporaries);

/** A program's standard streams are not ours to use, so `-` is a name like any other. */
function pathOf(given: string | URL): string {
  const path = (given as URL | null)?.protocol === 'file:' ? fileURLToPath(String(given)) : (given as string);
  if (!isPath(path))
    throw new MaskpipeError('INVALID_OPTION', 'maskFile takes an input and an output, each a path or a file: URL');
  return path === STANDARD ? `./${path}` : path;
}

function destinationOf(input: string, output: string, { inPlace, maskNames, stats }: FileOptions): RunOptions {
  const stat = statInput(input);
  if (!stat.isFile() && !stat.isDirectory())
    throw new MaskpipeError(
      'UNSUPPORTED_INPUT',
      `${input}: this is no file or folder; pipe it through masker.stream()`,
    );
  if (stat.isDirectory() && ARCHIVE_NAME.test(output) && !statIfThere(output)?.isDirectory())
    throw new MaskpipeError(
      'UNSAFE_OUTPUT',
      `${output}: a folder comes out as a folder; name one, or pack the input first`,
    );
  if (!inPlace) return stat.isDirectory() ? { outDir: output } : { output };
  if (
    descriptorOf(input) !== undefined ||
    attempt('WRITE_FAILED', output, () => realTarget(output) !== realTarget(input))
  )
    throw invalid('inPlace', 'needs the path of one file or folder as both the input and the output');
  if (maskNames) throw invalid('inPlace', `does not go with ${option('maskNames')}; choose one`);
  if (stats === true) throw invalid('stats', `must be a path under ${option('inPlace')}`);
  return { inPlace };
}

function guardOf({ keyFile, vault }: Settings): Guard {
  const guard = new Guard();
  for (const list of loadedLists) guard.protect(list, 'a dictionary');
  guard.protect(keyFile, 'the key');
  if (typeof vault === 'string') guard.claimVault(vault);
  return guard;
}

async function runOver(
  compilation: Compilation,
  usage: Usage,
  input: string,
  output: string,
  options: FileOptions,
): Promise<Stats> {
  const { settings, engine, withoutSecrets } = compilation;
  const { include = [], exclude = [], excludeFrom = [], maskNames, stats = false, signal } = options;
  const { strict = settings.strict, onWarning = settings.onWarning } = options;
  signal?.throwIfAborted();
  const runOptions: RunOptions = {
    ...destinationOf(input, output, options),
    include: [include].flat(),
    exclude: [exclude].flat(),
    excludeFrom: [excludeFrom].flat(),
    stats: stats === true ? undefined : stats && pathOf(stats),
    hideTerms: settings.hideTerms,
    maskNames,
    strict,
    signal,
  };
  const warn: Warn = (message) => onWarning(withoutSecrets(message));
  let failure: MaskpipeError | undefined;
  const listener: Listener = {
    warn,
    warnOfFile: warn,
    runWarnings: [],
    reword: (message) => message,
    fail(error, { job }): void {
      const isWholeInput = job.wasNamed || (job.root === undefined && job.ownName === '');
      if (isWholeInput) failure = error;
      else warn(`${error.message} (${job.inPlace ? 'left as it is, unmasked' : 'left out'})`);
      // To leave a file out is safe, but one that stays in place would pass for masked.
      if (strict || job.inPlace) failure ??= error;
    },
  };
  const forCall: Compilation = { ...compilation, engine: { ...engine, isStrict: strict, warn } };
  const run = new FileRun(forCall, [input], runOptions, guardOf(settings), listener);
  const finish = usage.beginRun();
  let hasEnded = false;
  try {
    await run.work((context, files, record) => maskInTurn(context, files, record, context.bundles.transfer));
    hasEnded = true;
  } finally {
    finish(run.ledger.total(), hasEnded && !run.ledger.hasFailure);
    run.windUp(hasEnded);
  }
  if (failure !== undefined) throw failure;
  return run.ledger.stats(run.plan, true);
}

export async function maskPath(
  compilation: Compilation,
  usage: Usage,
  input: string | URL,
  output: string | URL,
  options: FileOptions = {},
): Promise<Stats> {
  checkFileOptions(options);
  try {
    return await runOver(compilation, usage, pathOf(input), pathOf(output), options);
  } catch (error) {
    if (!(error instanceof MaskpipeError)) throw error;
    // A path may hold a secret, and then the cause does too.
    const message = compilation.withoutSecrets(error.message);
    throw message === error.message ? error : new MaskpipeError(error.code, message);
  }
}
