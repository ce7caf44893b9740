// Reads the cells of a sheet's rows.
import { ATTRIBUTES, attributePattern, elementPattern, fromXml, NS, richText, textOf } from './markup.js';
import { columnAt } from './ranges.js';

/** Nearly every cell is of the first form, which gives all that is in it at once. */
const TOKEN = new RegExp(
  '<c r="([A-Z]+)\\d+"(?: s="(\\d+)")?(?: t="(\\w+)")?(?: ?/>|>(?:<f>([^<]*)</f>)?<v>([^<]*)</v></c>)' +
    `|<${NS}row(${ATTRIBUTES})/?>|<(${NS})c(${ATTRIBUTES})(?:/>|>(.*?)</\\7c\\s*>)`,
  'gs',
);
const ROW_END = '</row>';
const [PLACE, STYLE, TYPE] = ['r', 's', 't'].map(attributePattern);
export const FORMULA: RegExp = elementPattern('f', '');
const VALUE: RegExp = elementPattern('v', '');
export const INLINE: RegExp = elementPattern('is', '');

export interface Cell {
  /** Its element's place in the text that was read. */
  readonly start: number;
  readonly end: number;
  readonly row: number;
  readonly column: number;
  readonly style: number;
  readonly type: string;
  /** Empty in a cell that shares another's. */
  readonly formula: string | undefined;
  /** Its text, its number, or the index of its shared string. */
  readonly value: string;
}

/** Rows and cells need not say where they are, so this keeps count. */
export class CellReader {
  private row = -1;
  private column = -1;

  /** Of whole rows. Blank cells are left out. `onStray` is given any XML that is neither a row nor a cell. */
  read(xml: string, onStray?: (xml: string) => void): Cell[] {
    let end = 0;
    const strays: string[] = [];
    const pass = (start: number): void => {
      if (start > end && !(start - end === ROW_END.length && xml.startsWith(ROW_END, end)))
        strays.push(xml.slice(end, start));
    };
    const cells: Cell[] = [];
    TOKEN.lastIndex = 0;
    for (let match = TOKEN.exec(xml); match !== null; match = TOKEN.exec(xml)) {
      pass(match.index);
      end = TOKEN.lastIndex;
      if (match[6] !== undefined) {
        this.row = Number(PLACE.exec(match[6])?.[1] ?? this.row + 2) - 1;
        this.column = -1;
        continue;
      }
      let place: string | undefined = match[1];
      let style: string | undefined = match[2];
      let type: string | undefined = match[3];
      let formula: string | undefined = match[4];
      let value: string | undefined = match[5] && textOf(match[5]);
      if (place === undefined) {
        const [attributes, content = ''] = [match[8], match[9]];
        [place, style, type] = [PLACE.exec(attributes)?.[1], STYLE.exec(attributes)?.[1], TYPE.exec(attributes)?.[1]];
        const [element, , , text = ''] = FORMULA.exec(content) ?? [];
        const inline = INLINE.exec(content);
        const [holder = '', , , held = ''] = inline ?? VALUE.exec(content) ?? [];
        formula = element && text;
        if (inline !== null) type = 'inlineStr';
        value = inline === null ? textOf(held) : richText(held);
        if ((element?.length ?? 0) + holder.length < content.length)
          strays.push(content.replace(FORMULA, '').replace(holder, ''));
      }
      this.column = place === undefined ? this.column + 1 : columnAt(place);
      if (!value && formula === undefined) continue;
      cells.push({
        start: match.index,
        end: TOKEN.lastIndex,
        row: this.row,
        column: this.column,
        style: style === undefined ? 0 : Number(style),
        type: type ?? 'n',
        formula: formula && fromXml(formula),
        value: value ?? '',
      });
    }
    pass(xml.length);
    if (strays.length > 0) onStray?.(strays.join('\n'));
    return cells;
  }
}
