import { entryAt } from '../dictionary/entry.js';
import { snifferFor } from '../encoding/by-name.js';
import type { FinderOptions } from '../engine/edits.js';
import { beginScan, type Engine, endScan, newSearch } from '../engine/engine.js';
import type { Edit } from '../engine/finder.js';
import type { WindowSearch } from '../engine/search.js';
import { type Match, nameOf } from '../mask/masks.js';
import { FieldValues } from '../match/field-values.js';
import type { Fields, Place } from '../match/fields/fields.js';
import { newTally, type Tally } from '../stats/tally.js';
import { NO_BYTES } from '../text/byte-queue.js';
import { decoder, encoder, utf8LengthOf, utf16Units } from '../text/utf8.js';
import { maskHiddenValues, mayHideValues } from '../values/logged-json.js';
import { type Layout, newFinder } from '../view/formats.js';
import { MAY_NEED_BASE64 } from '../view/json-base64.js';
import { JsonRecord } from './json-record.js';
import { maskBytes } from './whole-bytes.js';
import { KernelWriter, renderWindow } from './writers.js';

/** A string up to this long is encoded straight into the kernel, as one window. */
const LONGEST_DIRECT = 128 * 1024;
/** A longer text of JSON is read in slices. */
const LONGEST_RECORD = 16 * 1024;

/** Maps offsets in a string's UTF-8 to its indexes. It is quick when they come nearly in order. */
export function indexFinder(bytes: Uint8Array): (offset: number) => number {
  let at = 0;
  let index = 0;
  return (offset: number): number => {
    while (at < offset) index += utf16Units(bytes[at++]);
    while (at > offset) index -= utf16Units(bytes[--at]);
    return index;
  };
}

function counted(masked: string, bytesIn: number, bytesOut: number, tally: Tally | undefined): string {
  if (tally === undefined) return masked;
  tally.bytesIn += bytesIn;
  tally.bytesOut += bytesOut;
  return masked;
}

/** Masks and searches strings. */
export class Strings {
  private readonly engine: Engine;
  private readonly layout: Layout;
  private readonly isKernelWritten: boolean;
  private readonly record: JsonRecord | undefined;
  private input: Uint8Array = NO_BYTES;
  private inputAddress = 0;
  /** The last string's search, which serves the next: making one costs a good part of scanning a line. */
  private search: WindowSearch | undefined;
  private searchTally: Tally | undefined;

  constructor(engine: Engine, layout: Layout) {
    this.engine = engine;
    this.layout = layout;
    this.isKernelWritten = layout.format === 'text' && engine.masks.suitsKernel;
    const takesRecords = layout.format === 'json' && engine.masks.suitsKernel && engine.jsonWarning === undefined;
    this.record = takesRecords ? new JsonRecord(engine, layout.keepKeys === true) : undefined;
  }

  mask(text: string, tally?: Tally): string {
    if (this.layout.format !== 'json' || !mayHideValues(text)) return this.maskAsWritten(text, tally);
    const { engine } = this;
    const own = tally ?? newTally();
    const { bytesIn, bytesOut } = own;
    const opened = maskHiddenValues(text, {
      root: engine.fields?.root,
      text: (value, place) => this.plain().maskAt(value, place, own),
      bytes: (bytes) => maskBytes(engine, snifferFor(undefined, false), bytes, own),
    });
    const masked = this.maskAsWritten(opened, own);
    // The sizes are those of the record, and not of its parts as well.
    own.bytesIn = bytesIn + utf8LengthOf(text);
    own.bytesOut = bytesOut + utf8LengthOf(masked);
    return masked;
  }

  private plain(): Strings {
    return new Strings(this.engine, { format: 'text' });
  }

  private maskAsWritten(text: string, tally: Tally | undefined): string {
    const isDirect = text.length <= LONGEST_DIRECT;
    if (this.isKernelWritten && text.isWellFormed())
      return isDirect ? this.maskDirectly(text, tally) : this.maskInBlocks(text, tally);
    const isRecord = this.record !== undefined && text.length <= LONGEST_RECORD && text.isWellFormed();
    const masked = isRecord ? this.maskRecord(this.record, text, tally) : undefined;
    // UTF-8 cannot hold a lone surrogate, so a string with one is spliced too.
    return masked ?? this.splice(text, { tally });
  }

  /** Masks all of a text as the value at this place. */
  maskAt(text: string, place: Place, tally: Tally): string {
    const matcher = new FieldValues(this.engine.fields as Fields);
    matcher.openAt(0, place);
    return this.splice(text, { tally, matcher });
  }

  find(text: string): Match[] {
    return this.locate(text).map(({ start, end, entry }) => ({
      start,
      end,
      ...nameOf(entryAt(this.engine.entries, entry), entry),
    }));
  }

  /** The edits that mask a text, by its indexes. */
  edits(text: string, warn?: FinderOptions['warn']): Pick<Edit, 'start' | 'end' | 'text' | 'entry'>[] {
    const { edits, indexOf } = this.findEdits(text, { warn });
    return edits.map((edit) => ({ ...edit, start: indexOf(edit.start), end: indexOf(edit.end) }));
  }

  locate(text: string, warn?: FinderOptions['warn']): { start: number; end: number; entry: number }[] {
    const { edits, indexOf } = this.findEdits(text, { onlyLocates: true, warn });
    const matches = edits.filter(({ entry }) => entry >= 0);
    return matches.map(({ matchStart, matchEnd, entry }) => ({
      start: indexOf(matchStart),
      end: indexOf(matchEnd),
      entry,
    }));
  }

  /** Writes the text into the kernel's input, and returns its length there. */
  private load(text: string): number {
    const { kernel } = this.engine;
    kernel.reserve(text.length * 3);
    // A view is emptied when the memory grows.
    if (this.inputAddress !== kernel.input || this.input.length === 0) {
      this.inputAddress = kernel.input;
      this.input = kernel.memory.bytes.subarray(kernel.input);
    }
    return encoder.encodeInto(text, this.input).written;
  }

  private maskDirectly(text: string, tally: Tally | undefined): string {
    const length = this.load(text);
    // Only the matchers that read lines keep state.
    if (this.search === undefined || this.searchTally !== tally || this.engine.reach.needsLines) {
      this.search = newSearch(this.engine, { tally });
      this.searchTally = tally;
    }
    const { search } = this;
    search.rewind();
    beginScan();
    try {
      return this.render(text, length, search, search.scanInput(length, true), tally);
    } finally {
      endScan();
    }
  }

  /** Undefined if it has a match that only the general way can mask. */
  private maskRecord(record: JsonRecord, text: string, tally: Tally | undefined): string | undefined {
    record.load(text);
    if (record.isTerraform) return undefined;
    const { length } = record;
    // A listener may use this very masker, so a record that brings a warning goes the general way too.
    let hasWarning = false;
    const warn = (): void => {
      hasWarning = true;
    };
    const search = newSearch(this.engine, { reading: 'values', matcher: record.fields, warn });
    const matchCount = search.scanInput(record.textLength, true);
    if (hasWarning || (matchCount > 0 && (!record.isPlain(search, matchCount) || MAY_NEED_BASE64.test(text))))
      return undefined;
    if (matchCount > 0) record.restore();
    if (matchCount > 0 && tally !== undefined) this.engine.counter.count(matchCount, tally.counts);
    return this.render(text, length, search, matchCount, tally);
  }

  private render(
    text: string,
    length: number,
    search: WindowSearch,
    matchCount: number,
    tally: Tally | undefined,
  ): string {
    if (matchCount === 0) return counted(text, length, length, tally);
    const output = renderWindow(this.engine, search, matchCount);
    return counted(decoder.decode(output), length, output.length, tally);
  }

  private maskInBlocks(text: string, tally: Tally | undefined): string {
    const bytes = encoder.encode(text);
    let [masked, length] = ['', 0];
    new KernelWriter(this.engine, tally).push(bytes, true, (output) => {
      masked += decoder.decode(output);
      length += output.length;
    });
    return counted(masked, bytes.length, length, tally);
  }

  private findEdits(
    text: string,
    options: FinderOptions,
  ): { edits: Edit[]; length: number; indexOf: (offset: number) => number } {
    const bytes = encoder.encode(text);
    const indexOf = indexFinder(bytes);
    const edits = newFinder(this.engine, this.layout, { ...options, positionOf: indexOf }).find(bytes, true);
    return { edits, length: bytes.length, indexOf };
  }

  private splice(text: string, options: FinderOptions): string {
    const { edits, length, indexOf } = this.findEdits(text, options);
    let [masked, copied, growth] = ['', 0, 0];
    for (const edit of edits) {
      masked += text.slice(copied, indexOf(edit.start)) + edit.text;
      copied = indexOf(edit.end);
      growth += (/^[ -~]*$/.test(edit.text) ? edit.text : encoder.encode(edit.text)).length - (edit.end - edit.start);
    }
    return counted(masked + text.slice(copied), length, length + growth, options.tally);
  }
}
