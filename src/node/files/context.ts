// What the steps of masking a file hand each other.
import type { Compilation } from '../../core/compile/compilation.js';
import type { Sniffer } from '../../core/encoding/sniff.js';
import type { Warn } from '../../core/errors.js';
import type { Tally } from '../../core/stats/tally.js';
import type { Filter } from './filter.js';
import type { Chunks, Input } from './input.js';
import type { Output } from './output.js';
import type { Job } from './plan.js';

/** What masking a file needs beyond its job. */
export interface FileContext {
  readonly compilation: Compilation;
  readonly sniff: Sniffer;
  readonly warn: Warn;
  readonly signal?: AbortSignal | undefined;
  /** Where jobs without a target write. */
  readonly stream?: Output | undefined;
  /** The name that it was given, whose ending says how it is compressed. */
  readonly streamName?: string;
  /** A worker has none, and leaves archives to the main thread. */
  readonly bundles?: Bundles;
}

/** Runs one file's work and accounts for it. A failure is reported, and the run goes on. */
export type Recorder = (job: Job, work: (tally: Tally) => Promise<void>) => Promise<void>;

/** What masking an archive needs. */
export interface Bundles {
  readonly filter: Filter;
  readonly record: Recorder;
  readonly transfer: TextTransfer;
  noteExcluded(path: string): void;
  /** Set if the run only inspects. It is told of each match in a name or a header. */
  readonly noteInName?: ((path: string, entry: number) => void) | undefined;
  /** Set if the run only inspects. It takes the text of a document's part, which has been searched already. */
  readonly viewerFor?: ((work: Pick<TextWork, 'job' | 'tally'>) => Viewer) | undefined;
}

/** A match and its mask, by indexes into a string. */
export interface Finding {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly entry: number;
}

export interface Viewer {
  /** The findings are in order. */
  show(text: string, findings: readonly Finding[]): void;
  end(): void;
}

export interface TextWork {
  readonly job: Job;
  /** The text, unpacked. */
  readonly chunks: Chunks;
  readonly output: Output;
  readonly tally: Tally;
}

export type TextTransfer = (work: TextWork) => Promise<void>;

export interface Work extends TextWork {
  readonly input: Input;
  readonly isCompressed: boolean;
}

/** Writes an opened input's text, masked, to an output. Threads, parts and checks replace this step. */
export type Transfer = (work: Work) => Promise<void>;
