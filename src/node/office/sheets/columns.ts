// Which of a sheet's columns are fields, and which are not searched. Its header is found as that of CSV is.
import type { Compilation } from '../../../core/compile/compilation.js';
import { headerName } from '../../../core/dictionary/source.js';
import { MaskpipeError } from '../../../core/errors.js';
import { type Fields, type Place, SPARED } from '../../../core/match/fields/fields.js';
import { readHeader } from '../../../core/view/csv-header.js';
import { isPairPart, pairedPlaces } from '../../../core/view/csv-pairs.js';
import type { Range } from './ranges.js';

/** The header is among this many rows that are not blank. */
export const HEADER_DEPTH = 50;

export interface Wanted {
  readonly fields: Fields | undefined;
  readonly columns: readonly string[];
}

export const wantedIn = ({ engine, settings }: Compilation): Wanted => ({
  fields: engine.fields,
  columns: settings.columns,
});

/** A cell is searched, left as it is, or masked as the value at a place. */
export type Treatment = 'searched' | 'spared' | Place;

/** The rows under one header. */
export class Columns {
  /** Those of the wanted columns that it has. */
  readonly chosenKeys: readonly string[];
  private readonly range: Range;
  /** The column that says what the row's value is, if each row is a pair. */
  readonly labelColumn: number;
  private readonly places: readonly (Place | undefined)[];
  private readonly searched: readonly boolean[] | undefined;

  /** The names are by the sheet's columns, and the range begins with their row. */
  constructor(names: readonly string[], { fields, columns }: Wanted, range: Range) {
    const paired = fields && pairedPlaces(fields.root, names);
    const keys = columns.map(headerName);
    const chosen = names.map((name) => keys.includes(headerName(name)));
    this.range = range;
    this.chosenKeys = names.map(headerName).filter((key) => keys.includes(key));
    this.places = paired ?? names.map((name) => fields?.root.under(name));
    this.labelColumn = paired?.findIndex((place) => isPairPart(place) && place.label !== undefined) ?? -1;
    this.searched = chosen.includes(true) ? chosen : undefined;
  }

  get isSpecial(): boolean {
    return (
      this.searched !== undefined || this.labelColumn >= 0 || this.places.some((place) => place?.entry !== undefined)
    );
  }

  holds(row: number, column: number): boolean {
    const { top, bottom, left, right } = this.range;
    return row > top && row <= bottom && column >= left && column <= right;
  }

  treatment(column: number, label: string | undefined): Treatment {
    const own = this.places[column];
    const said =
      own?.slot === 'value' && label ? this.places[this.labelColumn]?.label?.placeFor(label.trim()) : undefined;
    const place = said ?? own;
    if (place?.entry !== undefined) return place.entry === SPARED ? 'spared' : place;
    return this.searched?.[column] === false ? 'spared' : 'searched';
  }
}

/** From a sheet's first rows, by their numbers. Undefined if all its columns are searched alike. */
export function columnsOf(rows: ReadonlyMap<number, readonly string[]>, wanted: Wanted): Columns | undefined {
  const lines = [...rows.values()].map((cells) =>
    Buffer.from(`${Array.from(cells, (cell = '') => `"${cell.slice(0, 500).replaceAll('"', '""')}"`).join(',')}\n`),
  );
  if (lines.length === 0) return undefined;
  const header = readHeader(Buffer.concat(lines), true, {
    delimiter: ',',
    columns: wanted.columns,
    root: wanted.fields?.root,
  });
  if (header === undefined) return undefined;
  let offset = 0;
  const index = lines.findIndex(({ length }) => {
    offset += length;
    return offset > header.start;
  });
  const columns = new Columns(header.names, wanted, {
    top: [...rows.keys()][index],
    bottom: Infinity,
    left: 0,
    right: Infinity,
  });
  return columns.isSpecial ? columns : undefined;
}

export function requireColumns(found: readonly Columns[], { columns }: Wanted): void {
  const unknown = columns.find((name) => !found.some(({ chosenKeys }) => chosenKeys.includes(headerName(name))));
  if (unknown !== undefined)
    throw new MaskpipeError(
      'UNKNOWN_COLUMN',
      `no sheet has a column "${unknown}"; give its name as the header spells it`,
    );
}
