// The blocks that tar's formats are made of: v7, ustar, GNU and pax.
import { TAR_BLOCK, TAR_CHECKSUM, tarChecksum } from '../../core/encoding/containers.js';
import { EMPTY } from '../files/byte-reader.js';

export type Field = readonly [start: number, end: number];

export const NAME: Field = [0, 100];
const MODE: Field = [100, 108];
export const SIZE: Field = [124, 136];
const TYPE_AT = 156;
export const LINK: Field = [157, 257];
const MAGIC: Field = [257, 265];
export const OWNER: Field = [265, 297];
export const GROUP: Field = [297, 329];
const PREFIX: Field = [345, 500];
/** star keeps two times in the end of the prefix, and signs the block. */
const STAR_PREFIX: Field = [345, 476];
const STAR_MARK: Field = [508, 512];
const [USTAR_MAGIC, GNU_MAGIC] = ['ustar\x0000', 'ustar  \0'];
const [BASE_256, SLASH] = [0x80, 0x2f];

/** A header that says more of the next member, or with the type `g` of all that follow. */
export interface Extension {
  readonly block: Buffer;
  readonly data: Buffer;
  readonly padding: Buffer;
}

export interface PaxRecord {
  /** One character for each byte. */
  readonly key: string;
  readonly value: Buffer;
}

export const bytesAt = (block: Buffer, [start, end]: Field): Buffer => block.subarray(start, end);

export const typeOf = (block: Buffer): string => String.fromCharCode(block[TYPE_AT]);

export const isGnu = (block: Buffer): boolean => block.toString('latin1', ...MAGIC) === GNU_MAGIC;

export const paddingAfter = (size: number): number => (TAR_BLOCK - (size % TAR_BLOCK)) % TAR_BLOCK;

export function untilNul(bytes: Buffer): Buffer {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

/** Only ustar has one. */
export function prefixField(block: Buffer): Field | undefined {
  if (!block.toString('latin1', ...MAGIC).startsWith('ustar\0')) return undefined;
  return block.toString('latin1', ...STAR_MARK) === 'tar\0' ? STAR_PREFIX : PREFIX;
}

/** The stretches that no field of this block's format uses. */
export function unusedFields(block: Buffer): Field[] {
  if (isGnu(block)) return [[PREFIX[1], TAR_BLOCK]];
  if (prefixField(block) === undefined) return [MAGIC, [GROUP[1], TAR_BLOCK]];
  return prefixField(block) === PREFIX ? [[PREFIX[1], TAR_BLOCK]] : [];
}

export function pathIn(block: Buffer): Buffer {
  const field = prefixField(block);
  const [prefix, name] = [field ? untilNul(bytesAt(block, field)) : EMPTY, untilNul(bytesAt(block, NAME))];
  return prefix.length === 0 ? name : Buffer.concat([prefix, Buffer.from('/'), name]);
}

/** Returns whether all of it fits. */
export function putText(block: Buffer, [start, end]: Field, text: Buffer): boolean {
  block.fill(0, start, end);
  return text.copy(block, start, 0, end - start) === text.length;
}

/** Returns whether all of it fits. */
export function putPath(block: Buffer, path: Buffer): boolean {
  const field = prefixField(block);
  const cut = path.length > NAME[1] ? path.indexOf(SLASH, path.length - NAME[1] - 1) : -1;
  const splits = field !== undefined && cut > 0 && cut < path.length - 1 && cut <= field[1] - field[0];
  if (field !== undefined) putText(block, field, splits ? path.subarray(0, cut) : EMPTY);
  if (putText(block, NAME, splits ? path.subarray(cut + 1) : path)) return true;
  // In v7 a last slash is all that marks a folder, so the piece must end as the whole does.
  block[NAME[1] - 1] = path[path.length - 1];
  return false;
}

export function wholeNumber(value: number): number {
  if (!Number.isSafeInteger(value) || value < 0) throw new Error('a size is not a number');
  return value;
}

export function numberAt(block: Buffer, field: Field): number {
  const bytes = bytesAt(block, field);
  if (bytes[0] === BASE_256) return wholeNumber(bytes.subarray(1).reduce((sum, byte) => sum * 256 + byte, 0));
  return wholeNumber(Number(`0o0${untilNul(bytes).toString('latin1').trim()}`));
}

export function putNumber(block: Buffer, [start, end]: Field, value: number): void {
  const digits = value.toString(8).padStart(end - start - 1, '0');
  block.fill(0, start, end);
  if (digits.length < end - start) block.write(digits, start);
  else {
    block[start] = BASE_256;
    block.writeBigUInt64BE(BigInt(value), end - 8);
  }
}

/** Gives a block the checksum that its changes call for. */
export function sealed(block: Buffer, original?: Buffer): Buffer {
  if (!original?.equals(block)) block.write(`${tarChecksum(block).toString(8).padStart(6, '0')}\0 `, TAR_CHECKSUM[0]);
  return block;
}

/** An extension with no data yet. */
export function newExtension(type: 'x' | 'L' | 'K'): Extension {
  const block = Buffer.alloc(TAR_BLOCK);
  block.write(type === 'x' ? 'PaxHeader' : '././@LongLink');
  putNumber(block, MODE, 0o644);
  block.write(type, TYPE_AT);
  block.write(type === 'x' ? USTAR_MAGIC : GNU_MAGIC, MAGIC[0], 'latin1');
  return { block, data: EMPTY, padding: EMPTY };
}

/** Each record is `length key=value\n`. Some writers leave NULs after the last. */
export function paxRecordsIn(data: Buffer): { records: PaxRecord[]; rest: Buffer } {
  const records: PaxRecord[] = [];
  let at = 0;
  while (at < data.length && data[at] !== 0) {
    const [space, equals] = [data.indexOf(' ', at), data.indexOf('=', at)];
    const end = at + Number(data.toString('latin1', at, space));
    if (!(at < space && space < equals && equals < end && data[end - 1] === 0x0a))
      throw new Error('an extended header is malformed');
    records.push({ key: data.toString('latin1', space + 1, equals), value: data.subarray(equals + 1, end - 1) });
    at = end;
  }
  return { records, rest: data.subarray(at) };
}

export function paxBytes({ key, value }: PaxRecord): Buffer {
  const rest = key.length + value.length + ' =\n'.length;
  // The length counts its own digits.
  const length = rest + String(rest + String(rest).length).length;
  return Buffer.concat([Buffer.from(`${length} ${key}=`, 'latin1'), value, Buffer.from('\n')]);
}
