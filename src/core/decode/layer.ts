import type { Warn } from '../errors.js';
import {
  PASS_BASE64,
  PASS_COUNT,
  PASS_UNGROUP,
  RESULT_DECODED_END,
  RESULT_SEGMENTS_END,
  RESULT_UNREAD,
  STATE_CURSOR,
  STATE_END,
  STATE_IS_ACTIVE,
} from '../kernel/decode-layout.js';
import { RESULT_HORIZON } from '../kernel/layout.js';
import { type Matcher, runMatchers } from '../match/window.js';
import { ByteQueue } from '../text/byte-queue.js';
import { LOOK_BEHIND, SPACE } from '../text/constants.js';
import { decodeLeniently } from '../text/utf8.js';
import { Carrier } from './carrier.js';
import type { Decoding } from './decoding.js';
import type { Layers } from './layers.js';
import { SourceMap } from './source-map.js';
import type { Hit, Text } from './spelling.js';

/** What one pass has decoded of a source. It is a stream of its own, and is searched as the source is. */
export class Layer {
  readonly map: SourceMap = new SourceMap();
  /** In the source: where the pass goes on, and the first offset whose reading more text could change. */
  cursor = 0;
  private unread = 0;
  private readonly pass: number;
  private readonly decoding: Decoding;
  private readonly matchers: readonly Matcher[];
  private readonly inner: Layers | undefined;
  private readonly carrier: Carrier;
  private readonly state: Int32Array = new Int32Array(STATE_END - STATE_IS_ACTIVE);
  private readonly text: ByteQueue = new ByteQueue();
  private hits: Hit[] = [];
  private settled = 0;
  private searchedTo = 0;

  /** `inner` decodes this layer's text again. */
  constructor(decoding: Decoding, pass: number, inner: Layers | undefined, isInBase64: boolean, warn: Warn) {
    this.pass = pass;
    this.decoding = decoding;
    this.matchers = decoding.newMatchers(pass, warn);
    this.inner = inner;
    this.carrier = new Carrier(decoding, this.map, pass === PASS_UNGROUP, isInBase64);
  }

  /** It is in the middle of a stretch or a run. */
  get isActive(): boolean {
    return this.state[0] !== 0;
  }

  get length(): number {
    return this.text.offset + this.text.length;
  }

  /** Whether, with nothing held back, it would read what follows as a new layer would. */
  get isAtRest(): boolean {
    if (this.pass === PASS_BASE64) return !this.isActive;
    const endsWord = !this.isActive || this.inner === undefined || (this.text.view().at(-1) ?? 0) <= SPACE;
    return endsWord && (this.inner?.isAtRest ?? true);
  }

  /** The source has nothing for this pass up to `end`. */
  skipTo(end: number): void {
    this.cursor = this.unread = end;
  }

  /** Gives the kernel this layer's state. An address in the source plus `origin` is an offset. */
  restore(origin: number): void {
    const { words } = this.decoding.kernel.memory;
    words[STATE_CURSOR] = this.cursor - origin;
    words.set(this.state, STATE_IS_ACTIVE);
  }

  /** Takes from the kernel what the pass has written, and its state. */
  take(origin: number, end: number): void {
    const { memory, decodedText, decodedSegments } = this.decoding.kernel;
    const { words, bytes, doubles } = memory;
    this.text.append(bytes.subarray(decodedText, words[RESULT_DECODED_END]));
    this.map.append(doubles.subarray(decodedSegments >> 3, words[RESULT_SEGMENTS_END] >> 3));
    this.state.set(words.subarray(STATE_IS_ACTIVE, STATE_END));
    this.cursor = words[STATE_CURSOR] + origin;
    const unread = words[RESULT_UNREAD];
    const isLone = this.pass === PASS_BASE64 && !this.isActive && unread === end - 1;
    this.unread = (isLone && !this.decoding.mayOpenMatch(bytes[unread]) ? end : unread) + origin;
  }

  /** Searches the text that is new. Returns whether it used the kernel. */
  search(isLast: boolean): boolean {
    const { inner, text, settled, length } = this;
    const { kernel } = this.decoding;
    if (length === this.searchedTo && (!isLast || (settled === length && !this.isActive))) return false;
    this.searchedTo = length;
    const contextLength = settled - text.offset;
    let input = kernel.loadLayer(text.view(), contextLength);
    if (inner?.advance(input, contextLength, length - settled, settled - input, isLast))
      input = kernel.loadLayer(text.view(), contextLength);
    const origin = settled - input;
    kernel.find(input, contextLength, length - settled, isLast);
    runMatchers(kernel, this.matchers, input, contextLength, origin, isLast, inner);
    const held = inner?.collect({ bytes: text.view(), origin: text.offset }, settled, this.hits) ?? Infinity;
    if (held !== Infinity) kernel.calls.holdFrom(held - origin);
    this.takeOccurrences(origin);
    this.settled = isLast ? length : kernel.memory.words[RESULT_HORIZON] + origin;
    return true;
  }

  /** Adds the decided hits to `carried`, and returns the offset of the source from which more may come. */
  deliver(source: Text, sourceSettled: number, carried: Hit[]): number {
    const { text, carrier, map, settled } = this;
    if (this.hits.length > 0) {
      const own: Text = { bytes: text.view(), origin: text.offset };
      for (const hit of this.hits) {
        hit.route = hit.route * (PASS_COUNT + 1) + this.pass + 1;
        carrier.carry(hit, own, source);
        // A pattern may have matched nothing but what survives a mask.
        if (hit.spelling?.spans.length !== 0) carried.push(hit);
      }
      this.hits = [];
    }
    const held = settled < this.length ? map.startOf(settled) : Infinity;
    text.drop(Math.max(0, settled - LOOK_BEHIND - text.offset));
    map.dropBefore(settled, sourceSettled);
    return Math.min(held, this.unread);
  }

  private takeOccurrences(origin: number): void {
    const { kernel } = this.decoding;
    const stop = kernel.calls.listOccurrences() >> 2;
    const { words, bytes } = kernel.memory;
    for (let at = kernel.matches >> 2; at < stop; at += 3) {
      const [start, end] = [words[at], words[at + 1]];
      const rank = this.decoding.rankIn(this.pass, words[at + 2], () => decodeLeniently(bytes, start, end));
      if (rank !== undefined)
        this.hits.push({ start: start + origin, end: end + origin, rank, route: 0, spelling: undefined });
    }
  }
}
