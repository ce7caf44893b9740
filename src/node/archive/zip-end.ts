// The records at the end of a ZIP, which say where its directory is. See PKWARE's APPNOTE, 4.3.14 to 4.3.16.
import type { RandomAccess } from './spool.js';

export const [LOCAL_HEADER, CENTRAL_HEADER] = ['PK\x03\x04', 'PK\x01\x02'];
export const END = {
  signature: 'PK\x05\x06',
  disk: 4,
  countHere: 8,
  count: 10,
  size: 12,
  offset: 16,
  comment: 20,
  bytes: 22,
};
export const END_64 = {
  signature: 'PK\x06\x06',
  length: 4,
  version: 14,
  countHere: 24,
  count: 32,
  size: 40,
  offset: 48,
  bytes: 56,
};
export const LOCATOR = { signature: 'PK\x06\x07', offset: 8, disks: 16, bytes: 20 };
export const [MOST_16, MOST_32] = [0xffff, 0xffffffff];
/** As far from the end as unzip looks. */
const SEARCHED_BYTES = 66_000 + END.bytes;
const END_SIGNATURE = Buffer.from(END.signature);

/** Where things lie in the file. */
export interface ZipEnd {
  /** What the archive's own offsets count from. It is above 0 if bytes were put before a finished archive. */
  readonly origin: number;
  readonly directoryStart: number;
  readonly directoryEnd: number;
  /** Of the zip64 record, which its locator follows. It is `endStart` if there is none. */
  readonly end64Start: number;
  readonly endStart: number;
}

export const read64 = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

export const hasSignature = (file: RandomAccess, at: number, signature: string): boolean =>
  at >= 0 && at + 4 <= file.size && file.read(at, at + 4).toString('latin1') === signature;

function endAt(file: RandomAccess, endStart: number): ZipEnd | undefined {
  const end = file.read(endStart, endStart + END.bytes);
  if (![0, MOST_16].includes(end.readUInt16LE(END.disk))) return undefined;
  let [size, offset, end64Start] = [end.readUInt32LE(END.size), end.readUInt32LE(END.offset), endStart];
  const locator = endStart - LOCATOR.bytes;
  if (hasSignature(file, locator, LOCATOR.signature)) {
    const places = [locator - END_64.bytes, read64(file.read(locator, endStart), LOCATOR.offset)];
    const start = places.find((at) => at + END_64.bytes <= locator && hasSignature(file, at, END_64.signature));
    if (start === undefined) return undefined;
    const end64 = file.read(start, start + END_64.bytes);
    [size, offset, end64Start] = [read64(end64, END_64.size), read64(end64, END_64.offset), start];
  }
  const directoryStart = [end64Start - size, offset].find(
    (at) => at >= offset && at + size <= end64Start && (size === 0 || hasSignature(file, at, CENTRAL_HEADER)),
  );
  if (directoryStart === undefined) return undefined;
  return { origin: directoryStart - offset, directoryStart, directoryEnd: directoryStart + size, end64Start, endStart };
}

function lastEndIn(file: RandomAccess, start: number, end: number): ZipEnd | undefined {
  const bytes = file.read(start, end);
  for (let at = bytes.length - END.bytes; at >= 0; at--) {
    at = bytes.lastIndexOf(END_SIGNATURE, at);
    const found = at < 0 ? undefined : endAt(file, start + at);
    // The signature alone, with zeros after it, is in any program that reads ZIPs.
    if (found !== undefined && (found.directoryEnd > found.directoryStart || found.directoryStart === 0)) return found;
  }
  return undefined;
}

/** Whether a file that begins as something else is a ZIP too, as a self-extractor is. */
export const endsAsZip = (file: RandomAccess): boolean =>
  lastEndIn(file, Math.max(0, file.size - SEARCHED_BYTES), file.size) !== undefined;

/** Any number of bytes may follow. */
export function findZipEnd(file: RandomAccess): ZipEnd | undefined {
  for (let end = file.size; end >= END.bytes; end -= SEARCHED_BYTES - END.bytes) {
    const found = lastEndIn(file, Math.max(0, end - SEARCHED_BYTES), end);
    if (found !== undefined) return found;
  }
  return undefined;
}
