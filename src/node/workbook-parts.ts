// The XML parts of an .xlsx file, and the relationships that lead from one to the next.
import path from 'node:path';
import { figure, LARGEST_FILE } from '../core/dictionary/limits.js';
import { MaskpipeError } from '../core/errors.js';
import { type ZipEntry, zipEntries } from './archive/zip-entries.js';
import { asBuffer } from './files/byte-reader.js';
import { loadXmlParser } from './libraries.js';

export type Attributes = Record<string, string>;
type Decode = (text: string) => string;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The parser's own decoding cuts a character's number to 16 bits. */
const decoded = (text: string, decodeNamed: Decode): string =>
  text.replace(/&(?:#(\d+)|#x([\da-f]+)|\w+);/gi, (reference, decimal, hex) =>
    (decimal ?? hex) ? String.fromCodePoint(Number(decimal ?? `0x${hex}`)) : decodeNamed(reference),
  );

/** Calls `open` at each element and `text` inside one, with the names of the elements around. */
export function readXml(
  xml: string,
  open: (path: readonly string[], attributes: () => Attributes) => void,
  text?: (path: readonly string[], value: string) => void,
  close?: (name: string | undefined) => void,
): void {
  if (xml === '') return;
  const parser = new (loadXmlParser().Parser)();
  const names: string[] = [];
  parser.on('openTag', (name, attributes, decode) => {
    names.push(localName(name));
    open(names, () =>
      Object.fromEntries(Object.entries(attributes()).map(([key, value]) => [localName(key), decoded(value, decode)])),
    );
  });
  parser.on('closeTag', () => {
    const name = names.pop();
    close?.(name);
  });
  parser.on('text', (value, decode) => text?.(names, decoded(value, decode)));
  parser.on('cdata', (value) => text?.(names, value));
  parser.parse(xml);
}

export function elementsOf(xml: string, parent: string | undefined, name: string): Attributes[] {
  const found: Attributes[] = [];
  readXml(
    xml,
    (names, attributes) => void (names.at(-1) === name && names.at(-2) === parent && found.push(attributes())),
  );
  return found;
}

/** Names of parts are equal whatever their case, slashes and percent escapes. */
const keyOf = (name: string): string =>
  path.posix
    .join(
      '/',
      name
        .replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
        .replaceAll('\\', '/'),
    )
    .toLowerCase();

export interface Relationship {
  readonly id: string;
  /** The last word of its type, which is the same in strict and transitional files. */
  readonly kind: string;
  readonly part: string;
}

export class Parts {
  private readonly name: string;
  private readonly members: Map<string, ZipEntry>;

  constructor(name: string, bytes: Uint8Array) {
    this.name = name;
    this.members = new Map(zipEntries(asBuffer(bytes)).map((entry) => [keyOf(entry.name), entry]));
  }

  /** Empty if there is no such part. */
  xml(part: string): string {
    const member = this.members.get(keyOf(part));
    if (member === undefined) return '';
    if (member.size > LARGEST_FILE)
      throw new MaskpipeError(
        'LIMIT_EXCEEDED',
        `${this.name}: a sheet may have up to ${figure(LARGEST_FILE / 1e6)} MB of XML; save it as CSV`,
      );
    const bytes = member.read();
    const isLittle = bytes[0] === 0xff || bytes[1] === 0;
    const isBig = bytes[0] === 0xfe || bytes[0] === 0;
    return new TextDecoder(isBig ? 'utf-16be' : isLittle ? 'utf-16le' : 'utf-8', { fatal: true }).decode(bytes);
  }

  /** Those of the whole package if `part` is empty. */
  relationshipsOf(part: string): Relationship[] {
    const { dir, base } = path.posix.parse(part);
    return elementsOf(this.xml(`${dir}/_rels/${base}.rels`), 'Relationships', 'Relationship').map(
      ({ Id, Type = '', Target = '' }) => ({
        id: Id,
        kind: path.posix.basename(Type),
        part: /^[\\/]/.test(Target) ? Target : `${dir}/${Target}`,
      }),
    );
  }
}
