import type { Counts } from '../kernel/counter.js';
import type { ByteQueue } from '../text/byte-queue.js';
import type { Engine } from './engine.js';

/** Replace the bytes from `start` to `end` by `text`. Edits come in order and do not overlap. */
export interface Edit {
  start: number;
  end: number;
  text: string;
  /** The match that caused it, which may reach further. Its later edits, and one that only keeps a format valid, have entry -1. */
  entry: number;
  matchStart: number;
  matchEnd: number;
}

/** Says how a stream is to change, without writing it. Offsets count from the start of the stream. */
export interface EditFinder {
  find(bytes: Uint8Array, isLast: boolean): Edit[];
  /** No later edit or match starts before this. */
  readonly settled: number;
  /** Returns the finder that goes on from here with another masker. It may be this one. */
  switchTo?(change: Switch): EditFinder;
}

/** One masker's turn at a stream. */
export interface Shift {
  readonly engine: Engine;
  readonly counts: Counts;
  /** How many came before it. */
  readonly number: number;
  /** Nothing more will be counted in it. */
  isOver: boolean;
}

export interface Switch {
  readonly from: Shift;
  readonly to: Shift;
  /** What the writer has not let out, for a finder that keeps no text of its own. */
  readonly unwritten?: ByteQueue;
  /** Whether the text at this offset had been written when the stream was switched. */
  isHeld(offset: number): boolean;
}

/** For the finders of text, all of which can be switched. */
export const switched = (finder: EditFinder, change: Switch): EditFinder =>
  (finder as Required<EditFinder>).switchTo(change);
