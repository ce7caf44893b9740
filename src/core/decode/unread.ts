// The warnings about encoded data that may hold terms and cannot be read.
import { containerOf, mediumOf, ZLIB, ZLIB_METHOD } from '../encoding/containers.js';
import { isRawDeflate, RAW_DEFLATE } from '../encoding/raw-deflate.js';
import { option, type WarnAt } from '../errors.js';
import { BASE64, BLOCK_HEADER, OPENS_RUN, UNREAD_KINDS } from '../kernel/decode-layout.js';
import { RESULT_UNREADABLE } from '../kernel/layout.js';
import type { Memory } from '../kernel/memory.js';
import { latin1Of } from '../text/latin1.js';
import type { Decoded } from './readings.js';
import type { SourceMap } from './source-map.js';

const NAME_IT = `name it with ${option('encoding')}, or save the mail as UTF-8`;
/** In the order of the UNREAD constants. */
const MESSAGES: readonly string[] = [
  `a mail header is in a code page that is not read, where terms are missed; ${NAME_IT}`,
  `a part of a mail is in a code page that is not read, where terms are missed; ${NAME_IT}`,
  'some of it is in ISO-2022, where terms are missed; convert it with: iconv -f ISO-2022-JP -t UTF-8',
  'it holds a hex dump, in which terms are missed where a line ends; remove it, or mask the data and dump it again',
  'it holds uuencoded data, where terms are missed; remove it, or decode it and mask what it holds',
  'it holds RTF, where terms are missed if their format changes inside them; convert it to text first',
  'it holds UTF-16 that is written with escapes, where terms are missed; remove it, or decode it first',
  'it holds a binary patch of git, where terms are missed; make the patch without --binary, or with --no-binary',
  'it holds a trace of curl, in which terms are missed where a line ends or has dots; use curl -v instead',
  'it holds binary data that is written with escapes, where terms are missed; remove it, or decode it first',
  'it holds a table that psql has wrapped, where terms are missed at the cuts; print it with --csv',
];

/** Gives, and forgets, what the kernel has noted. */
export function warnOfUnread({ words }: Memory, warn: WarnAt): void {
  for (let kind = 0; kind < UNREAD_KINDS; kind++) {
    const at = words[RESULT_UNREADABLE + kind];
    if (at === 0) continue;
    words[RESULT_UNREADABLE + kind] = 0;
    warn(MESSAGES[kind], at);
  }
}

/** Hashes are many, and would now and then begin as some format does. So for them only the longer signatures count. */
const LONGEST_HASH = 64;
const isSurelySigned = (bytes: Uint8Array, at: number): boolean =>
  (bytes[at] === 0x1f && bytes[at + 2] === 8) || bytes[at] === 0x25 || bytes[at] === 0x50 || bytes[at] === 0x89;
const SIGNATURE_BYTES = 64;

/** The tags of a compressed packet, in the old form and the new. */
const PGP_TAGS: readonly number[] = [0xa3, 0xc8];
/** Room for the first line of the armour, and its headers. */
const LONGEST_ARMOUR = 256;

/** `gpg --sign` and `--store` compress what they do not encrypt. */
const isPgpMessage = (bytes: Uint8Array, first: number, map: SourceMap): boolean =>
  PGP_TAGS.includes(bytes[first]) &&
  latin1Of(bytes.subarray(map.startOf(first) - LONGEST_ARMOUR, map.startOf(first))).includes('BEGIN PGP MESSAGE');

function kindOfFile(bytes: Uint8Array, first: number, length: number): string | undefined {
  if (length > LONGEST_HASH || isSurelySigned(bytes, first)) {
    const opening = bytes.subarray(first, first + Math.min(length, SIGNATURE_BYTES));
    const kind = containerOf(opening, true) || mediumOf(opening);
    if (kind !== undefined) return kind;
  }
  // The header of zlib alone says too little.
  if (bytes[first] === ZLIB_METHOD && isRawDeflate(bytes, first + 2, first + length)) return ZLIB;
  return isRawDeflate(bytes, first, first + length) ? RAW_DEFLATE : undefined;
}

/** Warns of each run of base64 or hex that begins at or after `from` and holds a compressed file or an image. */
export function warnOfFiles(
  { bytes }: Memory,
  { reading, start, end, map }: Decoded,
  from: number,
  warn: WarnAt,
): void {
  for (let header = start, length = 0; header < end; header += BLOCK_HEADER + length) {
    const first = header + BLOCK_HEADER;
    length = bytes[header] | (bytes[header + 1] << 8) | (bytes[header + 2] << 16) | (bytes[header + 3] << 24);
    if ((bytes[header + 4] & OPENS_RUN) === 0) continue;
    const kind =
      kindOfFile(bytes, first, length) ?? (isPgpMessage(bytes, first, map) ? 'a compressed PGP message' : undefined);
    if (kind === undefined || map.startOf(first) < from) continue;
    const problem = `some ${reading === BASE64 ? 'base64' : 'hex'} holds ${kind}, where terms are missed`;
    warn(`${problem}; remove it, or mask what it holds`, map.startOf(first));
  }
}
