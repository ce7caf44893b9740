// Gives each part of an .xlsx file its rules.
import { SPARED } from '../../../core/match/fields/fields.js';
import type { Kind, OfficeDocument, PartRules } from '../kind.js';
import { unreadPart } from '../xml-scanner.js';
import { wantedIn } from './columns.js';
import { gridRules } from './grid.js';
import { fromXml } from './markup.js';
import { SheetRows } from './rows.js';
import { StringTable } from './string-table.js';
import { survey } from './survey.js';
import { valuesOf } from './values.js';

export async function excelKind(document: OfficeDocument): Promise<Kind> {
  const { search } = document;
  const book = await survey(document);
  const { fields, columns } = wantedIn(search.compilation);
  // Terms in the columns that were left out are meant to stay.
  const skipsCells = search.isSecondPass && (columns.length > 0 || fields?.entries.has(SPARED) === true);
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
    const mask = (xml: string): string => (skipsCells ? xml : masker.mask(xml));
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

const UNKNOWN_FORMAT =
  'the format of a number or date is unknown or depends on the language, so a term in it may be missed; look at those cells';
