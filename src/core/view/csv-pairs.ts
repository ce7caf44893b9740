// A row of CSV may be a pair, whose `name` or `key` says what its `value` is.
import { NOTE_RECORD_END, NOTE_VALUE } from '../kernel/view-layout.js';
import type { FieldValues } from '../match/field-values.js';
import type { Place } from '../match/fields/fields.js';
import { LONGEST_WAIT } from '../match/fields/siblings.js';

const NAME_COLUMN = /^(?:setting|parameter|variable|property|option|attribute|field|header|config)(?:name|key)?$/i;

export const isPairPart = ({ slot, label }: Place): boolean => (slot ?? label?.slot) === 'value';

/** The place of each column, if the header has both a label and a value. */
export function pairedPlaces(root: Place, names: readonly string[]): Place[] | undefined {
  const places = names.map((name) => {
    const [place, word] = [root.under(name), name.replace(/[\s_-]/g, '')];
    const part = root.under(NAME_COLUMN.test(word) ? 'name' : word);
    return place.entry === undefined && isPairPart(part) ? part : place;
  });
  const isPaired = places.some(({ slot }) => slot === 'value') && places.some(({ label }) => label?.slot === 'value');
  return isPaired ? places : undefined;
}

export class CsvPairs {
  /** A label came too long after its value. */
  hasMissed = false;
  private readonly values: FieldValues;
  private readonly textOf: (start: number, end: number) => string;
  /** Of the row in hand: what its label has said, the values that came before that, and the label that is being read. */
  private said: Place | undefined;
  private readonly slots: number[] = [];
  private label: Place['label'];
  private labelStart = 0;

  constructor(values: FieldValues, textOf: (start: number, end: number) => string) {
    this.values = values;
    this.textOf = textOf;
  }

  takeNote(kind: number, offset: number, id: number): void {
    const { values } = this;
    if (kind === NOTE_RECORD_END) {
      this.said = undefined;
      this.slots.length = 0;
    } else if (kind === NOTE_VALUE) {
      const place = values.fields.places[id];
      values.openAt(offset, (place.slot === 'value' && this.said) || place);
      if (this.said !== undefined) return;
      if (place.slot === 'value') this.slots.push(offset);
      this.label = place.label?.slot === 'value' ? place.label : undefined;
      this.labelStart = offset;
    } else {
      values.close(offset);
      this.endLabel(offset);
    }
  }

  /** How much of the text that has been read no later label can change. */
  decidedTo(length: number, isLast: boolean): number {
    if (isLast) this.endLabel(length);
    const isInLabel = this.label !== undefined && length - this.labelStart < this.values.longestName;
    return this.slots.find((start) => length - start <= LONGEST_WAIT) ?? (isInLabel ? this.labelStart : length);
  }

  private endLabel(end: number): void {
    const { label, labelStart, values } = this;
    this.label = undefined;
    if (label === undefined || end - labelStart >= values.longestName) return;
    this.said = label.placeFor(this.textOf(labelStart, end).trim());
    if (this.said === undefined) return;
    for (const start of this.slots.splice(0)) {
      if (end - start >= LONGEST_WAIT) this.hasMissed = true;
      else values.relabel(start, start + 1, this.said);
    }
  }
}
