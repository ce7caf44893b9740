// Says where in a stream each warning is. The kernel and the matchers tell only that there is cause for one.
import { Layers } from '../decode/layers.js';
import type { Warn, WarnAt } from '../errors.js';
import { WindowSearch } from '../match/search.js';
import type { Matcher, Reading } from '../match/window.js';
import type { Tally } from '../stats/tally.js';
import { ESC, LOOK_BEHIND, SPACE } from '../text/constants.js';
import { characterLength } from '../text/utf8.js';
import type { Engine } from './engine.js';
import { INVALID_BYTES } from './input-watch.js';

/** A longer window is mostly held text, whose start is what the warning is about. */
const LONGEST_PROBED = 192 * 1024;

function firstStray(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  for (let length = 0; at < end; at += length) {
    length = characterLength(bytes, at, end);
    if (length === 1 && bytes[at] >= 0x80) break;
  }
  return at;
}

/** Where each word starts, and the end. */
function wordStarts(text: Uint8Array): number[] {
  const starts = [0];
  for (let at = 1; at < text.length; at++) {
    const before = text[at - 1];
    if ((before <= SPACE && before !== ESC) || before === 0x22 || before === 0x2c) starts.push(at);
  }
  return [...starts, text.length];
}

/** The least index up to `last` from which on it holds. */
function bisect(last: number, holds: (index: number) => boolean): number {
  let [low, high] = [0, last];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

interface Cause {
  readonly messages: readonly string[];
  /** A copy of the window and its context, the offset of that, and the offset of the window. */
  readonly text: Uint8Array;
  readonly offset: number;
  readonly windowOffset: number;
  readonly isLast: boolean;
}

export interface Watching {
  readonly tally: Tally | undefined;
  readonly reading: Reading;
  readonly matcher: Matcher | undefined;
  readonly warn: WarnAt;
}

/** The first time that a window gives a warning, parts of it are searched again to find the words that give it. */
export class WatchedSearch extends WindowSearch {
  private readonly engine: Engine;
  private readonly watching: Watching;
  private readonly raised: string[];
  private told = 0;
  private cause: Cause | undefined;
  private hasStrays = false;

  constructor(engine: Engine, watching: Watching) {
    const raised: string[] = [];
    const note: Warn = (message) => void (raised.includes(message) || raised.push(message));
    const { tally, reading, matcher } = watching;
    const matchers = engine.newMatchers(reading, note);
    const layers = engine.decoding && new Layers(engine.decoding, note);
    super(engine.kernel, matcher === undefined ? matchers : [...matchers, matcher], layers, tally);
    this.engine = engine;
    this.watching = watching;
    this.raised = raised;
  }

  override scanInput(length: number, isLast: boolean): number {
    const { tally, reading, warn } = this.watching;
    const [windowOffset, invalidBytes] = [this.settled, tally?.invalidBytes];
    const matchCount = super.scanInput(length, isLast);
    const { input, memory } = this.engine.kernel;
    if (!this.hasStrays && tally?.invalidBytes !== invalidBytes) {
      this.hasStrays = true;
      warn(INVALID_BYTES, firstStray(memory.bytes, input, input + length) + this.origin);
    }
    if (this.raised.length === this.told) return matchCount;
    // A view has forgotten where its settled text came from.
    const context = reading === 'text' ? Math.min(windowOffset, LOOK_BEHIND) : 0;
    const text = memory.bytes.slice(input - context, input + length);
    this.cause = { messages: this.raised.slice(this.told), text, offset: windowOffset - context, windowOffset, isLast };
    this.told = this.raised.length;
    // A strict run must fail before it lets the text out.
    if (this.engine.isStrict) this.giveWarnings();
    return matchCount;
  }

  /** It uses the kernel, so the last window's results must have been read. */
  giveWarnings(): void {
    const { cause } = this;
    if (cause === undefined) return;
    this.cause = undefined;
    // Restoring warns once, at the end, of all that it has met.
    for (const message of cause.messages)
      this.watching.warn(message, this.engine.restores ? undefined : this.placeOf(message, cause));
  }

  private placeOf(message: string, { text, offset, windowOffset, isLast }: Cause): number {
    const { engine } = this;
    const raises = (start: number, end: number): boolean => {
      let isRaised = false;
      const note: Warn = (given) => {
        isRaised ||= given === message;
      };
      const layers = engine.decoding && new Layers(engine.decoding, note);
      const probe = new WindowSearch(engine.kernel, engine.newMatchers(this.watching.reading, note), layers);
      probe.step(text.subarray(start, end), isLast && end === text.length);
      return isRaised;
    };
    if (text.length > LONGEST_PROBED || !raises(0, text.length)) return windowOffset;
    const starts = wordStarts(text);
    const end = bisect(starts.length - 1, (index) => raises(0, starts[index]));
    const after = bisect(end, (index) => !raises(starts[index], starts[end]));
    return offset + starts[Math.max(0, after - 1)];
  }
}
