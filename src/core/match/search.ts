import { DecodedHits } from '../decode/decoded-hits.js';
import type { Layers } from '../decode/layers.js';
import type { Hit, Spelling } from '../decode/spelling.js';
import type { Kernel } from '../kernel/kernel.js';
import {
  MATCH_EXTRA,
  MATCH_WORDS,
  RANK_DECODED,
  RANK_ENTRY_BITS,
  RESULT_ALLOWED,
  RESULT_COVERED,
  RESULT_HORIZON,
  RESULT_STRAYS,
} from '../kernel/layout.js';
import type { Tally } from '../stats/tally.js';
import { ByteQueue } from '../text/byte-queue.js';
import { LOOK_BEHIND } from '../text/constants.js';
import { type Matcher, runMatchers } from './window.js';

/** Scanning less held text than this again is cheaper than asking whether it is needed. */
const WORTH_WAITING = 4096;

/**
 * One stream's place in the search. Its whole state is the text that is still undecided and a little before it,
 * which it scans again with the next bytes. That is why the result cannot depend on how the input was cut.
 */
export class WindowSearch {
  /** The offset before which every occurrence is decided. */
  settled = 0;
  /** Where earlier matches ended when the last window began, as an address in that window. */
  coveredBefore = 0;
  /** An address in the last window plus this is an offset in the stream. */
  origin = 0;
  private readonly kernel: Kernel;
  private readonly matchers: readonly Matcher[];
  private readonly tally: Tally | undefined;
  private readonly layers: Layers | undefined;
  private decoded: DecodedHits | undefined;
  private carry: ByteQueue | undefined;
  private contextLength = 0;
  private covered = 0;
  private allowed = 0;

  constructor(kernel: Kernel, matchers: readonly Matcher[], layers: Layers | undefined, tally?: Tally) {
    this.layers = layers;
    this.kernel = kernel;
    this.matchers = matchers;
    this.tally = tally;
  }

  get heldLength(): number {
    return (this.carry?.length ?? 0) - this.contextLength;
  }

  /** Whether, with nothing held back, it would read what follows as a new search would. */
  get isAtRest(): boolean {
    return this.layers?.isAtRest ?? true;
  }

  get hasDecoded(): boolean {
    return this.decoded !== undefined;
  }

  /** How a match of the last window is encoded; undefined if it is not. */
  spellingOf(match: number): Spelling | undefined {
    const { words } = this.kernel.memory;
    const record = this.kernel.matches / 4 + match * MATCH_WORDS;
    const isEncoded = (words[record + MATCH_EXTRA] << RANK_ENTRY_BITS) & RANK_DECODED;
    return isEncoded ? this.decoded?.spellingAt(words[record] + this.origin) : undefined;
  }

  /** Takes the bytes without a scan if that could decide nothing, so that a long hold is not scanned over and over. */
  defers(bytes: Uint8Array): boolean {
    if (this.heldLength < WORTH_WAITING || !this.matchers.some((matcher) => matcher.waitsPast?.(bytes))) return false;
    this.carry?.append(bytes);
    return true;
  }

  /** Scans the next window and returns the number of matches, which stay in the kernel until it is next used. */
  step(bytes: Uint8Array, isLast: boolean): number {
    const { kernel, heldLength } = this;
    kernel.reserve(heldLength + bytes.length);
    if (this.carry !== undefined) kernel.memory.bytes.set(this.carry.view(), kernel.input - this.contextLength);
    kernel.memory.bytes.set(bytes, kernel.input + heldLength);
    return this.scanInput(heldLength + bytes.length, isLast);
  }

  /** As `step`, for a window that is already in the kernel's input. */
  scanInput(length: number, isLast: boolean): number {
    const { kernel, tally, layers, contextLength } = this;
    const { input } = kernel;
    const origin = this.settled - input;
    // Decoded text goes first, since the kernel holds the occurrences of one window at a time.
    layers?.advance(input, contextLength, length, origin, isLast);
    kernel.find(input, contextLength, length, isLast);
    runMatchers(kernel, this.matchers, input, contextLength, origin, isLast, layers);
    if (layers?.isEmpty === false) this.addDecoded(layers, origin);
    const { words } = kernel.memory;
    this.origin = origin;
    this.coveredBefore = this.covered - origin;
    const matchCount = kernel.calls.resolve(this.coveredBefore, this.allowed - origin);
    this.settled = words[RESULT_HORIZON] + origin;
    this.covered = words[RESULT_COVERED] + origin;
    this.allowed = words[RESULT_ALLOWED] + origin;
    if (tally !== undefined) {
      tally.invalidBytes += words[RESULT_STRAYS];
      if (matchCount > 0) kernel.counter.count(matchCount, tally.counts);
    }
    if (!isLast) this.keepFrom(words[RESULT_HORIZON], kernel.input + length);
    return matchCount;
  }

  private addDecoded(layers: Layers, origin: number): void {
    const { calls, memory } = this.kernel;
    const found: Hit[] = [];
    const held = layers.collect({ bytes: memory.bytes, origin }, this.settled, found);
    if (held !== Infinity) calls.holdFrom(held - origin);
    if (found.length > 0) this.decoded ??= new DecodedHits();
    this.decoded?.update(found, this.settled, calls, origin);
  }

  private keepFrom(horizon: number, end: number): void {
    this.contextLength = Math.min(this.settled, LOOK_BEHIND);
    this.carry ??= new ByteQueue();
    this.carry.clear();
    this.carry.append(this.kernel.memory.bytes.subarray(horizon - this.contextLength, end));
  }
}
