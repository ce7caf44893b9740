// What the main thread and the workers say to each other.

import type { ErrorCode } from '../../core/errors.js';
import type { Settings } from '../../core/options/table.js';
import type { Totals } from '../../core/stats/summarize.js';
import type { Layout } from '../../core/view/formats.js';
import type { Range } from '../files/input.js';
import type { Job } from '../files/plan.js';

export interface WorkerSetup {
  /** A compiled dictionary, in shared memory. */
  readonly dictionary: Uint8Array;
  readonly settings: Omit<Settings, 'onWarning'>;
  readonly umask: number;
}

export interface OpenFile {
  readonly name: string;
  readonly fd: number;
}

/** The text between two cuts. */
export interface Piece {
  /** The file that it is a range of, or memory that begins with a copy of it. */
  readonly source: OpenFile | SharedArrayBuffer;
  readonly range: Range;
  readonly layout: Layout;
}

/** Mask a piece into `slot`. It is shared, since each buffer handed over would bring on a collection. */
export interface PieceTask extends Piece {
  readonly slot: SharedArrayBuffer;
}

/** The main thread names each temporary file, so that it can clear them all away. */
export interface FileTask {
  readonly job: Job;
  readonly temporary: string;
}

export interface Outcome extends Totals {
  /** Warnings other than of missed terms. */
  readonly notices: string[];
  readonly error?: { code: ErrorCode; message: string };
}
