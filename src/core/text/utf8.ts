// Bytes 0x80 to 0x9F of Windows-1252; the rest of it is Latin-1.
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export const encoder: TextEncoder = new TextEncoder();
/** For bytes known to be valid. It keeps a BOM, which is text like any other here. */
export const decoder: TextDecoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function windows1252(byte: number): number {
  return byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252_HIGH.charCodeAt(byte - 0x80) : byte;
}

/** The length of the character at `at`; 1 for a stray byte. */
export function characterLength(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0xc2 || lead > 0xf4) return 1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (at + length > end) return 1;
  const second = bytes[at + 1];
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 1;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 1;
  for (let index = 2; index < length; index++) if ((bytes[at + index] & 0xc0) !== 0x80) return 1;
  return length;
}

export function codePointAt(bytes: Uint8Array, at: number, length: number): number {
  if (length === 1) return windows1252(bytes[at]);
  let code = bytes[at] & (0xff >> (length + 1));
  for (let index = 1; index < length; index++) code = (code << 6) | (bytes[at + index] & 0x3f);
  return code;
}

/** Reads UTF-8, and each stray byte as its Windows-1252 character. */
export function decodeLeniently(bytes: Uint8Array, start = 0, end: number = bytes.length): string {
  if (end - start > 32) {
    const text = decoder.decode(bytes.subarray(start, end));
    if (!text.includes('\ufffd')) return text;
  }
  const pieces: string[] = [];
  let piece = '';
  for (let at = start; at < end; ) {
    const length = characterLength(bytes, at, end);
    piece += String.fromCodePoint(codePointAt(bytes, at, length));
    at += length;
    if (piece.length >= 4096) {
      pieces.push(piece);
      piece = '';
    }
  }
  return pieces.length === 0 ? piece : pieces.join('') + piece;
}

export function utf8Length(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/** Writes one code point and returns the position after it. */
export function writeUtf8(bytes: Uint8Array, at: number, code: number): number {
  const length = utf8Length(code);
  bytes[at] = length === 1 ? code : (0xff00 >> length) | (code >> (6 * (length - 1)));
  for (let index = 1; index < length; index++) bytes[at + index] = 0x80 | ((code >> (6 * (length - 1 - index))) & 0x3f);
  return at + length;
}

/** The number of bytes that a well-formed string takes. */
export function utf8LengthOf(text: string): number {
  let length = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x80) length += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return length;
}

/** What a byte of UTF-8 adds to the length of its string. */
export const utf16Units = (byte: number): number => (byte >= 0xf0 ? 2 : (byte & 0xc0) === 0x80 ? 0 : 1);

/** The first byte from `start` on that is not valid UTF-8, or else `end`. */
export function firstStray(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  for (let length = 0; at < end; at += length) {
    length = characterLength(bytes, at, end);
    if (length === 1 && bytes[at] >= 0x80) break;
  }
  return at;
}
