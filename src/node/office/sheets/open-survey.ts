// Reads what must be known of an .ods file before any part is masked: its names, its formats' words and its columns.
import { SPARED } from '../../../core/match/fields/fields.js';
import type { OfficeDocument } from '../kind.js';
import { attributeOf, type Tag, type Value, type XmlHandler } from '../xml-scanner.js';
import { type Columns, columnsOf, HEADER_DEPTH, requireColumns, wantedIn } from './columns.js';
import { COLUMNS, type Range, rangeOf } from './ranges.js';

interface Area extends Range {
  readonly sheet: string;
}

export interface OpenSurvey {
  readonly sheets: string[];
  readonly identifiers: string[];
  /** By the sheet's name. */
  readonly columns: Map<string, Columns>;
  /** The cells that pivot tables fill. */
  readonly pivotTargets: Area[];
  /** Some columns are left out on purpose. */
  readonly spares: boolean;
  /** The literal texts of all number formats. */
  formatWords: string;
  hasFormulas: boolean;
}

const NAMED = /^table:(?:named-range|named-expression|database-range)$/;

export const isCell = ({ name }: Tag): boolean => name === 'table:table-cell' || name === 'table:covered-table-cell';
const countOf = (tag: Tag, name: string): number => Math.max(1, Number(attributeOf(tag, name)?.text) || 1);

export const paragraphsOf = (cell: Tag): Tag[] =>
  (cell.children ?? []).filter((child): child is Tag => child.kind === 'tag' && child.name === 'text:p');
const textIn = (node: Tag | Value): string =>
  node.kind !== 'tag'
    ? node.text
    : /^text:(?:s|tab|line-break)$/.test(node.name)
      ? ' '
      : (node.children ?? []).map(textIn).join('');
export const shownIn = (cell: Tag): string => paragraphsOf(cell).map(textIn).join('\n');

/** The place of the last cell that has opened. Cells and rows that are alike are written once, with a count. */
export class Cursor {
  sheet = '';
  row = 0;
  column = 0;
  width = 0;
  private height = 0;

  open(tag: Tag): void {
    if (isCell(tag)) {
      this.column += this.width;
      this.width = Math.min(COLUMNS, countOf(tag, 'table:number-columns-repeated'));
    } else if (tag.name === 'table:table-row') {
      this.row += this.height;
      [this.height, this.column, this.width] = [countOf(tag, 'table:number-rows-repeated'), 0, 0];
    } else if (tag.name === 'table:table')
      [this.sheet, this.row, this.height] = [attributeOf(tag, 'table:name')?.text ?? '', 0, 0];
  }
}

/** Of an address such as `'My sheet'.A1:'My sheet'.B4`; none if it is not one. */
function areasOf(address: string): Area[] {
  const [, quoted, bare, first, last = first] =
    /^\$?(?:'((?:[^']|'')*)'|([^.]*))\.([$\w]+)(?::.*\.([$\w]+))?$/.exec(address) ?? [];
  const range = first === undefined ? undefined : rangeOf(`${first}:${last}`.replaceAll('$', ''));
  return range === undefined ? [] : [{ ...range, sheet: quoted?.replaceAll("''", "'") ?? bare }];
}

export const isIn = (area: Area, { sheet, row, column, width }: Cursor): boolean =>
  sheet === area.sheet && row >= area.top && row <= area.bottom && column + width > area.left && column <= area.right;

/** Gives each cell with its children, while the cursor is on it. */
export const gatherCells = (cursor: Cursor, take: (cell: Tag) => void): XmlHandler => ({
  open(tag: Tag): void {
    cursor.open(tag);
    tag.parent?.children?.push(tag);
    if (tag.parent?.children || isCell(tag)) tag.children = [];
  },
  text: (value: Value, parent: Tag): void => void parent.children?.push(value),
  close(tag: Tag): void {
    if (isCell(tag)) take(tag);
  },
});

export async function surveyOpen({ package: parts, search }: OfficeDocument): Promise<OpenSurvey> {
  const wanted = wantedIn(search.compilation);
  const seeksHeaders = !search.isSecondPass && (wanted.fields !== undefined || wanted.columns.length > 0);
  const spares = wanted.columns.length > 0 || wanted.fields?.entries.has(SPARED) === true;
  const survey: OpenSurvey = {
    sheets: [],
    identifiers: [],
    columns: new Map(),
    pivotTargets: [],
    spares,
    formatWords: '',
    hasFormulas: false,
  };
  const cursor = new Cursor();
  let rows = new Map<number, string[]>();
  const open = (tag: Tag): void => {
    cursor.open(tag);
    if (tag.name === 'table:table') survey.sheets.push(cursor.sheet);
    else if (tag.name === 'table:data-pilot-table')
      survey.pivotTargets.push(...areasOf(attributeOf(tag, 'table:target-range-address')?.text ?? ''));
    else if (NAMED.test(tag.name)) survey.identifiers.push(attributeOf(tag, 'table:name')?.text ?? '');
    else if (isCell(tag)) survey.hasFormulas ||= attributeOf(tag, 'table:formula') !== undefined;
    tag.parent?.children?.push(tag);
    if (tag.parent?.children || (seeksHeaders && rows.size < HEADER_DEPTH && isCell(tag))) tag.children = [];
  };
  const text = (value: Value, parent: Tag): void => {
    parent.children?.push(value);
    if (parent.name === 'number:text') survey.formatWords += `${value.text}\0`;
  };
  const close = (tag: Tag): void => {
    const shown = isCell(tag) ? shownIn(tag) : '';
    if (shown !== '') {
      const cells = rows.get(cursor.row) ?? [];
      for (let at = 0; at < cursor.width; at++) cells[cursor.column + at] = shown;
      rows.set(cursor.row, cells);
    }
    if (tag.name !== 'table:table') return;
    const columns = columnsOf(rows, wanted);
    if (columns !== undefined) survey.columns.set(cursor.sheet, columns);
    rows = new Map();
  };
  await parts.scan('styles.xml', { text });
  await parts.scan('content.xml', { open, text, close });
  if (seeksHeaders) requireColumns([...survey.columns.values()], wanted);
  return survey;
}
