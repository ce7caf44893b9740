import { CR, LF, TAB } from '../text/constants.js';
import { characterLength, codePointAt } from '../text/utf8.js';
import type { Script } from '../view/strings-view.js';
import type { Alphabet } from './alphabet.js';

const isAsciiText = (byte: number): boolean =>
  byte >= 0x20 ? byte < 0x7f : byte === LF || byte === CR || byte === TAB;

/** Strings of valid UTF-8. Beside one, a byte that is not valid is no letter. */
export class NarrowScript implements Script {
  readonly step: number = 1;
  readonly isBigEndian: boolean = false;
  width = 1;

  unitAt(bytes: Uint8Array, at: number): number {
    return at < 0 ? 0 : bytes[at];
  }

  read(bytes: Uint8Array, at: number): number {
    this.width = 1;
    if (bytes[at] < 0x80) return isAsciiText(bytes[at]) ? bytes[at] : -1;
    this.width = characterLength(bytes, at, bytes.length);
    return this.width === 1 ? -1 : codePointAt(bytes, at, this.width);
  }

  /** One or two bytes of text are everywhere by chance. A tab or a line break before a string may be its length. */
  skip(bytes: Uint8Array, from: number, stop: number): number {
    let at = from;
    for (; at < stop; at++) {
      if (bytes[at] < 0x20 || at + 2 >= bytes.length || this.read(bytes, at) < 0) continue;
      if (this.width > 2) break;
      const next = at + this.width;
      if (this.read(bytes, next) >= 0 && (next + this.width > at + 2 || this.read(bytes, at + 2) >= 0)) break;
    }
    return at;
  }
}

const isLead = (unit: number): boolean => (unit & 0xfc00) === 0xd800;
const isTrail = (unit: number): boolean => (unit & 0xfc00) === 0xdc00;

/** Strings of UTF-16. A unit that no term has is text only if its neighbours make that likely. */
export class WideScript implements Script {
  readonly step: number = 2;
  readonly isBigEndian: boolean;
  width = 2;
  private readonly alphabet: Alphabet;
  private readonly low: number;

  constructor(isBigEndian: boolean, alphabet: Alphabet) {
    this.isBigEndian = isBigEndian;
    this.low = Number(isBigEndian);
    this.alphabet = alphabet;
  }

  unitAt(bytes: Uint8Array, at: number): number {
    return at < 0 || at + 2 > bytes.length ? 0 : bytes[at + this.low] | (bytes[at + 1 - this.low] << 8);
  }

  read(bytes: Uint8Array, at: number): number {
    const { alphabet } = this;
    const unit = this.unitAt(bytes, at);
    this.width = 2;
    if (alphabet.has(unit)) return unit;
    if (unit < 0xa0 || isTrail(unit)) return -1;
    const next = this.unitAt(bytes, at + 2);
    if (isLead(unit)) {
      this.width = 4;
      return isTrail(next) ? 0x10000 + ((unit & 0x3ff) << 10) + (next & 0x3ff) : -1;
    }
    const last = this.unitAt(bytes, at - 2);
    const page = unit >> 8;
    const isInWord = (last >= 0x20 && last >> 8 === page) || (next >= 0x20 && next >> 8 === page);
    return (isInWord && page < 0x20) || (alphabet.has(last) && alphabet.has(next)) ? unit : -1;
  }

  skip(bytes: Uint8Array, from: number, stop: number): number {
    const { alphabet, low } = this;
    let at = from;
    for (; at < stop; at += 2) {
      const page = bytes[at + 1 - low];
      const unit = bytes[at + low] | (page << 8);
      if (unit < 0x20) continue;
      if (alphabet.has(unit)) break;
      const mayOpenWord = page < 0x20 ? at + 3 < bytes.length && bytes[at + 3 - low] === page : isLead(unit);
      if (mayOpenWord && this.read(bytes, at) >= 0) break;
    }
    return at;
  }
}
