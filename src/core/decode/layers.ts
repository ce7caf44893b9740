import type { Warn } from '../errors.js';
import {
  NESTING_PASSES,
  OPAQUE_CHARSET,
  OPAQUE_PACKED,
  OPAQUE_SHIFTED,
  OPAQUE_UTF16,
  PASS_BASE64,
  PASS_COUNT,
  PASS_ESCAPES,
  PASS_MAIL,
  RESULT_OPAQUE,
  RESULT_SEGMENTS_END,
  STATE_CURSOR,
  STATE_END,
} from '../kernel/decode-layout.js';
import { SharedCharacters } from './base64-masks.js';
import type { Decoding } from './decoding.js';
import { Layer } from './layer.js';
import type { Hit, Text } from './spelling.js';

/** Encodings nest three deep, and one escape may take two rounds, as `\&quot;` does. */
const DEEPEST = 4;

const OPAQUE: readonly [bit: number, message: string][] = [
  [OPAQUE_PACKED, 'some base64 holds gzip, ZIP or PDF data, where terms are missed; remove it, or mask what it holds'],
  [OPAQUE_UTF16, 'some base64 holds UTF-16 text, where terms are missed; remove it, or mask what it holds'],
  [OPAQUE_CHARSET, 'a mail header is in a code page that is not read, where terms are missed; save the mail as UTF-8'],
  [OPAQUE_SHIFTED, 'some of it is in ISO-2022, where terms are missed; convert it with: iconv -f ISO-2022-JP -t UTF-8'],
];

/** The decoded readings of one text, with a layer for each pass that has found something in it. */
export class Layers {
  private readonly decoding: Decoding;
  private readonly warn: Warn;
  private readonly depth: number;
  private readonly isInBase64: boolean;
  private layers: (Layer | undefined)[] | undefined;
  private shared: SharedCharacters | undefined;
  /** The offset up to which the passes without a layer have looked. */
  private seen = 0;
  private isLast = false;

  constructor(decoding: Decoding, warn: Warn, depth = 0, isInBase64 = false) {
    this.decoding = decoding;
    this.warn = warn;
    this.depth = depth;
    this.isInBase64 = isInBase64;
  }

  get isEmpty(): boolean {
    return this.layers === undefined;
  }

  get isAtRest(): boolean {
    return this.layers?.every((layer) => layer?.isAtRest ?? true) ?? true;
  }

  /**
   * Decodes and searches what is new in a window at the address `input`. An address plus `origin` is an offset.
   * Returns whether it has used the kernel for other windows.
   */
  advance(input: number, contextLength: number, length: number, origin: number, isLast: boolean): boolean {
    const { kernel } = this.decoding;
    const end = input + length;
    let first = this.seen;
    if (this.layers !== undefined) for (const layer of this.layers) first = Math.min(first, layer?.cursor ?? first);
    let found = kernel.markEscapes(input - contextLength, first - origin, end, isLast, origin);
    if (this.depth === DEEPEST) found &= ~NESTING_PASSES;
    for (let pass = 0; pass < PASS_COUNT && (found !== 0 || this.layers !== undefined); pass++) {
      const layer = this.layers?.[pass];
      if (found & (1 << pass) || layer?.isActive) this.runPass(pass, origin, end);
      else layer?.skipTo(end + origin);
    }
    this.seen = end + origin;
    this.isLast = isLast;
    if (found !== 0) this.warnOfOpaque();
    let hasSearched = false;
    if (this.layers !== undefined) for (const layer of this.layers) if (layer?.search(isLast)) hasSearched = true;
    return hasSearched;
  }

  /** Adds the decided hits that start at or after `settled`. Returns the offset from which more may come. */
  collect(source: Text, settled: number, hits: Hit[]): number {
    const carried: Hit[] = [];
    let held = Infinity;
    for (const layer of this.layers ?? []) held = Math.min(held, layer?.deliver(source, settled, carried) ?? held);
    if (this.isLast) held = Infinity;
    for (const hit of carried) {
      // A stretch may begin in text that is settled, where it finds nothing new.
      if (hit.start < settled || this.splitsEscape(hit)) continue;
      if (hit.spelling?.isInPlace) this.sharedCharacters().add(hit);
      else hits.push(hit);
    }
    return Math.min(held, this.shared?.release(held, source, hits) ?? held);
  }

  escapeAround(offset: number): [number, number] | undefined {
    return this.layers?.[PASS_ESCAPES]?.map.escapeAround(offset);
  }

  /** The other passes see escapes as they are written. What a pattern should take of one, the escapes' own layer finds. */
  private splitsEscape({ start, end, rank }: Hit): boolean {
    return this.decoding.isPattern(rank) && (this.escapeAround(start) ?? this.escapeAround(end)) !== undefined;
  }

  private sharedCharacters(): SharedCharacters {
    this.shared ??= new SharedCharacters();
    return this.shared;
  }

  private runPass(pass: number, origin: number, end: number): void {
    const { calls, memory, decodedSegments } = this.decoding.kernel;
    let layer = this.layers?.[pass];
    if (layer !== undefined) layer.restore(origin);
    else memory.words.fill(0, STATE_CURSOR, STATE_END)[STATE_CURSOR] = this.seen - origin;
    for (let isFull = 1; isFull !== 0; layer.take(origin, end)) {
      isFull = calls.decode(pass, layer?.length ?? 0);
      const isIdle = memory.words[RESULT_SEGMENTS_END] === decodedSegments && memory.words[STATE_CURSOR] === end;
      if (isIdle && layer === undefined) return;
      layer ??= this.addLayer(pass);
    }
  }

  private addLayer(pass: number): Layer {
    const { decoding, depth, isInBase64 } = this;
    const nests = (NESTING_PASSES & (1 << pass)) !== 0;
    const mayBeBase64 = pass === PASS_BASE64 || pass === PASS_MAIL;
    const inner = nests ? new Layers(decoding, this.warn, depth + 1, isInBase64 || mayBeBase64) : undefined;
    this.layers ??= Array(PASS_COUNT).fill(undefined);
    this.layers[pass] = new Layer(decoding, pass, inner, isInBase64, this.warn);
    return this.layers[pass];
  }

  private warnOfOpaque(): void {
    const { words } = this.decoding.kernel.memory;
    const bits = words[RESULT_OPAQUE];
    if (bits === 0) return;
    words[RESULT_OPAQUE] = 0;
    for (const [bit, message] of OPAQUE) if (bits & bit) this.warn(message);
  }
}
