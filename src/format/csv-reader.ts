// Shows CSV as its cells, with NUL for delimiters, quotes and row ends, and for all of a column that is not masked.
import { withRoom } from '../automaton/growable.js';
import { MaskpipeError, type Warn } from '../errors.js';
import { CR, LF, SPACE } from '../text/constants.js';
import { Shifts } from './shifts.js';
import { Spans } from './spans.js';

/** The kinds of span: a cell without quotes, and one that is its whole row. Outside them is a quoted cell. */
export const [BARE, BARE_ROW] = [1, 2];

const CELL_START = 0;
const IN_BARE = 1;
const IN_QUOTES = 2;
const AFTER_QUOTE = 3;
const QUOTE = 0x22;
const BOM: readonly number[] = [0xef, 0xbb, 0xbf];

export class CsvReader {
  readonly shifts: Shifts = new Shifts();
  readonly spans: Spans = new Spans();
  /** The offsets of the quotes inside bare cells, which must be doubled if their cell is quoted. */
  readonly bareQuotes: number[] = [];
  private readonly delimiter: number;
  private readonly masked: readonly boolean[] | undefined;
  private readonly warn: Warn;
  private hasWarned = false;
  private text: Uint8Array = new Uint8Array(0);
  private origin = 0;
  private state = CELL_START;
  private column = 0;
  private line = 1;
  private quotedLine = 0;

  /** `masked` says for each column whether it is. Any cell that it does not speak of is. */
  constructor(delimiter: string, masked: readonly boolean[] | undefined, warn: Warn) {
    this.warn = warn;
    this.delimiter = delimiter.charCodeAt(0);
    this.masked = masked;
  }

  /** The first call has at least the first row. */
  read(bytes: Uint8Array, isLast: boolean): Uint8Array {
    this.text = withRoom(this.text, bytes.length + 1);
    const { text, delimiter, masked, origin, spans } = this;
    let { state, column } = this;
    let shown = masked?.[column] === false ? 0 : 0xff;
    let length = origin === 0 && BOM.every((byte, index) => bytes[index] === byte) ? BOM.length : 0;
    for (let at = length; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LF) this.line++;
      if (state === IN_QUOTES) {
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
        if (byte !== delimiter && byte > SPACE) this.warnOfRow('text follows a closing quote');
      }
      if (byte === delimiter || byte === LF || byte === CR) {
        if (state === IN_BARE) spans.close(origin + length, column === 0 && byte !== delimiter ? BARE_ROW : BARE);
        column = byte === delimiter ? column + 1 : 0;
        shown = masked?.[column] === false ? 0 : 0xff;
        state = CELL_START;
        text[length++] = 0;
        if (column === masked?.length) this.warnOfRow('the row has more cells than the header');
      } else if (state === CELL_START && byte === QUOTE) {
        state = IN_QUOTES;
        this.quotedLine = this.line;
        text[length++] = 0;
      } else {
        if (state === CELL_START) spans.open(origin + length, BARE);
        else if (byte === QUOTE) this.bareQuotes.push(origin + length);
        state = IN_BARE;
        text[length++] = byte & shown;
      }
    }
    this.state = state;
    this.column = column;
    if (isLast && state === AFTER_QUOTE) text[length++] = 0;
    this.origin += length;
    if (isLast) this.end();
    return text.subarray(0, length);
  }

  private warnOfRow(problem: string): void {
    if (this.masked === undefined || this.hasWarned) return;
    this.hasWarned = true;
    this.warn(
      `line ${this.line}: ${problem}, so a term may lie outside its column; mend the row, or leave out --columns`,
    );
  }

  private end(): void {
    if (this.state === IN_BARE) this.spans.close(this.origin, this.column === 0 ? BARE_ROW : BARE);
    // The rest of the file would have passed for one cell of one column.
    if (this.state === IN_QUOTES && this.masked !== undefined)
      throw new MaskpipeError(
        'INVALID_INPUT',
        `line ${this.quotedLine}: a quote is never closed; mend the row, or leave out --columns`,
      );
  }
}
