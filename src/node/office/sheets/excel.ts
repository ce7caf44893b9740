// Gives each part of an .xlsx file its rules.
import { SPARED } from '../../../core/match/fields/fields.js';
import type { Kind, OfficeDocument, PartRules } from '../kind.js';
import { damagedPart, unreadPart } from '../xml-scanner.js';
import { escaped } from '../xml-text.js';
import { wantedIn } from './columns.js';
import { gridRules } from './grid.js';
import { fromXml, NS } from './markup.js';
import { SheetRows } from './rows.js';
import { StringTable } from './string-table.js';
import { survey } from './survey.js';
import { valuesOf } from './values.js';

const UNKNOWN_FORMAT =
  'the format of a number or date is unknown or depends on the language, so a term in it may be missed; look at those cells';
const FONT = new RegExp(`(<${NS}rFont\\s+val\\s*=\\s*)(["'])(.*?)\\2`, 'g');

export async function excelKind(document: OfficeDocument): Promise<Kind> {
  const { search } = document;
  const book = await survey(document);
  const { fields, columns } = wantedIn(search.compilation);
  // Terms in the columns that were left out are meant to stay.
  const skipsCells = search.isSecondPass && (columns.length > 0 || fields?.entries.has(SPARED) === true);
  const renameFont = (token: string, start: string, _: string, written: string): string => {
    const renamed = document.names.fonts.of(fromXml(written));
    return renamed === fromXml(written) ? token : `${start}"${escaped(renamed)}"`;
  };
  const rulesFor = (part: string): PartRules => {
    const rules = valuesOf(book);
    const sheet = book.sheets.find((each) => each.part === part);
    if (sheet === undefined && part !== book.stringsPart) return rules;
    const onStray = (xml: string): void => {
      if (search.hasMatch(fromXml(xml.replace(/<\/?[\w:.-]+|<!--|-->/g, ' '))))
        throw unreadPart(
          `${document.package.name}!${part}`,
          'a term is among the cells but in none; open the workbook and save it again',
        );
    };
    const masker = sheet ? new SheetRows(book, sheet, onStray) : new StringTable(book, onStray);
    const mask = (xml: string): string => {
      if (skipsCells) return xml;
      if (xml.includes('<!--')) onStray(xml.match(/<!--.*?-->/gs)?.join('\n') ?? '');
      try {
        const masked = masker.mask(xml);
        return masked.includes('rFont') ? masked.replace(FONT, renameFont) : masked;
      } catch (error) {
        // An index or a character's number is out of range.
        throw error instanceof RangeError ? damagedPart(`${document.package.name}!${part}`) : error;
      }
    };
    return gridRules(
      document,
      part,
      rules,
      sheet ? { holder: 'sheetData', item: 'row', mask } : { holder: 'sst', item: 'si', mask },
    );
  };
  const end = (): string[] => {
    if (book.numbers.hasDoubts) search.warn(UNKNOWN_FORMAT);
    return book.warnings();
  };
  return { rulesFor, end };
}
