import type { Codec } from '../encoding/codec.js';
import { TextFinder } from '../engine/edits.js';
import type { Engine } from '../engine/engine.js';
import type { Edit, EditFinder } from '../engine/finder.js';
import type { WarnAt } from '../errors.js';
import { ByteQueue } from '../text/byte-queue.js';
import { SPACE } from '../text/constants.js';
import { latin1Of } from '../text/latin1.js';
import { EncodingView } from '../view/encoding-view.js';
import { type Script, StringsView } from '../view/strings-view.js';
import { ViewFinder } from '../view/view.js';
import { alphabetOf } from './alphabet.js';
import { CertificateFinder } from './certificate-finder.js';
import { NarrowScript, WideScript } from './scripts.js';

/** One way to read the bytes. */
interface Reading extends Pick<Script, 'step' | 'isBigEndian'> {
  readonly finder: EditFinder;
  /** What it finds is no text, so it has no controls to keep. */
  readonly fillsAll?: true;
}

interface Found {
  readonly entry: number;
  readonly start: number;
  readonly end: number;
  readonly reading: number;
}

/** A mask character of several bytes would not fit. */
export const fillOf = ({ masks }: Engine): string => (masks.maskChar.charCodeAt(0) < 0x80 ? masks.maskChar : '-');

/** UTF-16 that is mostly Latin reads the same in the other byte order, one byte along. */
const isSame = (one: Found, other: Found): boolean =>
  one.reading !== other.reading && other.start >= one.start - 1 && other.end <= one.end + 1;

/**
 * Searches binary data as text, as strings of UTF-8, as UTF-16 in both orders at both alignments, and for the addresses
 * in certificates.
 * Its edits keep the length, and their text is bytes.
 */
export class StringsFinder implements EditFinder {
  settled = 0;
  private readonly readings: Reading[];
  private readonly fill: number;
  /** The bytes from `settled` on, with the fills so far. */
  private readonly filled: ByteQueue = new ByteQueue();
  private waiting: Found[] = [];
  private last: Found | undefined;
  private editedTo = 0;

  /** `codec` is a code page. */
  constructor(engine: Engine, codec: Codec | undefined, warn: WarnAt) {
    const fill = fillOf(engine);
    const finderOf = (view?: EncodingView | StringsView): EditFinder => {
      const warnAt: WarnAt = (message, at) => {
        // Its three bytes turn up by chance in any large binary.
        if (!message.includes('ISO-2022')) warn(message, view && at !== undefined ? view.toSource(at) : at);
      };
      const finder = new TextFinder(engine, { reading: 'values', fill, warn: warnAt });
      return view === undefined ? finder : new ViewFinder(view, finder);
    };
    const wide = [false, true].map((isBigEndian) => new WideScript(isBigEndian, alphabetOf(engine)));
    this.fill = fill.charCodeAt(0);
    this.readings = [
      { step: 1, isBigEndian: false, finder: finderOf(codec && new EncodingView(codec)) },
      ...[new NarrowScript(), ...wide].flatMap((script) =>
        Array.from({ length: script.step }, (_, alignment) => ({
          step: script.step,
          isBigEndian: script.isBigEndian,
          finder: finderOf(new StringsView(script, alignment)),
        })),
      ),
      { step: 1, isBigEndian: false, finder: new CertificateFinder(engine, fill), fillsAll: true },
    ];
  }

  find(bytes: Uint8Array, isLast: boolean): Edit[] {
    const { filled, waiting, readings } = this;
    filled.append(bytes);
    for (const [index, reading] of readings.entries()) {
      for (const edit of reading.finder.find(bytes, isLast)) {
        this.write(edit, reading);
        if (edit.entry >= 0)
          waiting.push({ entry: edit.entry, start: edit.matchStart, end: edit.matchEnd, reading: index });
      }
    }
    const end = filled.offset + filled.length;
    return this.release(isLast ? end : Math.min(end, ...readings.map(({ finder }) => finder.settled)));
  }

  /** An edit without text is a fill. It leaves controls, as one between two words may be a length. */
  private write({ start, end, text }: Edit, { step, isBigEndian, fillsAll }: Reading): void {
    const bytes = this.filled.view(start - this.filled.offset, end - this.filled.offset);
    const low = Number(isBigEndian);
    const isSpelt = text.length * step === bytes.length;
    for (let at = 0; at < bytes.length; at += step) {
      const high = step === 1 ? 0 : bytes[at + 1 - low];
      if (high === 0 && bytes[at + low] < SPACE && !fillsAll) continue;
      bytes[at + low] = isSpelt ? text.charCodeAt(at / step) : this.fill;
      if (step === 2) bytes[at + 1 - low] = 0;
    }
  }

  /** Gives out, once each and in order, the matches that every reading has passed. */
  private release(passed: number): Edit[] {
    const { filled, waiting } = this;
    const edits: Edit[] = [];
    waiting.sort((left, right) => left.start - right.start || right.end - left.end || left.reading - right.reading);
    let count = 0;
    for (; count < waiting.length && waiting[count].end <= passed; count++) {
      const found = waiting[count];
      const isRepeat = this.last !== undefined && isSame(this.last, found);
      const start = Math.max(found.start, this.editedTo);
      this.editedTo = Math.max(start, found.end);
      if (!isRepeat) this.last = found;
      else if (start === this.editedTo) continue;
      edits.push({
        start,
        end: this.editedTo,
        text: latin1Of(filled.view(start - filled.offset, this.editedTo - filled.offset)),
        entry: isRepeat ? -1 : found.entry,
        matchStart: isRepeat ? start : found.start,
        matchEnd: isRepeat ? start : found.end,
      });
    }
    this.waiting = waiting.slice(count);
    this.settled = Math.min(passed, waiting[count]?.start ?? passed);
    filled.drop(this.settled - filled.offset);
    return edits;
  }
}
