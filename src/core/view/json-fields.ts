// Takes what the kernel's reader of JSON notes about places, and waits for labels that come after what they speak of.
import type { Warn } from '../errors.js';
import {
  NOTE_DECIDED,
  NOTE_LABEL,
  NOTE_SLOT,
  NOTE_SLOT_END,
  NOTE_VALUE,
  NOTE_VALUE_END,
  PLACE_BITS,
  PLACE_SLOTS,
} from '../kernel/view-layout.js';
import type { FieldValues } from '../match/field-values.js';
import { LONGEST_WAIT } from '../match/fields/siblings.js';

export const LATE_LABEL =
  'a value comes over 2 MB before the name or kind that makes it a field, so it is not masked; put that key first';

/** A member that came before any label. */
interface Wait {
  readonly depth: number;
  readonly slot: number;
  readonly start: number;
  end: number;
  isLabelled: boolean;
}

export class JsonFields {
  private readonly values: FieldValues;
  private readonly warn: Warn | undefined;
  /** Those of the objects that are open, outermost first. */
  private readonly waits: Wait[] = [];
  private hasMissed = false;

  constructor(values: FieldValues, warn?: Warn) {
    this.values = values;
    this.warn = warn;
  }

  clear(): void {
    this.values.clear();
    if (this.waits.length > 0) this.waits.length = 0;
  }

  takeNote(kind: number, offset: number, value: number): void {
    const { values, waits } = this;
    if (kind === NOTE_VALUE) values.openAt(offset, values.fields.places[value]);
    else if (kind === NOTE_VALUE_END) values.close(offset);
    else if (kind === NOTE_LABEL) this.takeLabel(offset, value);
    else if (kind === NOTE_DECIDED) while ((waits.at(-1)?.depth ?? -1) >= value) waits.pop();
    else if (kind === NOTE_SLOT_END) (waits.findLast(({ end }) => end === Infinity) as Wait).end = offset;
    else if (kind === NOTE_SLOT)
      waits.push({
        depth: value >> PLACE_BITS,
        slot: value & PLACE_SLOTS,
        start: offset,
        end: Infinity,
        isLabelled: false,
      });
  }

  /** How much of the text that has been read no later label can change. It may warn, so the kernel must be done with. */
  decidedTo(length: number): number {
    if (this.hasMissed) this.warn?.(LATE_LABEL);
    this.hasMissed = false;
    return this.waits.find(({ start, isLabelled }) => !isLabelled && length - start <= LONGEST_WAIT)?.start ?? length;
  }

  private takeLabel(offset: number, word: number): void {
    const { values, waits } = this;
    const { depth } = waits[waits.length - 1];
    for (let index = waits.length - 1; index >= 0 && waits[index].depth === depth; index--) {
      const wait = waits[index];
      if (wait.slot !== (word & PLACE_SLOTS)) continue;
      wait.isLabelled = true;
      if (offset - wait.start >= LONGEST_WAIT) this.hasMissed = true;
      else values.relabel(wait.start, wait.end, values.fields.places[word >> PLACE_BITS]);
    }
  }
}
