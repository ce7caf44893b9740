import { platform } from '../platform.js';
import { concatenate, wordsOf } from '../text/byte-queue.js';
import { bytesOfLatin1, latin1Of } from '../text/latin1.js';
import { type BlockReader, type Filler, LONGEST_METADATA } from './image-finder.js';
import { fillAroundThumbnails } from './jpeg.js';

export const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';
const HEADER = 8;
const CHECKSUM = 4;

/** Chunks of pixels and numbers. Any other may hold text. */
const WITHOUT_TEXT =
  /^(?:IHDR|PLTE|IDAT|IEND|tRNS|cHRM|gAMA|sBIT|sRGB|cICP|mDCV|cLLI|bKGD|hIST|pHYs|tIME|oFFs|acTL|fcTL|fdAT|CgBI|iDOT)$/;
/** ImageMagick writes Exif, IPTC and XMP in hex under such a keyword, after a name and a length. */
const RAW_PROFILE = 'Raw profile type ';
const PROFILE_HEADER = /^\n[^\n]*\n *\d+\n/;
/** Readers know the text by these, so they stay. */
const KNOWN_KEYWORD = new RegExp(`^(?:XML:com\\.adobe\\.xmp$|${RAW_PROFILE}(?:exif|iptc|xmp|icc|icm|8bim|APP\\d+)$)`);

/** That of ISO 3309, a bit at a time, since only a chunk that has changed needs it. */
function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc;
}

function fillText(keyword: string, bytes: Uint8Array, filler: Filler): boolean {
  const text = keyword.startsWith(RAW_PROFILE) ? latin1Of(bytes) : '';
  const header = PROFILE_HEADER.exec(text)?.[0];
  const hex = text.slice(header?.length);
  if (header === undefined || /[^\da-f\s]/i.test(hex)) return filler.fill(bytes);
  const profile = Uint8Array.from(hex.match(/\S\S/g) ?? [], (pair) => Number.parseInt(pair, 16));
  const isNamed = filler.fill(bytes.subarray(0, header.length));
  if (!fillAroundThumbnails(profile, filler)) return isNamed;
  let index = 0;
  bytes.set(bytesOfLatin1(hex.replace(/\S\S/g, () => profile[index++].toString(16).padStart(2, '0'))), header.length);
  return true;
}

function maskPacked(keyword: string, packed: Uint8Array, filler: Filler): Uint8Array {
  let text: Uint8Array;
  try {
    text = platform.inflate(packed, LONGEST_METADATA);
  } catch {
    filler.warn('some compressed metadata cannot be read, so terms in it are missed; strip it from the image');
    filler.fill(packed);
    return packed;
  }
  return fillText(keyword, text, filler) ? platform.deflate(text) : packed;
}

/** Returns the chunk's new data, in pieces. */
function maskData(type: string, data: Uint8Array, filler: Filler): Uint8Array[] {
  const keywordEnd = /^(?:[tzi]EXt|[zi]TXt|iCCP)$/.test(type) ? data.indexOf(0) : -1;
  if (keywordEnd < 0) {
    fillAroundThumbnails(data, filler);
    return [data];
  }
  const keyword = latin1Of(data.subarray(0, keywordEnd));
  if (!KNOWN_KEYWORD.test(keyword)) filler.fill(data.subarray(0, keywordEnd));
  // After the keyword come a flag and a method, a method alone, or nothing.
  let start = keywordEnd + (type === 'iTXt' ? 3 : type === 'tEXt' ? 1 : 2);
  if (type === 'iTXt') {
    // A language and the keyword in it.
    const end = data.indexOf(0, data.indexOf(0, start) + 1) + 1 || start;
    filler.fill(data.subarray(start, end));
    start = end;
  }
  const isPacked = type === 'iTXt' ? data[keywordEnd + 1] !== 0 : type !== 'tEXt';
  if (isPacked) return [data.subarray(0, start), maskPacked(keyword, data.subarray(start), filler)];
  fillText(keyword, data.subarray(start), filler);
  return [data];
}

function maskChunk(source: Uint8Array, filler: Filler): Uint8Array {
  const data = maskData(latin1Of(source.subarray(4, HEADER)), source.subarray(HEADER, -CHECKSUM), filler);
  const pieces = [source.subarray(0, HEADER), ...data, source.subarray(-CHECKSUM)];
  const chunk = concatenate(pieces, (length) => new Uint8Array(length));
  wordsOf(chunk).setUint32(0, chunk.length - HEADER - CHECKSUM);
  wordsOf(chunk).setInt32(chunk.length - CHECKSUM, crc32(chunk.subarray(4, -CHECKSUM)));
  return chunk;
}

export function pngReader(): BlockReader {
  let last: string | undefined;
  return (bytes: Uint8Array): ReturnType<BlockReader> => {
    if (last === 'IEND') return 'end';
    if (last === undefined) {
      last = PNG_SIGNATURE;
      return { length: PNG_SIGNATURE.length };
    }
    if (bytes.length < HEADER) return 'more';
    last = latin1Of(bytes.subarray(4, HEADER));
    const length = HEADER + wordsOf(bytes).getUint32(0) + CHECKSUM;
    if (!/^[A-Za-z]{4}$/.test(last) || length > 2 ** 31) return 'end';
    return WITHOUT_TEXT.test(last) ? { length } : { length, mask: maskChunk };
  };
}
