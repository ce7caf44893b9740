// The sheets of an .ods file. A cell holds both its value and the text that shows it.
import type { Place } from '../../../core/match/fields/fields.js';
import type { Kind, OfficeDocument, PartRules } from '../kind.js';
import type { Package } from '../package.js';
import type { PartMasker } from '../part-masker.js';
import { unescapedPath } from '../part-names.js';
import { attributeOf, type Tag } from '../xml-scanner.js';
import { escaped } from '../xml-text.js';
import { BookNames } from './book-names.js';
import type { Treatment } from './columns.js';
import { Formulas } from './formulas.js';
import {
  Cursor,
  gatherCells,
  isCell,
  isIn,
  type OpenSurvey,
  paragraphsOf,
  shownIn,
  surveyOpen,
} from './open-survey.js';
import { PIVOT_DEPENDENCE, Results } from './results.js';
import { rulesOf } from './site.js';
import { CellTexts } from './texts.js';

const STORED = /^office:(?:date-|time-|string-|boolean-)?value$/;
const TYPING = /^(?:(?:date-|time-|string-|boolean-)?value|value-type|currency)$/;
const storedIn = (cell: Tag): string | undefined => cell.attributes.find(({ name }) => STORED.test(name))?.text;

class OpenBook implements Kind {
  private readonly texts: CellTexts;
  private readonly names: BookNames;
  private readonly survey: OpenSurvey;
  private readonly results: Results = new Results();
  private readonly formulas: Formulas;
  /** Charts, pivot tables, filters and links hold copies of cells, and do not say of which. */
  private readonly fieldValues: Map<string, Place> = new Map();
  /** The cell in hand, if its value's attributes have been taken out. */
  private retyped: Tag | undefined;
  private label: { row: number; text: string } | undefined;

  constructor(texts: CellTexts, survey: OpenSurvey) {
    this.texts = texts;
    this.survey = survey;
    this.names = new BookNames(texts.search, texts.mask);
    this.names.sheets.declare(survey.sheets);
    this.names.declareIdentifiers(survey.identifiers);
    this.formulas = new Formulas(this.names, texts, this.results, 'open');
  }

  async noteFieldValues(parts: Package): Promise<void> {
    const cursor = new Cursor();
    const note = (cell: Tag): void => {
      const values = [shownIn(cell), storedIn(cell) ?? ''].filter((value) => value !== '');
      const treatment = values.length === 0 ? 'searched' : this.treatmentOf(shownIn(cell), cursor);
      if (typeof treatment === 'string' || attributeOf(cell, 'office:boolean-value') !== undefined) return;
      for (const value of values) this.fieldValues.set(structuredClone(value), treatment);
    };
    await parts.scan('content.xml', gatherCells(cursor, note));
  }

  /** Undefined if it is no field's value. */
  private maskCopy(text: string): string | undefined {
    const place = this.fieldValues.get(text);
    const masked = place && this.texts.maskAt(text, place);
    return masked === text ? undefined : masked;
  }

  end(): string[] {
    return this.results.warnings(this.names.hasChanged);
  }

  rulesFor(part: string): PartRules {
    const cursor = new Cursor();
    const values = this.valuesAt(cursor, part !== 'content.xml' && part.endsWith('/content.xml'));
    if (part !== 'content.xml') return values;
    return {
      text: values.text,
      attribute: (attribute, tag, masker) =>
        (tag === this.retyped && TYPING.test(attribute.local)) || values.attribute(attribute, tag, masker),
      open: (tag: Tag): void => {
        cursor.open(tag);
        if (tag.name === 'table:data-pilot-table') this.results.noteRead(PIVOT_DEPENDENCE);
      },
      takes: isCell,
      element: (cell, masker) => this.maskCell(cell, cursor, masker),
    };
  }

  private valuesAt(cursor: Cursor, isChart: boolean): ReturnType<typeof rulesOf> {
    const { formulas, names } = this;
    const sheet = (name: string): string | undefined => (names.sheets.has(name) ? names.sheets.of(name) : undefined);
    const addresses = (text: string): string =>
      names.identifiers.has(text) ? names.identifier(text) : formulas.openAddresses(text);
    // A condition has words of its own, such as `cell-content-is-in-list`.
    const condition = (text: string): string =>
      text.replace(/"(?:[^"]|"")*"|\[(?:'[^']*'|[^\]])*\]|[\p{L}_][\p{L}\p{N}_.-]*\(?/gu, (token) =>
        /^["[]/.test(token) || names.identifiers.has(token) ? formulas.rewrite(token) : token,
      );
    const link = (target: string): string | undefined => {
      if (!target.startsWith('#')) {
        const scheme = /^(?:mailto|tel):/i.exec(target)?.[0] ?? '';
        const masked = this.maskCopy(unescapedPath(target.slice(scheme.length)));
        return masked && scheme + encodeURI(masked);
      }
      const place = unescapedPath(target);
      const moved = formulas.location(place);
      return moved === place ? target : moved;
    };
    return rulesOf([
      [
        'table-cell@formula covered-table-cell@formula',
        (formula) => formulas.rewrite(formula, { sheet: cursor.sheet }),
      ],
      [
        'named-expression@expression formatting-entry@value color-scale-entry@value',
        (formula) => formulas.rewrite(formula),
      ],
      ['content-validation@condition map@condition condition@value', condition],
      ['table@name table-source@table-name config-item-map-entry@name', sheet],
      [
        'config-item',
        (text, tag) => (attributeOf(tag, 'config:name')?.text === 'ActiveTable' ? sheet(text) : undefined),
      ],
      [
        'named-range@name named-expression@name database-range@name source-cell-range@name',
        (name) => (name.startsWith('__Anonymous_') ? name : names.identifier(name)),
      ],
      [
        `@cell-range-address @base-cell-address @target-range-address @print-ranges @end-cell-address @cell-address
        @values-cell-range-address @label-cell-address @label-cell-range-address @data-cell-range-address @buttons
        @condition-source-range-address @notify-on-update-of-ranges @linked-cell @source-cell-range @scenario-ranges
        @source-cell-range-addresses @target-cell-address @data-range @error-lower-range @error-upper-range @cell-range`,
        addresses,
      ],
      [
        'g/desc',
        (text, tag) =>
          tag.parent?.parent?.local === 'table-cell' && /\.\$?[A-Z]+\$?\d+$/.test(text) ? addresses(text) : undefined,
      ],
      ['a@href', link],
      [
        `filter-condition@value filter-set-item@value data-pilot-member@name data-pilot-member@display-name
        data-pilot-group-member@name data-pilot-field@selected-page data-pilot-field-reference@member-name a`,
        (text) => this.maskCopy(text),
      ],
      ['table-cell/p', (text) => (isChart ? this.maskCopy(text) : undefined)],
      ['table-cell@value', (number) => (isChart && this.maskCopy(number) !== undefined ? '0' : undefined)],
    ]);
  }

  /** Cells that are alike are written once, and get the strictest treatment of their columns. */
  private treatmentOf(shown: string, { sheet, row, column, width }: Cursor): Treatment {
    const columns = this.survey.columns.get(sheet);
    if (columns === undefined || !columns.holds(row, column)) return 'searched';
    if (column === columns.labelColumn) this.label = { row, text: shown };
    const label = this.label?.row === row ? this.label.text : undefined;
    const all = Array.from({ length: width }, (_, at) => columns.treatment(column + at, label));
    return all.find((each) => typeof each !== 'string') ?? (all.includes('searched') ? 'searched' : 'spared');
  }

  private maskCell(cell: Tag, cursor: Cursor, part: PartMasker): void {
    const { texts, results } = this;
    const { search } = texts;
    const shown = shownIn(cell);
    const stored = storedIn(cell);
    const isNumber = stored !== undefined && attributeOf(cell, 'office:value-type')?.text !== 'string';
    const own = shown === '' && stored === undefined ? 'searched' : this.treatmentOf(shown, cursor);
    const mayBeCopy =
      own === 'searched' &&
      this.fieldValues.size > 0 &&
      (attributeOf(cell, 'table:formula') !== undefined ||
        this.survey.pivotTargets.some((target) => isIn(target, cursor)));
    const treatment = (mayBeCopy && (this.fieldValues.get(shown) ?? this.fieldValues.get(stored ?? ''))) || own;
    let text: string | undefined;
    let masked = shown;
    if (treatment === 'spared' || (search.isSecondPass && this.survey.spares)) {
      cell.children = cell.children?.filter((child) => child.kind !== 'tag' || child.name !== 'text:p');
      this.retyped = cell;
    } else if (treatment !== 'searched') {
      masked = texts.maskAt(shown || (stored ?? ''), treatment);
      if (masked !== (shown || stored)) text = masked;
    } else if (isNumber) {
      // The words of a format are masked in the format.
      const isInNumber = search
        .edits(shown)
        .some(({ start, end }) => !this.survey.formatWords.includes(shown.slice(start, end)));
      if (isInNumber || search.hasMatch(stored)) text = texts.mask(isInNumber ? shown : stored);
    } else if (this.survey.hasFormulas) masked = texts.maskUncounted(shown);
    if ((text !== undefined || masked !== shown) && attributeOf(cell, 'table:formula') === undefined) {
      results.cellsOf(cursor.sheet)(cursor.column, isNumber);
      results.noteMask(shown, text ?? masked);
    }
    if (text !== undefined) this.writeText(cell, text, part);
    part.visit(cell);
  }

  private writeText(cell: Tag, text: string, part: PartMasker): void {
    this.retyped = cell;
    for (const attribute of cell.attributes) {
      if (attribute.local === 'value-type') part.set(attribute, 'string');
      else if (TYPING.test(attribute.local)) part.replace(attribute.nameStart, attribute.end + 1, '');
    }
    const paragraphs = paragraphsOf(cell);
    const name = paragraphs[0]?.written ?? 'text:p';
    const xml = text
      .split('\n')
      .map((line) => `<${name}>${escaped(line)}</${name}>`)
      .join('');
    for (const [index, { start, end }] of paragraphs.entries()) part.replace(start, end, index === 0 ? xml : '');
    if (paragraphs.length === 0 && cell.end === cell.contentStart)
      part.replace(cell.end - '/>'.length, cell.end, `>${xml}</${cell.written}>`);
    else if (paragraphs.length === 0) part.replace(cell.contentEnd, cell.end, `${xml}</${cell.written}>`);
    cell.children = cell.children?.filter((child) => !paragraphs.includes(child as Tag));
  }
}

export async function openKind(document: OfficeDocument): Promise<Kind> {
  const survey = await surveyOpen(document);
  const book = new OpenBook(new CellTexts(document.search), survey);
  if (survey.columns.size > 0 && document.search.compilation.engine.fields)
    await book.noteFieldValues(document.package);
  return book;
}
