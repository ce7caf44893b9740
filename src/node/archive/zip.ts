// Walks through a ZIP from its first byte to its last, so that each is either a member's or searched as loose bytes.
import { MaskpipeError } from '../../core/errors.js';
import { ByteQueue } from '../../core/text/byte-queue.js';
import { EMPTY, isZeros } from '../files/byte-reader.js';
import type { HeaderTexts } from '../files/header-texts.js';
import { type Chunks, turnIfDue } from '../files/input.js';
import { crc32 } from '../libraries.js';
import { type Archive, damaged, type Listed, looseName, type Member, type Setting, writeTo } from './member.js';
import { chunksOf, inMemory, piecesOf, type RandomAccess, readingAhead, Spool, sliceOf } from './spool.js';
import { Directory } from './zip-directory.js';
import { END, END_64, findZipEnd, hasSignature, LOCAL_HEADER, LOCATOR, MOST_16, type ZipEnd } from './zip-end.js';
import {
  type DescriptorForm,
  descriptorFormAt,
  descriptorOf,
  HAS_DESCRIPTOR,
  headerLength,
  IS_ENCRYPTED,
  LOCAL,
  LONGEST_DESCRIPTOR,
  type Sizes,
  ZipHeader,
} from './zip-header.js';
import { METHODS, type Method } from './zip-methods.js';

const [TYPE_BITS, SYMLINK] = [0o170000, 0o120000];
const BATCH_BYTES = 64 * 1024;
const LONGEST_TARGET = 4096;
const IS_DAMAGED = 'cannot read: it is damaged; get a good copy';

/** The words of a document are split across runs of XML, where no term would be found. */
const DOCUMENT_PARTS =
  /^\/?(?:(?:(?:word|xl|ppt|visio)\/)?_rels\/|(?:word\/document|xl\/workbook|ppt\/presentation)\.\w+$|(?:META-INF\/manifest\.xml|mimetype|Index\/Document\.iwa)$)/i;

/** A member, as it lies in the file. */
interface Stored {
  readonly local: ZipHeader;
  /** Its place in the directory. A member that was deleted or replaced may have none. */
  readonly listed: { readonly index: number; readonly header: ZipHeader } | undefined;
  readonly sizes: Sizes;
  readonly data: RandomAccess;
  readonly descriptor: DescriptorForm | undefined;
  readonly end: number;
}

/** Some programs on Windows put backslashes between folders. */
const nameIn = (header: ZipHeader, setting: Setting): string => setting.shown(...header.name).replaceAll('\\', '/');

function problemOf({ flags, method }: ZipHeader): string | undefined {
  if (flags & IS_ENCRYPTED) return 'it is encrypted; pack it again without a password';
  return METHODS[method]
    ? undefined
    : 'it is compressed by a method other than deflate or bzip2; pack it again with zip';
}

async function* contentOf(name: string, method: Method, stored: Stored, onSlack: (slack: Buffer) => void): Chunks {
  const { sizes, data } = stored;
  let [checksum, size] = [0, 0];
  try {
    for await (const chunk of method.unpack(name, data, onSlack)) {
      checksum = crc32(chunk, checksum);
      size += chunk.length;
      if (size > sizes.size) break;
      yield chunk;
    }
    if (checksum !== sizes.checksum || size !== sizes.size) throw new Error('the checksum or the size is wrong');
  } catch (cause) {
    throw cause instanceof MaskpipeError
      ? cause
      : new MaskpipeError('READ_FAILED', `${name}: ${IS_DAMAGED}`, { cause });
  }
}

/** Undefined if it is damaged. */
async function gathered(chunks: Chunks): Promise<Buffer | undefined> {
  const pieces: Buffer[] = [];
  try {
    for await (const chunk of chunks) pieces.push(Buffer.from(chunk));
    return Buffer.concat(pieces);
  } catch {
    return undefined;
  }
}

class ZipWalk {
  declaredSize = 0;
  mayBeDocument = false;
  private readonly setting: Setting;
  private readonly file: RandomAccess;
  private readonly end: ZipEnd;
  private readonly directory: Directory;
  /** Where each record of the directory says that its member is. */
  private readonly starts: Float64Array;
  /** Headers and small members are written many at a time. */
  private readonly batch: ByteQueue = new ByteQueue();
  private written = 0;
  /** What the offsets of the new archive count from. */
  private origin = 0;

  constructor(setting: Setting, file: RandomAccess) {
    const end = findZipEnd(file);
    if (end === undefined) throw new Error('there is no directory');
    this.setting = setting;
    this.file = file;
    this.end = end;
    this.directory = new Directory(file, end);
    this.starts = new Float64Array(this.directory.count).map((_, index) => {
      const header = this.directory.header(index);
      this.mayBeDocument ||= DOCUMENT_PARTS.test(nameIn(header, setting));
      this.declaredSize += header.sizes.size;
      return end.origin + header.offset;
    });
  }

  async *members(): AsyncGenerator<Member> {
    const { starts, end, directory, setting } = this;
    const order = new Uint32Array(starts.length).map((_, index) => index).sort((a, b) => starts[a] - starts[b]);
    yield* this.loose(0, end.origin);
    this.origin = this.written;
    let at = end.origin;
    for (const [place, index] of order.entries()) {
      const start = Math.min(starts[index], end.directoryStart);
      // Members that share their data are a bomb, and cannot be masked apart.
      const limit = Math.min(starts[order[place + 1]] ?? Number.POSITIVE_INFINITY, end.directoryStart);
      yield* this.unlisted(at, start);
      const header = directory.header(index);
      const stored = this.storedAt(start, limit, { index, header });
      yield stored
        ? await this.member(stored)
        : { name: nameIn(header, setting), kind: 'file', problem: IS_DAMAGED, prepare: () => async () => {} };
      at = stored?.end ?? limit;
      await turnIfDue();
    }
    yield* this.unlisted(at, end.directoryStart);
    yield* this.ending();
    await writeTo(setting.output, [this.batch.view()]);
  }

  *listed(): Generator<Listed> {
    const { starts, end, directory, setting } = this;
    for (const [index, start] of starts.entries()) {
      const header = directory.header(index);
      const name = nameIn(header, setting);
      const stored = this.storedAt(start, end.directoryStart, { index, header });
      const problem = stored === undefined ? IS_DAMAGED : problemOf(header);
      const content = (): Chunks => {
        const path = `${setting.name}!${name}`;
        if (problem !== undefined) throw new MaskpipeError('UNSUPPORTED_INPUT', `${path}: ${problem}`);
        return contentOf(path, METHODS[header.method] as Method, stored as Stored, () => {});
      };
      yield { name, size: header.sizes.size, content };
    }
  }

  private async write(pieces: Iterable<Uint8Array>): Promise<void> {
    for (const piece of this.setting.output === undefined ? [] : pieces) {
      this.written += piece.length;
      this.batch.append(piece);
      if (this.batch.length < BATCH_BYTES) continue;
      await writeTo(this.setting.output, [this.batch.view()]);
      this.batch.clear();
      await turnIfDue();
    }
  }

  /** Undefined if no whole member lies between the offsets. */
  private storedAt(start: number, limit: number, listed?: Stored['listed']): Stored | undefined {
    const { file } = this;
    if (start + LOCAL.bytes > limit || !hasSignature(file, start, LOCAL_HEADER)) return undefined;
    const dataStart = start + headerLength(LOCAL, file.read(start, start + LOCAL.bytes));
    if (dataStart > limit) return undefined;
    const local = new ZipHeader(LOCAL, file.read(start, dataStart));
    const { sizes } = listed?.header ?? local;
    const dataEnd = dataStart + sizes.packedSize;
    if (dataEnd > limit) return undefined;
    const hasDescriptor = (local.flags & HAS_DESCRIPTOR) !== 0;
    const after = hasDescriptor ? file.read(dataEnd, Math.min(limit, dataEnd + LONGEST_DESCRIPTOR)) : undefined;
    const descriptor = after && descriptorFormAt(after, sizes);
    if (listed === undefined && hasDescriptor && descriptor === undefined) return undefined;
    const end = dataEnd + (descriptor ? descriptorOf(descriptor, sizes).length : 0);
    return { local, listed, sizes, data: sliceOf(file, dataStart, dataEnd), descriptor, end };
  }

  /** A reader that streams sees members that the directory does not list. */
  private async *unlisted(start: number, end: number): AsyncGenerator<Member> {
    let at = start;
    for (let stored = this.storedAt(at, end); stored !== undefined; stored = this.storedAt(at, end)) {
      yield await this.member(stored);
      at = stored.end;
    }
    if (at < end) yield* this.loose(at, end);
  }

  private async *loose(start: number, end: number): AsyncGenerator<Member> {
    const bytes = sliceOf(this.file, start, end);
    const member = { name: looseName(start), kind: 'other' } as const;
    let isPadding = true;
    for (const piece of piecesOf(bytes)) isPadding &&= isZeros(piece);
    if (isPadding) await this.write(piecesOf(bytes));
    // A stray signature or descriptor is too short to be a file of any kind.
    else if (bytes.size <= LONGEST_DESCRIPTOR && bytes.read(0, bytes.size).toString().startsWith('PK'))
      yield { ...member, prepare: (texts) => () => this.write([texts.fill(bytes.read(0, bytes.size))]) };
    else
      yield {
        ...member,
        content: () => chunksOf(bytes),
        prepare: () => (body) => this.write(piecesOf(body?.hasChanged ? body.bytes : bytes)),
      };
  }

  private async member(stored: Stored): Promise<Member> {
    const { setting } = this;
    const { local, listed, sizes } = stored;
    const header = listed?.header ?? local;
    const name = nameIn(header, setting);
    const method = METHODS[header.method] as Method;
    let slack = EMPTY;
    const content = (): Chunks =>
      contentOf(`${setting.name}!${name}`, method, stored, (bytes) => {
        slack = bytes;
      });
    const isFolder = name.endsWith('/') && sizes.size === 0;
    const problem = problemOf(header);
    const isLink = (header.mode & TYPE_BITS) === SYMLINK && sizes.size <= LONGEST_TARGET;
    const target = isLink && problem === undefined ? await gathered(content()) : undefined;
    // Nothing is read from a folder, so whatever data it has is slack.
    const isBare = isFolder && sizes.packedSize <= LONGEST_TARGET;
    return {
      name,
      kind: isFolder ? 'folder' : target ? 'special' : 'file',
      problem: isBare ? undefined : problem,
      content: isBare || target ? undefined : content,
      prepare: (texts: HeaderTexts) => {
        local.mask(texts, listed?.header.mask(texts));
        const newTarget = target && texts.path(target, 'unknown', name);
        return async (body) => {
          const unread = isBare && sizes.packedSize > 2 ? stored.data.read(0, sizes.packedSize) : slack;
          const hidesMatch = texts.fill(unread) !== unread;
          const plain = body?.bytes ?? inMemory(newTarget ?? EMPTY);
          const hasChanged = body?.hasChanged || newTarget !== target || (hidesMatch && problem === undefined);
          if (setting.output !== undefined) await this.writeMember(stored, method, hasChanged ? plain : undefined);
        };
      },
    };
  }

  /** With no new content, the old is copied, still compressed. */
  private async writeMember(stored: Stored, method: Method, plain: RandomAccess | undefined): Promise<void> {
    const { local, listed, descriptor } = stored;
    const spool = new Spool(this.setting.spoolFolder, true);
    try {
      let { data, sizes } = stored;
      if (plain !== undefined) {
        let checksum = 0;
        for (const piece of piecesOf(plain)) checksum = crc32(piece, checksum);
        data = await method.pack(this.setting.name, plain, spool);
        sizes = { checksum, size: plain.size, packedSize: data.size };
        local.sizes = sizes;
      }
      if (listed !== undefined) {
        if (plain !== undefined) listed.header.sizes = sizes;
        listed.header.offset = this.written - this.origin;
        this.directory.keep(listed.index, listed.header.toBytes());
      }
      await this.write([local.toBytes()]);
      await this.write(piecesOf(data));
      if (descriptor !== undefined) await this.write([descriptorOf(descriptor, sizes)]);
    } finally {
      spool.discard();
    }
  }

  private async *ending(): AsyncGenerator<Member> {
    const { file, directory } = this;
    const { origin, directoryEnd, end64Start, endStart } = this.end;
    const offset = this.written - this.origin;
    await this.write(directory.records());
    yield* this.loose(directoryEnd, end64Start);
    const commentStart = endStart + END.bytes;
    const end = Buffer.from(file.read(endStart, commentStart));
    const comment = file.read(commentStart, Math.min(file.size, commentStart + end.readUInt16LE(END.comment)));
    yield {
      name: '',
      kind: 'other',
      prepare: (texts) => {
        const masked = texts.text(comment, 'dos').subarray(0, MOST_16);
        if (masked.length !== comment.length) end.writeUInt16LE(masked.length, END.comment);
        const wide = Buffer.from(file.read(end64Start, endStart));
        const extensible = wide.subarray(END_64.bytes, -LOCATOR.bytes);
        texts.fill(extensible).copy(extensible);
        const records = directory.endRecords(wide, end, offset, this.written - this.origin, end64Start - origin);
        return () => this.write([records, masked]);
      },
    };
    yield* this.loose(commentStart + comment.length, file.size);
  }
}

export function openZip(setting: Setting, file: RandomAccess): Archive {
  try {
    const walk = new ZipWalk(setting, readingAhead(file));
    const listed = walk.mayBeDocument ? [...walk.listed()] : undefined;
    return { members: walk.members(), declaredSize: walk.declaredSize, copiesUnchanged: true, listed };
  } catch (error) {
    throw damaged(setting.name, 'ZIP', error);
  }
}
