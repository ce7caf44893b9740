// Masks a value that is in no paragraph, in the way that its role calls for.
import { decoded } from '../../core/document/piece.js';
import { MaskpipeError } from '../../core/errors.js';
import { zipEntries } from '../archive/zip-entries.js';
import { textOfField } from './field-codes.js';
import type { Names } from './names.js';
import { CUSTOM, isSchemaUri } from './namespaces.js';
import { ownerOf } from './package.js';
import type { PartMasker } from './part-masker.js';
import { unescapedPath } from './part-names.js';
import { gap, type Piece, pieceOf } from './passage.js';
import type { Role } from './schema.js';
import { isCommonFont } from './vocabulary.js';
import { type Attribute, attributeOf, type Tag, type Value } from './xml-scanner.js';

const QUOTED = /"([^"]*)"|'([^']*)'|\\(.)|(?<=font-family):([^;"']+)/gs;
const XPATH_TOKEN = /'([^']*)'|"([^"]*)"|[\p{L}_][\p{L}\d_.-]*(?![\p{L}\d_.(-])/gu;
/** In `'Q1 sales'!A1`, `[1]Sales!A1` or `$Sales.A1`. */
const SHEET_OR_CELL =
  /('(?:[^']|'')+'(?=[!.])|[^\s'!.,:()[\]$=]{1,255}(?=!|\.\$?[A-Z]+\$?\d))|(?<=[!.:$])\$?[A-Z]{1,3}\$?\d+(?![\p{L}\d])/gu;
const LONGEST_DRAWING = 16 * 2 ** 20;

/** Word does not open a document with a link that is no valid URI. */
const fitUri = (mask: string): string => mask.replace(/^\[|\]$/g, '').replace(/[^\w.:/@%+=-]/gu, '_') || '_';
const fitQuoted = (mask: string): string => mask.replace(/["';\\]/g, '_');

function neutralOf(text: string): string {
  if (/^\d{4}-\d\d-\d\d/.test(text)) return text.replace(/^.{10}/, '1900-01-01').replace(/T[\d:.]+/, 'T00:00:00');
  return /^-?P/.test(text) ? 'PT0S' : '0';
}

/** The name that a user gave a value: that of a variable, a property, or a tag of custom XML. */
function keyOf(value: Value, tag: Tag): string | undefined {
  const isAttribute = value.kind === 'attribute';
  if (tag.prefix === CUSTOM) return isAttribute ? (value as Attribute).local : tag.local;
  if (isAttribute) return tag.name === 'w:docVar' ? attributeOf(tag, 'w:name')?.text : undefined;
  return (tag.parent?.local === 'property' ? attributeOf(tag.parent, 'name') : attributeOf(tag, 'meta:name'))?.text;
}

/** Fields and credentials are known by their keys, so the search sees a value after its key. */
function searchText(part: PartMasker, value: Value, tag: Tag): void {
  const key = keyOf(value, tag);
  if (key === undefined) part.search(value);
  else part.searchPieces([gap(`${key}="`), pieceOf(part.slotOf(value)), gap('"')]);
}

function searchQuoted(part: PartMasker, value: Value): void {
  if (!/["'\\]|font-family/.test(value.text)) return;
  const slot = part.slotOf(value);
  slot.fit = fitQuoted;
  const pieces: Piece[] = [];
  let at = 0;
  for (const found of value.text.matchAll(QUOTED)) {
    const text = found[1] ?? found[2] ?? found[3] ?? found[4];
    if (found.index > at) pieces.push(gap(' '));
    if (!isCommonFont(text)) pieces.push(pieceOf(slot, 0, found.index + 1, found.index + 1 + text.length));
    at = found.index + found[0].length;
  }
  part.searchPieces(pieces);
}

/** A link leads to a place in the document, to a part, or outside. */
function maskLink(part: PartMasker, value: Value, tag: Tag): void {
  const { names, package: parts } = part.document;
  const { text } = value;
  const isRelationship = tag.name === 'rel:Relationship';
  if (text.startsWith('#')) {
    // OpenDocument adds the kind of the place after a bar.
    const [, written, kind] = /^#(.*?)((?:\||%7C)\w+)?$/s.exec(text) as RegExpExecArray;
    const name = unescapedPath(written);
    const given = (isRelationship ? names.bookmarks : names.others).of(name);
    if (given !== name) part.set(value, `#${written === name ? given : encodeURI(given)}${kind ?? ''}`);
  } else if (
    attributeOf(tag, 'TargetMode')?.text !== 'External' &&
    parts.has(parts.resolve(text, isRelationship ? ownerOf(part.name) : part.name))
  )
    part.set(value, names.pathOf(text));
  else if (isRelationship || tag.prefix !== 'std' || !isSchemaUri(text)) part.search(value, fitUri);
}

/** Office keeps a second copy of a shape for its older versions, as a ZIP in base64. It does without it. */
function drawingHasMatch(part: PartMasker, base64: string): boolean {
  try {
    return zipEntries(Buffer.from(base64, 'base64')).some(({ size, read }) => {
      if (size > LONGEST_DRAWING) return true;
      const xml = read().toString();
      const labels = Array.from(xml.matchAll(/ (?:name|descr|title|tooltip|Target)="([^"]*)"/g), (found) => found[1]);
      const text = [xml.replace(/<\/\w+:p>/g, '\n').replace(/<[^<>]*>/g, ''), ...labels].join('\n');
      return part.document.search.hasMatch(text) && part.document.search.mask(text) !== text;
    });
  } catch (error) {
    if (error instanceof MaskpipeError) throw error;
    return true;
  }
}

function maskXpath(part: PartMasker, value: Value): void {
  const given = (name: string): string =>
    isSchemaUri(name) || name === 'xmlns' ? name : part.document.names.xml.of(name);
  const masked = value.text.replace(XPATH_TOKEN, (token, single?: string, double?: string) => {
    const quoted = single ?? double;
    return quoted === undefined ? given(token) : token[0] + given(quoted) + token[0];
  });
  part.set(value, masked);
}

/** The sheets of a chart are those of its embedded workbook, so they are renamed by the same rules. */
function maskReference(part: PartMasker, value: Value): void {
  const { names, search, package: parts } = part.document;
  const slot = part.slotOf(value);
  slot.fit = (mask) => mask.replace(/[^\p{L}\d]/gu, '_');
  const rest: Piece[] = [];
  let at = 0;
  for (const { 0: token, 1: sheet, index } of value.text.matchAll(SHEET_OR_CELL)) {
    rest.push(pieceOf(slot, 0, at, index), gap(' '));
    at = index + token.length;
    if (sheet === undefined) continue;
    const name = sheet.startsWith("'") ? sheet.slice(1, -1).replaceAll("''", "'") : sheet;
    const given = parts.format === 'odf' ? names.others.of(name) : names.sheets.of(name);
    if (given !== name) slot.change(index, at, search.noteMask(`'${given.replaceAll("'", "''")}'`));
  }
  part.searchPieces([...rest, pieceOf(slot, 0, at)]);
}

type Masker = (part: PartMasker, value: Value, tag: Tag) => void;

const renamedBy =
  (table: Exclude<keyof Names, 'pathOf' | 'sheets'>): Masker =>
  (part, value) =>
    part.set(value, part.document.names[table].of(value.text));

export const MASKERS: Readonly<Record<Exclude<Role, 'kept'>, Masker>> = {
  text: searchText,
  typed(part, value): void {
    part.search(value).neutral = part.document.search.noteMask(neutralOf(value.text));
  },
  quoted: searchQuoted,
  link: maskLink,
  path: (part, value) => part.set(value, part.document.names.pathOf(value.text)),
  field: (part, value) => part.searchPieces(textOfField([pieceOf(part.slotOf(value))], part.document.names)),
  xpath: maskXpath,
  reference: maskReference,
  drawing(part, value): void {
    if (drawingHasMatch(part, value.text)) part.set(value, '');
  },
  bookmark: renamedBy('bookmarks'),
  style: renamedBy('styles'),
  font: renamedBy('fonts'),
  namespace: renamedBy('xml'),
  name: renamedBy('others'),
};

/** The names in custom XML are its author's own, and so may hold a term. */
export function maskCustomNames(part: PartMasker, tag: Tag, isEnd = false): void {
  const rename = (start: number, written: string): void => {
    const name = decoded(written);
    const given = name.replace(/[^:]+/g, (word) => (word === 'xmlns' ? word : part.document.names.xml.of(word)));
    if (given !== name) part.replace(start, start + written.length, given);
  };
  if (tag.prefix === CUSTOM && !isEnd) rename(tag.start + '<'.length, tag.written);
  if (tag.prefix === CUSTOM && isEnd && tag.end > tag.contentEnd) rename(tag.contentEnd + '</'.length, tag.written);
  if (isEnd) return;
  for (const { name, prefix, nameStart, written, text } of tag.attributes) {
    const isCustom = prefix === '' ? tag.prefix === CUSTOM && name !== 'xmlns' : prefix === CUSTOM;
    if (isCustom || (prefix === 'xmlns' && !isSchemaUri(text))) rename(nameStart, written);
  }
}
