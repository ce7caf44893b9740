import { option } from '../errors.js';

export const INVALID = -1;
/** The bytes end inside a character. */
export const UNFINISHED = -2;

export const NAME_IT: string = `name its encoding with ${option('encoding')}`;
export const INVALID_BYTES: string = `some bytes are not valid in its encoding, so unless the text is Windows-1252, terms may be missed; ${NAME_IT}`;

/** An encoding other than UTF-8 in which each character can be read by itself. */
export interface Codec {
  readonly name: string;
  /** The code point at `at`, INVALID or UNFINISHED. */
  read(bytes: Uint8Array, at: number): number;
  /** The bytes that the last `read` took, or that are to be passed over if it failed. */
  readonly width: number;
  /** The bytes of each ASCII character, if it is written as itself in one or two. */
  readonly asciiWidth?: number | undefined;
  readonly isBigEndian?: boolean;
  encode(text: string): Uint8Array;
}

export function decodeWhole(codec: Codec, bytes: Uint8Array, onInvalid: (text: string) => never): string {
  let text = '';
  const codes: number[] = [];
  const flush = (): string => {
    text += String.fromCodePoint(...codes.splice(0));
    return text;
  };
  for (let at = 0; at < bytes.length; at += codec.width) {
    const code = codec.read(bytes, at);
    if (code < 0) onInvalid(flush());
    if (codes.push(code) === 8192) flush();
  }
  return flush();
}
