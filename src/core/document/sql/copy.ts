// The rows after PostgreSQL's `COPY … FROM stdin;`: a line each, with tabs between the cells, up to a line of `\.`.
import type { Engine } from '../../engine/engine.js';
import type { Edit } from '../../engine/finder.js';
import type { Matcher, Window } from '../../match/window.js';
import { CR, LF, TAB } from '../../text/constants.js';
import type { Piece } from '../piece.js';
import type { Column } from './schema.js';
import { type NumberedSource, newToken, type Token } from './token.js';

const END_OF_ROWS = /\n\\\.(?=\r?\n|\r?$)/g;

/** What one reading took: its length, the column in which it began, and whether it began or ended within a cell. */
interface Rows {
  readonly source: NumberedSource;
  readonly length: number;
  readonly index: number;
  readonly isInCell: boolean;
  readonly isCut: boolean;
}

/** Most rows hold no match, so they are cut into cells only when that is asked for. */
export class CopiedRows {
  hasEnded = false;
  private readonly columns: readonly Column[];
  /** The column in which the next byte lies, and whether its cell has begun. */
  private index = 0;
  private isInCell = false;

  constructor(columns: readonly Column[]) {
    this.columns = columns;
  }

  /** Reads the cells that end by the limit. With `mustCut`, a first one that does not is cut there. */
  read(source: NumberedSource, limit: number, mustCut: boolean): { length: number; cells: Piece['regions'] } {
    const { bytes } = source;
    const { index, isInCell } = this;
    const isAtEnd = this.isAtLineStart && /^\\\.(?:\r?\n|\r?$)/.test(bytes.slice(0, 4));
    END_OF_ROWS.lastIndex = 0;
    const end = isAtEnd ? 0 : (END_OF_ROWS.exec(bytes)?.index ?? Infinity) + 1;
    this.hasEnded = end < limit;
    const lineStart = bytes.lastIndexOf('\n', limit - 1) + 1;
    let length = this.hasEnded ? end : lineStart;
    if (length > 0) this.index = 0;
    else if (!this.hasEnded) {
      for (let tab = bytes.indexOf('\t'); tab >= 0 && tab < limit; tab = bytes.indexOf('\t', length)) {
        length = tab + 1;
        this.index++;
      }
    }
    const isCut = length === 0 && mustCut && !this.hasEnded;
    if (isCut) length = limit;
    if (length > 0) this.isInCell = isCut;
    const rows = { source, length, index, isInCell, isCut };
    return {
      length,
      cells: (edits) => (edits === undefined ? this.cellsIn(rows, 0, length) : this.cellsNear(rows, edits)),
    };
  }

  private get isAtLineStart(): boolean {
    return this.index === 0 && !this.isInCell;
  }

  private cellsNear(rows: Rows, edits: readonly Edit[]): Token[] {
    const { source, length } = rows;
    const { bytes, start: origin } = source;
    let done = 0;
    return edits.flatMap(({ start, end }) => {
      if (end - origin <= done || start - origin >= length) return [];
      const from = Math.max(done, bytes.lastIndexOf('\n', start - origin) + 1);
      done = Math.min(length, bytes.indexOf('\n', end - origin - 1) + 1 || length);
      return this.cellsIn(rows, from, done);
    });
  }

  /** `from` is 0, or the start of a line. */
  private cellsIn({ source, index: first, isInCell, isCut }: Rows, from: number, to: number): Token[] {
    const { bytes } = source;
    const cells: Token[] = [];
    for (let at = from, start = from, index = from === 0 ? first : 0; at <= to; at++) {
      const code = at === to ? LF : bytes.charCodeAt(at);
      if (code !== TAB && code !== LF && code !== CR) continue;
      if (at > start) {
        const cell = newToken('cell', source, start, at, '\t', isCut || (isInCell && start === 0));
        cell.column = this.columns[index];
        cells.push(cell);
      }
      start = at + 1;
      index = code === TAB ? index + 1 : 0;
    }
    return cells;
  }
}

const inRows = (matchers: readonly Matcher[], partsCells: (offset: number) => boolean): Matcher[] =>
  matchers.map((matcher) => ({ scan: (window: Window): void => matcher.scan({ ...window, partsCells }) }));

/** With this engine, a field's value in a row ends with its cell. A tab that was decoded lies within a cell. */
export function knowingRows(engine: Engine, isRowAt: (offset: number) => boolean): Engine {
  const { fields, decoding } = engine;
  if (fields === undefined) return engine;
  const newMatchers: Engine['newMatchers'] = (...reading) => inRows(engine.newMatchers(...reading), isRowAt);
  const decoded: Engine['decoding'] = decoding && {
    ...decoding,
    newMatchers: (reading, warn, offsetOf) =>
      inRows(decoding.newMatchers(reading, warn, offsetOf), (at) => {
        const offset = offsetOf(at);
        return offset !== undefined && isRowAt(offset);
      }),
  };
  return Object.create(engine, { newMatchers: { value: newMatchers }, decoding: { value: decoded } });
}
