import { entryAt } from '../dictionary/entry.js';
import type { Codec } from '../encoding/codec.js';
import type { Engine } from '../engine/engine.js';
import type { Edit, EditFinder, Switch } from '../engine/finder.js';
import { Handover } from '../engine/handover.js';
import { MaskpipeError, type WarnAt } from '../errors.js';
import type { Tally } from '../stats/tally.js';
import type { ByteQueue } from '../text/byte-queue.js';
import { latin1Of } from '../text/latin1.js';
import { ImageFinder } from './image-finder.js';
import { JPEG_SIGNATURE, jpegReader } from './jpeg.js';
import { PNG_SIGNATURE, pngReader } from './png.js';
import type { Binary } from './recognise.js';
import { fillOf, StringsFinder } from './strings-finder.js';

/** The entry of the detector of private keys, if it is on. Detectors and fields come last, and are their own source. */
export function privateKeyEntry({ entries }: Engine): number | undefined {
  for (let index = entries.length - 1; index >= 0; index--) {
    const { term, source } = entryAt(entries, index);
    if (term !== source) break;
    if (term === 'private-key') return index;
  }
  return undefined;
}

/** All of the stream is one match. */
function wholeFinder(entry: number, fill: string): EditFinder {
  const finder = {
    settled: 0,
    find({ length }: Uint8Array): Edit[] {
      const [start, end] = [finder.settled, finder.settled + length];
      finder.settled = end;
      return [
        { start, end, text: fill.repeat(length), entry: start === 0 ? entry : -1, matchStart: start, matchEnd: end },
      ];
    },
  };
  return finder;
}

export interface BinarySource {
  readonly binary: Binary;
  readonly opening: Uint8Array;
  /** The code page of its strings. */
  readonly codec: Codec | undefined;
  /** The matches before this offset are in the tally already. */
  readonly countedTo: number;
}

function finderFor(engine: Engine, { binary, opening, codec }: BinarySource, warn: WarnAt): EditFinder {
  const keyEntry = binary.keyStore === undefined ? undefined : privateKeyEntry(engine);
  if (keyEntry !== undefined) return wholeFinder(keyEntry, fillOf(engine));
  const signature = latin1Of(opening.subarray(0, PNG_SIGNATURE.length));
  if (signature === PNG_SIGNATURE) return new ImageFinder(engine, pngReader(), warn);
  if (signature.startsWith(JPEG_SIGNATURE)) return new ImageFinder(engine, jpegReader(), warn);
  return new StringsFinder(engine, codec, warn);
}

/** For the strings from the offset `start` on. */
function stringsFrom(start: number, engine: Engine, codec: Codec | undefined, warn: WarnAt): EditFinder {
  const inner = new StringsFinder(engine, codec, (message, at) => warn(message, at === undefined ? at : at + start));
  return {
    get settled(): number {
      return inner.settled + start;
    },
    find: (bytes: Uint8Array, isLast: boolean): Edit[] =>
      inner.find(bytes, isLast).map((edit) => ({
        ...edit,
        start: edit.start + start,
        end: edit.end + start,
        matchStart: edit.matchStart + start,
        matchEnd: edit.matchEnd + start,
      })),
  };
}

/** Finds and counts the matches of a binary file. The text of its edits is bytes, as Latin-1. */
export class BinaryFinder implements EditFinder {
  /** Where the first match is. */
  firstMatch: number | undefined;
  private readonly engine: Engine;
  private inner: EditFinder;
  private readonly tally: Tally;
  private readonly countedTo: number;
  private readonly codec: Codec | undefined;
  private readonly warn: WarnAt;

  constructor(engine: Engine, source: BinarySource, tally: Tally, warn: WarnAt) {
    this.engine = engine;
    this.inner = finderFor(engine, source, warn);
    this.tally = tally;
    this.countedTo = source.countedTo;
    this.codec = source.codec;
    this.warn = warn;
  }

  get settled(): number {
    return this.inner.settled;
  }

  switchTo(change: Switch): EditFinder {
    const { inner: finder, codec, warn } = this;
    if (finder instanceof ImageFinder)
      throw new MaskpipeError('UNSUPPORTED_INPUT', 'this stream is an image, in which the masker cannot be switched');
    if (finder instanceof Handover) finder.switchTo(change);
    // The only other is a key store that is filled whole.
    if (!(finder instanceof StringsFinder)) return this;
    const unwritten = change.unwritten as ByteQueue;
    const { offset } = unwritten;
    const successor = (engine: Engine, start: number): EditFinder => stringsFrom(start, engine, codec, warn);
    const place = { finder, text: unwritten.view(), start: offset, doneTo: offset, isBinary: true, successor };
    this.inner = new Handover(place, change);
    return this;
  }

  find(bytes: Uint8Array, isLast: boolean): Edit[] {
    const edits = this.inner.find(bytes, isLast);
    const matches = edits.filter(({ entry }) => entry >= 0);
    this.firstMatch ??= matches[0]?.matchStart;
    if (this.inner instanceof Handover) return edits;
    const pairs = matches.flatMap(({ entry, matchStart }) => (matchStart < this.countedTo ? [] : [entry, 1]));
    if (pairs.length > 0) this.engine.counter.add(Float64Array.from(pairs), this.tally.counts);
    return edits;
  }
}
