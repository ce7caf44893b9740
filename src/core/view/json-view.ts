import type { Edit } from '../engine/finder.js';
import type { Warn } from '../errors.js';
import type { Kernel } from '../kernel/kernel.js';
import { NOTE_RECORD_END, NOTE_SHIFT, NOTE_TERRAFORM_KEY, SCALAR, TEXT } from '../kernel/view-layout.js';
import type { FieldValues } from '../match/field-values.js';
import { JsonFields } from './json-fields.js';
import { JsonKeys } from './json-keys.js';
import { JsonMarks } from './json-marks.js';
import { KernelReader, newJsonState } from './kernel-reader.js';
import { quoteAt } from './shifts.js';
import type { View } from './view.js';

class JsonReader extends KernelReader {
  private readonly places: JsonFields | undefined;
  private readonly marks: JsonMarks | undefined;
  private readonly warn: Warn | undefined;

  constructor(kernel: Kernel, fields: FieldValues | undefined, keepsKeys: boolean, warn: Warn | undefined) {
    super(kernel, 'json', newJsonState(fields, keepsKeys), fields);
    this.places = fields && new JsonFields(fields, warn);
    this.marks = fields?.fields.credentialEntry === undefined ? undefined : new JsonMarks(fields, this.shifts);
    this.warn = warn;
  }

  override read(bytes: Uint8Array, isLast: boolean): Uint8Array {
    this.marks?.append(bytes);
    return super.read(bytes, isLast);
  }

  protected override takeNote(kind: number, offset: number, value: number): void {
    if (kind === NOTE_SHIFT) super.takeNote(kind, offset, value);
    else if (kind === NOTE_TERRAFORM_KEY || kind === NOTE_RECORD_END) this.marks?.takeNote(kind, offset, value);
    else this.places?.takeNote(kind, offset, value);
  }

  protected override decidedTo(length: number, isLast: boolean): number {
    return Math.min(
      this.places?.decidedTo(length) ?? length,
      this.marks?.decidedTo(length, isLast, this.warn) ?? length,
    );
  }
}

/** Keeps JSON valid: a mask is escaped, and a number, true, false or null that holds one becomes a string. */
export class JsonView implements View {
  settled = 0;
  private readonly reader: KernelReader;
  private readonly keys: JsonKeys | undefined;
  /** The end of the scalar whose opening quote has been written, and its closing one not yet. */
  private quotedTo = Infinity;

  constructor(kernel: Kernel, fields: FieldValues | undefined, keepsKeys: boolean, warn?: Warn) {
    this.reader = new JsonReader(kernel, fields, keepsKeys, warn);
    this.keys = keepsKeys ? undefined : new JsonKeys();
  }

  decode(bytes: Uint8Array, isLast: boolean): Uint8Array {
    this.keys?.append(bytes, isLast);
    return this.reader.read(bytes, isLast);
  }

  toSource(offset: number): number {
    return this.reader.shifts.toSource(offset);
  }

  translate(edits: Edit[], settled: number): Edit[] {
    const { spans, shifts } = this.reader;
    const translated: Edit[] = [];
    const inStrings: Edit[] = [];
    const closeBefore = (offset: number): void => {
      if (this.quotedTo > offset) return;
      translated.push(quoteAt(this.quotedTo));
      this.quotedTo = Infinity;
    };
    for (const edit of edits) {
      closeBefore(edit.matchStart);
      const kind = spans.seek(edit.matchStart) ? spans.kind : 0;
      if (
        kind === SCALAR &&
        edit.matchEnd > spans.end &&
        edit.end === edit.matchEnd &&
        this.quoteRecords(edit, translated)
      )
        continue;
      // Only in text does a match run on from one line to the next.
      const isText =
        (spans.kind === TEXT && spans.start < edit.matchEnd) || (kind === SCALAR && edit.matchEnd > spans.end);
      if (kind === SCALAR && !isText && this.quotedTo === Infinity) {
        translated.push(quoteAt(spans.start));
        this.quotedTo = spans.end;
      }
      if (isText && edit.end > this.quotedTo) this.quotedTo = Infinity;
      if (!isText && /[^ !#-[\]-~]/.test(edit.text)) edit.text = JSON.stringify(edit.text).slice(1, -1);
      if (kind === 0 && !isText) inStrings.push(edit);
      translated.push(edit);
    }
    closeBefore(settled);
    const mayBeQuoted = spans.seek(settled) && spans.kind === SCALAR;
    this.settled = shifts.translate(translated, mayBeQuoted ? spans.start : settled);
    if (this.keys === undefined) return translated;
    const distinct = this.keys.keepApart(translated, inStrings, this.settled);
    this.settled = this.keys.settled;
    return distinct;
  }

  /** A phrase may run over records that are bare numbers, each of which then becomes a string. Returns whether it does. */
  private quoteRecords(edit: Edit, translated: Edit[]): boolean {
    const { spans } = this.reader;
    const { start } = spans;
    if (spans.kindAt(edit.matchEnd - 1) !== SCALAR) return false;
    if (this.quotedTo === Infinity) translated.push(quoteAt(start));
    spans.seek(edit.matchEnd - 1);
    this.quotedTo = spans.end;
    edit.text = JSON.stringify(edit.text)
      .slice(1, -1)
      .replace(/\\\\|((?:\\n)+)/g, (all, breaks) => (breaks ? `"${JSON.parse(`"${breaks}"`)}"` : all));
    translated.push(edit);
    return true;
  }
}
