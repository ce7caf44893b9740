import { addDecodedHits } from '../decode/decoded-hits.js';
import type { Decoding } from '../decode/decoding.js';
import { findDecoded } from '../decode/find-decoded.js';
import { fillKeptGaps } from '../decode/kept-gaps.js';
import { cutAt, type Hit, type Spelling, shifted } from '../decode/spelling.js';
import type { WarnAt } from '../errors.js';
import type { Counter } from '../kernel/counter.js';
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
import { type Matcher, runMatchers } from '../match/window.js';
import type { Tally } from '../stats/tally.js';
import { ByteQueue, NO_BYTES } from '../text/byte-queue.js';
import { LF, LOOK_BEHIND } from '../text/constants.js';
import { firstStray } from '../text/utf8.js';

/** Scanning less held text than this again is cheaper than asking whether it is needed. */
const WORTH_WAITING = 4096;
/** More than that is scanned again once it has grown by this share, so the time is linear under any chunking. */
const GROWTH = 1 / 8;
/** A line's end is scanned at once, as a live log needs, while such scans have cost no more than this many bytes for each byte read. */
const CREDIT_PER_BYTE = 16;
const MOST_CREDIT = 2 ** 22;

/** Takes the offsets of a hit, and returns where it is to end. That is its start if it is no match. */
export type Clip = (start: number, end: number, rank: number) => number;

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
  /** Takes the offset of the first byte that is not valid UTF-8. */
  onStrays: ((offset: number) => void) | undefined;
  /** Without it, matches are left out of the tally. */
  counter: Counter | undefined;
  /** For the decoded hits. */
  clip: Clip | undefined;
  private readonly kernel: Kernel;
  private readonly matchers: readonly Matcher[];
  private tally: Tally | undefined;
  private readonly decoding: Decoding | undefined;
  private readonly warn: WarnAt;
  /** The decoded hits of the last window, by their starts. */
  private decoded: Map<number, Hit> | undefined;
  private unscanned = 0;
  private credit: number = MOST_CREDIT;
  private carry: ByteQueue | undefined;
  private contextLength = 0;
  private covered = 0;
  private allowed = 0;
  /** The offset at which it began, and that before which another search has counted the strays. */
  private start = 0;
  private countedTo = 0;
  private readonly warnAtAddress: WarnAt = (message, at = 0): void =>
    this.warn(message, Math.max(at, this.kernel.input) + this.origin);
  private readonly offsetOf = (at: number): number => at + this.origin;

  constructor(
    kernel: Kernel,
    matchers: readonly Matcher[],
    decoding: Decoding | undefined,
    warn: WarnAt,
    tally?: Tally,
  ) {
    this.decoding = decoding;
    this.warn = warn;
    this.kernel = kernel;
    this.matchers = matchers;
    this.tally = tally;
  }

  get heldLength(): number {
    return (this.carry?.length ?? 0) - this.contextLength;
  }

  get hasDecoded(): boolean {
    return this.decoded !== undefined;
  }

  /** Readies it for another text, after one that it took as a single window. Its matchers must keep no state. */
  rewind(): void {
    this.settled = this.covered = this.allowed = 0;
  }

  /** Makes a new search begin in the middle of a stream. Its matches are left for the caller to count. */
  startAt(offset: number, countedTo: number): void {
    this.start = this.settled = this.covered = this.allowed = offset;
    this.countedTo = countedTo;
    this.counter = undefined;
  }

  /** Gives the text that it has kept, for another search to begin with. From now on it counts nothing. */
  handOver(): { text: Uint8Array; start: number; doneTo: number } {
    this.tally = undefined;
    const { settled, covered, contextLength } = this;
    return { text: this.carry?.view() ?? NO_BYTES, start: settled - contextLength, doneTo: Math.max(settled, covered) };
  }

  /** How a match of the last window is encoded; undefined if it is not. */
  spellingOf(match: number): Spelling | undefined {
    const { words } = this.kernel.memory;
    const record = this.kernel.matches / 4 + match * MATCH_WORDS;
    const isEncoded = (words[record + MATCH_EXTRA] << RANK_ENTRY_BITS) & RANK_DECODED;
    return isEncoded ? shifted(this.decoded?.get(words[record])?.spelling as Spelling, this.origin) : undefined;
  }

  /** Takes the bytes without a scan if that can wait, so that a long hold is not scanned over and over. */
  defers(bytes: Uint8Array): boolean {
    const { heldLength } = this;
    if (heldLength < WORTH_WAITING) return false;
    this.credit = Math.min(MOST_CREDIT, this.credit + bytes.length * CREDIT_PER_BYTE);
    if (this.unscanned + bytes.length >= heldLength * GROWTH) return false;
    if (this.credit >= heldLength && bytes.includes(LF)) {
      this.credit -= heldLength;
      return false;
    }
    this.unscanned += bytes.length;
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
    const { kernel, tally, decoding, contextLength } = this;
    const { input } = kernel;
    const origin = this.settled - input;
    const [context, end] = [input - contextLength, input + length];
    this.unscanned = 0;
    this.origin = origin;
    // Decoded text goes first, since the kernel holds the occurrences of one window at a time.
    const { warnAtAddress: warn, offsetOf } = this;
    const found =
      decoding &&
      findDecoded(decoding, {
        context,
        from: input,
        end,
        isLast,
        level: 0,
        depth: 0,
        isInPlace: false,
        warn,
        offsetOf,
      });
    kernel.calls.find(context, input, end, isLast);
    runMatchers(kernel, this.matchers, input, contextLength, origin, isLast, found);
    if (found !== undefined) kernel.calls.holdFrom(found.horizon);
    const hits = found && this.clip ? found.hits.filter((hit) => this.isLeftByClip(hit)) : found?.hits;
    this.decoded = hits?.length ? addDecodedHits(hits, input, kernel.calls) : undefined;
    if (decoding && this.decoded) fillKeptGaps(decoding, this.decoded);
    const { words } = kernel.memory;
    this.coveredBefore = this.covered - origin;
    const matchCount = kernel.calls.resolve(this.coveredBefore, this.allowed - origin);
    this.settled = words[RESULT_HORIZON] + origin;
    this.covered = words[RESULT_COVERED] + origin;
    this.allowed = words[RESULT_ALLOWED] + origin;
    if (tally !== undefined && this.settled > this.countedTo) {
      if (words[RESULT_STRAYS] > 0 && tally.invalidBytes === 0)
        this.onStrays?.(firstStray(kernel.memory.bytes, input, end) + origin);
      tally.invalidBytes += words[RESULT_STRAYS];
      if (matchCount > 0) this.counter?.count(matchCount, tally.counts);
    }
    if (!isLast) this.keepFrom(words[RESULT_HORIZON], kernel.input + length);
    return matchCount;
  }

  private isLeftByClip(hit: Hit): boolean {
    const { origin } = this;
    if (hit.start < this.kernel.input) return false;
    const end = (this.clip as Clip)(hit.start + origin, hit.end + origin, hit.rank) - origin;
    if (end < hit.end && hit.spelling !== undefined) hit.spelling = cutAt(hit.spelling, end);
    hit.end = end;
    return end > hit.start && hit.spelling?.spans.length !== 0;
  }

  private keepFrom(horizon: number, end: number): void {
    this.contextLength = Math.min(this.settled - this.start, LOOK_BEHIND);
    this.carry ??= new ByteQueue();
    this.carry.clear();
    this.carry.append(this.kernel.memory.bytes.subarray(horizon - this.contextLength, end));
  }
}
