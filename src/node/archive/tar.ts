import { Readable } from 'node:stream';
import { extract, pack, type Header as TarHeader } from 'tar-stream';
import { decodeLeniently } from '../../core/text/utf8.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import { type Archive, ArchiveFailure, damaged, type MaskText, type Member, passOn, waiterOn } from './member.js';
import { piecesOf } from './spool.js';

type Header = Omit<TarHeader, 'pax'> & { name: string; pax?: Record<string, string> | null };

const BLOCK = 512;
const LONGEST_OWNER = 31;
const LARGEST_ID = 0o777777;
const KINDS: Readonly<Record<string, Member['kind']>> = {
  file: 'file',
  'contiguous-file': 'file',
  directory: 'folder',
  symlink: 'symlink',
  link: 'hardlink',
  fifo: 'device',
  'character-device': 'device',
  'block-device': 'device',
};
/** Extended headers that are written anew, and those that are numbers, which a mask would spoil. */
const REWRITTEN = /^(?:path|linkpath|size|uname|gname|hdrcharset)$/;
const NUMERIC = /^(?:[acm]time|[ug]id|LIBARCHIVE\.creationtime|SCHILY\.(?:dev|ino|nlink|devmajor|devminor))$/;

/** The name is read as bytes, since it may not be UTF-8. One in an extended header always is. */
const textOf = (raw: string, extended: string | undefined): string =>
  extended ?? decodeLeniently(Buffer.from(raw, 'latin1'));

function maskedExtension(key: string, value: string, mask: MaskText): [string, string] {
  if (NUMERIC.test(key)) return [key, value];
  if (!key.startsWith('LIBARCHIVE.xattr.')) return [mask(key), mask(value)];
  // bsdtar writes each attribute a second time, in base64 that may be too short to be known as such.
  const text = decodeLeniently(Buffer.from(value, 'base64'));
  const masked = mask(text);
  return [mask(key), masked === text ? value : Buffer.from(masked).toString('base64').replace(/=+$/, '')];
}

function maskedHeader({ pax, ...header }: Header, mask: MaskText): Header {
  const kept = Object.entries(pax ?? {}).filter(([key]) => !REWRITTEN.test(key));
  const extended = kept.map(([key, value]) => maskedExtension(key, value, mask));
  for (const field of ['uname', 'gname'] as const) {
    const owner = mask(pax?.[field] ?? header[field] ?? '');
    const fits = Buffer.byteLength(owner) <= LONGEST_OWNER;
    header[field] = fits ? owner : '';
    if (!fits) extended.push([field, owner]);
  }
  for (const field of ['uid', 'gid'] as const)
    if ((header[field] ?? 0) > LARGEST_ID && !pax?.[field]) extended.push([field, String(header[field])]);
  return { ...header, pax: extended.length === 0 ? null : Object.fromEntries(extended) };
}

function problemOf({ type, pax }: Header): string | undefined {
  const isSparse = Object.keys(pax ?? {}).some((key) => key.startsWith('GNU.sparse.'));
  return isSparse || KINDS[type ?? ''] === undefined
    ? 'it is a sparse file or of an unknown type; pack it again without --sparse'
    : undefined;
}

export function openTar(name: string, chunks: Chunks, output: Output | undefined, depth: number): Archive {
  const reader = extract({ filenameEncoding: 'latin1' } as Parameters<typeof extract>[0]);
  const writer = pack();
  const written = output && passOn(writer as AsyncIterable<Uint8Array>, output);
  const wait = waiterOn(written ?? Promise.resolve());
  let [length, contentEnd] = [0, 0];

  async function* copies(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      length += chunk.length;
      yield Buffer.from(chunk);
    }
  }
  const source = Readable.from(copies(), { objectMode: false });
  source.on('error', (error) => reader.destroy(error)).pipe(reader);

  async function next(body: AsyncIterator<Uint8Array>): Promise<Uint8Array | undefined> {
    try {
      return (await body.next()).value;
    } catch (error) {
      throw error instanceof ArchiveFailure
        ? error
        : new ArchiveFailure(damaged(name, 'tar', source.errored ?? error), depth);
    }
  }

  function memberOf(header: Header, body: AsyncIterator<Uint8Array>): Member {
    return {
      name: header.pax?.['GNU.sparse.name'] ?? textOf(header.name, header.pax?.path),
      kind: KINDS[header.type ?? ''] ?? 'file',
      target: header.linkname ? textOf(header.linkname, header.pax?.linkpath) : undefined,
      problem: problemOf(header),
      async *chunks(): Chunks {
        for (let chunk = await next(body); chunk; chunk = await next(body)) yield chunk;
      },
      prepare(mask) {
        const masked = maskedHeader(header, mask);
        return ({ name: newName, target, body: content }) =>
          wait((done) => {
            const entry = writer.entry(
              { ...masked, name: newName, linkname: target ?? '', size: content?.size ?? 0 },
              done,
            );
            entry.on('error', done);
            if (content !== undefined)
              Readable.from(piecesOf(content), { objectMode: false }).on('error', done).pipe(entry);
          });
      },
    };
  }

  async function* members(): AsyncGenerator<Member> {
    try {
      for await (const entry of reader) {
        const header = entry.header as Header & { byteOffset: number };
        const body = entry[Symbol.asyncIterator]() as AsyncIterator<Uint8Array>;
        contentEnd = header.byteOffset + (header.type === 'directory' ? 0 : (header.size ?? 0));
        yield memberOf(header, body);
        while (await next(body));
      }
      // The library takes an archive that stops between two members for whole.
      if (length < contentEnd + BLOCK) throw new Error('there is no closing block');
    } catch (error) {
      throw damaged(name, 'tar', source.errored ?? error);
    }
  }

  return {
    members: members(),
    declaredSize: 0,
    async finish(): Promise<void> {
      writer.finalize();
      await written;
    },
    close(): void {
      for (const stream of [source, reader, writer]) stream.on('error', (): void => {}).destroy();
    },
  };
}
