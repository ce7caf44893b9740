// Cells and ranges in A1 notation. Rows and columns count from 0.

export const COLUMNS = 16_384;

export interface Range {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/** Of the letters at an index. */
export function columnAt(text: string, start = 0): number {
  let column = 0;
  for (let at = start; ; at++) {
    const letter = (text.charCodeAt(at) | 0x20) - 0x60;
    if (letter < 1 || letter > 26) return column - 1;
    column = column * 26 + letter;
  }
}

export function rangeOf(reference: string): Range {
  const [first, last = first] = reference.replaceAll('$', '').split(':');
  const rowOf = (cell: string): number => Number(/\d+/.exec(cell)?.[0]) - 1;
  const [left, right] = [columnAt(first), columnAt(last)];
  return { top: rowOf(first), bottom: rowOf(last), left: Math.max(0, left), right: right < 0 ? COLUMNS - 1 : right };
}
