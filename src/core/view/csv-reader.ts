import { MaskpipeError, option, type Warn } from '../errors.js';
import type { Kernel } from '../kernel/kernel.js';
import {
  COLUMN_SKIPPED,
  CSV_COLUMN_COUNT,
  CSV_DELIMITER,
  CSV_SKIPS_SPACES,
  CSV_WIDTH,
  NOTE_BARE_QUOTE,
  NOTE_FEWER_CELLS,
  NOTE_MORE_CELLS,
  NOTE_RECORD_END,
  NOTE_SWALLOWED_ROWS,
  NOTE_TEXT_AFTER_QUOTE,
  NOTE_UNCLOSED_QUOTE,
  NOTE_VALUE,
  NOTE_VALUE_END,
  NOTES_RECORD_END,
  STATE_WORDS,
} from '../kernel/view-layout.js';
import type { FieldValues } from '../match/field-values.js';
import type { Place } from '../match/fields/fields.js';
import type { Header } from './csv-header.js';
import { CsvPairs, isPairPart } from './csv-pairs.js';
import { LATE_LABEL } from './json-fields.js';
import { KernelReader } from './kernel-reader.js';

/** How rows are read. The title, the header and the rest each have their own. */
export interface Columns {
  /** Whether each column is searched. Any cell that it does not speak of is. */
  readonly searched?: readonly boolean[];
  /** The place of each column's cells. */
  readonly places?: readonly Place[];
  /** Each row has a label, which says what its value is. */
  readonly isPaired?: boolean;
  /** The cells that a row must have, if it matters which column a cell is in. */
  readonly width?: number;
}

const PROBLEMS: Readonly<Record<number, string>> = {
  [NOTE_TEXT_AFTER_QUOTE]: 'text follows a closing quote',
  [NOTE_SWALLOWED_ROWS]: 'a quoted cell seems to hold whole rows',
  [NOTE_FEWER_CELLS]: 'the row has fewer cells than the header',
  [NOTE_MORE_CELLS]: 'the row has more cells than the header',
};

/** Tells the kernel's reader of CSV about the columns, and words what it finds wrong. */
export class CsvReader extends KernelReader {
  /** The offsets of the quotes inside bare cells, which must be doubled if their cell is quoted. */
  readonly bareQuotes: number[] = [];
  /** The line of the first problem of each kind, and how many of those have been warned of. */
  private readonly problems: Map<number, number> = new Map();
  private warned = 0;
  private pairs: CsvPairs | undefined;
  private readonly warn: Warn;

  constructor(kernel: Kernel, { delimiter, isSpaced }: Header, fields: FieldValues | undefined, warn: Warn) {
    super(kernel, 'csv', new Int32Array(STATE_WORDS), fields);
    this.state[CSV_DELIMITER] = delimiter.charCodeAt(0);
    this.state[CSV_SKIPS_SPACES] = Number(isSpaced);
    this.warn = warn;
  }

  setColumns({ searched = [], places = [], width = 0, isPaired = false }: Columns): void {
    const count = Math.max(searched.length, places.length);
    const state = new Int32Array(STATE_WORDS + count);
    state.set(this.state.subarray(0, STATE_WORDS));
    state[CSV_WIDTH] = width;
    state[NOTES_RECORD_END] = Number(isPaired);
    if (isPaired && this.fields) this.pairs = new CsvPairs(this.fields, (start, end) => this.textOf(start, end));
    const noted = places.map((place) => (place.entry !== undefined || (isPaired && isPairPart(place)) ? place.id : 0));
    state[CSV_COLUMN_COUNT] = count;
    for (let column = 0; column < count; column++)
      state[STATE_WORDS + column] = ((noted[column] ?? 0) << 1) | (searched[column] === false ? COLUMN_SKIPPED : 0);
    this.state = state;
  }

  /** A listener may use this very masker, so it is warned only after the kernel's results have been read. */
  override read(bytes: Uint8Array, isLast: boolean): Uint8Array {
    const text = super.read(bytes, isLast);
    for (const [kind, line] of [...this.problems].slice(this.warned)) {
      this.warned++;
      if (kind === NOTE_UNCLOSED_QUOTE)
        throw new MaskpipeError(
          'INVALID_INPUT',
          `line ${line}: a quote is never closed; mend the row, or leave out ${option('columns')}`,
        );
      this.warn(`line ${line}: ${PROBLEMS[kind]}, so a value may lie outside its column; mend the row`);
    }
    return text;
  }

  protected override decidedTo(length: number, isLast: boolean): number {
    const { pairs } = this;
    if (pairs === undefined) return length;
    const decided = pairs.decidedTo(length, isLast);
    if (pairs.hasMissed) this.warn(LATE_LABEL);
    pairs.hasMissed = false;
    return decided;
  }

  protected override takeNote(kind: number, offset: number, value: number): void {
    if (this.pairs && (kind === NOTE_VALUE || kind === NOTE_VALUE_END || kind === NOTE_RECORD_END))
      this.pairs.takeNote(kind, offset, value);
    else if (kind < NOTE_BARE_QUOTE) super.takeNote(kind, offset, value);
    else if (kind === NOTE_BARE_QUOTE) this.bareQuotes.push(offset);
    else if (!this.problems.has(kind)) this.problems.set(kind, value);
  }
}
