import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import yauzl from 'yauzl';
import yazl from 'yazl';
import { MaskpipeError } from '../../core/errors.js';
import { decodeLeniently } from '../../core/text/utf8.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import { refusal } from '../files/unpack.js';
import { crc32 } from '../libraries.js';
import { type Archive, damaged, type Member, passOn, waiterOn } from './member.js';
import { piecesOf, type RandomAccess } from './spool.js';

const [TYPE_BITS, SYMLINK, FOLDER, FILE] = [0o170000, 0o120000, 0o040000, 0o100000];
const LONGEST_TARGET = 4096;
const LONGEST_COMMENT = 0xffff;
const END_RECORD = 22;
/** Their words are split across runs of XML, where no term would be found. */
const OFFICE_PARTS =
  /^(?:(?:word|xl|ppt|visio)\/_rels\/|(?:word\/document|xl\/workbook|ppt\/presentation)\.\w+$|META-INF\/manifest\.xml$|Index\/Document\.iwa$)/;

class Reader extends yauzl.RandomAccessReader {
  private readonly source: RandomAccess;

  constructor(source: RandomAccess) {
    super();
    this.source = source;
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(piecesOf(this.source, start, Math.min(end, this.source.size)), { objectMode: false });
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    const { source } = this;
    const count = position + length > source.size ? 0 : source.read(position, position + length).copy(buffer, offset);
    queueMicrotask(() => done(null, count));
  }
}

/** Many programs write UTF-8 without saying so. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? 0x800 : 0);
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

/** The writer refuses a name that would lead out of the folder that it is unpacked in. */
const contained = (name: string): string =>
  name.replace(/\\/g, '_').replace(/^\/+|(?<=^[a-z]):|(?<=^|\/)\.\.(?=\/|$)/gi, '_') || '_';

const clipped = (comment: string): Buffer => Buffer.from(comment).subarray(0, LONGEST_COMMENT);

function problemOf(entry: yauzl.Entry): string | undefined {
  if (entry.isEncrypted()) return 'it is encrypted; pack it again without a password';
  return [0, 8].includes(entry.compressionMethod)
    ? undefined
    : 'it is compressed by a method other than deflate; pack it again with zip';
}

async function* chunksOf(zip: yauzl.ZipFile, entry: yauzl.Entry, name: string): Chunks {
  let checksum = 0;
  try {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    // The library leaves this check to its caller.
    if (checksum !== entry.crc32) throw new Error('the checksum is wrong');
  } catch (cause) {
    throw new MaskpipeError('READ_FAILED', `${name}: cannot read: it is damaged; get a good copy`, { cause });
  }
}

/** On a pipe, bsdtar fills its last block with zeros. */
function sizeWithoutPadding(source: RandomAccess): number {
  const start = Math.max(0, source.size - 2 * LONGEST_COMMENT);
  const tail = source.read(start, source.size);
  const record = tail.lastIndexOf('PK\x05\x06');
  if (record < 0 || record + END_RECORD > tail.length) return source.size;
  const end = record + END_RECORD + tail.readUInt16LE(record + END_RECORD - 2);
  return end < tail.length && tail.subarray(end).every((byte) => byte === 0) ? start + end : source.size;
}

async function readDirectory(name: string, source: RandomAccess): Promise<[yauzl.ZipFile, yauzl.Entry[]]> {
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new Reader(source), sizeWithoutPadding(source), {
      decodeStrings: false,
      autoClose: false,
    });
    const entries: yauzl.Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    return [zip, entries];
  } catch (error) {
    throw damaged(name, 'ZIP', error);
  }
}

export async function openZip(name: string, source: RandomAccess, output: Output | undefined): Promise<Archive> {
  const [zip, entries] = await readDirectory(name, source);
  if (entries.some((entry) => OFFICE_PARTS.test(nameOf(entry))))
    throw refusal(name, 'an Office or OpenDocument file in ZIP form');
  const writer = new yazl.ZipFile();
  const stream = writer.outputStream as Readable;
  writer.on('error', (error) => stream.destroy(error));
  const written = output && passOn(stream, output);
  const wait = waiterOn(written ?? Promise.resolve());

  // The writer looks through all its entries at each step, so those that are written are kept aside until the end.
  const queue = (writer as unknown as { entries: unknown[] }).entries;
  const finished: unknown[] = [];

  async function memberOf(entry: yauzl.Entry): Promise<Member> {
    const own = nameOf(entry);
    const chunks = (): Chunks => chunksOf(zip, entry, `${name}!${own}`);
    const isFolder = own.endsWith('/');
    const mode = entry.externalFileAttributes >>> 16 || (isFolder ? FOLDER | 0o755 : FILE | 0o644);
    const isLink = (mode & TYPE_BITS) === SYMLINK && entry.uncompressedSize <= LONGEST_TARGET && !problemOf(entry);
    const target: Uint8Array[] = [];
    if (isLink) for await (const chunk of chunks()) target.push(chunk);
    return {
      name: own,
      kind: isFolder ? 'folder' : isLink ? 'symlink' : 'file',
      target: isLink ? decodeLeniently(Buffer.concat(target)) : undefined,
      problem: isFolder ? undefined : problemOf(entry),
      chunks,
      prepare(mask) {
        const options = {
          mode,
          mtime: entry.getLastModDate(),
          fileComment: clipped(mask(decodeLeniently(entry.fileCommentRaw))),
        };
        return async ({ name: newName, target: newTarget, body }): Promise<void> => {
          if (isFolder) return writer.addEmptyDirectory(contained(newName), options);
          const pieces = Readable.from(body ? piecesOf(body) : [Buffer.from(newTarget ?? '')], { objectMode: false });
          writer.addReadStream(pieces, contained(newName), {
            ...options,
            compress: entry.compressionMethod !== 0,
          } as unknown as yazl.ReadStreamOptions);
          await wait((done) => pieces.on('end', done).on('error', done));
          // It reads one entry at a time, so all before this one are done.
          for (const each of queue.splice(0, queue.length - 1)) finished.push(each);
        };
      },
    };
  }

  async function* members(): AsyncGenerator<Member> {
    for (const entry of entries) yield await memberOf(entry);
  }

  return {
    members: members(),
    declaredSize: entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0),
    async finish(mask): Promise<void> {
      const comment = clipped(mask(decodeLeniently(zip.comment as unknown as Buffer)));
      Object.assign(writer, { entries: finished.concat(queue) });
      writer.end({ comment } as unknown as yazl.EndOptions);
      await written;
    },
    close: (): void => void stream.destroy(),
  };
}
