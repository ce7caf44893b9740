// The code page in which decoded bytes are also read, such as those of base64 and of `=XX` in mail.

import { snifferFor } from '../encoding/by-name.js';
import { INVALID, UNFINISHED } from '../encoding/codec.js';
import { LegacyCodec } from '../encoding/legacy-codec.js';
import { once } from '../once.js';
import { platform } from '../platform.js';
import { NO_BYTES } from '../text/byte-queue.js';
import { NO_CHARACTER, UNFINISHED_CHARACTER, WIDTH_BITS } from './decode-layout.js';

/** Bytes that are not UTF-8 are read as Windows-1252, which these are or nearly are. */
const ALWAYS_READ =
  /^(?:utf-?(?:8|16)|(?:us-)?ascii|(?:x-)?unknown|iso[-_]?8859[-_]15?(?!\d)|latin-?1$|(?:windows-|cp)1252)/i;

export interface Charsets {
  readonly hasCodePage: boolean;
  /** The code page is Windows-1252, which needs no reading of its own. */
  readonly isWestern: boolean;
  isRead(name: string): boolean;
  /** As the kernel's `codePageCharacter`. */
  characterAt(bytes: Uint8Array, at: number, end: number): number;
}

export function charsetsFor(encoding: string | undefined): Charsets {
  const codec = encoding === undefined ? undefined : snifferFor(encoding, false)(NO_BYTES, true)?.codec;
  const codePage = codec instanceof LegacyCodec ? codec : undefined;
  const letters = once(() => new Uint8Array(0x40).map((_, index) => 0xb0 + index));
  // A code page has many names, so two are compared by how they read.
  const isSame = (name: string, converter = platform.codePages()): boolean =>
    converter.encodingExists(name) &&
    converter.decode(letters(), name) === converter.decode(letters(), codePage?.name ?? '');
  const isWestern = /^(?:windows-?|cp)1252$/i.test(codePage?.name ?? '');
  return {
    hasCodePage: codePage !== undefined && !isWestern,
    isWestern,
    isRead: (name: string): boolean => ALWAYS_READ.test(name) || (codePage !== undefined && isSame(name)),
    characterAt(bytes: Uint8Array, at: number, end: number): number {
      const code = codePage?.read(bytes, at) ?? INVALID;
      if (code === UNFINISHED || at + (codePage?.width ?? 1) > end || (code === INVALID && at + 1 === end))
        return UNFINISHED_CHARACTER;
      return code === INVALID ? NO_CHARACTER : (code << WIDTH_BITS) | (codePage as LegacyCodec).width;
    },
  };
}
