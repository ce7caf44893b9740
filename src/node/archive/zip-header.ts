// A member's local header, its record in the central directory, and its data descriptor. See APPNOTE 4.3.7 to 4.6.9.
import { isAscii, isUtf8 } from 'node:buffer';
import { EMPTY } from '../files/byte-reader.js';
import type { Charset, HeaderTexts } from '../files/header-texts.js';
import { crc32 } from '../libraries.js';
import { MOST_16, MOST_32, read64 } from './zip-end.js';

/** Where the fields are. `lengths` are those of the name, the extra fields and the comment. */
interface Layout {
  readonly version: number;
  readonly flags: number;
  readonly method: number;
  readonly checksum: number;
  /** The size, the packed size and the offset, in the order of the zip64 field. */
  readonly numbers: readonly number[];
  readonly lengths: readonly number[];
  readonly bytes: number;
}

export const LOCAL: Layout = {
  version: 4,
  flags: 6,
  method: 8,
  checksum: 14,
  numbers: [22, 18],
  lengths: [26, 28],
  bytes: 30,
};
export const CENTRAL: Layout = {
  version: 6,
  flags: 8,
  method: 10,
  checksum: 16,
  numbers: [24, 20, 42],
  lengths: [28, 30, 32],
  bytes: 46,
};
const MODE_AT = 40;
export const [IS_ENCRYPTED, HAS_DESCRIPTOR] = [0x1, 0x8];
const IS_UTF8 = 0x800;
export const ZIP64_VERSION = 45;

const [ZIP64, UNICODE_PATH, UNICODE_COMMENT] = [0x0001, 0x7075, 0x6375];
/** Sizes, times and ids, which a mask would spoil. */
const NUMERIC_FIELDS: readonly number[] = [ZIP64, 0x000a, 0x5455, 0x5855, 0x7855, 0x7875];
/** A Unicode field has a version, the checksum of the text that it stands for, and then its own. */
const [UNICODE_VERSION, UNICODE_CHECKSUM_AT, UNICODE_TEXT_AT] = [1, 1, 5];

interface ExtraField {
  readonly id: number;
  data: Buffer;
}

export interface Sizes {
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
}

export const headerLength = (layout: Layout, bytes: Buffer): number =>
  layout.lengths.reduce((sum, at) => sum + bytes.readUInt16LE(at), layout.bytes);

function littleEndian(value: number, width: number): Buffer {
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return bytes.subarray(0, width);
}

/** A header of either kind. It is patched in place, and until then gives the bytes that it was read from. */
export class ZipHeader {
  private readonly layout: Layout;
  private readonly fixed: Buffer;
  private readonly fields: ExtraField[] = [];
  private ownName: Buffer;
  private comment: Buffer;
  /** What follows the last whole extra field, such as the padding of zipalign. */
  private slack: Buffer;

  constructor(layout: Layout, bytes: Buffer) {
    const [nameLength, extraLength, commentLength = 0] = layout.lengths.map((at) => bytes.readUInt16LE(at));
    const extraEnd = layout.bytes + nameLength + extraLength;
    let at = layout.bytes + nameLength;
    this.layout = layout;
    this.fixed = Buffer.from(bytes.subarray(0, layout.bytes));
    this.ownName = bytes.subarray(layout.bytes, at);
    while (at + 4 <= extraEnd && at + 4 + bytes.readUInt16LE(at + 2) <= extraEnd) {
      const data = bytes.subarray(at + 4, at + 4 + bytes.readUInt16LE(at + 2));
      this.fields.push({ id: bytes.readUInt16LE(at), data });
      at += 4 + data.length;
    }
    this.slack = bytes.subarray(at, extraEnd);
    this.comment = bytes.subarray(extraEnd, extraEnd + commentLength);
  }

  get flags(): number {
    return this.fixed.readUInt16LE(this.layout.flags);
  }

  get method(): number {
    return this.fixed.readUInt16LE(this.layout.method);
  }

  /** Only the central directory has it. */
  get mode(): number {
    return this.layout === CENTRAL ? this.fixed.readUInt16LE(MODE_AT) : 0;
  }

  get name(): [Buffer, Charset] {
    const unicode = this.unicodeFor(UNICODE_PATH, this.ownName);
    return unicode ? [unicode.data.subarray(UNICODE_TEXT_AT), 'utf8'] : [this.ownName, this.charset];
  }

  get sizes(): Sizes {
    const [size, packedSize] = this.numbers();
    return { checksum: this.fixed.readUInt32LE(this.layout.checksum), size, packedSize };
  }

  get offset(): number {
    return this.numbers()[2];
  }

  set offset(offset: number) {
    if (offset !== this.offset) this.putNumbers(this.numbers().with(2, offset));
  }

  set sizes({ checksum, size, packedSize }: Sizes) {
    const old = this.sizes;
    // Before a descriptor, a local header has zeros for what its writer did not know.
    const isDeferred = this.layout === LOCAL && (this.flags & HAS_DESCRIPTOR) !== 0;
    const known = (before: number, value: number): number => (isDeferred && before === 0 ? 0 : value);
    this.fixed.writeUInt32LE(known(old.checksum, checksum), this.layout.checksum);
    this.putNumbers([known(old.size, size), known(old.packedSize, packedSize), ...this.numbers().slice(2)]);
  }

  /** `twin` is the member's other header, which may have the only Unicode copy of their name. */
  mask(
    texts: HeaderTexts,
    twin?: { readonly before: Buffer; readonly after: Buffer },
  ): { before: Buffer; after: Buffer } {
    const before = this.ownName;
    const copies = this.fields.filter(({ id }) => id === UNICODE_PATH || id === UNICODE_COMMENT);
    const known = twin?.before.equals(before) && twin.after !== twin.before ? twin.after : undefined;
    this.ownName = this.maskText(texts, UNICODE_PATH, before, (text, charset) => texts.path(text, charset), known);
    this.comment = this.maskText(texts, UNICODE_COMMENT, this.comment, (text, charset) => texts.text(text, charset));
    for (const field of this.fields)
      if (!NUMERIC_FIELDS.includes(field.id) && !copies.includes(field)) field.data = texts.fill(field.data);
    this.slack = texts.fill(this.slack);
    const isNewlyUtf8 = this.ownName !== before && !isAscii(this.ownName) && isUtf8(this.ownName);
    if (isNewlyUtf8 && (isAscii(before) || !isUtf8(before)))
      this.fixed.writeUInt16LE(this.flags | IS_UTF8, this.layout.flags);
    return { before, after: this.ownName };
  }

  toBytes(): Buffer {
    const extra = this.fields.flatMap(({ id, data }) => [littleEndian(id, 2), littleEndian(data.length, 2), data]);
    const parts = [this.ownName, Buffer.concat([...extra, this.slack]), this.comment];
    // A length that has outgrown its field throws.
    for (const [index, at] of this.layout.lengths.entries()) this.fixed.writeUInt16LE(parts[index].length, at);
    return Buffer.concat([this.fixed, ...parts]);
  }

  private get charset(): Charset {
    return this.flags & IS_UTF8 ? 'utf8' : 'dos';
  }

  /** A Unicode field counts only while its checksum is that of the text. */
  private unicodeFor(id: number, text: Buffer): ExtraField | undefined {
    return this.fields.findLast(
      (field) =>
        field.id === id &&
        field.data[0] === UNICODE_VERSION &&
        field.data.length > UNICODE_TEXT_AT &&
        field.data.readUInt32LE(UNICODE_CHECKSUM_AT) === crc32(text, 0),
    );
  }

  /** Masks a text and its Unicode copies. `known` is what it has become in the other header. */
  private maskText(
    texts: HeaderTexts,
    id: number,
    text: Buffer,
    mask: (text: Buffer, charset: Charset) => Buffer,
    known?: Buffer,
  ): Buffer {
    const current = this.unicodeFor(id, text);
    let masked = known;
    for (const field of this.fields.filter((each) => each.id === id)) {
      const copy = field.data.subarray(UNICODE_TEXT_AT);
      const maskedCopy = field === current ? mask(copy, 'utf8') : texts.text(copy, 'utf8');
      field.data = Buffer.concat([field.data.subarray(0, UNICODE_TEXT_AT), maskedCopy]);
      // The text itself is in a code page that nothing names, so the copy takes its place.
      if (field === current && maskedCopy !== copy) masked ??= maskedCopy;
    }
    masked ??= current ? texts.fill(text) : mask(text, this.charset);
    if (masked.length > MOST_16) masked = masked.subarray(0, MOST_16);
    current?.data.writeUInt32LE(crc32(masked, 0), UNICODE_CHECKSUM_AT);
    return masked;
  }

  /** A number that is all ones is in the zip64 field. */
  private numbers(): number[] {
    const wide = this.fields.find(({ id }) => id === ZIP64)?.data ?? EMPTY;
    let next = 0;
    return this.layout.numbers.map((at) => {
      const value = this.fixed.readUInt32LE(at);
      return value === MOST_32 && next * 8 + 8 <= wide.length ? read64(wide, 8 * next++) : value;
    });
  }

  private putNumbers(values: readonly number[]): void {
    const { fixed, layout } = this;
    let field = this.fields.find(({ id }) => id === ZIP64);
    const wasWide = layout.numbers.map((at) => fixed.readUInt32LE(at) === MOST_32);
    const isWide = values.map((value, index) => wasWide[index] || value >= MOST_32);
    for (const [index, at] of layout.numbers.entries()) {
      // A local header has both sizes there, or neither.
      if (layout === LOCAL) isWide[index] = isWide.includes(true);
      fixed.writeUInt32LE(isWide[index] ? MOST_32 : values[index], at);
    }
    if (!isWide.includes(true)) return;
    if (field === undefined) {
      field = { id: ZIP64, data: EMPTY };
      this.fields.unshift(field);
      fixed[layout.version] = Math.max(fixed[layout.version], ZIP64_VERSION);
    }
    const wide = values.filter((_, index) => isWide[index]).map((value) => littleEndian(value, 8));
    field.data = Buffer.concat([...wide, field.data.subarray(8 * wasWide.filter(Boolean).length)]);
  }
}

/** The forms of a data descriptor, longest first. Nothing but its content tells which was written. */
export interface DescriptorForm {
  readonly isSigned: boolean;
  readonly width: number;
}

const DESCRIPTOR_FORMS: readonly DescriptorForm[] = [8, 4].flatMap((width) =>
  [true, false].map((isSigned) => ({ isSigned, width })),
);
export const LONGEST_DESCRIPTOR = 24;

export function descriptorOf({ isSigned, width }: DescriptorForm, { checksum, size, packedSize }: Sizes): Buffer {
  const needed = Math.max(size, packedSize) >= MOST_32 ? 8 : width;
  return Buffer.concat([
    Buffer.from(isSigned ? 'PK\x07\x08' : ''),
    littleEndian(checksum, 4),
    littleEndian(packedSize, needed),
    littleEndian(size, needed),
  ]);
}

export const descriptorFormAt = (bytes: Buffer, sizes: Sizes): DescriptorForm | undefined =>
  DESCRIPTOR_FORMS.find((form) => {
    const expected = descriptorOf(form, sizes);
    return expected.equals(bytes.subarray(0, expected.length));
  });
