import { type Codec, INVALID, UNFINISHED } from './codec.js';

const isSurrogate = (code: number): boolean => code >= 0xd800 && code <= 0xdfff;

export class Utf16 implements Codec {
  readonly name: string;
  width = 2;
  readonly asciiWidth: number = 2;
  readonly isBigEndian: boolean;
  /** The index of a unit's low byte. */
  private readonly low: number;

  constructor(order: 'le' | 'be') {
    this.name = `utf-16${order}`;
    this.isBigEndian = order === 'be';
    this.low = order === 'le' ? 0 : 1;
  }

  unitAt(bytes: Uint8Array, at: number): number {
    return bytes[at + this.low] | (bytes[at + 1 - this.low] << 8);
  }

  read(bytes: Uint8Array, at: number): number {
    this.width = Math.min(2, bytes.length - at);
    if (this.width < 2) return UNFINISHED;
    const unit = this.unitAt(bytes, at);
    if (!isSurrogate(unit)) return unit;
    if (unit >= 0xdc00) return INVALID;
    if (at + 4 > bytes.length) return UNFINISHED;
    const trail = this.unitAt(bytes, at + 2);
    if ((trail & 0xfc00) !== 0xdc00) return INVALID;
    this.width = 4;
    return 0x10000 + ((unit & 0x3ff) << 10) + (trail & 0x3ff);
  }

  encode(text: string): Uint8Array {
    const bytes = new Uint8Array(text.length * 2);
    for (let index = 0; index < text.length; index++) {
      bytes[index * 2 + this.low] = text.charCodeAt(index);
      bytes[index * 2 + 1 - this.low] = text.charCodeAt(index) >> 8;
    }
    return bytes;
  }
}

export class Utf32 implements Codec {
  readonly name: string;
  width = 4;
  /** XOR with this turns the index of a little-endian byte into this order's. */
  private readonly flip: number;

  constructor(order: 'le' | 'be') {
    this.name = `utf-32${order}`;
    this.flip = order === 'le' ? 0 : 3;
  }

  read(bytes: Uint8Array, at: number): number {
    this.width = Math.min(4, bytes.length - at);
    if (this.width < 4) return UNFINISHED;
    let code = 0;
    for (let index = 3; index >= 0; index--) code = code * 256 + bytes[at + (index ^ this.flip)];
    return code > 0x10ffff || isSurrogate(code) ? INVALID : code;
  }

  encode(text: string): Uint8Array {
    const codes = Array.from(text, (char) => char.codePointAt(0) as number);
    return new Uint8Array(codes.length * 4).map((_, index) => codes[index >> 2] >> (((index & 3) ^ this.flip) * 8));
  }
}
