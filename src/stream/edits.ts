import { MATCH_WORDS } from '../kernel/layout.js';
import { withoutKeptEnds } from '../mask/kept-ends.js';
import type { Search, Tally } from '../match/search.js';
import type { Reading } from '../match/window.js';
import { decodeLeniently } from '../text/utf8.js';
import { type Engine, newSearch, scanBlocks } from './engine.js';

/** Replace the bytes from `start` to `end` by `text`. Edits come in order and do not overlap. */
export interface Edit {
  start: number;
  end: number;
  text: string;
  /** The match that caused it, which may reach further. An edit that only keeps a format valid has entry -1. */
  entry: number;
  matchStart: number;
  matchEnd: number;
}

/** Says how a stream is to change, without writing it. Offsets count from the start of the stream. */
export interface EditFinder {
  find(bytes: Uint8Array, isLast: boolean): Edit[];
  /** No later edit or match starts before this. */
  readonly settled: number;
}

export interface FinderOptions {
  tally?: Tally;
  reading?: Reading;
  /** Only the matches are wanted, so no mask is worked out. */
  onlyLocates?: boolean;
  /** Turns a byte offset into the position that a replacement function is told. */
  positionOf?: (offset: number) => number;
}

/** The finder for UTF-8 text. */
export class TextFinder implements EditFinder {
  private readonly engine: Engine;
  private readonly search: Search;
  private readonly options: FinderOptions;
  private editedTo = 0;

  constructor(engine: Engine, options: FinderOptions) {
    this.engine = engine;
    this.search = newSearch(engine, options.tally, options.reading);
    this.options = options;
  }

  get settled(): number {
    return this.search.settled;
  }

  find(bytes: Uint8Array, isLast: boolean): Edit[] {
    const edits: Edit[] = [];
    const uncomputed: [Edit, string][] = [];
    scanBlocks(this.engine, this.search, bytes, isLast, (matchCount: number): void => {
      for (let index = 0; index < matchCount; index++) edits.push(this.editFor(index, uncomputed));
    });
    // A replacement function may use this very masker, so it runs only after the kernel's results have been read.
    const { positionOf = (offset: number): number => offset } = this.options;
    for (const [edit, text] of uncomputed) {
      edit.text =
        this.engine.masks.compute(edit.entry, text, positionOf(edit.matchStart), positionOf(edit.matchEnd)) + edit.text;
    }
    if (!this.options.onlyLocates) this.engine.masks.pseudonyms?.settle(isLast);
    return edits;
  }

  private editFor(index: number, uncomputed: [Edit, string][]): Edit {
    const { kernel, masks, folder } = this.engine;
    const { origin } = this.search;
    const record = kernel.matches / 4 + index * MATCH_WORDS;
    const { words } = kernel.memory;
    const [matchStart, matchEnd, entry] = [words[record], words[record + 1], words[record + 2]];
    const fixed = this.options.onlyLocates ? '' : masks.fixed(entry);
    const fills = fixed === undefined && !masks.isComputed;
    const [first, last] =
      fills && !masks.suitsKernel
        ? withoutKeptEnds(kernel, folder, masks, matchStart, matchEnd)
        : [matchStart, matchEnd];
    const start = Math.max(first, this.editedTo - origin);
    const end = Math.max(start, last);
    this.editedTo = end + origin;
    const text = this.options.onlyLocates ? '' : (fixed ?? '') + kernel.hidden(start, end, fills);
    const edit = {
      start: start + origin,
      end: end + origin,
      text,
      entry,
      matchStart: matchStart + origin,
      matchEnd: matchEnd + origin,
    };
    if (fixed === undefined && !fills)
      uncomputed.push([edit, decodeLeniently(kernel.memory.bytes, matchStart, matchEnd)]);
    return edit;
  }
}
