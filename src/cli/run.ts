// One run over files: plan, refuse what is unsafe, mask, and write the sidecar however it ends.

import type { Compilation } from '../core/compile/compilation.js';
import { snifferFor } from '../core/encoding/by-name.js';
import { listsFullNames } from '../core/people/names.js';
import { newTally } from '../core/stats/tally.js';
import { warnerFor } from '../core/stream/engine.js';
import { compressionNamed } from '../node/compression/table.js';
import type { Bundles, FileContext, Recorder } from '../node/files/context.js';
import { isClosedPipe } from '../node/files/file-error.js';
import type { Filter } from '../node/files/filter.js';
import type { Guard } from '../node/files/guard.js';
import { displayName, STANDARD } from '../node/files/input.js';
import { type Output, openStream } from '../node/files/output.js';
import type { Plan } from '../node/files/plan.js';
import { plainTransfer } from '../node/files/pump.js';
import { Dispatcher } from './dispatch.js';
import type { Flags } from './flags.js';
import type { Surveyor } from './inspection.js';
import { Ledger } from './ledger.js';
import { NAME_HOLDS_TERM, Names } from './names.js';
import { filterFrom, prepare } from './prepare.js';
import { startProgress } from './progress.js';
import { onInterrupt } from './signals.js';
import { concealWith, isTerminal, say, warn } from './terminal.js';
import { statsJson, writePrivately } from './write-result.js';

interface Run {
  readonly compilation: Compilation;
  readonly flags: Flags;
  readonly plan: Plan;
  readonly names: Names;
  readonly filter: Filter;
  readonly ledger: Ledger;
  readonly dispatcher: Dispatcher;
  readonly surveyor: Surveyor | undefined;
}

async function openSharedStream({ files, stream }: Plan): Promise<Output | undefined> {
  if (!files.some(({ job, error }) => job.target === undefined && error === undefined)) return undefined;
  const output = await openStream(stream);
  return compressionNamed(stream)?.pack(stream, output) ?? output;
}

async function workThrough({
  compilation,
  flags,
  plan,
  names,
  filter,
  ledger,
  dispatcher,
  surveyor,
}: Run): Promise<void> {
  const [sniff, stream] = [snifferFor(flags.encoding, true), await openSharedStream(plan)];
  const inspector =
    (flags.check || flags.preview) && stream
      ? (await import('./inspection.js')).inspectorOf(compilation, sniff, flags, stream, surveyor)
      : undefined;
  const record: Recorder = (job, work) =>
    ledger.record(job, (tally) => {
      if (flags.check) names.masked(job.ownName, tally, (entry) => inspector?.noteInName(displayName(job.path), entry));
      else if (!flags.maskNames && names.holdsTerm(job.ownName)) warnerFor(compilation.engine, tally)(NAME_HOLDS_TERM);
      return work(tally);
    });
  const base: FileContext = { compilation, sniff, warn, stream, streamName: plan.stream };
  const bundles: Bundles = {
    filter,
    record,
    transfer: inspector?.transfer ?? plainTransfer(base),
    noteExcluded: (path) => void plan.excluded.push(path),
    noteInName: inspector?.noteInName,
  };
  await dispatcher.run({ ...base, bundles }, plan.files, record, inspector?.transfer);
  await stream?.commit();
}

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
  const names = new Names(compilation);
  concealWith(compilation.withoutSecrets);
  const filter = await filterFrom(flags);
  const whole = prepare(inputs, flags, guard, names, filter);
  const shard =
    flags.shard === undefined ? undefined : (await import('./shard.js')).shardOfPlan(whole, compilation, flags);
  const plan = shard?.plan ?? whole;
  // Every shard has masked all the names, and they must count once.
  if (shard?.isFirst === false) names.tally = newTally();
  const jobs = plan.files.map(({ job }) => job);
  const ledger = new Ledger(compilation, names);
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
  let isInterrupted = false;

  async function windUp(hasEnded: boolean): Promise<void> {
    await dispatcher.stop();
    stopProgress?.();
    ledger.sumUpWarnings();
    for (const sidecar of [plan.sidecar, hasEnded ? shard?.sidecar : undefined])
      if (sidecar !== undefined) writePrivately(sidecar, statsJson(ledger.stats(plan, hasEnded)));
    if (!hasEnded || ledger.hasFailure) compilation.engine.masks.pseudonyms?.settle(true);
  }

  const stopHandling = onInterrupt(() => {
    isInterrupted = true;
    return windUp(false);
  });
  let hasEnded = false;
  try {
    await workThrough({ compilation, flags, plan, names, filter, ledger, dispatcher, surveyor });
    await shard?.joinFinished();
    hasEnded = true;
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  } finally {
    stopHandling();
    // After a signal, stopping the threads fails the run; the handler has the last word.
    await (isInterrupted ? new Promise(() => {}) : windUp(hasEnded));
  }
  if (isWatched && hasEnded && surveyor === undefined) say(ledger.summary(verb, (Date.now() - started) / 1000));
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
