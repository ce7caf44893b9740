// The headers of one member of a tar, and how they are masked.
import { isUtf8 } from 'node:buffer';
import { EMPTY } from '../files/byte-reader.js';
import type { HeaderTexts } from '../files/header-texts.js';
import {
  bytesAt,
  type Extension,
  type Field,
  GROUP,
  isGnu,
  LINK,
  NAME,
  newExtension,
  numberAt,
  OWNER,
  type PaxRecord,
  paddingAfter,
  pathIn,
  paxBytes,
  paxRecordsIn,
  prefixField,
  putNumber,
  putPath,
  putText,
  SIZE,
  sealed,
  typeOf,
  untilNul,
  unusedFields,
  wholeNumber,
} from './tar-header.js';

export const [HARD_LINK, SYMBOLIC_LINK, VOLUME_LABEL] = ['1', '2', 'V'];

/** The texts that a block has a field for, by their keys in pax. */
const FIELDS: Readonly<Record<string, Field>> = { path: NAME, linkpath: LINK, uname: OWNER, gname: GROUP };
/** GNU's own extensions hold one text each. */
const LONG_TEXT_KEYS: Readonly<Record<string, string>> = { L: 'path', K: 'linkpath' };
const SPARSE_NAME = 'GNU.sparse.name';
/** Values that a mask would spoil. */
const STRUCTURAL =
  /^(?:(?:size|[acm]time|[ug]id|LIBARCHIVE\.creationtime|SCHILY\.(?:dev\w*|ino|nlink|realsize)|GNU\.(?:sparse|volume)\.\w+)=[-\d.,]*|hdrcharset=(?:BINARY|ISO-IR 10646 2000 UTF-8))$/;
/** The part of a key that is the format's own. */
const KEYWORD =
  /^(?:(?:SCHILY|LIBARCHIVE)\.xattr\.(?:(?:user|trusted|security|system)\.)?|(?:path|linkpath|[ug]name|comment|charset|SCHILY\.(?:acl\.\w+|fflags)|GNU\.(?:dumpdir|sparse\.name|volume\.\w+))$|)/;

/** An extension, as the records that it holds or stands for. */
interface Part {
  readonly extension: Extension;
  readonly records: readonly PaxRecord[];
  readonly rest: Buffer;
}

function partOf(extension: Extension): Part {
  const key = LONG_TEXT_KEYS[typeOf(extension.block)];
  if (key === undefined) return { extension, ...paxRecordsIn(extension.data) };
  const value = untilNul(extension.data);
  return { extension, records: [{ key, value }], rest: extension.data.subarray(value.length) };
}

const textIn = (block: Buffer, key: string): Buffer =>
  key === 'path' ? pathIn(block) : untilNul(bytesAt(block, FIELDS[key]));

/** Returns whether all of it fits. An owner needs room for a NUL. */
function put(block: Buffer, key: string, text: Buffer): boolean {
  const [start, end] = FIELDS[key];
  if (key === 'path') return putPath(block, text);
  block.fill(0, start, end);
  return putText(block, [start, key === 'linkpath' ? end : end - 1], text);
}

/** Old writers leave whatever was in memory after a text's NUL, and in the fields that they do not use. */
function fillSlack(block: Buffer, texts: HeaderTexts): void {
  const prefix = prefixField(block);
  const tails = [...Object.values(FIELDS), ...(prefix ? [prefix] : [])].map(
    (field): Field => [field[0] + untilNul(bytesAt(block, field)).length, field[1]],
  );
  for (const field of [...tails, ...unusedFields(block)]) texts.fill(bytesAt(block, field)).copy(block, field[0]);
}

export class TarEntry {
  readonly block: Buffer;
  readonly type: string;
  readonly records: readonly PaxRecord[];
  private readonly parts: readonly Part[];

  constructor(extensions: readonly Extension[], block: Buffer) {
    this.block = block;
    this.type = typeOf(block);
    this.parts = extensions.map(partOf);
    this.records = this.parts.flatMap(({ records }) => records);
  }

  /** The last record with this key counts, and an empty one is as none. */
  value(key: string): Buffer | undefined {
    const value = this.records.findLast((record) => record.key === key)?.value;
    return value?.length ? value : undefined;
  }

  get path(): Buffer {
    return this.value(SPARSE_NAME) ?? this.value('path') ?? pathIn(this.block);
  }

  get target(): Buffer {
    return this.value('linkpath') ?? textIn(this.block, 'linkpath');
  }

  get size(): number {
    const extended = this.value('size');
    return extended === undefined ? numberAt(this.block, SIZE) : wholeNumber(Number(extended.toString()));
  }

  /** Masks every text, and returns what gives the headers' bytes, with the new size if that has changed. */
  mask(texts: HeaderTexts): (size?: number) => Buffer {
    const path = this.maskValue(texts, 'path', this.path);
    const parts = this.parts.map((part) => maskedPart(part, texts, (key, value) => this.maskValue(texts, key, value)));
    const block = Buffer.from(this.block);
    for (const key of Object.keys(FIELDS)) {
      const [short, long] = [textIn(block, key), key === 'path' && this.isExtended ? this.path : this.value(key)];
      const text = long ?? short;
      const masked = key === 'path' ? path : this.maskValue(texts, key, text);
      // The field of a text that is too long for it holds a piece, which may end in half a term.
      if (!masked.equals(text)) {
        if (!put(block, key, masked) && long === undefined) this.extend(parts, { key, value: masked });
      } else if (!text.includes(short)) putIfChanged(block, key, short, texts.fill(short));
    }
    fillSlack(block, texts);
    for (const part of parts) maskOwnBlock(part, texts, !path.equals(this.path));
    return (size) => {
      if (size !== undefined) putNumber(block, SIZE, size);
      return Buffer.concat([...parts.flatMap((part) => piecesOfPart(part, size)), sealed(block, this.block)]);
    };
  }

  /** An incremental tar lists what each folder holds, and deletes whatever else it finds there when it is unpacked. */
  maskListing(texts: HeaderTexts, listing: Buffer): Buffer {
    const folder = `${texts.shown(this.path)}/.listing`;
    const lines = listing.toString('latin1').split('\0');
    const masked = lines.map((line) => {
      // The first letter says what became of the name. Those of a renaming are followed by whole paths.
      const from = /^[RTX]/.test(line) ? '' : folder;
      return line.slice(0, 1) + texts.path(Buffer.from(line.slice(1), 'latin1'), 'unknown', from).toString('latin1');
    });
    return Buffer.from(masked.join('\0'), 'latin1');
  }

  private get isExtended(): boolean {
    return (this.value(SPARSE_NAME) ?? this.value('path')) !== undefined;
  }

  private maskValue(texts: HeaderTexts, key: string, value: Buffer): Buffer {
    if (key === 'GNU.dumpdir') return this.maskListing(texts, value);
    if (key === 'linkpath')
      return texts.path(value, 'unknown', this.type === SYMBOLIC_LINK ? texts.shown(this.path) : '');
    const isPath = (key === 'path' && this.type !== VOLUME_LABEL) || key === SPARSE_NAME;
    return isPath ? texts.path(value) : maskedValue(texts, key, value);
  }

  /** Adds a record for a text that has outgrown its field. */
  private extend(parts: MaskedPart[], record: PaxRecord): void {
    const longType = record.key === 'path' ? 'L' : record.key === 'linkpath' ? 'K' : undefined;
    const type = longType !== undefined && (isGnu(this.block) || !isUtf8(record.value)) ? longType : 'x';
    let part = type === 'x' ? parts.find(({ block }) => typeOf(block) === type) : undefined;
    if (part === undefined) {
      const { block } = newExtension(type);
      part = { block, records: [], rest: type === 'x' ? EMPTY : Buffer.of(0), padding: EMPTY };
      parts.push(part);
    }
    part.records.push(record);
  }
}

interface MaskedPart {
  /** Undefined if it is new. */
  readonly original?: Part;
  readonly block: Buffer;
  readonly records: PaxRecord[];
  readonly rest: Buffer;
  readonly padding: Buffer;
}

function putIfChanged(block: Buffer, key: string, text: Buffer, masked: Buffer): void {
  if (masked !== text) put(block, key, masked);
}

function maskedValue(texts: HeaderTexts, key: string, value: Buffer): Buffer {
  if (!key.startsWith('LIBARCHIVE.xattr.') || !/^[A-Za-z0-9+/]*=*$/.test(value.toString())) return texts.text(value);
  // bsdtar writes each attribute a second time, in base64 that may be too short to be known as such.
  const decoded = Buffer.from(value.toString(), 'base64');
  const masked = texts.text(decoded);
  return masked === decoded ? value : Buffer.from(masked.toString('base64').replace(/=+$/, ''));
}

function maskedPart(original: Part, texts: HeaderTexts, mask: (key: string, value: Buffer) => Buffer): MaskedPart {
  const records = original.records.map((record): PaxRecord => {
    const { key, value } = record;
    if (STRUCTURAL.test(`${key}=${value.toString('latin1')}`)) return record;
    const keyword = KEYWORD.exec(key)?.[0] ?? '';
    const own = texts.text(Buffer.from(key.slice(keyword.length), 'latin1')).toString('latin1');
    const masked = { key: keyword + own.replaceAll('=', '_'), value: mask(key, value) };
    return masked.key === key && masked.value.equals(value) ? record : masked;
  });
  const { block, padding } = original.extension;
  return {
    original,
    block: Buffer.from(block),
    records,
    rest: texts.fill(original.rest),
    padding: texts.fill(padding),
  };
}

/** A pax header is named after its member, cut to fit. */
function maskOwnBlock({ block, original }: MaskedPart, texts: HeaderTexts, isRenamed: boolean): void {
  if (original === undefined) return;
  if (isRenamed && LONG_TEXT_KEYS[typeOf(block)] === undefined) putPath(block, pathIn(newExtension('x').block));
  for (const key of Object.keys(FIELDS)) {
    const text = textIn(block, key);
    putIfChanged(block, key, text, texts.text(text));
  }
  fillSlack(block, texts);
}

function piecesOfPart({ original, block, records, rest, padding }: MaskedPart, size: number | undefined): Buffer[] {
  const sized = records.map((record) =>
    record.key === 'size' && size !== undefined ? { ...record, value: Buffer.from(String(size)) } : record,
  );
  const old = original?.extension;
  const isSame = rest === original?.rest && sized.every((record, index) => record === original.records[index]);
  const pieces = LONG_TEXT_KEYS[typeOf(block)] === undefined ? sized.map(paxBytes) : [sized[0].value];
  const data = old !== undefined && isSame ? old.data : Buffer.concat([...pieces, rest]);
  if (data.length === old?.data.length) return [sealed(block, old.block), data, padding];
  putNumber(block, SIZE, data.length);
  return [sealed(block), data, Buffer.alloc(paddingAfter(data.length))];
}

/** The bytes of a global header, masked. */
export function maskedGlobal(extension: Extension, texts: HeaderTexts): Buffer {
  const part = maskedPart(partOf(extension), texts, (key, value) => maskedValue(texts, key, value));
  maskOwnBlock(part, texts, false);
  return Buffer.concat(piecesOfPart(part, undefined));
}
