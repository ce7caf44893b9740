import { MaskpipeError, type Warn } from '../errors.js';
import type { Edit } from '../stream/edits.js';
import type { Layout } from '../stream/scanner.js';
import type { View } from '../stream/view.js';
import { ByteQueue, NO_BYTES } from '../text/byte-queue.js';
import { chooseColumns, readHeader } from './csv-header.js';
import { BARE_ROW, CsvReader } from './csv-reader.js';
import { quoteAt } from './shifts.js';

/** A cell without quotes is held back, up to this many bytes, in case a mask in it needs them. */
const LONGEST_QUOTABLE = 1024 * 1024;

function doubleQuotes(edit: Edit): Edit {
  edit.text = edit.text.replaceAll('"', '""');
  return edit;
}

/** Keeps the rows and columns of CSV: a mask is escaped, and its cell is quoted if need be. */
export class CsvView implements View {
  settled = 0;
  private readonly layout: Layout;
  private readonly isShowable: (text: string) => boolean;
  private readonly warn: Warn;
  private readonly opening: ByteQueue = new ByteQueue();
  private reader: CsvReader | undefined;
  private delimiter = ',';
  /** Edits in a cell that is not settled yet. */
  private waiting: Edit[] = [];

  constructor(layout: Layout, isShowable: (text: string) => boolean, warn: Warn) {
    this.warn = warn;
    this.layout = layout;
    this.isShowable = isShowable;
  }

  decode(bytes: Uint8Array, isLast: boolean): Uint8Array {
    if (this.reader !== undefined) return this.reader.read(bytes, isLast);
    const { opening, layout } = this;
    opening.append(bytes);
    const header = opening.length > 0 ? readHeader(opening.view(), isLast, layout.delimiter) : undefined;
    if (header === undefined) return NO_BYTES;
    const masked = layout.columns?.length ? chooseColumns(header, layout.columns, this.isShowable) : undefined;
    this.delimiter = header.delimiter;
    this.reader = new CsvReader(header.delimiter, masked, this.warn);
    return this.reader.read(opening.view(), isLast);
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

  private inBareCell({ spans: { start, end, kind }, bareQuotes }: CsvReader, edits: Edit[]): Edit[] {
    const remaining = edits.reduce((length, edit) => length - (edit.end - edit.start) + edit.text.length, end - start);
    const quotes = bareQuotes.filter(
      (at) => at >= start && at < end && !edits.some((edit) => edit.start <= at && at < edit.end),
    );
    const needsQuotes =
      edits.some(({ text }) => /["\r\n]/.test(text) || text.includes(this.delimiter)) ||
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
