import { entryAt } from '../dictionary/entry.js';
import { type Match, nameOf } from '../mask/masks.js';
import type { Tally } from '../stats/tally.js';
import { decoder, encoder } from '../text/utf8.js';
import type { Edit, FinderOptions } from './edits.js';
import { type Engine, newSearch } from './engine.js';
import { type Layout, newFinder } from './scanner.js';
import { KernelWriter, renderWindow } from './writers.js';

/** A string up to this long is encoded straight into the kernel, as one window. */
const LONGEST_DIRECT = 128 * 1024;

/** Maps offsets in a string's UTF-8 to its indexes. It is quick when they come nearly in order. */
function indexFinder(bytes: Uint8Array): (offset: number) => number {
  const unitsOf = (byte: number): number => (byte >= 0xf0 ? 2 : (byte & 0xc0) === 0x80 ? 0 : 1);
  let at = 0;
  let index = 0;
  return (offset: number): number => {
    while (at < offset) index += unitsOf(bytes[at++]);
    while (at > offset) index -= unitsOf(bytes[--at]);
    return index;
  };
}

/** Masks and searches strings. */
export class Strings {
  private readonly engine: Engine;
  private readonly layout: Layout;
  private readonly isKernelWritten: boolean;
  private input: Uint8Array = new Uint8Array(0);

  constructor(engine: Engine, layout: Layout) {
    this.engine = engine;
    this.layout = layout;
    this.isKernelWritten = layout.format === 'text' && engine.masks.suitsKernel;
  }

  mask(text: string, tally?: Tally): string {
    if (!this.isKernelWritten) return this.splice(text, tally);
    if (text.length > LONGEST_DIRECT)
      return text.isWellFormed() ? this.maskInBlocks(text, tally) : this.splice(text, tally);
    // UTF-8 cannot hold a lone surrogate, so such a string is spliced. Where nothing is counted, that can wait for a match.
    if (tally !== undefined && !text.isWellFormed()) return this.splice(text, tally);
    const { kernel } = this.engine;
    kernel.reserve(text.length * 3);
    if (this.input.byteOffset !== kernel.input || this.input.length === 0)
      this.input = kernel.memory.bytes.subarray(kernel.input);
    const { written } = encoder.encodeInto(text, this.input);
    const search = newSearch(this.engine, tally);
    const matchCount = search.scanInput(written, true);
    if (matchCount === 0) return text;
    if (written !== text.length && !text.isWellFormed()) return this.splice(text, tally);
    return decoder.decode(renderWindow(this.engine, search, matchCount));
  }

  find(text: string): Match[] {
    return this.locate(text).map(({ start, end, entry }) => ({
      start,
      end,
      ...nameOf(entryAt(this.engine.entries, entry), entry),
    }));
  }

  locate(text: string): { start: number; end: number; entry: number }[] {
    const { edits, indexOf } = this.findEdits(text, { onlyLocates: true });
    const matches = edits.filter(({ entry }) => entry >= 0);
    return matches.map(({ matchStart, matchEnd, entry }) => ({
      start: indexOf(matchStart),
      end: indexOf(matchEnd),
      entry,
    }));
  }

  private maskInBlocks(text: string, tally: Tally | undefined): string {
    const pieces: string[] = [];
    new KernelWriter(this.engine, tally).push(encoder.encode(text), true, (bytes) =>
      pieces.push(decoder.decode(bytes)),
    );
    return pieces.join('');
  }

  private findEdits(text: string, options: FinderOptions): { edits: Edit[]; indexOf: (offset: number) => number } {
    const bytes = encoder.encode(text);
    const indexOf = indexFinder(bytes);
    return {
      edits: newFinder(this.engine, this.layout, { ...options, positionOf: indexOf }).find(bytes, true),
      indexOf,
    };
  }

  private splice(text: string, tally: Tally | undefined): string {
    const { edits, indexOf } = this.findEdits(text, { tally });
    let masked = '';
    let copied = 0;
    for (const edit of edits) {
      masked += text.slice(copied, indexOf(edit.start)) + edit.text;
      copied = indexOf(edit.end);
    }
    return masked + text.slice(copied);
  }
}
