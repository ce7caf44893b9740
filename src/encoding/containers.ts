import { beginsWith } from './sniff.js';

const bytesOf = (text: string): number[] => Array.from(text, (char) => char.charCodeAt(0));

export const GZIP = 'a gzip file';
export const ZIP = 'a ZIP archive (as docx, xlsx and OpenDocument files are)';
export const OLD_OFFICE = 'an Office file (doc, xls, msg)';

const MAGICS: readonly [name: string, magic: readonly number[]][] = [
  [GZIP, [0x1f, 0x8b]],
  [ZIP, bytesOf('PK\x03\x04')],
  [ZIP, bytesOf('PK\x05\x06')],
  [ZIP, bytesOf('PK\x07\x08')],
  [OLD_OFFICE, [0xd0, 0xcf, 0x11, 0xe0]],
  ['a PDF file', bytesOf('%PDF-')],
  ['a zstd file', [0x28, 0xb5, 0x2f, 0xfd]],
  ['a zstd file', [0x50, 0x2a, 0x4d, 0x18]],
  ['an xz file', bytesOf('\xfd7zXZ')],
  ['an lzma file', [0x5d, 0, 0, 0x80]],
  ['zlib data', [0x78, 0x9c]],
  ['an SQLite database', bytesOf('SQLite format 3\0')],
  ['an lz4 file', [0x04, 0x22, 0x4d, 0x18]],
  ['a compress (.Z) file', [0x1f, 0x9d]],
  ['a 7z archive', bytesOf('7z\xbc\xaf')],
  ['a RAR archive', bytesOf('Rar!\x1a\x07')],
  ['a Parquet file', bytesOf('PAR1\x15')],
  ...[...'123456789'].map((level): [string, number[]] => ['a bzip2 file', bytesOf(`BZh${level}`)]),
];

const TAR_MAGIC_AT = 257;
const TAR_MAGICS: readonly number[][] = [bytesOf('ustar\0'), bytesOf('ustar  \0')];

/**
 * The name of the container that these opening bytes begin; false for none; undefined if they are too few to say.
 * It waits only while they spell the start of a signature, so that a live pipe is not held up.
 */
export function containerOf(opening: Uint8Array, isLast: boolean): string | false | undefined {
  for (const [name, magic] of MAGICS) {
    const found = beginsWith(opening, magic, isLast);
    if (found !== false) return found && name;
  }
  return TAR_MAGICS.some((magic) => beginsWith(opening.subarray(TAR_MAGIC_AT), magic, true)) && 'a tar archive';
}
