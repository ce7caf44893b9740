// Carries the hits of a decoded text back to its source.
import { BASE64, COPIED, KEPT } from '../kernel/decode-layout.js';
import { RANK_ALLOWED } from '../kernel/layout.js';
import { SPACE } from '../text/constants.js';
import { writeByte } from './base64-masks.js';
import type { Decoding } from './decoding.js';
import type { SourceMap } from './source-map.js';
import { DROP, FILL, type Hit, SECRET_BREAK, SPAN_FIELDS, type Spelling, spell, type Text } from './spelling.js';

export class Carrier {
  private readonly decoding: Decoding;
  private readonly map: SourceMap;
  private readonly keepsSpelling: boolean;
  private readonly isInBase64: boolean;

  /** With `keepsSpelling` a hit is masked as its source is written. `isInBase64` says that the source itself is. */
  constructor(decoding: Decoding, map: SourceMap, keepsSpelling: boolean, isInBase64: boolean) {
    this.decoding = decoding;
    this.map = map;
    this.keepsSpelling = keepsSpelling;
    this.isInBase64 = isInBase64;
  }

  /** Moves the hit from the decoded text to its source. */
  carry(hit: Hit, text: Text, source: Text): void {
    const { map } = this;
    const { start, end } = hit;
    const first = map.indexOf(start);
    const isCopied = map.kindAt(first) === COPIED && end <= map.offsetAt(first + 1);
    if (!isCopied && hit.rank !== RANK_ALLOWED && !this.keepsSpelling)
      hit.spelling ??= spell(text, hit, this.decoding.folder, this.decoding.isSecret(hit.rank));
    hit.start = map.startOf(start);
    hit.end = isCopied ? hit.start + end - start : this.endOf(end, source);
    if (hit.spelling !== undefined) this.carrySpans(hit, hit.spelling, text, source);
  }

  /** Where the spelling of the decoded byte before `end` ends. */
  private endOf(end: number, source: Text): number {
    const { map } = this;
    const index = map.indexOf(end - 1);
    const kind = map.kindAt(index);
    if (kind >= BASE64) return this.secondOf(index, map.bitsBefore(index, end - 1), source) + 1;
    return kind === COPIED ? map.startOf(end - 1) + 1 : map.sourceAt(index + 1);
  }

  /** The second character of a byte of base64. If a line ends before it, the next segment begins in or just after it. */
  private secondOf(index: number, bitsBefore: number, { bytes, origin }: Text): number {
    const next = this.map.sourceAt(index) + Math.floor(bitsBefore / 6) + 1;
    return bytes[next - origin] > SPACE ? next : this.map.sourceAt(index + 1) - Number(bitsBefore % 6 === 4);
  }

  private carrySpans(hit: Hit, spelling: Spelling, text: Text, source: Text): void {
    const { map } = this;
    const { spans, isInPlace } = spelling;
    const carried: number[] = [];
    const isSecret = this.decoding.isSecret(hit.rank);
    let index = map.indexOf(spans[0]);
    for (let span = 0; span < spans.length; span += SPAN_FIELDS) {
      let action = spans[span + 2];
      for (let at = spans[span], stop = at; at < spans[span + 1]; at = stop) {
        while (map.offsetAt(index + 1) <= at) index++;
        const kind = map.kindAt(index);
        stop = Math.min(spans[span + 1], kind >= BASE64 ? at + 1 : map.offsetAt(index + 1));
        if (kind === KEPT) continue;
        if (kind === COPIED) {
          const shift = map.sourceAt(index) - map.offsetAt(index);
          carried.push(at + shift, stop + shift, action);
        } else if (kind < BASE64) {
          if (action !== text.bytes[at - text.origin]) this.carryEscape(index, action, source, carried);
        } else if (isSecret) {
          hit.end = this.carrySecretByte(index, at, source, carried) ?? hit.end;
          hit.start = carried[0] ?? hit.start;
        } else {
          // Where an escape in base64 gave way to one character, spaces make up the length.
          const byte = action >= 0 ? action : isInPlace && action === DROP ? SPACE : this.decoding.fillByte;
          const bits = map.bitsBefore(index, at);
          writeByte(
            carried,
            source,
            map.sourceAt(index) + Math.floor(bits / 6),
            this.secondOf(index, bits, source),
            bits % 6,
            byte,
          );
          spelling.isInPlace = true;
          continue;
        }
        action = DROP;
      }
    }
    spelling.spans = carried;
  }

  private carryEscape(index: number, action: number, { bytes, origin }: Text, carried: number[]): void {
    const [start, end] = [this.map.sourceAt(index), this.map.sourceAt(index + 1)];
    if (carried.at(-2) === end) return;
    // In base64 the length must stay, so an escape that ends in hex digits gets other ones.
    if (action >= 0 && this.isInBase64 && end - start > 2 && bytes[start - origin] !== 0x26) {
      const digits = action.toString(16).toUpperCase();
      carried.push(end - 2, end - 1, digits.charCodeAt(0), end - 1, end, digits.charCodeAt(1));
    } else if (action >= 0) {
      carried.push(start, start + 1, action, start + 1, end, DROP);
    } else {
      carried.push(start, end, action === SECRET_BREAK ? DROP : action);
    }
  }

  /** A secret's mask takes the characters that it shares with nothing. Returns the end of those so far. */
  private carrySecretByte(index: number, at: number, source: Text, carried: number[]): number | undefined {
    const bits = this.map.bitsBefore(index, at);
    const first = this.map.sourceAt(index) + Math.floor(bits / 6);
    if (bits % 6 === 0 || carried.length > 0) carried.push(first, first + 1, FILL);
    const second = this.secondOf(index, bits, source);
    if (bits % 6 === 4) carried.push(second, second + 1, FILL);
    return carried.at(-2);
  }
}
