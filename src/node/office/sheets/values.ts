// The values outside an .xlsx file's cells that are no plain text: formulas, names, codes and cached numbers.
import type { PartRules } from '../kind.js';
import type { Book } from './book.js';
import { quoted, sheetInFormula, unquoted } from './book-names.js';
import { maskHeaderFooter, maskNumberFormat } from './codes.js';
import { LABEL, Names } from './names.js';
import { storedText } from './numbers.js';
import { rulesOf } from './site.js';

const NUMBER = /^-?[\d.]+(?:e[+-]?\d+)?$/i;
const DAY = 86_400_000;
const FIRST_DATE = Date.UTC(1900, 2, 1);

/** SpreadsheetML's references to cells, and its enumerations. */
const SCHEMAS_OWN = `sqref @sqref @ref @activeCell @topLeftCell c@r cell@r inputCells@r @totalsRowFunction @subtotal @axis
  @showDataAs @pivotShowAs @groupBy @sortBy @sortMethod @iconSet @timePeriod @dateTimeGrouping @orientation @view @visibility
  @showObjects @updateLinks @comments @cellComments @errors @horizontal @vertical @alignment @credentials @crossFilter @scheme
  @action @actionType @qualifier @htmlFormat @level @allocationMethod @dataType @objectType @ObjectType @checked @seltype
  @textHAlign @textVAlign @displayEmptyCellsAs @editAs @dvAspect @oleUpdate @algorithmName @hashValue @saltValue @password
  fileVersion@appName feature@name metadataType@name futureMetadata@name`;
const BUILT_IN_TABLE_STYLE = /^(?:Table|Pivot|Slicer|TimeSlicer)Style(?:Light|Medium|Dark|Other)\d+$/;

/** For one part. */
export function valuesOf(book: Book): PartRules {
  const { names, formulas, texts, numbers, maskCopy } = book;
  const { sheets, labels } = names;
  let items = new Names(LABEL, maskCopy);
  let standIns = 0;

  /** A cache does not say how its cells are shown, so each of the workbook's formats is tried. */
  const isMaskedNumber = (value: string): boolean => {
    if (book.fieldValues.has(storedText(value))) return true;
    let isMasked = false;
    texts.searchEach(numbers.allForms(value, texts.maskUncounted), () => {
      const isFirst = !isMasked;
      isMasked = true;
      return isFirst;
    });
    return isMasked;
  };
  /** A cached number must stay a number, and an item must differ from the others. */
  const cachedNumber = (value: string): string => (isMaskedNumber(value) ? `-0.${++standIns}1` : value);
  const cachedDate = (value: string): string =>
    isMaskedNumber(value) ? new Date(FIRST_DATE + DAY * standIns++).toISOString().slice(0, 19) : value;
  const cached = (value: string): string =>
    NUMBER.test(value) ? (isMaskedNumber(value) ? '0' : value) : maskCopy(value);

  const style = (name: string): string =>
    BUILT_IN_TABLE_STYLE.test(name) || book.builtInStyles.has(name) ? name : labels.of(name);
  const link = (target: string): string | undefined => {
    if (target.startsWith('#')) return formulas.location(target);
    const [, scheme = '', address] = /^(mailto:|tel:)?(.*)$/is.exec(target) as RegExpExecArray;
    return book.fieldValues.has(address) ? scheme + encodeURI(maskCopy(address)) : undefined;
  };
  /** Such as `Sales` or `'My sheet'!Print_Area`. */
  const title = (text: string): string => {
    if (sheets.has(text)) return sheets.of(text);
    const [, sheet, name] = /^(?:(.*)!)?(.*)$/s.exec(text) as RegExpExecArray;
    const own = names.identifiers.has(name) ? names.identifier(name) : texts.mask(name);
    if (sheet === undefined) return own;
    const renamed = sheets.of(unquoted(sheet));
    return `${renamed === unquoted(sheet) ? sheet : sheetInFormula(renamed)}!${own}`;
  };
  /** Such as `[Book.xlsx]Sales!PivotTable1`. */
  const pivotSource = (text: string): string | undefined => {
    const [, file, sheet, name] = /^\[(.*)\](.*)!(.*)$/s.exec(text) ?? [];
    return file && `[${texts.mask(file)}]${sheets.of(sheet)}!${labels.of(name)}`;
  };
  /** It names fields and items, bare or in quotes, and no cells. */
  const pivotFormula = (formula: string): string =>
    formula.replace(/"(?:[^"]|"")*"|'(?:[^']|'')*'|[\p{L}_][\p{L}\p{N}_.]*\(?/gu, (token) => {
      if (token.startsWith('"') || token.endsWith('(')) return formulas.rewrite(token);
      const renamed = labels.of(unquoted(token));
      return renamed === unquoted(token) ? token : quoted(renamed);
    });

  return rulesOf([
    [
      'f formula formula1 formula2 oldFormula definedName calculatedColumnFormula totalsRowFormula',
      (formula) => formulas.rewrite(formula),
    ],
    [
      `FmlaLink FmlaRange FmlaTxbx FmlaGroup FmlaPict @fmlaLink @fmlaRange @fmlaGroup @fmlaTxbx @linkedCell @listFillRange
      @textlink @refersTo cfvo@val`,
      (formula) => formulas.rewrite(formula),
    ],
    ['cacheField@formula calculatedItem@formula', pivotFormula],
    ['sheet@name sheetName@val worksheetSource@sheet dataRef@sheet rangeSet@sheet', (name) => sheets.of(name)],
    [
      `definedName@name table@name table@displayName worksheetSource@name dataRef@name queryTable@name rdn@name
      slicerCacheDefinition@name timelineCacheDefinition@name slicer@cache timeline@cache rangePr@sourceName`,
      (name) => names.identifier(name),
    ],
    [
      `tableColumn@name queryTableField@name deletedField@name pivotField@name dataField@name pivotTableDefinition@name
      pivotTable@name slicerCacheDefinition@sourceName timelineCacheDefinition@sourceName slicer@name timeline@name
      timeslicer@name connection@name scenario@name customWorkbookView@name protectedRange@name namedSheetView@name`,
      (name) => labels.of(name),
    ],
    [
      'cacheField@name',
      (name) => {
        items = new Names(LABEL, maskCopy);
        return labels.of(name);
      },
    ],
    [
      'sharedItems/s@v groupItems/s@v',
      (item) => (book.fieldValues.has(item) || texts.search.hasMatch(item) ? items.of(item) : texts.mask(item)),
    ],
    ['s@v filter@val customFilter@val hyperlink@display @totalsRowLabel', maskCopy],
    ['n@v @minValue @maxValue', cachedNumber],
    ['d@v @minDate @maxDate', cachedDate],
    ['pt/v tx/v txData/v cell/v lvl/pt', cached],
    ['hyperlink@location', (location) => formulas.location(location)],
    ['Relationship@Target', link],
    ['vector/lpstr', title],
    ['pivotSource/name', pivotSource],
    ['oddHeader oddFooter evenHeader evenFooter firstHeader firstFooter', (text) => maskHeaderFooter(text, texts.mask)],
    ['formatCode @formatCode', (code) => maskNumberFormat(code, texts.mask)],
    [SCHEMAS_OWN, (value) => value],
    [
      `cellStyle@name @dataCellStyle @headerRowCellStyle @totalsRowCellStyle tableStyle@name tableStyleInfo@name pivotTableStyleInfo@name
      @defaultTableStyle @defaultPivotStyle @defaultSlicerStyle @defaultTimelineStyle slicerStyle@name slicer@style`,
      style,
    ],
  ]);
}
