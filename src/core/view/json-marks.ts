// Holds back a record of JSON that may be Terraform's, until its marks have said which of its values are sensitive.

import { NOTE_RECORD_END } from '../kernel/view-layout.js';
import type { FieldValues } from '../match/field-values.js';
import { LONGEST_WAIT } from '../match/fields/siblings.js';
import { isTellingKey, type Leaf, readMarks } from '../match/fields/terraform.js';
import { ByteQueue } from '../text/byte-queue.js';
import { latin1Of } from '../text/latin1.js';
import type { Shifts } from './shifts.js';

/** In bytes. Any other record is held for LONGEST_WAIT. */
const LONGEST_PLAN = 64 * 2 ** 20;
const MISSED = `a Terraform plan or state is over ${LONGEST_PLAN / 2 ** 20} MiB, or has marks before or without their values, so a sensitive value may be missed; check it, or leave it out`;

/** Its offsets are in the view. */
interface Hold {
  readonly start: number;
  readonly key: string;
  isTerraform: boolean;
}

export class JsonMarks {
  private readonly values: FieldValues;
  private readonly shifts: Shifts;
  private readonly source: ByteQueue = new ByteQueue();
  private hold: Hold | undefined;
  private hasMissed = false;

  constructor(values: FieldValues, shifts: Shifts) {
    this.values = values;
    this.shifts = shifts;
  }

  /** Takes the source before the kernel reads it. */
  append(bytes: Uint8Array): void {
    this.source.append(bytes);
  }

  takeNote(kind: number, offset: number, place: number): void {
    this.expire(offset);
    if (kind === NOTE_RECORD_END) {
      this.release(offset);
      return;
    }
    const key = this.values.fields.places[place].terraformKey as string;
    this.hold ??= { start: offset, key, isTerraform: false };
    this.hold.isTerraform ||= isTellingKey(key);
  }

  /** How much of the text that has been read no later mark can change. It may warn, so the kernel must be done with. */
  decidedTo(length: number, isLast: boolean, warn: ((message: string) => void) | undefined): number {
    this.expire(length);
    if (isLast) this.release(length);
    const decided = this.hold?.start ?? length;
    this.source.drop(Math.min(this.source.length, this.shifts.toSource(decided) - this.source.offset));
    if (this.hasMissed) warn?.(MISSED);
    this.hasMissed = false;
    return decided;
  }

  private expire(offset: number): void {
    const { hold } = this;
    if (hold === undefined) return;
    const end = hold.start + (hold.isTerraform ? LONGEST_PLAN : LONGEST_WAIT);
    if (offset <= end) return;
    this.hasMissed ||= hold.isTerraform;
    this.release(end);
  }

  private release(end: number): void {
    const { hold, shifts, source, values } = this;
    this.hold = undefined;
    if (!hold?.isTerraform) return;
    const origin = shifts.toSource(hold.start);
    const json = latin1Of(source.view().subarray(origin - source.offset, shifts.toSource(end) - source.offset));
    const { sensitive, types, hasStrayMark } = readMarks(json, hold.key);
    const spansOf = (leaves: Iterable<Leaf>): [number, number][] =>
      [...leaves]
        .sort((left, right) => left.start - right.start)
        .map((leaf) => [shifts.toView(origin + leaf.start), shifts.toView(origin + leaf.end)]);
    values.revise(spansOf(sensitive), spansOf(types));
    this.hasMissed ||= hasStrayMark;
  }
}
