import { beginsWith, isUtf8Text } from './sniff.js';

const bytesOf = (text: string): number[] => Array.from(text, (char) => char.charCodeAt(0));

export const GZIP = 'a gzip file';
export const ZIP = 'a ZIP archive (as docx, xlsx and OpenDocument files are)';
export const [ZSTD, XZ, BZIP2, TAR] = ['a zstd file', 'an xz file', 'a bzip2 file', 'a tar archive'];
export const ZLIB = 'zlib data (as the objects in .git are)';
export const OLD_OFFICE = 'an old or encrypted Office file (doc, xls, msg)';

const MAGICS: readonly [name: string, magic: readonly number[]][] = [
  [GZIP, [0x1f, 0x8b]],
  [ZIP, bytesOf('PK\x03\x04')],
  [ZIP, bytesOf('PK\x05\x06')],
  [ZIP, bytesOf('PK\x07\x08')],
  [OLD_OFFICE, [0xd0, 0xcf, 0x11, 0xe0]],
  ['a PDF file', bytesOf('%PDF-')],
  [ZSTD, [0x28, 0xb5, 0x2f, 0xfd]],
  [ZSTD, [0x50, 0x2a, 0x4d, 0x18]],
  [XZ, bytesOf('\xfd7zXZ')],
  ['an lzma file', [0x5d, 0, 0]],
  ['an lzma file', [0x5d, 0, 0x10, 0, 0]],
  ['an lzip file', bytesOf('LZIP\x01')],
  ['an lzop file', bytesOf('\x89LZO')],
  ['a Snappy file', bytesOf('\xff\x06\0\0sNaPpY')],
  ['a pack of git objects', bytesOf('PACK\0\0\0')],
  ['an Avro file', bytesOf('Obj\x01')],
  ['an ar archive or Debian package', bytesOf('!<arch>\n')],
  ['an SQLite database', bytesOf('SQLite format 3\0')],
  ['an lz4 file', [0x04, 0x22, 0x4d, 0x18]],
  ['a compress (.Z) file', [0x1f, 0x9d]],
  ['a 7z archive', bytesOf('7z\xbc\xaf')],
  ['a RAR archive', bytesOf('Rar!\x1a\x07')],
  ['a Parquet file', bytesOf('PAR1\x15')],
  ...[...'123456789'].map((level): [string, number[]] => [BZIP2, bytesOf(`BZh${level}`)]),
];

/** They pass through, with a warning. */
const MEDIA: readonly [name: string, signature: RegExp][] = [
  ['an image', /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0{4})/s],
  ['an image, video or sound', /^(?:\0...ftyp|RIFF....(?:WAVE|AVI )|OggS\0|fLaC\0|ID3.\0|.\x45\xdf\xa3)/s],
];

export const mediumOf = (opening: Uint8Array): string | undefined => {
  const text = String.fromCharCode(...opening.subarray(0, 12));
  return MEDIA.find(([, signature]) => signature.test(text))?.[0];
};

const isPadded = (opening: Uint8Array): boolean =>
  opening.some((byte, at) => byte === 0 && opening[at + 1] === 0 && opening[at + 2] === 0 && opening[at + 3] === 0);

const ZLIB_SAMPLE = 32;
/** Deflate, with a window of 32 KiB. */
export const ZLIB_METHOD = 0x78;

/** RFC 1950 has two bytes with a checksum, which text such as `x^2` can pass, so what follows must not be text. */
function isZlib(opening: Uint8Array, isLast: boolean): boolean | undefined {
  const [method, flags] = opening;
  // A smaller window than 32 KiB is rare, and would begin with H, X, h or 8 as much text does.
  if (method !== ZLIB_METHOD) return false;
  if (opening.length === 1) return isLast ? false : undefined;
  if ((method * 256 + flags) % 31 !== 0 || (flags & 0x20) !== 0) return false;
  const isDecided = isLast || opening.length >= ZLIB_SAMPLE || opening.at(-1) === 0x0a;
  return isDecided ? !isUtf8Text(opening, Math.min(opening.length, ZLIB_SAMPLE)) : undefined;
}

export const TAR_BLOCK = 512;
export const LONGEST_SIGNATURE: number = TAR_BLOCK;
export const TAR_CHECKSUM: readonly [start: number, end: number] = [148, 156];
const TAR_MAGIC_AT = 257;
const TAR_MAGICS: readonly number[][] = [bytesOf('ustar\0'), bytesOf('ustar  \0')];

/** The sum of a header's bytes, with spaces in place of the checksum. Some old systems summed them with a sign. */
export function tarChecksum(block: Uint8Array, isSigned = false): number {
  let sum = 0;
  for (let at = 0; at < TAR_BLOCK; at++) {
    if (at >= TAR_CHECKSUM[0] && at < TAR_CHECKSUM[1]) sum += 0x20;
    else sum += isSigned ? (block[at] << 24) >> 24 : block[at];
  }
  return sum;
}

/** A v7 header and a volume label have no magic, so the checksum tells. Text has no NUL. */
export function isTarHeader(bytes: Uint8Array): boolean {
  if (bytes.length < TAR_BLOCK || !bytes.subarray(0, TAR_BLOCK).includes(0)) return false;
  const digits = /^ *([0-7]+)(?:[ \0]|$)/.exec(String.fromCharCode(...bytes.subarray(...TAR_CHECKSUM)))?.[1];
  const stated = Number.parseInt(digits ?? '', 8);
  return stated === tarChecksum(bytes) || stated === tarChecksum(bytes, true);
}

/**
 * The name of the container that these opening bytes begin; false for none; undefined if they are too few to say.
 * It waits only while they spell the start of a signature, so that a live pipe is not held up.
 */
export function containerOf(opening: Uint8Array, isLast: boolean): string | false | undefined {
  if (isTarHeader(opening)) return TAR;
  for (const [name, magic] of MAGICS) {
    const found = beginsWith(opening, magic, isLast);
    if (found !== false) return found && name;
  }
  if (TAR_MAGICS.some((magic) => beginsWith(opening.subarray(TAR_MAGIC_AT), magic, true))) return TAR;
  // A tar's first name is padded with NUL, which text has not, so only then is its signature waited for.
  if (!isLast && opening.length < TAR_BLOCK && opening.at(-1) !== 0x0a && isPadded(opening)) return undefined;
  return isZlib(opening, isLast) && ZLIB;
}
