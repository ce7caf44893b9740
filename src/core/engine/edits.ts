import { type Run, runsOf, type Spelling } from '../decode/spelling.js';
import type { WarnAt } from '../errors.js';
import { MATCH_EXTRA, MATCH_WORDS, RANK_ENTRY_BITS, RANK_RESPELT } from '../kernel/layout.js';
import { withoutKeptEnds, withoutKeptSpans } from '../mask/kept-ends.js';
import { FieldValues } from '../match/field-values.js';
import type { Matcher, Reading } from '../match/window.js';
import type { Tally } from '../stats/tally.js';
import { decodeLeniently } from '../text/utf8.js';
import { type Engine, newSearch, scanBlocks } from './engine.js';
import type { Edit, EditFinder, Switch } from './finder.js';
import { Handover } from './handover.js';
import type { WindowSearch } from './search.js';

export interface FinderOptions {
  tally?: Tally;
  reading?: Reading;
  matcher?: Matcher;
  /** Only the matches are wanted, so no mask is worked out. */
  onlyLocates?: boolean;
  /** Every match is filled with this, whatever its mask. An edit has text only where base64 must be spelt anew. */
  fill?: string;
  /** Takes each warning with its offset. */
  warn?: WarnAt;
  /** Turns a byte offset into the position that a replacement function is told. */
  positionOf?: (offset: number) => number;
  /** Changes the matchers of the engine, and of any that the stream is switched to. */
  adapt?: (engine: Engine) => Engine;
}

/** An edit whose mask is yet to be worked out from the matched text, which may be a variant of its term. */
interface Uncomputed {
  edit: Edit;
  text: string;
  isRespelt: boolean;
}

const LONGEST_SHORT = 64;
/** An array of each short length. */
const codeArrays: number[][] = [];

/** Most matches are short and ASCII. Such a string is made in one piece, which is quicker both to make and to read. */
function textOf(bytes: Uint8Array, start: number, end: number): string {
  const length = end - start;
  if (length > LONGEST_SHORT) return decodeLeniently(bytes, start, end);
  codeArrays[length] ??= Array.from({ length }, () => 0);
  const codes = codeArrays[length];
  let allBits = 0;
  for (let index = 0; index < length; index++) {
    codes[index] = bytes[start + index];
    allBits |= codes[index];
  }
  return allBits < 0x80 ? String.fromCharCode(...codes) : decodeLeniently(bytes, start, end);
}

/** The finder for UTF-8 text. */
export class TextFinder implements EditFinder {
  private readonly engine: Engine;
  private readonly search: WindowSearch;
  private readonly options: FinderOptions;
  private editedTo = 0;
  /** Matches that end by this offset are an earlier masker's affair. */
  private doneTo = 0;

  constructor(engine: Engine, options: FinderOptions, search?: WindowSearch) {
    this.engine = engine;
    this.search = search ?? newSearch(options.adapt?.(engine) ?? engine, options);
    this.options = options;
  }

  get settled(): number {
    return this.search.settled;
  }

  find(bytes: Uint8Array, isLast: boolean): Edit[] {
    const edits: Edit[] = [];
    const uncomputed: Uncomputed[] = [];
    scanBlocks(this.engine, this.search, bytes, isLast, (matchCount: number): void => {
      for (let index = 0; index < matchCount; index++) this.addEdits(index, edits, uncomputed);
    });
    // A replacement function may use this very masker, so it runs only after the kernel's results have been read.
    const { positionOf = (offset: number): number => offset } = this.options;
    for (const { edit, text, isRespelt } of uncomputed) {
      edit.text =
        this.engine.masks.compute(edit.entry, text, positionOf(edit.matchStart), positionOf(edit.matchEnd), isRespelt) +
        edit.text;
    }
    if (!this.options.onlyLocates) this.engine.masks.pseudonyms?.settle(isLast);
    return edits;
  }

  switchTo(change: Switch): EditFinder {
    const { search, options } = this;
    const { matcher, warn } = options;
    const values = matcher instanceof FieldValues ? matcher : undefined;
    let handover: Handover | undefined;
    const settled = (): number => (handover ?? search).settled;
    const successor = (engine: Engine, start: number, doneTo: number): EditFinder => {
      const finder = new TextFinder(engine, {
        ...options,
        matcher: values?.sharedWith(engine.fields, settled),
        // Views have forgotten what is settled.
        warn: warn && ((message, at) => warn(message, at === undefined ? at : Math.max(at, settled()))),
      });
      finder.search.startAt(start, doneTo);
      finder.editedTo = finder.doneTo = doneTo;
      return finder;
    };
    const place = search.handOver();
    this.editedTo = Math.max(this.editedTo, search.settled);
    if (this.engine.masks.suitsKernel) this.editedTo = Math.max(this.editedTo, place.doneTo);
    handover = new Handover({ ...place, finder: this, isBinary: false, successor }, change);
    return handover;
  }

  private addEdits(index: number, edits: Edit[], uncomputed: Uncomputed[]): void {
    const { kernel, masks } = this.engine;
    const { origin } = this.search;
    const record = kernel.matches / 4 + index * MATCH_WORDS;
    const { words } = kernel.memory;
    const foundAt = words[record] + origin;
    const matchStart = Math.max(foundAt, this.doneTo);
    const matchEnd = words[record + 1] + origin;
    if (matchEnd <= this.doneTo) return;
    const entry = words[record + 2];
    const isRespelt = ((words[record + MATCH_EXTRA] << RANK_ENTRY_BITS) & RANK_RESPELT) !== 0;
    const spelling = this.options.onlyLocates ? undefined : this.search.spellingOf(index);
    if (this.options.fill !== undefined) {
      const runs = this.filledRuns(spelling, matchStart, matchEnd, this.options.fill);
      for (const [run, [start, end, text]] of runs.entries())
        edits.push({ start, end, text, entry: run === 0 ? entry : -1, matchStart, matchEnd });
      return;
    }
    const fixed = this.options.onlyLocates ? '' : masks.fixed(entry);
    const isComputed = fixed === undefined && masks.isComputed && !spelling?.isInPlace;
    const mask = isComputed ? '' : fixed;
    const first = edits.length;
    if (spelling === undefined) edits.push(this.plainEdit(entry, matchStart, matchEnd, mask));
    else {
      for (const [start, end, text] of this.encodedRuns(spelling, matchStart, mask))
        edits.push({ start, end, text, entry: edits.length === first ? entry : -1, matchStart, matchEnd });
    }
    this.editedTo = edits[edits.length - 1].end;
    if (!isComputed) return;
    const text = spelling?.text ?? textOf(kernel.memory.bytes, foundAt - origin, matchEnd - origin);
    uncomputed.push({ edit: edits[first], text, isRespelt });
  }

  /** Unlike other runs, these may overlap those of the last match. */
  private filledRuns(spelling: Spelling | undefined, matchStart: number, matchEnd: number, fill: string): Run[] {
    const { masks } = this.engine;
    if (spelling === undefined) {
      const { start, end } = this.plainEdit(-1, matchStart, matchEnd, undefined);
      return [[start, end, '']];
    }
    const masked = masks.suitsKernel ? spelling : withoutKeptSpans(masks, spelling);
    return runsOf(masked, matchStart, spelling.isInPlace ? fill : '', undefined);
  }

  /** Without a mask it is a fill. */
  private plainEdit(entry: number, matchStart: number, matchEnd: number, mask: string | undefined): Edit {
    const { kernel, masks, folder } = this.engine;
    const { origin } = this.search;
    let first = matchStart - origin;
    let last = matchEnd - origin;
    if (mask === undefined && !masks.suitsKernel) [first, last] = withoutKeptEnds(kernel, folder, masks, first, last);
    const start = Math.max(first, this.editedTo - origin);
    const end = Math.max(start, last);
    const text = this.options.onlyLocates ? '' : (mask ?? '') + kernel.hidden(start, end, mask === undefined);
    return { start: start + origin, end: end + origin, text, entry, matchStart, matchEnd };
  }

  private encodedRuns(spelling: Spelling, matchStart: number, mask: string | undefined): Run[] {
    const { masks } = this.engine;
    const masked = mask === undefined && !masks.suitsKernel ? withoutKeptSpans(masks, spelling) : spelling;
    return runsOf(masked, Math.max(matchStart, this.editedTo), masks.maskChar, mask);
  }
}
