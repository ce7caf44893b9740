// One run over files: plan, refuse what is unsafe, mask, and write the sidecar however it ends.
import path from 'node:path';
import type { Compilation } from '../core/compile/compilation.js';
import { snifferFor } from '../core/encoding/by-name.js';
import { realTarget } from '../node/files/atomic-file.js';
import { isClosedPipe } from '../node/files/file-error.js';
import { checkFolderOf, type Guard, guardPlan } from '../node/files/guard.js';
import { type FileContext, isGzipName } from '../node/files/mask-file.js';
import { gzipped, type Output, openStream } from '../node/files/output.js';
import { makeFolders, type Plan, planRun } from '../node/files/plan.js';
import { Dispatcher } from './dispatch.js';
import type { Flags } from './flags.js';
import { runWarner } from './leak-warnings.js';
import { Ledger } from './ledger.js';
import { NAME_HOLDS_TERM, Names } from './names.js';
import { startProgress } from './progress.js';
import { onInterrupt } from './signals.js';
import { concealWith, isTerminal, say, warn } from './terminal.js';
import { statsJson, writePrivately } from './write-result.js';

function prepare(inputs: string[], flags: Flags, guard: Guard, names: Names): Plan {
  const plan = planRun(
    { ...flags, inputs, onlyReads: flags.check || flags.preview, roleOf: (stat) => guard.roleOf(stat) },
    warn,
  );
  const filled = new Set(
    [...plan.folders, ...plan.files.flatMap(({ job }) => job.target ?? [])].map((each) => path.dirname(each.path)),
  );
  // The warning about a file speaks for its folders.
  for (const { path: folder } of plan.folders.slice(1))
    if (!filled.has(folder) && names.holdsTerm(path.relative(flags.outDir as string, folder)))
      runWarner(flags.strict)(`${folder}: ${NAME_HOLDS_TERM}`);
  guardPlan(guard, plan);
  makeFolders(plan);
  if (flags.output !== undefined) checkFolderOf(flags.output);
  if (plan.sidecar === undefined) return plan;
  checkFolderOf(plan.sidecar);
  if (
    flags.outDir !== undefined &&
    !flags.hideTerms &&
    realTarget(plan.sidecar).startsWith(realTarget(flags.outDir) + path.sep)
  ) {
    warn(`${plan.sidecar}: the sidecar names what was hidden, and is inside the output; move it before you share that`);
  }
  return plan;
}

async function openSharedStream({ files, stream }: Plan): Promise<Output | undefined> {
  if (!files.some(({ job, error }) => job.target === undefined && error === undefined)) return undefined;
  const output = await openStream(stream);
  return isGzipName(stream) ? gzipped(output) : output;
}

/** Returns the exit code. */
export async function runOverFiles(
  compilation: Compilation,
  inputs: string[],
  flags: Flags,
  guard: Guard,
  verb: string,
): Promise<number> {
  const started = Date.now();
  const names = new Names(compilation);
  concealWith(compilation.withoutSecrets);
  const plan = prepare(inputs, flags, guard, names);
  const jobs = plan.files.map(({ job }) => job);
  const ledger = new Ledger(compilation, names);
  const isWatched = !flags.quiet && isTerminal('stderr');
  // A bar would tangle with text that goes to the same terminal.
  const showsBar = isWatched && (jobs.every(({ target }) => target !== undefined) || !isTerminal('stdout'));
  const stopProgress = showsBar
    ? startProgress(
        jobs.reduce((sum, { size }) => sum + size, 0),
        () => ledger.progress,
      )
    : undefined;

  const dispatcher = new Dispatcher(flags);
  let isInterrupted = false;

  async function windUp(hasEnded: boolean): Promise<void> {
    await dispatcher.stop();
    stopProgress?.();
    ledger.sumUpWarnings();
    if (plan.sidecar !== undefined) writePrivately(plan.sidecar, statsJson(ledger.stats(jobs, hasEnded, flags.part)));
    if (!hasEnded || ledger.hasFailure) compilation.engine.masks.pseudonyms?.settle(true);
  }

  const stopHandling = onInterrupt(() => {
    isInterrupted = true;
    return windUp(false);
  });
  let hasEnded = false;
  try {
    const context: FileContext = {
      compilation,
      sniff: snifferFor(flags.encoding, true),
      warn,
      stream: await openSharedStream(plan),
    };
    await dispatcher.run(context, plan.files, (job, work) => ledger.record(job, work));
    await context.stream?.commit();
    hasEnded = true;
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  } finally {
    stopHandling();
    // After a signal, stopping the threads fails the run; the handler has the last word.
    await (isInterrupted ? new Promise(() => {}) : windUp(hasEnded));
  }
  if (isWatched && hasEnded) say(ledger.summary(verb, (Date.now() - started) / 1000));
  if (ledger.hasFailure) return 2;
  return flags.check && ledger.hasMatch ? 1 : 0;
}
