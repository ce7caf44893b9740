// Reads single members of a ZIP that is in memory, without `await`.
import { crc32, loadZlib } from '../libraries.js';
import { inMemory } from './spool.js';
import { Directory } from './zip-directory.js';
import { findZipEnd } from './zip-end.js';
import { headerLength, LOCAL } from './zip-header.js';

export interface ZipEntry {
  readonly name: string;
  readonly size: number;
  /** It throws unless the member is whole, and stored or deflated. */
  read(): Buffer;
}

export function zipEntries(zip: Buffer): ZipEntry[] {
  const end = findZipEnd(inMemory(zip));
  if (end === undefined) throw new Error('there is no directory');
  const directory = new Directory(inMemory(zip), end);
  return Array.from({ length: directory.count }, (_, index): ZipEntry => {
    const { name, sizes, offset, method } = directory.header(index);
    const read = (): Buffer => {
      const member = zip.subarray(end.origin + offset);
      const packed = member.subarray(headerLength(LOCAL, member)).subarray(0, sizes.packedSize);
      const bytes = method === 0 ? packed : loadZlib().inflateRawSync(packed, { maxOutputLength: sizes.size + 1 });
      if (crc32(bytes, 0) !== sizes.checksum) throw new Error('the checksum is wrong');
      return bytes;
    };
    return { name: name[0].toString(), size: sizes.size, read };
  });
}
