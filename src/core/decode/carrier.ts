// Carries the hits of a decoded text back to its source.
import {
  BIG_ENDIAN,
  COPIED,
  IN_BASE64,
  IN_HEX,
  KEPT,
  LITTLE_ENDIAN,
  SHORTEST_AMID_BINARY,
  STRINGS,
  UNGROUP,
} from '../kernel/decode-layout.js';
import { RANK_ALLOWED } from '../kernel/layout.js';
import { asciiKind } from '../text/character.js';
import { SPACE } from '../text/constants.js';
import { writeByte } from './base64-masks.js';
import type { Decoding } from './decoding.js';
import type { Decoded } from './readings.js';
import type { SourceMap } from './source-map.js';
import { DROP, FILL, type Hit, SECRET_BREAK, SPAN_FIELDS, type Spelling, spell } from './spelling.js';

const AMPERSAND = 0x26;

function writeHex(spans: number[], at: number, byte: number, isCapital: boolean): void {
  const digits = isCapital ? '0123456789ABCDEF' : '0123456789abcdef';
  spans.push(at, at + 1, digits.charCodeAt(byte >> 4), at + 1, at + 2, digits.charCodeAt(byte & 15));
}

/** Of the text that was decoded: where it lies, and whether that is in base64 or hex itself. */
interface Outer {
  readonly context: number;
  readonly end: number;
  readonly isInPlace: boolean;
}

export class Carrier {
  private readonly decoding: Decoding;
  private readonly reading: number;
  private readonly map: SourceMap;
  private readonly bytes: Uint8Array;
  private readonly source: Outer;

  /** The decoded text must be the kernel's window. */
  constructor(decoding: Decoding, { reading, map }: Decoded, source: Outer) {
    this.decoding = decoding;
    this.reading = reading;
    this.map = map;
    this.bytes = decoding.kernel.memory.bytes;
    this.source = source;
  }

  /** Moves the hit from the decoded text to its source. Returns false if it is no match there. */
  carry(hit: Hit): boolean {
    const { map, decoding, reading } = this;
    const { start, end, rank } = hit;
    if (reading === STRINGS && map.isAmidBinary(start) && !decoding.isBeyondChance(rank, end - start)) return false;
    const first = map.indexOf(start);
    const isCopied = reading !== STRINGS && map.kindAt(first) === COPIED && end <= map.textAt(first + 1);
    if (isCopied && hit.spelling === undefined && reading !== UNGROUP && this.isFoundAsWritten(hit, first))
      return false;
    // A regrouped number is masked as it is written.
    if (!isCopied && rank !== RANK_ALLOWED && reading !== UNGROUP) hit.spelling ??= spell(decoding, hit);
    hit.start = map.startOf(start, first);
    hit.end = this.endOf(end);
    if (hit.spelling !== undefined) this.carrySpans(hit, hit.spelling);
    // A pattern may have matched nothing but what survives a mask.
    return hit.spelling?.spans.length !== 0;
  }

  /**
   * Whether the source's own search has this hit, which decoding has not touched. That search knows better how far a secret
   * goes, and whether a short word is chance.
   */
  private isFoundAsWritten({ start, end, rank }: Hit, segment: number): boolean {
    const { bytes, map, decoding } = this;
    const first = map.startOf(start, segment);
    // It passes over a sequence, which decoding may have broken.
    if (decoding.kernel.calls.isInCsiOf(this.source.context, first, this.source.end)) return false;
    if (decoding.isSecret(rank)) return true;
    const isEdge = (at: number): boolean =>
      (bytes[at - 1] | bytes[at]) < 0x80 && asciiKind(bytes[at - 1]) !== asciiKind(bytes[at]);
    return (
      end - start < SHORTEST_AMID_BINARY && isEdge(first) && isEdge(first + end - start) && !decoding.isPattern(rank)
    );
  }

  /** Where the spelling of the decoded byte before `end` ends. */
  private endOf(end: number): number {
    const { map } = this;
    const index = map.indexOf(end - 1);
    const kind = map.kindAt(index);
    if (kind >= IN_BASE64) return this.secondOf(index, map.bitsBefore(index, end - 1)) + 1;
    if (kind === COPIED || kind === IN_HEX) return map.startOf(end, index);
    return map.sourceAt(index + 1);
  }

  /** The second character of a byte of base64. If a line ends before it, the next segment begins in or just after it. */
  private secondOf(index: number, bitsBefore: number): number {
    const next = this.map.sourceAt(index) + Math.floor(bitsBefore / 6) + 1;
    return this.bytes[next] > SPACE ? next : this.map.sourceAt(index + 1) - Number(bitsBefore % 6 === 4);
  }

  private carrySpans(hit: Hit, spelling: Spelling): void {
    const { map, bytes } = this;
    const { spans, isInPlace } = spelling;
    const carried: number[] = [];
    const isSecret = this.decoding.isSecret(hit.rank);
    let index = map.indexOf(spans[0]);
    const isCapital =
      map.kindAt(index) === IN_HEX && bytes.subarray(hit.start, hit.end).some((byte) => byte >> 3 === 8);
    for (let span = 0; span < spans.length; span += SPAN_FIELDS) {
      let action = spans[span + 2];
      for (let at = spans[span], stop = at; at < spans[span + 1]; at = stop) {
        while (map.textAt(index + 1) <= at) index++;
        const kind = map.kindAt(index);
        const source = map.startOf(at, index);
        stop = Math.min(spans[span + 1], kind >= IN_HEX ? at + 1 : map.textAt(index + 1));
        if (kind === KEPT) continue;
        if (kind === IN_HEX || (kind >= IN_BASE64 && !isSecret)) {
          // Where an escape gave way to one character, spaces make up the length.
          const byte = action >= 0 ? action : isInPlace && action === DROP ? SPACE : this.decoding.fillByte;
          const bits = map.bitsBefore(index, at);
          if (kind === IN_HEX) writeHex(carried, source, byte, isCapital);
          else writeByte(carried, bytes, source, this.secondOf(index, bits), bits % 6, byte);
          spelling.isInPlace = true;
          continue;
        }
        if (kind === COPIED) carried.push(source, source + stop - at, action);
        else if (kind === LITTLE_ENDIAN || kind === BIG_ENDIAN) this.carryUnit(hit, index, action, carried);
        else if (kind >= IN_BASE64) this.carrySecretByte(hit, index, at, carried);
        else if (action !== bytes[at]) this.carryEscape(index, action, carried);
        action = DROP;
      }
    }
    spelling.spans = carried;
  }

  /** Latin letters read the same in the other byte order, a byte out of step. Without their zeros, both are one match. */
  private carryUnit(hit: Hit, index: number, action: number, carried: number[]): void {
    const source = this.map.sourceAt(index);
    const low = source + Number(this.map.kindAt(index) === BIG_ENDIAN);
    for (let at = source; at < source + 2; at++) {
      if (at === low || this.bytes[at] !== 0) carried.push(at, at + 1, at === low ? action : 0);
      else if (at === hit.start) hit.start++;
      else if (at === hit.end - 1) hit.end--;
    }
  }

  private carryEscape(index: number, action: number, carried: number[]): void {
    const [start, end] = [this.map.sourceAt(index), this.map.sourceAt(index + 1)];
    if (carried.at(-2) === end) return;
    // Where the length must stay, an escape that ends in hex digits gets other ones.
    if (action >= 0 && this.source.isInPlace && end - start > 2 && this.bytes[start] !== AMPERSAND)
      writeHex(carried, end - 2, action, true);
    else if (action >= 0) carried.push(start, start + 1, action, start + 1, end, DROP);
    else carried.push(start, end, action === SECRET_BREAK ? DROP : action);
  }

  /** A secret's mask takes the characters of base64 that it shares with nothing. */
  private carrySecretByte(hit: Hit, index: number, at: number, carried: number[]): void {
    const bits = this.map.bitsBefore(index, at);
    const [first, second] = [this.map.startOf(at, index), this.secondOf(index, bits)];
    if (bits % 6 === 0 || carried.length > 0) carried.push(first, first + 1, FILL);
    if (bits % 6 === 4) carried.push(second, second + 1, FILL);
    [hit.start, hit.end] = [carried[0] ?? hit.start, carried.at(-2) ?? hit.end];
  }
}
