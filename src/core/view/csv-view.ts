import type { Edit } from '../engine/finder.js';
import { MaskpipeError, type Warn } from '../errors.js';
import type { Kernel } from '../kernel/kernel.js';
import { BARE_ROW } from '../kernel/view-layout.js';
import type { FieldValues } from '../match/field-values.js';
import type { Place } from '../match/fields/fields.js';
import { ByteQueue, NO_BYTES } from '../text/byte-queue.js';
import { chooseColumns, type Header, readHeader } from './csv-header.js';
import { isPairPart, pairedPlaces } from './csv-pairs.js';
import { type Columns, CsvReader } from './csv-reader.js';
import type { Layout } from './formats.js';
import { quoteAt } from './shifts.js';
import type { View } from './view.js';

/** A cell without quotes is held back, up to this many bytes, in case a mask in it needs them. */
const LONGEST_QUOTABLE = 1024 * 1024;

function doubleQuotes(edit: Edit): Edit {
  if (edit.text.includes('"')) edit.text = edit.text.replaceAll('"', '""');
  return edit;
}

/** Keeps the rows and columns of CSV: a mask is escaped, and its cell is quoted if need be. */
export class CsvView implements View {
  settled = 0;
  private readonly kernel: Kernel;
  private readonly layout: Layout;
  private readonly isShowable: (text: string) => boolean;
  private readonly warn: Warn;
  private readonly opening: ByteQueue = new ByteQueue();
  private reader: CsvReader | undefined;
  private readonly fields: FieldValues | undefined;
  private delimiter = ',';
  /** Edits in a cell that is not settled yet. */
  private waiting: Edit[] = [];

  constructor(
    kernel: Kernel,
    layout: Layout,
    fields: FieldValues | undefined,
    isShowable: (text: string) => boolean,
    warn: Warn,
  ) {
    this.kernel = kernel;
    this.warn = warn;
    this.layout = layout;
    this.fields = fields;
    this.isShowable = isShowable;
  }

  decode(bytes: Uint8Array, isLast: boolean): Uint8Array {
    if (this.reader !== undefined) return this.reader.read(bytes, isLast);
    const { opening, fields } = this;
    const { delimiter, columns = [] } = this.layout;
    opening.append(bytes);
    const header =
      opening.length > 0
        ? readHeader(opening.view(), isLast, { delimiter, columns, root: fields?.fields.root })
        : undefined;
    return header === undefined ? NO_BYTES : this.readOpening(header, isLast);
  }

  private readOpening(header: Header, isLast: boolean): Uint8Array {
    const { opening, fields } = this;
    const { columns = [], keepKeys } = this.layout;
    const { names, start, end } = header;
    const chosen = columns.length > 0 ? chooseColumns(header, columns, this.isShowable) : undefined;
    const paired = fields && pairedPlaces(fields.fields.root, names);
    const places = paired ?? (fields === undefined ? [] : names.map((name) => fields.fields.root.under(name)));
    // Columns that were left out are not read for the sake of a detector alone.
    const isWanted = (place: Place, column: number): boolean =>
      place.slot === 'value' && (chosen?.[column] !== false || fields?.fields.names.length !== 0);
    const isPaired = paired?.some(isWanted) === true;
    const isRead = (place: Place | undefined): boolean =>
      place !== undefined && (place.entry !== undefined || (isPaired && isPairPart(place)));
    const searched = chosen?.map((isChosen, column) => isChosen || isRead(places[column]));
    const mindsColumns = chosen !== undefined || places.some(isRead);
    const reader = new CsvReader(this.kernel, header, fields, this.warn);
    this.delimiter = header.delimiter;
    this.reader = reader;
    const text = new ByteQueue();
    const read = (rows: Uint8Array, how: Columns, endsInput: boolean): void => {
      reader.setColumns(how);
      text.append(reader.read(rows, endsInput));
    };
    read(opening.view(0, start), {}, false);
    read(opening.view().subarray(start, end), { searched: keepKeys ? names.map(() => false) : chosen }, false);
    read(
      opening.view().subarray(end),
      { searched, places, isPaired, width: mindsColumns ? names.length : undefined },
      isLast,
    );
    return text.view();
  }

  toSource(offset: number): number {
    return this.reader?.shifts.toSource(offset) ?? offset;
  }

  translate(found: Edit[], settled: number): Edit[] {
    if (this.reader === undefined) return found;
    const { spans, shifts, bareQuotes } = this.reader;
    const edits = this.waiting.concat(found);
    const translated: Edit[] = [];
    const isWaiting = (): boolean => spans.end > settled && settled - spans.start <= LONGEST_QUOTABLE;
    let first = 0;
    while (first < edits.length) {
      if (!spans.seek(edits[first].matchStart)) {
        translated.push(doubleQuotes(edits[first++]));
        continue;
      }
      if (isWaiting()) break;
      let end = first;
      while (end < edits.length && edits[end].matchStart < spans.end) end++;
      for (const edit of this.inBareCell(this.reader, edits.slice(first, end))) translated.push(edit);
      first = end;
    }
    this.waiting = edits.slice(first);
    const released = spans.seek(settled) && isWaiting() ? spans.start : settled;
    bareQuotes.splice(0, bareQuotes.findLastIndex((offset) => offset < released) + 1);
    this.settled = shifts.translate(translated, released);
    return translated;
  }

  private breaksCell(text: string): boolean {
    return /["\r\n]/.test(text) || text.includes(this.delimiter);
  }

  private inBareCell({ spans: { start, end, kind }, bareQuotes }: CsvReader, edits: Edit[]): Edit[] {
    if (edits.every(({ text }) => text !== '' && !this.breaksCell(text))) return edits;
    const remaining = edits.reduce((length, edit) => length - (edit.end - edit.start) + edit.text.length, end - start);
    const quotes = bareQuotes.filter(
      (at) => at >= start && at < end && !edits.some((edit) => edit.start <= at && at < edit.end),
    );
    const needsQuotes =
      edits.some(({ text }) => this.breaksCell(text)) ||
      // An empty row would be no row, and a quote that comes first would open the cell.
      (remaining === 0 && kind === BARE_ROW) ||
      (quotes.length > 0 && edits[0].start === start && edits[0].text === '');
    if (!needsQuotes) return edits;
    if (end - start > LONGEST_QUOTABLE)
      throw new MaskpipeError(
        'LIMIT_EXCEEDED',
        'a cell of over 1 MB has no quotes, and its mask needs them; quote the cell, or use a mask without commas and quotes',
      );
    const inside = [...edits.map(doubleQuotes), ...quotes.map(quoteAt)].sort((left, right) => left.start - right.start);
    return [quoteAt(start), ...inside, quoteAt(end)];
  }
}
