// The command's run over files: what the library's has, with threads, shards, signals and the terminal.

import { listsFullNames } from '../core/automaton/people/names.js';
import type { Compilation } from '../core/compile/compilation.js';
import { newTally } from '../core/stats/tally.js';
import { isClosedPipe } from '../node/files/file-error.js';
import type { Guard } from '../node/files/guard.js';
import { STANDARD } from '../node/files/input.js';
import { FileRun, type Inspect } from '../node/run/file-run.js';
import { Dispatcher } from './dispatch.js';
import type { Flags } from './flags.js';
import type { Surveyor } from './inspection.js';
import { followAccounts } from './outcome.js';
import { startProgress } from './progress.js';
import { onInterrupt } from './signals.js';
import { TerminalListener } from './summary.js';
import { concealWith, isTerminal, say } from './terminal.js';

/** Returns the exit code. */
export async function runOverFiles(
  compilation: Compilation,
  inputs: string[],
  flags: Flags,
  guard: Guard,
  verb: string,
  surveyor?: Surveyor,
): Promise<number> {
  const started = Date.now();
  concealWith(compilation.withoutSecrets);
  const listener = new TerminalListener();
  const onlyReads = flags.check || flags.preview;
  const run = new FileRun(compilation, inputs, { ...flags, onlyReads }, guard, listener);
  const shard =
    flags.shard === undefined ? undefined : (await import('./shard.js')).shardOfPlan(run.plan, compilation, flags);
  if (shard !== undefined) run.plan = shard.plan;
  // Every shard has masked all the names, and they must count once.
  if (shard?.isFirst === false) run.names.tally = newTally();
  const { plan, ledger } = run;
  followAccounts(ledger.accounts);
  const jobs = plan.files.map(({ job }) => job);
  const isWatched = !flags.quiet && isTerminal('stderr');
  // A bar would tangle with text that goes to the same terminal.
  const showsBar =
    isWatched && (surveyor !== undefined || jobs.every(({ target }) => target !== undefined) || !isTerminal('stdout'));
  const stopProgress = showsBar
    ? startProgress(
        jobs.reduce((sum, { size }) => sum + size, 0),
        () => ledger.progress,
      )
    : undefined;

  if (!flags.quiet && jobs.some(({ path }) => path === STANDARD) && isTerminal('stdin'))
    say('reading what you type, as no file is named; end with Ctrl-D, or see maskpipe --help');

  const dispatcher = new Dispatcher(flags);
  const inspect: Inspect = async (sniff, stream) => ({
    ...(await import('./inspection.js')).inspectorOf(compilation, sniff, flags, stream, surveyor),
    checksNames: flags.check === true,
  });
  let isInterrupted = false;

  async function windUp(hasEnded: boolean): Promise<void> {
    await dispatcher.stop();
    stopProgress?.();
    run.windUp(hasEnded, hasEnded ? shard?.sidecar : undefined);
  }

  const stopHandling = onInterrupt(() => {
    isInterrupted = true;
    return windUp(false);
  });
  let hasEnded = false;
  try {
    await run.work((...work) => dispatcher.run(...work), onlyReads ? inspect : undefined);
    await shard?.joinFinished();
    hasEnded = true;
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  } finally {
    stopHandling();
    // After a signal, stopping the threads fails the run; the handler has the last word.
    await (isInterrupted ? new Promise(() => {}) : windUp(hasEnded));
  }
  if (isWatched && hasEnded && surveyor === undefined)
    say(listener.summary(compilation, ledger, verb, (Date.now() - started) / 1000));
  if (
    isWatched &&
    hasEnded &&
    surveyor === undefined &&
    !compilation.settings.people &&
    listsFullNames(compilation.engine.entries)
  )
    say('the list has full names; --people also finds a first name or a surname alone');
  if (isWatched && plan.sidecar !== undefined && !flags.hideTerms)
    say(`the counts are in ${plan.sidecar}, which names what was hidden; do not share it`);
  if (ledger.hasFailure) return 2;
  return flags.check && ledger.hasMatch ? 1 : 0;
}
