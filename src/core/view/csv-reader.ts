// Shows CSV as its cells, with NUL for delimiters, quotes and row ends, and for all of a column that is not masked.
import { withRoom } from '../automaton/growable.js';
import { MaskpipeError, option, type Warn } from '../errors.js';
import type { FieldValues } from '../match/field-values.js';
import { wordsOf } from '../text/byte-queue.js';
import { CR, LF, SPACE } from '../text/constants.js';
import { Shifts } from './shifts.js';
import { Spans } from './spans.js';

/** The kinds of span: a cell without quotes, and one that is its whole row. Outside them is a quoted cell. */
export const [BARE, BARE_ROW] = [1, 2];

/** How rows are read. The title, the header and the rest each have their own. */
export interface Columns {
  /** Whether each column is searched. Any cell that it does not speak of is. */
  readonly searched?: readonly boolean[];
  /** The entry of each column that is a field. */
  readonly entries?: readonly (number | undefined)[];
  /** The cells that a row must have, if it matters which column a cell is in. */
  readonly width?: number;
}

const CELL_START = 0;
const IN_BARE = 1;
const IN_QUOTES = 2;
const AFTER_QUOTE = 3;
const QUOTE = 0x22;
const BOM: readonly number[] = [0xef, 0xbb, 0xbf];

/** Of four bytes, the top bit of the first that is a delimiter, a quote or a line break, and perhaps of others. */
function stopsIn(word: number, delimiters: number): number {
  const found = ((word ^ delimiters) - 0x01010101) | ((word ^ 0x22222222) - 0x01010101) | (word - 0x0e0e0e0e);
  return found & ~word & (0x80808080 | 0);
}

export class CsvReader {
  readonly shifts: Shifts = new Shifts();
  readonly spans: Spans = new Spans();
  /** The offsets of the quotes inside bare cells, which must be doubled if their cell is quoted. */
  readonly bareQuotes: number[] = [];
  private readonly delimiter: number;
  private readonly fields: FieldValues | undefined;
  private readonly warn: Warn;
  private readonly problems: Set<string> = new Set();
  private text: Uint8Array = new Uint8Array(0);
  private origin = 0;
  private state = CELL_START;
  private column = 0;
  private rowStart = 0;
  private line = 1;
  /** Of the quoted cell in hand: its first line, and the delimiters in it. */
  private quotedLine = 0;
  private quotedDelimiters = 0;

  constructor(delimiter: string, fields: FieldValues | undefined, warn: Warn) {
    this.warn = warn;
    this.delimiter = delimiter.charCodeAt(0);
    this.fields = fields;
  }

  read(bytes: Uint8Array, isLast: boolean, { searched, entries, width }: Columns): Uint8Array {
    this.text = withRoom(this.text, bytes.length + 5);
    const { text, delimiter, origin, spans, fields } = this;
    const [sourceWords, textWords, delimiters] = [wordsOf(bytes), wordsOf(text), Math.imul(delimiter, 0x01010101)];
    let { state, column } = this;
    let shown = searched?.[column] === false ? 0 : 0xff;
    let length = origin === 0 && BOM.every((byte, index) => bytes[index] === byte) ? BOM.length : 0;
    text.fill(0, 0, length);
    for (let at = length; at < bytes.length; at++) {
      const byte = bytes[at];
      if (state === IN_QUOTES) {
        if (byte === LF) this.line++;
        else if (byte === delimiter) this.quotedDelimiters++;
        // What this quote stands for is written when the next byte is known.
        if (byte === QUOTE) state = AFTER_QUOTE;
        else text[length++] = byte & shown;
        continue;
      }
      if (state === AFTER_QUOTE) {
        text[length++] = byte === QUOTE ? QUOTE & shown : 0;
        state = byte === QUOTE ? IN_QUOTES : CELL_START;
        if (byte === QUOTE) {
          this.shifts.add(origin + length, 1);
          continue;
        }
        this.endQuoted(origin + length - 1, byte, width);
      }
      if (byte === delimiter || byte === LF || byte === CR) {
        if (state === IN_BARE) spans.close(origin + length, column === 0 && byte !== delimiter ? BARE_ROW : BARE);
        fields?.close(origin + length);
        if (byte !== delimiter) this.endRow(origin + length, column, width);
        if (byte === LF) this.line++;
        column = byte === delimiter ? column + 1 : 0;
        shown = searched?.[column] === false ? 0 : 0xff;
        state = CELL_START;
        text[length++] = 0;
        continue;
      }
      if (state === CELL_START) {
        const entry = entries?.[column];
        if (entry !== undefined) fields?.open(origin + length + Number(byte === QUOTE), entry);
        state = byte === QUOTE ? IN_QUOTES : IN_BARE;
        if (byte !== QUOTE) spans.open(origin + length, BARE);
        this.quotedLine = this.line;
        this.quotedDelimiters = 0;
      } else if (byte === QUOTE) {
        this.bareQuotes.push(origin + length);
      }
      text[length++] = state === IN_QUOTES ? 0 : byte & shown;
      // The rest of a bare cell is most of the text.
      if (state !== IN_BARE) continue;
      for (let stops = 0; stops === 0 && at + 5 <= bytes.length; ) {
        const word = sourceWords.getInt32(at + 1, true);
        textWords.setInt32(length, shown === 0 ? 0 : word, true);
        stops = stopsIn(word, delimiters);
        const plain = stops === 0 ? 4 : (31 - Math.clz32(stops & -stops)) >> 3;
        at += plain;
        length += plain;
      }
    }
    this.state = state;
    this.column = column;
    if (isLast && state === AFTER_QUOTE) text[length++] = 0;
    this.origin += length;
    if (isLast) this.end(width);
    return text.subarray(0, length);
  }

  private endQuoted(end: number, next: number, width: number | undefined): void {
    this.fields?.close(end);
    if (width === undefined) return;
    const breaks = this.line - this.quotedLine;
    if (next !== this.delimiter && next > SPACE) this.warnOfRow(this.line, 'text follows a closing quote');
    // The rows that a stray quote has swallowed bring all their delimiters with them.
    else if (breaks > 0 && width > 1 && this.quotedDelimiters === breaks * (width - 1))
      this.warnOfRow(this.quotedLine, 'a quoted cell seems to hold whole rows');
  }

  private endRow(end: number, column: number, width: number | undefined): void {
    if (width !== undefined && end > this.rowStart && column + 1 !== width)
      this.warnOfRow(this.line, `the row has ${column < width ? 'fewer' : 'more'} cells than the header`);
    this.rowStart = end + 1;
  }

  private warnOfRow(line: number, problem: string): void {
    if (this.problems.has(problem)) return;
    this.problems.add(problem);
    this.warn(`line ${line}: ${problem}, so a value may lie outside its column; mend the row`);
  }

  private end(width: number | undefined): void {
    if (this.state === IN_BARE) this.spans.close(this.origin, this.column === 0 ? BARE_ROW : BARE);
    // The rest of the file would have passed for one cell of one column.
    if (this.state === IN_QUOTES && width !== undefined)
      throw new MaskpipeError(
        'INVALID_INPUT',
        `line ${this.quotedLine}: a quote is never closed; mend the row, or leave out ${option('columns')}`,
      );
    if (this.state === AFTER_QUOTE) this.endQuoted(this.origin - 1, LF, width);
    this.endRow(this.origin, this.column, width);
  }
}
