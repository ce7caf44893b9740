// One run over files, for the command and for `maskFile`: plan, refuse what is unsafe, mask, and write the sidecar.
import type { Compilation } from '../../core/compile/compilation.js';
import { snifferFor } from '../../core/encoding/by-name.js';
import type { Sniffer } from '../../core/encoding/sniff.js';
import { warnerFor } from '../../core/engine/engine.js';
import { compressionNamed } from '../compression/table.js';
import type { Bundles, FileContext, Recorder, TextTransfer } from '../files/context.js';
import type { Filter } from '../files/filter.js';
import type { Guard } from '../files/guard.js';
import { displayName } from '../files/input.js';
import { type Output, openStream } from '../files/output.js';
import type { Plan, Planned } from '../files/plan.js';
import { plainTransfer } from '../files/pump.js';
import { statsJson, writePrivately } from '../files/write-result.js';
import { Ledger, type Listener } from './ledger.js';
import { NAME_HOLDS_TERM, Names } from './names.js';
import { filterFrom, prepare, type RunOptions } from './prepare.js';

/** Reports on text, in place of masking it. */
interface Inspector {
  readonly transfer: TextTransfer;
  /** Whether matches in the names of files count. */
  readonly checksNames: boolean;
  noteInName(path: string, entry: number): void;
  readonly viewerFor: Bundles['viewerFor'];
}

export type Inspect = (sniff: Sniffer, stream: Output) => Promise<Inspector>;

/** Works through the files, on this thread or on others. */
type Dispatch = (
  context: FileContext & { bundles: Bundles },
  files: readonly Planned[],
  record: Recorder,
  inspect: TextTransfer | undefined,
) => Promise<void>;

async function openSharedStream({ files, stream }: Plan): Promise<Output | undefined> {
  if (!files.some(({ job, error }) => job.target === undefined && error === undefined)) return undefined;
  const output = await openStream(stream);
  return compressionNamed(stream)?.pack(stream, output) ?? output;
}

export class FileRun {
  /** A shard cuts it down before the work begins. */
  plan: Plan;
  readonly names: Names;
  readonly ledger: Ledger;
  private readonly compilation: Compilation;
  private readonly options: RunOptions;
  private readonly listener: Listener;
  private readonly filter: Filter;

  constructor(compilation: Compilation, inputs: string[], options: RunOptions, guard: Guard, listener: Listener) {
    this.compilation = compilation;
    this.options = options;
    this.listener = listener;
    this.names = new Names(compilation);
    this.filter = filterFrom(options, listener.warn);
    this.plan = prepare(inputs, options, guard, this.names, this.filter, listener);
    this.ledger = new Ledger(compilation, this.names, listener);
  }

  async work(dispatch: Dispatch, inspect?: Inspect): Promise<void> {
    const { compilation, plan, filter } = this;
    const sniff = snifferFor(compilation.settings.encoding, true);
    const stream = await openSharedStream(plan);
    try {
      const inspector = stream && (await inspect?.(sniff, stream));
      const record = this.recorder(inspector);
      const [{ warn }, { signal }] = [this.listener, this.options];
      const base: FileContext = { compilation, sniff, warn, signal, stream, streamName: plan.stream };
      const bundles: Bundles = {
        filter,
        record,
        transfer: inspector?.transfer ?? plainTransfer(base),
        noteExcluded: (path) => void plan.excluded.push(path),
        noteInName: inspector?.noteInName,
        viewerFor: inspector?.viewerFor,
      };
      await dispatch({ ...base, bundles }, plan.files, record, inspector?.transfer);
      await stream?.commit();
    } finally {
      stream?.discard();
    }
  }

  /** To be called however the run ends. */
  windUp(hasEnded: boolean, secondSidecar?: string): void {
    const { ledger, plan } = this;
    ledger.sumUpWarnings();
    for (const sidecar of [plan.sidecar, secondSidecar])
      if (sidecar !== undefined) writePrivately(sidecar, statsJson(ledger.stats(plan, hasEnded)));
    this.compilation.engine.masks.pseudonyms?.settle(true);
  }

  private recorder(inspector: Inspector | undefined): Recorder {
    const { compilation, names, ledger } = this;
    const { maskNames, signal } = this.options;
    return (job, work) =>
      ledger.record(job, async (tally) => {
        signal?.throwIfAborted();
        if (inspector?.checksNames)
          names.masked(job.ownName, tally, (entry) => inspector.noteInName(displayName(job.path), entry));
        else if (!maskNames && names.holdsTerm(job.ownName)) warnerFor(compilation.engine, tally)(NAME_HOLDS_TERM);
        try {
          await work(tally);
        } catch (error) {
          // A reader may have taken the abort for damage.
          throw signal?.aborted ? signal.reason : error;
        }
      });
  }
}
