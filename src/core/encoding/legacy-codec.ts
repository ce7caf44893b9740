import { MaskpipeError, option } from '../errors.js';
import type { Converter } from '../platform.js';
import { type Codec, INVALID, UNFINISHED } from './codec.js';

const UNKNOWN = -3;

function leadsOf(name: string, converter: Converter, isEucJp: boolean): (byte: number) => boolean {
  if (converter.encode('一', name).length === 1) return (): boolean => false;
  if (isEucJp) return (byte): boolean => byte === 0x8e || byte === 0x8f || (byte > 0xa0 && byte < 0xff);
  const isShiftJis = converter.encode('ｱ', name)[0] === 0xb1;
  return (byte): boolean => byte > 0x80 && (isShiftJis ? byte !== 0xa0 && byte < 0xfd : byte < 0xff);
}

/** A code page of one to four bytes a character. It asks the converter about each character once. */
export class LegacyCodec implements Codec {
  readonly name: string;
  width = 1;
  readonly asciiWidth: number | undefined;
  private readonly converter: Converter;
  private readonly singles: Int32Array;
  private readonly pairs: Int32Array = new Int32Array(0x10000).fill(UNKNOWN);
  private readonly longer: Map<number, number> = new Map();

  private readonly isEucJp: boolean;
  /** Whether a byte begins a character of several, be that mapped or not. */
  private readonly isLead: (byte: number) => boolean;

  constructor(name: string, converter: Converter) {
    this.name = name;
    this.converter = converter;
    this.singles = new Int32Array(0x100).map((_, byte) => this.decode(Uint8Array.of(byte)));
    this.asciiWidth = this.singles.subarray(0, 0x80).every((code, byte) => code === byte) ? 1 : undefined;
    this.isEucJp = converter.encode('ｱ', name)[0] === 0x8e;
    this.isLead = leadsOf(name, converter, this.isEucJp);
    // The gaps of a Windows code page are controls.
    if (/^windows-/.test(name))
      for (let byte = 0x80; byte < 0xa0; byte++)
        if (this.singles[byte] === INVALID && !this.isLead(byte)) this.singles[byte] = byte;
  }

  read(bytes: Uint8Array, at: number): number {
    this.width = 1;
    const lead = bytes[at];
    if (this.singles[lead] !== INVALID || !this.isLead(lead)) return this.singles[lead];
    if (at + 2 > bytes.length) return UNFINISHED;
    const pair = (lead << 8) | bytes[at + 1];
    if (this.pairs[pair] === UNKNOWN) this.pairs[pair] = this.decode(bytes.subarray(at, at + 2));
    if (this.pairs[pair] !== INVALID) {
      this.width = 2;
      return this.pairs[pair];
    }
    // GB 18030 has four bytes where the second is a digit, and EUC-JP three after 0x8F.
    const width = bytes[at + 1] >= 0x30 && bytes[at + 1] <= 0x39 ? 4 : lead === 0x8f ? 3 : 0;
    if (at + width > bytes.length) return UNFINISHED;
    const code = width === 0 ? INVALID : this.readLonger(bytes.subarray(at, at + width));
    // As in the WHATWG Encoding Standard, an unmapped character takes its trail bytes with it, unless they are ASCII.
    if (code === INVALID && bytes[at + 1] >= 0x80)
      this.width = this.isEucJp && width === 3 && bytes[at + 2] >= 0x80 ? 3 : 2;
    return code;
  }

  encode(text: string): Uint8Array {
    const bytes = this.converter.encode(text, this.name);
    if (this.converter.decode(bytes, this.name) === text) return bytes;
    throw new MaskpipeError(
      'UNENCODABLE',
      `a mask holds a character that ${this.name} lacks; choose another replacement or ${option('maskChar')}`,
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
