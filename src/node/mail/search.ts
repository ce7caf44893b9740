// Hands the decoded texts of a mail to the masker's own finders, and counts what they find.

import { entryAt } from '../../core/dictionary/entry.js';
import type { FinderOptions } from '../../core/engine/edits.js';
import { type Engine, warnerFor } from '../../core/engine/engine.js';
import type { Edit } from '../../core/engine/finder.js';
import type { Warn } from '../../core/errors.js';
import { indexFinder } from '../../core/stream/strings.js';
import { type Layout, newFinder } from '../../core/view/formats.js';
import type { Opened, Unpacking } from '../archive/mask-archive.js';
import type { Chunks } from '../files/input.js';
import { layoutOf } from '../files/layout.js';
import type { Output } from '../files/output.js';
import type { Job } from '../files/plan.js';
import { isPlain } from './charsets.js';
import { scratch } from './scratch.js';
import { type Splice, spliced } from './splice.js';

const TEXT: Layout = { format: 'text' };
const ignore = (): void => {};

async function* chunkOf(text: string): Chunks {
  yield Buffer.from(text);
}

export class Search {
  readonly warn: Warn;
  private readonly unpacking: Unpacking;
  private readonly opened: Opened;
  private readonly room: (length: number) => Buffer = scratch();
  /** The texts that an inspection has yet to report on, each with its path in the mail. */
  private readonly unreported: [path: string, text: string][] = [];

  constructor(unpacking: Unpacking, opened: Opened) {
    const warnAt = warnerFor(unpacking.context.compilation.engine, opened.tally);
    // An offset in a decoded part would mislead.
    this.warn = (message: string): void => warnAt(message);
    this.unpacking = unpacking;
    this.opened = opened;
  }

  get engine(): Engine {
    return this.unpacking.context.compilation.engine;
  }

  countIn(text: string): number {
    return this.locate(text).length;
  }

  /** The entry of each match that is beyond ASCII, as its term is. One letter alone turns up in any code page. */
  termsBeyondAscii(text: string): number[] {
    const tells = ({ start, end, entry }: Edit): boolean =>
      entry >= 0 &&
      end - start > 1 &&
      !isPlain(text.slice(start, end)) &&
      !isPlain(entryAt(this.engine.entries, entry).term);
    return this.locate(text)
      .filter(tells)
      .map(({ entry }) => entry);
  }

  /** The matches are not counted. */
  private locate(text: string): Edit[] {
    return this.edits(text, TEXT, { onlyLocates: true, warn: ignore });
  }

  /**
   * The masks for a text. One that is a header has `takes`, which may refuse a mask.
   * Any other is read as a file at this path would be.
   */
  find(text: string, path: string, takes?: (splice: Splice) => boolean): Splice[] {
    const { compilation } = this.unpacking.context;
    const { output, tally } = this.opened;
    const layout = takes || !/\.[a-z]/i.test(path) ? TEXT : layoutOf(this.jobAt(path), compilation);
    const all = this.edits(text, layout, output ? { warn: this.warn } : { warn: ignore, onlyLocates: true });
    const refused: Splice[] = [];
    const edits = all.filter((edit) => {
      if (takes === undefined || takes(edit)) return true;
      refused.push({ ...edit, text: ' '.repeat(edit.end - edit.start) });
      return false;
    });
    if (output === undefined) this.unreported.push([path, spliced(text, refused)]);
    else if (edits.length > 0) {
      const pairs: number[] = [];
      for (const { entry } of edits) if (entry >= 0) pairs.push(entry, 1);
      compilation.catalog.counter.add(Float64Array.from(pairs), tally.counts);
      this.unpacking.changes++;
    }
    return edits;
  }

  get hasUnreported(): boolean {
    return this.unreported.length > 0;
  }

  async report(): Promise<void> {
    const { bundles, context } = this.unpacking;
    const { tally } = this.opened;
    const { bytesIn } = tally;
    // A byte order mark overrules the encoding that was named.
    const mark = context.compilation.settings.encoding === undefined ? '' : '\ufeff';
    for (const [path, text] of this.unreported.splice(0))
      await bundles.transfer({
        job: this.jobAt(path),
        chunks: chunkOf(mark + text),
        output: context.stream as Output,
        tally,
      });
    tally.bytesIn = bytesIn;
  }

  private jobAt(path: string): Job {
    const { root } = this.unpacking;
    return { path: `${this.opened.name}!${path}`, ownName: '', wasNamed: false, inPlace: false, size: 0, root };
  }

  /** By the indexes of the text. */
  private edits(text: string, layout: Layout, options: FinderOptions): Edit[] {
    if (text === '') return [];
    const room = this.room(text.length * 3);
    const bytes = room.subarray(0, room.write(text));
    const edits = newFinder(this.engine, layout, options).find(bytes, true);
    if (bytes.length === text.length || edits.length === 0) return edits;
    const indexOf = indexFinder(bytes);
    return edits.map((edit) => ({ ...edit, start: indexOf(edit.start), end: indexOf(edit.end) }));
  }
}
