// The compiled dictionary's file format. docs/formats.md describes it.
import type { EntryList } from '../dictionary/entry.js';
import { MaskpipeError } from '../errors.js';
import { decoder, encoder } from '../text/utf8.js';
import { TABLES_VERSION } from './format.js';
import { packEntries, SavedEntries } from './saved-entries.js';
import { bytesOf, KERNEL_SECTIONS, type TableOptions, type Tables } from './tables.js';

/** As in PNG, the signature shows a transfer that changed line ends or dropped the top bit. */
export const SIGNATURE: readonly number[] = [0x89, 0x4d, 0x50, 0x44, 0x0d, 0x0a, 0x1a, 0x0a];
const FORMAT_VERSION = 1;
const [VERSION_AT, CHECKSUM_AT, HEADER_LENGTH_AT, HEADER_AT] = [8, 12, 16, 20];
const ALIGNMENT = 8;

export type Checksum = (bytes: Uint8Array, before: number) => number;

/** What the tables were built from and by. */
export interface Provenance {
  readonly options: TableOptions;
  readonly unicode: string | undefined;
  readonly digest: string;
}

interface Header
  extends Provenance,
    Pick<Tables, 'shape' | 'termsTotal' | 'mostSpaces' | 'hasNumbers' | 'longestName'> {
  readonly tablesVersion: number;
  readonly sources: readonly string[];
  /** The name and length of each section, in order. */
  readonly sections: [string, number][];
}

const padding = (length: number): number => -length & (ALIGNMENT - 1);

/** The file, in pieces. They are views of the tables, not copies. */
export function saveDictionary(
  entries: EntryList,
  tables: Tables,
  provenance: Provenance,
  checksum: Checksum,
): Uint8Array[] {
  const { text, starts, sources } = entries instanceof SavedEntries ? entries.packed : packEntries(entries);
  const { shape, termsTotal, mostSpaces, hasNumbers, longestName, alphabet, leaders, special, parts } = tables;
  const sections = Object.entries({
    entryText: text,
    entryStarts: starts,
    alphabet,
    leaders,
    special,
    parts,
    ...tables.sections,
  });
  const header: Header = {
    ...provenance,
    tablesVersion: TABLES_VERSION,
    shape,
    termsTotal,
    mostSpaces,
    hasNumbers,
    longestName,
    sources,
    sections: sections.map(([name, array]) => [name, array.byteLength]),
  };
  const json = encoder.encode(JSON.stringify(header));
  const body: Uint8Array[] = [json, new Uint8Array(padding(HEADER_AT + json.length))];
  for (const [, array] of sections) body.push(bytesOf(array), new Uint8Array(padding(array.byteLength)));
  const opening = new Uint8Array(HEADER_AT);
  const fields = new DataView(opening.buffer);
  opening.set(SIGNATURE);
  fields.setUint32(VERSION_AT, FORMAT_VERSION, true);
  fields.setUint32(HEADER_LENGTH_AT, json.length, true);
  const summed = [opening.subarray(HEADER_LENGTH_AT), ...body].filter((piece) => piece.length > 0);
  fields.setUint32(
    CHECKSUM_AT,
    summed.reduce((sum, piece) => checksum(piece, sum), 0),
    true,
  );
  return [opening, ...body];
}

/** An opened file. */
export class SavedDictionary extends SavedEntries {
  readonly name: string;
  readonly provenance: Provenance;
  /** Undefined if another release wrote them. */
  readonly tables: Tables | undefined;

  constructor(name: string, header: Header, sections: Record<string, Uint8Array>) {
    const words = ({ buffer, byteOffset, length }: Uint8Array): Int32Array =>
      new Int32Array(buffer, byteOffset, length / 4);
    const { buffer, byteOffset, length } = sections.entryStarts;
    super({
      text: sections.entryText,
      starts: new Uint32Array(buffer, byteOffset, length / 4),
      sources: header.sources,
    });
    this.name = name;
    this.provenance = header;
    if (header.tablesVersion !== TABLES_VERSION) return;
    this.tables = {
      shape: header.shape,
      termsTotal: header.termsTotal,
      mostSpaces: header.mostSpaces,
      hasNumbers: header.hasNumbers,
      longestName: header.longestName,
      parts: words(sections.parts),
      alphabet: words(sections.alphabet),
      leaders: words(sections.leaders),
      special: words(sections.special),
      sections: Object.fromEntries(KERNEL_SECTIONS.map((each) => [each, sections[each]])) as Tables['sections'],
    };
  }
}

export function openDictionary(name: string, file: Uint8Array, checksum: Checksum): SavedDictionary {
  const refusal = (problem: string): MaskpipeError => new MaskpipeError('INVALID_DICTIONARY', `${name}: ${problem}`);
  const bytes = file.byteOffset % ALIGNMENT === 0 ? file : new Uint8Array(file);
  const fields = new DataView(bytes.buffer, bytes.byteOffset);
  const isWhole =
    bytes.length > HEADER_AT &&
    SIGNATURE.every((byte, index) => bytes[index] === byte) &&
    fields.getUint32(CHECKSUM_AT, true) === checksum(bytes.subarray(HEADER_LENGTH_AT), 0);
  if (!isWhole)
    throw refusal('the compiled dictionary is damaged or cut short; copy it again, or run maskpipe compile again');
  if (fields.getUint32(VERSION_AT, true) !== FORMAT_VERSION)
    throw refusal('the compiled dictionary is from a later version, or damaged; upgrade maskpipe, or compile it again');
  let at = HEADER_AT + fields.getUint32(HEADER_LENGTH_AT, true);
  const header: Header = JSON.parse(decoder.decode(bytes.subarray(HEADER_AT, at)));
  const sections: Record<string, Uint8Array> = {};
  for (const [section, length] of header.sections) {
    at += padding(at);
    sections[section] = bytes.subarray(at, at + length);
    at += length;
  }
  return new SavedDictionary(name, header, sections);
}
