// Walks through a tar as it streams by.
import { isTarHeader, TAR_BLOCK } from '../../core/encoding/containers.js';
import { MaskpipeError } from '../../core/errors.js';
import { ByteReader, isZeros } from '../files/byte-reader.js';
import type { Chunks } from '../files/input.js';
import { type Archive, ArchiveFailure, damaged, looseName, type Member, type Setting, writeTo } from './member.js';
import { piecesOf } from './spool.js';
import { HARD_LINK, maskedGlobal, TarEntry, VOLUME_LABEL } from './tar-entry.js';
import { type Extension, numberAt, paddingAfter, paxRecordsIn, SIZE, typeOf } from './tar-header.js';
import { readSparse, withHoles, withoutHoles } from './tar-sparse.js';

const [EXTENSION_TYPES, GLOBAL_HEADER, FOLDER_LISTING] = ['xXgLK', 'g', 'D'];
/** Any other type is a file, as POSIX has it. */
const KINDS: Readonly<Record<string, Member['kind']>> = {
  [HARD_LINK]: 'hardlink',
  2: 'special',
  3: 'special',
  4: 'special',
  5: 'folder',
  6: 'special',
  [FOLDER_LISTING]: 'folder',
  [VOLUME_LABEL]: 'other',
};
/** Headers are held in memory. */
const MOST_HEADER_BYTES = 64e6;
const UNCLOSED = 'the tar archive has no closing block; if it was cut short, get a whole copy';

class TarWalk {
  private readonly setting: Setting;
  private readonly reader: ByteReader;
  /** Where the headers of the current member begin. */
  private headerStart = 0;
  /** The last read of a member's content, which a decompressor may still await when the member has failed. */
  private reading: Promise<unknown> | undefined;
  /** Goes up when the walk leaves a member, whose content then ends. */
  private turn = 0;
  private lastKind: Member['kind'] | undefined;

  constructor(setting: Setting, chunks: Chunks) {
    this.setting = setting;
    this.reader = new ByteReader(chunks);
  }

  async *members(): AsyncGenerator<Member> {
    const { reader, setting } = this;
    try {
      // Archives that were joined with cat follow each other's closing blocks.
      do {
        while (await this.isAtHeader()) yield* this.nextMember();
        const closing = await reader.peek(TAR_BLOCK);
        // Some writers leave out the closing blocks. An archive that stops at a folder lacks what the folder held.
        if (closing.length === 0 && this.lastKind !== 'folder') return setting.warn(UNCLOSED);
        if (closing.length === 0 || !isZeros(closing)) throw new Error('there is no closing block');
        if (!(await reader.skipZeros((zeros) => writeTo(setting.output, [zeros])))) return;
      } while (await this.isAtHeader());
      yield {
        name: looseName(reader.offset),
        kind: 'other',
        content: () => this.content(Number.POSITIVE_INFINITY, this.turn),
        prepare: () => async (body) => body && writeTo(setting.output, piecesOf(body.bytes)),
      };
    } catch (error) {
      throw damaged(setting.name, 'tar', error);
    } finally {
      this.turn++;
      reader.close();
    }
  }

  private async isAtHeader(): Promise<boolean> {
    return isTarHeader(await this.reader.peek(TAR_BLOCK));
  }

  private async *nextMember(): AsyncGenerator<Member> {
    const extensions: Extension[] = [];
    this.headerStart = this.reader.offset;
    let block = await this.takeHeader(TAR_BLOCK);
    while (EXTENSION_TYPES.includes(typeOf(block))) {
      const size = numberAt(block, SIZE);
      const extension = { block, data: await this.takeHeader(size), padding: await this.take(paddingAfter(size)) };
      if (typeOf(block) !== GLOBAL_HEADER) extensions.push(extension);
      else {
        yield this.globalHeader(extension);
        if (extensions.length === 0) return;
      }
      block = await this.takeHeader(TAR_BLOCK);
      if (!isTarHeader(block)) throw new Error('an extended header has no member');
    }
    yield* this.entry(new TarEntry(extensions, block));
  }

  private globalHeader(extension: Extension): Member {
    // A malformed one is the archive's fault, and must show here.
    paxRecordsIn(extension.data);
    return {
      name: '(global header)',
      kind: 'other',
      prepare: (texts) => {
        const masked = maskedGlobal(extension, texts);
        return () => writeTo(this.setting.output, [masked]);
      },
    };
  }

  /** Some writers give a folder or a link a size and no data, and pax lets a hard link have both. */
  private async storedSize({ type, size }: TarEntry): Promise<number> {
    if (size === 0 || KINDS[type] === undefined || type === FOLDER_LISTING) return size;
    const next = await this.reader.peek(TAR_BLOCK);
    return isTarHeader(next) || isZeros(next) ? 0 : size;
  }

  private async *entry(entry: TarEntry): AsyncGenerator<Member> {
    const { reader, setting, turn } = this;
    const { output } = setting;
    const name = setting.shown(entry.path);
    const stored = await this.storedSize(entry);
    const kind = KINDS[entry.type] ?? (stored === 0 && name.endsWith('/') ? 'folder' : 'file');
    this.lastKind = kind;
    const sparse = await readSparse(entry, () => this.takeHeader(TAR_BLOCK));
    const size = stored - (sparse?.countedBytes ?? 0);
    if (sparse !== undefined && sparse.runs.reduce((sum, length) => sum + length, 0) !== size)
      throw new Error('a sparse map does not fit its data');
    const dataEnd = reader.offset + size;
    const end = dataEnd + paddingAfter(stored);
    const listing = entry.type === FOLDER_LISTING ? await this.takeHeader(size) : undefined;
    const read = (length: number): Chunks => this.content(length, turn);
    const hasContent = listing === undefined && (kind === 'file' || size > 0);
    yield {
      name,
      kind,
      target: kind === 'hardlink' ? setting.shown(entry.target) : undefined,
      isSparse: sparse !== undefined,
      content: hasContent ? () => (sparse ? withHoles(sparse, read) : read(size)) : undefined,
      prepare: (texts) => {
        const headerFor = entry.mask(texts);
        const newListing = listing && entry.maskListing(texts, listing);
        return async (body) => {
          await this.leaveAt(dataEnd);
          const padding = texts.fill(await this.take(end - dataEnd));
          const newSize = sparse ? size : (body?.bytes.size ?? newListing?.length ?? size);
          await writeTo(output, [headerFor(newSize === size ? undefined : newSize), ...(sparse ? [sparse.map] : [])]);
          if (body) await writeTo(output, sparse ? withoutHoles(sparse, body.bytes) : piecesOf(body.bytes));
          if (newListing) await writeTo(output, [newListing]);
          await writeTo(output, [newSize === size ? padding : Buffer.alloc(paddingAfter(newSize))]);
        };
      },
    };
    await this.leaveAt(end);
  }

  private async *content(length: number, turn: number): Chunks {
    for (let left = length; left > 0 && turn === this.turn; ) {
      const reading = this.reader.next(left).catch((error) => this.fail(error));
      this.reading = reading;
      const piece = await reading;
      if (piece.length === 0) return left === Number.POSITIVE_INFINITY ? undefined : this.fail();
      left -= piece.length;
      yield piece;
    }
  }

  /** Ends the current member's content, and passes over what is left of it. */
  private async leaveAt(offset: number): Promise<void> {
    this.turn++;
    await this.reading;
    for await (const _ of this.content(offset - this.reader.offset, this.turn));
  }

  private async take(length: number): Promise<Buffer> {
    const bytes = await this.reader.take(length).catch((error) => this.fail(error));
    return bytes.length < length ? this.fail() : bytes;
  }

  private takeHeader(length: number): Promise<Buffer> {
    if (this.reader.offset + length - this.headerStart <= MOST_HEADER_BYTES) return this.take(length);
    const problem = `a member has over ${MOST_HEADER_BYTES / 1e6} MB of headers; unpack it first`;
    throw new MaskpipeError('UNSUPPORTED_INPUT', `${this.setting.name}: ${problem}`);
  }

  private fail(error: unknown = new Error('it ends inside a member')): never {
    const { name, depth } = this.setting;
    throw error instanceof ArchiveFailure ? error : new ArchiveFailure(damaged(name, 'tar', error), depth);
  }
}

export const openTar = (setting: Setting, chunks: Chunks): Archive => ({
  members: new TarWalk(setting, chunks).members(),
  declaredSize: 0,
  copiesUnchanged: false,
});
