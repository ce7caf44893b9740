// Lets a running stream change its masker. Only the search changes: the readers of the encoding and of the format
// stay, so they keep their place. The old search runs on beside the new until it has decided all that was held.
import { ByteQueue } from '../text/byte-queue.js';
import { LOOK_BEHIND } from '../text/constants.js';
import { decodeLeniently } from '../text/utf8.js';
import type { Engine } from './engine.js';
import type { Edit, EditFinder, Shift, Switch } from './finder.js';

/** A stream's place, as the finder that has read it so far hands it over. */
export interface Place {
  readonly finder: EditFinder;
  /** The last of what it has been given, which begins at the offset `start`. */
  readonly text: Uint8Array;
  readonly start: number;
  /** What lies before this offset has gone out, or is masked. */
  readonly doneTo: number;
  /** The text of its edits is bytes, as Latin-1. */
  readonly isBinary: boolean;
  /** A finder that counts nothing, for the text from `start` on. */
  successor(engine: Engine, start: number, doneTo: number): EditFinder;
}

interface Searcher {
  readonly finder: EditFinder;
  readonly shift: Shift;
  /** Set once it has been replaced: whether a match that starts at this offset is still its to mask. */
  isHeld: Switch['isHeld'] | undefined;
}

interface Found {
  readonly shift: Shift;

  readonly start: number;
  readonly end: number;
  readonly edits: Edit[];
}

const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;
const KEPT_CONTROL = /[\r\n\t]/;

export class Handover implements EditFinder {
  settled: number;
  private readonly isBinary: boolean;
  private readonly successor: Place['successor'];
  /** Oldest first. */
  private searchers: Searcher[];
  /** What is not settled, and as much before it as can bear on a match. */
  private readonly text: ByteQueue = new ByteQueue();
  private waiting: Found[] = [];
  private doneTo: number;
  private editedTo: number;
  private lastShift: Shift | undefined;

  constructor({ finder, text, start, doneTo, isBinary, successor }: Place, change: Switch) {
    this.settled = finder.settled;
    this.isBinary = isBinary;
    this.successor = successor;
    this.searchers = [{ finder, shift: change.from, isHeld: undefined }];
    this.text.offset = start;
    this.text.append(text);
    this.doneTo = this.editedTo = doneTo;
    this.switchTo(change);
  }

  /** The new search begins in text that has gone out, so that it masks what is left of a term that began there. */
  switchTo({ to, isHeld }: Switch): EditFinder {
    const { text, searchers } = this;
    searchers[searchers.length - 1].isHeld = isHeld;
    while (!this.isBinary && text.offset < this.settled && isContinuation(text.view()[0])) text.drop(1);
    const finder = this.successor(to.engine, text.offset, Math.max(this.settled, this.doneTo));
    const searcher: Searcher = { finder, shift: to, isHeld: undefined };
    searchers.push(searcher);
    this.gather(searcher, finder.find(text.view(), false));
    return this;
  }

  find(bytes: Uint8Array, isLast: boolean): Edit[] {
    const { text } = this;
    text.append(bytes);
    for (const searcher of this.searchers) this.gather(searcher, searcher.finder.find(bytes, isLast));
    const settledOf = ({ finder }: Searcher): number => Math.max(this.settled, finder.settled);
    const all = this.searchers;
    this.searchers = all.filter((searcher) => searcher.isHeld?.(settledOf(searcher)) ?? true);
    this.settled = Math.min(...this.searchers.map(settledOf));
    const edits = this.release(isLast ? Infinity : this.settled);
    for (const { shift } of all) if (!this.searchers.some((each) => each.shift === shift)) this.retire(shift);
    text.drop(Math.min(text.length, Math.max(0, this.settled - LOOK_BEHIND - text.offset)));
    return edits;
  }

  /** One with a match that still waits is left as it is: the flag only lets its masker be freed. */
  private retire(shift: Shift): void {
    shift.isOver = this.waiting.every((found) => found.shift !== shift);
  }

  private gather({ shift, isHeld }: Searcher, edits: Edit[]): void {
    let found: Found | undefined;
    for (const edit of edits) {
      if (found === undefined || edit.entry >= 0 || edit.matchEnd !== found.end) {
        const start = Math.max(edit.matchStart, this.settled);
        if (isHeld?.(start) === false) return;
        found = { shift, start, end: edit.matchEnd, edits: [] };
        if (found.end > this.settled) this.waiting.push(found);
      }
      edit.matchStart = found.start;
      found.edits.push(edit);
    }
  }

  /** A match that lies within another masker's is neither masked nor counted again. */
  private release(decided: number): Edit[] {
    const { waiting } = this;
    const edits: Edit[] = [];
    const counted = new Map<Shift, number[]>();
    waiting.sort(
      (left, right) => left.start - right.start || right.end - left.end || right.shift.number - left.shift.number,
    );
    let count = 0;
    for (; count < waiting.length && waiting[count].start < decided; count++) {
      const { shift, end, edits: own } = waiting[count];
      if (end <= this.doneTo && shift !== this.lastShift) continue;
      const { entry } = own[0];
      if (entry >= 0 && counted.get(shift)?.push(entry, 1) === undefined) counted.set(shift, [entry, 1]);
      for (const edit of own) {
        if (edit.start < this.editedTo) this.trim(edit, shift.engine, entry);
        this.editedTo = edit.end;
        edits.push(edit);
      }
      this.doneTo = Math.max(this.doneTo, end, this.editedTo);
      this.lastShift = shift;
    }
    this.waiting = waiting.slice(count);
    for (const [{ engine, counts }, pairs] of counted) engine.counter.add(Float64Array.from(pairs), counts);
    return edits;
  }

  /** Takes off an edit what an earlier one has covered: that much of a fill, or the line breaks that follow a label. */
  private trim(edit: Edit, { masks }: Engine, entry: number): void {
    const { text, editedTo } = this;
    const [first, last] = [Math.max(0, edit.start - text.offset), Math.min(editedTo, edit.end) - text.offset];
    const covered = [...decodeLeniently(text.view(), first, Math.max(first, last))];
    if (edit.end <= editedTo) edit.text = '';
    else if (this.isBinary) edit.text = edit.text.slice(editedTo - edit.start);
    else if (!masks.isComputed && masks.fixed(entry) === undefined)
      edit.text = [...edit.text].slice(covered.length).join('');
    else for (const char of covered) if (KEPT_CONTROL.test(char)) edit.text = edit.text.replace(char, '');
    edit.start = editedTo;
    edit.end = Math.max(editedTo, edit.end);
  }
}
