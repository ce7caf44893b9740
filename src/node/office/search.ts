// The search of one pass over a document. It counts the matches, and shows them if the run only inspects.

import type { Compilation } from '../../core/compile/compilation.js';
import { entryAt } from '../../core/dictionary/entry.js';
import type { Engine } from '../../core/engine/engine.js';
import { warnerFor } from '../../core/engine/engine.js';
import type { Tally } from '../../core/stats/tally.js';
import { Strings } from '../../core/stream/strings.js';
import type { Finding, Viewer } from '../files/context.js';
import { BARRIER, gap, maskPieces, pieceOf, Slot } from './passage.js';

/** The masks that a document has been given. */
export class GivenMasks {
  private readonly byLength: Map<number, Set<string>> = new Map();

  add(mask: string): void {
    const masks = this.byLength.get(mask.length);
    if (masks !== undefined) masks.add(mask);
    else if (mask !== '') this.byLength.set(mask.length, new Set([mask]));
  }

  has(mask: string): boolean {
    return this.byLength.get(mask.length)?.has(mask) === true;
  }

  /** Whether one of them overlaps or adjoins a range. */
  touch(text: string, start: number, end: number): boolean {
    for (const [length, masks] of this.byLength)
      for (let at = Math.max(0, start - length); at <= end; at++)
        if (masks.has(text.slice(at, at + length))) return true;
    return false;
  }
}

export class Search {
  readonly compilation: Compilation;
  /** The second pass writes nothing, and must find nothing. */
  readonly isSecondPass: boolean;
  matches = 0;
  /** Of the part in hand. */
  viewer: Viewer | undefined;
  private readonly engine: Engine;
  private readonly strings: Strings;
  private readonly tally: Tally | undefined;
  private readonly given: GivenMasks;

  /** The second pass has no tally. */
  constructor(compilation: Compilation, tally: Tally | undefined, given: GivenMasks) {
    this.compilation = compilation;
    this.engine = compilation.engine;
    this.strings = new Strings(this.engine, { format: 'text' });
    this.isSecondPass = tally === undefined;
    this.tally = tally;
    this.given = given;
  }

  get isShown(): boolean {
    return this.viewer !== undefined;
  }

  /** Masks one text at once, and counts and shows its matches. For many texts, `PartMasker.search` is far quicker. */
  mask(text: string, fit?: (mask: string) => string): string {
    const slot = new Slot(text);
    slot.fit = fit;
    maskPieces(this, [pieceOf(slot), gap(BARRIER)]);
    return slot.masked;
  }

  /** Its matches are neither counted nor shown. */
  hasMatch(text: string): boolean {
    return this.edits(text).length > 0;
  }

  /** The edits that mask a text. The caller is to `count` and `show` those that it uses, and to note their masks. */
  edits(text: string): Finding[] {
    if (text === '') return [];
    if (!this.isSecondPass) return this.strings.edits(text, this.warn);
    // A mask can itself match, or make a word of what adjoins it. What a pattern matches depends on all around it.
    return this.strings
      .locate(text)
      .filter(({ start, end, entry }) => this.isTerm(entry) && !this.given.touch(text, start, end))
      .map((match) => ({ ...match, text: this.fillOf(match.end - match.start) }));
  }

  count(entry: number): void {
    if (entry < 0) return;
    this.matches++;
    if (this.tally !== undefined) this.compilation.catalog.counter.add(Float64Array.of(entry, 1), this.tally.counts);
  }

  /** The text is whole lines. */
  show(text: string, findings: readonly Finding[]): void {
    this.viewer?.show(text.replaceAll('\0', '\r'), findings);
  }

  /** Tells the second pass that this text is a mask. Returns it. */
  noteMask(mask: string): string {
    if (!this.isSecondPass) this.given.add(mask);
    return mask;
  }

  /** Whether this is the second pass, and the first gave this very mask. */
  wasGiven(mask: string): boolean {
    return this.isSecondPass && this.given.has(mask);
  }

  isFill(entry: number): boolean {
    const { masks } = this.engine;
    return !masks.isComputed && masks.fixed(entry) === undefined;
  }

  fillOf(length: number): string {
    return this.engine.masks.maskChar.repeat(length);
  }

  /** Says that terms may be missed. */
  readonly warn = (message: string): void => {
    if (this.tally !== undefined) warnerFor(this.engine, this.tally)(message);
  };

  private isTerm(entry: number): boolean {
    const { kind } = entryAt(this.engine.entries, entry);
    return kind === undefined || kind === 'secret';
  }
}
