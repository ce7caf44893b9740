// Bytes as strings of one character each, which is how patterns read them and how edits carry them.
import { decoder } from './utf8.js';

const MOST_ARGUMENTS = 8192;
/** From this length on, the decoder is the quicker way for ASCII. */
const WORTH_DECODING = 256;

function pieceOf(bytes: Uint8Array): string {
  if (bytes.length >= WORTH_DECODING) {
    const text = decoder.decode(bytes);
    if (text.length === bytes.length && !text.includes('\ufffd')) return text;
  }
  return Reflect.apply(String.fromCharCode, undefined, bytes);
}

export function latin1Of(bytes: Uint8Array): string {
  if (bytes.length <= MOST_ARGUMENTS) return pieceOf(bytes);
  let text = '';
  for (let at = 0; at < bytes.length; at += MOST_ARGUMENTS) text += pieceOf(bytes.subarray(at, at + MOST_ARGUMENTS));
  return text;
}

export function bytesOfLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
