import type { Decoding } from '../decode/decoding.js';
import type { EntryList } from '../dictionary/entry.js';
import { INVALID_BYTES } from '../encoding/codec.js';
import { kindOf, strictFailure, type Warn, type WarnAt } from '../errors.js';
import type { Counter } from '../kernel/counter.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Masks } from '../mask/masks.js';
import type { Fields } from '../match/fields/fields.js';
import type { Matcher, Reading } from '../match/window.js';
import { addWarning, type Tally } from '../stats/tally.js';
import type { Folder } from '../text/folder.js';
import { type Clip, WindowSearch } from './search.js';

/** How far back the text can bear on a match, which is how far back a search for a cut must read. */
export interface Reach {
  /** Of the longest term, after folding. */
  readonly symbols: number;
  /** Of the longest pattern that is measured in bytes. */
  readonly bytes: number;
  /** Some matcher reads whole lines, so a cut must follow a line feed. */
  readonly needsLines: boolean;
}

/** All that the streams of one masker share. */
export interface Engine {
  readonly kernel: Kernel;
  /** Maskers that share a kernel count apart. */
  readonly counter: Counter;
  /** The dictionary, then one entry for each part of a person's name, and for each detector. */
  readonly entries: EntryList;
  readonly masks: Masks;
  readonly folder: Folder;
  readonly blockSize: number;
  readonly reach: Reach;
  readonly warn: Warn;
  readonly isStrict: boolean;
  readonly hasAllowed: boolean;
  readonly hasPeople?: boolean;
  readonly decoding: Decoding | undefined;
  readonly fields: Fields | undefined;
  /** Why some entry cannot match in JSON, where keys and values are searched apart. */
  readonly jsonWarning: string | undefined;
  /** It puts names back, which no fill can do, so it reads every file as text. */
  readonly restores?: boolean;
  /** Set for one stream, by a reader that knows where its values end. */
  readonly clip?: Clip;
  newMatchers(reading: Reading, warn: WarnAt): readonly Matcher[];
}

/** The kinds of warning that each masker's own listener has had. */
const given: WeakMap<Warn, Set<string>> = new WeakMap();

/**
 * A listener may itself mask or restore, on a kernel that other conversations share. So while a window is in hand,
 * its calls wait here.
 */
const postponed: (() => void)[] = [];
let scansInHand = 0;

export function beginScan(): void {
  scansInHand++;
}

export function endScan(): void {
  if (--scansInHand === 0 && postponed.length > 0) for (const tell of postponed.splice(0)) tell();
}

function warnOnce({ warn }: Engine, message: string): void {
  const kinds = given.get(warn) ?? new Set();
  if (kinds.has(kindOf(message))) return;
  given.set(warn, kinds.add(kindOf(message)));
  if (scansInHand === 0) warn(message);
  else postponed.push(() => warn(message));
}

/** Whether the tally has no warning of this kind yet, at whatever place. */
export const isNewTo = ({ warnings }: Tally, warning: string): boolean =>
  warnings.every((earlier) => kindOf(earlier) !== kindOf(warning));

/** Returns what a stream calls to say that terms may be missed in it. Only the first place of each kind is kept. */
export function warnerFor(engine: Engine, tally: Tally | undefined): WarnAt {
  return (problem: string, offset?: number): void => {
    const message = offset === undefined ? problem : `offset ${offset}: ${problem}`;
    if (engine.isStrict) throw strictFailure(message);
    if (tally !== undefined && isNewTo(tally, message)) addWarning(tally, message);
    if (tally?.onWarning === undefined) warnOnce(engine, message);
  };
}

const ignore: Warn = (): void => {};

export interface SearchOptions {
  tally?: Tally | undefined;
  reading?: Reading | undefined;
  /** A matcher of this stream's own. */
  matcher?: Matcher | undefined;
  /** Takes each warning with its offset. Without it, the masker's own listener has them, with none. */
  warn?: WarnAt | undefined;
}

export function newSearch(
  engine: Engine,
  { tally, reading = 'text', matcher, warn }: SearchOptions = {},
): WindowSearch {
  const unplaced: Warn = reading === 'probe' ? ignore : (message) => warnerFor(engine, tally)(message);
  const matchers = engine.newMatchers(reading, warn ?? unplaced);
  const all = matcher === undefined ? matchers : [...matchers, matcher];
  const search = new WindowSearch(engine.kernel, all, engine.decoding, warn ?? unplaced, tally);
  search.clip = engine.clip;
  search.counter = tally && engine.counter;
  search.onStrays = warn && ((offset) => warn(INVALID_BYTES, offset));
  return search;
}

/** Scans the bytes a block at a time. `use` must read each window's results before the kernel is used again. */
export function scanBlocks(
  engine: Engine,
  search: WindowSearch,
  bytes: Uint8Array,
  isLast: boolean,
  use: (matchCount: number) => void,
): void {
  let at = 0;
  beginScan();
  try {
    do {
      // A block is never shorter than the held text that is scanned again with it, which keeps the time linear.
      const end = Math.min(bytes.length, at + Math.max(engine.blockSize, search.heldLength));
      const block = end - at === bytes.length ? bytes : bytes.subarray(at, end);
      const endsInput = isLast && end === bytes.length;
      at = end;
      if (endsInput || !search.defers(block)) use(search.step(block, endsInput));
    } while (at < bytes.length);
  } finally {
    endScan();
  }
}
