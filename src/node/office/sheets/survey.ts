// Reads what must be known of a workbook before any part is masked: its names, its formats and its columns.

import { MaskpipeError } from '../../../core/errors.js';
import type { OfficeDocument } from '../kind.js';
import type { Package, Relationship } from '../package.js';
import { type Element, XmlPart } from '../xml-part.js';
import { damagedPart } from '../xml-scanner.js';
import { Transcoder } from '../xml-text.js';
import { Book, Sheet } from './book.js';
import { unquoted } from './book-names.js';
import { Columns, type Wanted, wantedIn } from './columns.js';
import { textsOf } from './grid.js';
import { fromExcel } from './markup.js';
import { Numbers } from './numbers.js';
import { type Range, rangeOf } from './ranges.js';
import { PIVOT_DEPENDENCE } from './results.js';
import { surveyColumns } from './survey-columns.js';
import { CellTexts } from './texts.js';

/** The text of a part, in pieces. A part that is missing has none. */
export type ReadPart = (part: string) => AsyncIterable<string>;

/** A table, or the range that a pivot table reads. */
interface Headed {
  readonly sheet: Sheet;
  readonly range: Range;
  readonly names: readonly string[];
  readonly hasHeader: boolean;
}

const namesOf = (elements: readonly Element[], key = 'name'): string[] =>
  elements.map((element) => fromExcel(element[key] ?? ''));

export async function survey({ package: parts, search }: OfficeDocument): Promise<Book> {
  const texts = new CellTexts(search);
  // The values of fields were masked whole, and their headers may have been.
  const wanted = search.isSecondPass ? { fields: undefined, columns: [] } : wantedIn(search.compilation);
  const read: ReadPart = async function* (name) {
    const part = parts.part(name);
    if (part !== undefined) yield* textsOf(new Transcoder().read(`${parts.name}!${name}`, part.content()));
  };
  try {
    return await readBook(parts, read, texts, wanted);
  } catch (error) {
    throw error instanceof MaskpipeError ? error : damagedPart(parts.name);
  }
}

async function readBook(parts: Package, read: ReadPart, texts: CellTexts, wanted: Wanted): Promise<Book> {
  const whole = async (part: string | undefined): Promise<XmlPart> => {
    let xml = '';
    if (part !== undefined) for await (const piece of read(part)) xml += piece;
    return new XmlPart(`${parts.name}!${part}`, xml);
  };
  const partsOf = (related: readonly Relationship[], wantedKind: string): string[] =>
    related.filter(({ kind }) => kind === wantedKind).flatMap(({ part }) => part ?? []);

  const main = parts.mainPart ?? 'xl/workbook.xml';
  const [workbook, related] = [await whole(main), parts.relationshipsOf(main)];
  const styles = await whole(partsOf(related, 'styles')[0]);
  const book = new Book(texts, new Numbers(styles, workbook));
  for (const { name, builtinId } of styles.elements('cellStyles', 'cellStyle'))
    if (builtinId) book.builtInStyles.add(name);
  book.stringsPart = partsOf(related, 'sharedStrings')[0] ?? 'xl/sharedStrings.xml';
  for (const [index, { name = '', id }] of workbook.elements('sheets', 'sheet').entries())
    book.sheets.push(new Sheet(fromExcel(name), related.find((each) => each.id === id)?.part ?? '', index));

  const sheetNames = book.sheets.map(({ name }) => name);
  const definitions = workbook.elements('definedNames', 'definedName');
  const identifiers = namesOf(definitions);
  const headed: Headed[] = [];
  for (const sheet of book.sheets)
    for (const part of partsOf(parts.relationshipsOf(sheet.part), 'table')) {
      const xml = await whole(part);
      const [{ name, displayName = name ?? '', ref = 'A1', headerRowCount } = {} as Element] = xml.elements(
        undefined,
        'table',
      );
      const names = namesOf(xml.elements('tableColumns', 'tableColumn'));
      book.results.noteArea(displayName, sheet.name, rangeOf(ref));
      identifiers.push(fromExcel(displayName));
      headed.push({ sheet, range: rangeOf(ref), names, hasHeader: headerRowCount !== '0' });
    }
  const pivotSources: string[] = [];
  const labels = headed.flatMap(({ names }) => names);
  for (const part of partsOf(related, 'pivotCacheDefinition')) {
    const xml = await whole(part);
    const [{ ref, sheet: name, name: source, id } = {} as Element] = xml.elements('cacheSource', 'worksheetSource');
    const fields = xml.elements('cacheFields', 'cacheField');
    const names = namesOf(fields.filter(({ databaseField }) => !/^(?:0|false)$/.test(databaseField)));
    const sheet = book.sheets.find((each) => each.name === name);
    labels.push(...namesOf(fields));
    if (source !== undefined) pivotSources.push(source);
    if (sheet && ref) book.results.noteRead(PIVOT_DEPENDENCE, name, rangeOf(ref).left, rangeOf(ref).right);
    if (sheet && ref && id === undefined) headed.push({ sheet, range: rangeOf(ref), names, hasHeader: true });
  }
  for (const part of partsOf(related, 'externalLink'))
    sheetNames.push(...namesOf((await whole(part)).elements('sheetNames', 'sheetName'), 'val'));

  book.names.sheets.declare(sheetNames);
  book.names.declareIdentifiers(identifiers);
  book.names.labels.declare(labels);
  for (const definition of definitions) noteDefinition(definition, book);
  for (const source of pivotSources) book.results.noteReadByName(PIVOT_DEPENDENCE, source);
  for (const each of headed) noteHeader(each, book, wanted);
  if (wanted.fields !== undefined || wanted.columns.length > 0) await surveyColumns(book, read, wanted);
  return book;
}

function noteDefinition({ name = '', '#text': text = '' }: Element, { names, results }: Book): void {
  if (/LAMBDA\(/i.test(text)) names.lambdas.add(name.toLowerCase());
  const [, sheet, range] = /^([^!:(]+)!(\$[A-Z]+[$\d]*(?::\$[A-Z]+[$\d]*)?)$/.exec(text) ?? [];
  if (sheet !== undefined) results.noteArea(name, unquoted(sheet), rangeOf(range));
}

function noteHeader({ sheet, range, names, hasHeader }: Headed, book: Book, wanted: Wanted): void {
  const top = (range.top || 0) - (hasHeader ? 0 : 1);
  const columns = new Columns([...Array(range.left).fill(''), ...names], wanted, { ...range, top });
  if (columns.isSpecial) sheet.columns.push(columns);
  for (const [index, name] of hasHeader ? names.entries() : []) {
    const renamed = book.names.labels.of(name);
    if (renamed !== name)
      sheet.headings.set(top, (sheet.headings.get(top) ?? new Map()).set(range.left + index, renamed));
  }
}
