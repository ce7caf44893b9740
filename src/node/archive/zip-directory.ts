// A ZIP's central directory: the old one as it is read, and the new one as it is gathered.
import { ByteQueue } from '../../core/text/byte-queue.js';
import type { RandomAccess } from './spool.js';
import { CENTRAL_HEADER, END, END_64, LOCATOR, MOST_16, MOST_32, read64, type ZipEnd } from './zip-end.js';
import { CENTRAL, headerLength, ZIP64_VERSION, ZipHeader } from './zip-header.js';

/** Records are kept as bytes, since an object for each would take ten times the memory. */
export class Directory {
  private readonly old: Buffer;
  /** Of each old record, and the end of the last. */
  private readonly starts: number[] = [0];
  private readonly gathered: ByteQueue = new ByteQueue();
  /** The start and end of each new record. They are equal for a member that is left out. */
  private readonly places: Float64Array;
  private keptCount = 0;

  constructor(file: RandomAccess, { directoryStart, directoryEnd }: ZipEnd) {
    const old = file.read(directoryStart, directoryEnd);
    for (let at = 0; at < old.length; this.starts.push(at)) {
      if (old.toString('latin1', at, at + 4) !== CENTRAL_HEADER) throw new Error('the directory is malformed');
      at += headerLength(CENTRAL, old.subarray(at));
      if (at > old.length) throw new Error('the directory is cut short');
    }
    this.old = old;
    this.places = new Float64Array(2 * this.count);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  header(index: number): ZipHeader {
    return new ZipHeader(CENTRAL, this.old.subarray(this.starts[index], this.starts[index + 1]));
  }

  keep(index: number, record: Buffer): void {
    this.places[2 * index] = this.gathered.length;
    this.gathered.append(record);
    this.places[2 * index + 1] = this.gathered.length;
    this.keptCount++;
  }

  /** The new records, in the order of the old. */
  *records(): Generator<Uint8Array> {
    for (let index = 0; index < this.places.length; index += 2)
      yield this.gathered.view(this.places[index], this.places[index + 1]);
  }

  /**
   * Patches the records that follow the directory. `wide` is the zip64 record with its locator, and may be empty.
   * `offset` is that of the new directory, and `wideOffset` that of these records.
   */
  endRecords(wide: Buffer, end: Buffer, offset: number, wideOffset: number, oldWideOffset: number): Buffer {
    const size = this.gathered.length;
    const isCountNew = this.keptCount !== this.count;
    const newEnd = Buffer.from(end);
    const outgrows = wide.length === 0 && Math.max(size, offset) > MOST_32;
    const newWide = outgrows ? blankWideRecords() : Buffer.from(wide);
    // Where there is a zip64 record, a field of all ones points to it.
    const put = (at: number, width: number, most: number, value: number): void => {
      if (wide.length === 0 || end.readUIntLE(at, width) !== most) newEnd.writeUIntLE(Math.min(value, most), at, width);
    };
    put(END.size, 4, MOST_32, size);
    put(END.offset, 4, MOST_32, offset);
    if (isCountNew) for (const at of [END.count, END.countHere]) put(at, 2, MOST_16, this.keptCount);
    if (newWide.length > 0) {
      const put64 = (at: number, value: number): void => void newWide.writeBigUInt64LE(BigInt(value), at);
      const pointerAt = newWide.length - LOCATOR.bytes + LOCATOR.offset;
      put64(END_64.size, size);
      put64(END_64.offset, offset);
      put64(pointerAt, outgrows ? wideOffset : Math.max(0, read64(newWide, pointerAt) + wideOffset - oldWideOffset));
      if (isCountNew || outgrows) for (const at of [END_64.count, END_64.countHere]) put64(at, this.keptCount);
    }
    return Buffer.concat([newWide, newEnd]);
  }
}

function blankWideRecords(): Buffer {
  const bytes = Buffer.alloc(END_64.bytes + LOCATOR.bytes);
  bytes.write(END_64.signature);
  // The length leaves out itself and the signature.
  bytes[END_64.length] = END_64.bytes - 12;
  bytes[END_64.version] = ZIP64_VERSION;
  bytes.write(LOCATOR.signature, END_64.bytes);
  bytes[END_64.bytes + LOCATOR.disks] = 1;
  return bytes;
}
