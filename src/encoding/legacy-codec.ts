import { MaskpipeError } from '../errors.js';
import { type Codec, INVALID, UNFINISHED } from './codec.js';

/** The part of iconv-lite that is used. */
export interface Converter {
  encodingExists(name: string): boolean;
  decode(bytes: Uint8Array, name: string): string;
  encode(text: string, name: string): Uint8Array;
}

const UNKNOWN = -3;

/** A code page of one to four bytes a character. It asks the converter about each character once. */
export class LegacyCodec implements Codec {
  readonly name: string;
  width = 1;
  private readonly converter: Converter;
  private readonly singles: Int32Array;
  private readonly pairs: Int32Array = new Int32Array(0x10000).fill(UNKNOWN);
  private readonly longer: Map<number, number> = new Map();

  constructor(name: string, converter: Converter) {
    this.name = name;
    this.converter = converter;
    this.singles = new Int32Array(0x100).map((_, byte) => this.decode(Uint8Array.of(byte)));
  }

  read(bytes: Uint8Array, at: number): number {
    this.width = 1;
    const lead = bytes[at];
    if (this.singles[lead] !== INVALID) return this.singles[lead];
    if (at + 2 > bytes.length) return UNFINISHED;
    const pair = (lead << 8) | bytes[at + 1];
    if (this.pairs[pair] === UNKNOWN) this.pairs[pair] = this.decode(bytes.subarray(at, at + 2));
    if (this.pairs[pair] !== INVALID) {
      this.width = 2;
      return this.pairs[pair];
    }
    // GB 18030 has four bytes where the second is a digit, and EUC-JP three after 0x8F.
    const width = bytes[at + 1] >= 0x30 && bytes[at + 1] <= 0x39 ? 4 : lead === 0x8f ? 3 : 0;
    if (width === 0) return INVALID;
    return at + width > bytes.length ? UNFINISHED : this.readLonger(bytes.subarray(at, at + width));
  }

  encode(text: string): Uint8Array {
    const bytes = this.converter.encode(text, this.name);
    if (this.converter.decode(bytes, this.name) === text) return bytes;
    throw new MaskpipeError(
      'UNENCODABLE',
      `a mask holds a character that ${this.name} lacks; choose another replacement or --mask-char`,
    );
  }

  private readLonger(sequence: Uint8Array): number {
    const key = sequence.reduce((sum, byte) => sum * 256 + byte, 0);
    const code = this.longer.get(key) ?? this.decode(sequence);
    if (code === INVALID) return INVALID;
    this.longer.set(key, code);
    this.width = sequence.length;
    return code;
  }

  private decode(sequence: Uint8Array): number {
    const text = this.converter.decode(sequence, this.name);
    return text === '' || text.includes('\ufffd') ? INVALID : (text.codePointAt(0) as number);
  }
}
