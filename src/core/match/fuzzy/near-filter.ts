// The host's side of kernel/assembly/near.ts.
import type { Kernel } from '../../kernel/kernel.js';
import { NEAR_MEMO_BYTES, NEAR_PHRASES, NEAR_PUNCTUATION } from '../../kernel/layout.js';
import { asciiKind } from '../../text/character.js';
import { KIND_OTHER, SPACE } from '../../text/constants.js';
import type { Window } from '../window.js';

const PREFIX = 8;
/** A term sets up to 28 marks. */
const BYTES_PER_TERM = 128;
const MOST_BYTES = 2 ** 25;

export class NearFilter {
  private readonly kernel: Kernel;
  private readonly size: number;
  private readonly marks: number;
  private traits = 0;

  constructor(kernel: Kernel, termCount: number) {
    this.kernel = kernel;
    this.size = Math.min(MOST_BYTES, 2 ** Math.ceil(Math.log2(termCount)) * BYTES_PER_TERM);
    this.marks = kernel.memory.allocate(NEAR_MEMO_BYTES + this.size) + NEAR_MEMO_BYTES;
  }

  get hasPhrases(): boolean {
    return (this.traits & NEAR_PHRASES) !== 0;
  }

  /** Takes a term's units, folded. */
  add(units: readonly string[], edits: number): void {
    const codes = units.map((unit) => (unit.length === 1 ? Math.min(0x80, unit.charCodeAt(0)) : 0x80));
    const words = [0, 0];
    codes.slice(0, PREFIX).forEach((code, index) => {
      words[index >> 2] |= (code | 0x20) << ((index & 3) * 8);
    });
    if (codes.includes(SPACE)) this.traits |= NEAR_PHRASES;
    if (codes[0] < 0x80 && asciiKind(codes[0]) === KIND_OTHER) this.traits |= NEAR_PUNCTUATION;
    this.kernel.calls.useNearMarks(this.marks, this.size);
    this.kernel.calls.markNear(words[0], words[1], edits);
  }

  /** The addresses, in order, at or just after which a match may start. They are good until the next matcher runs. */
  candidates({ calls, words }: Window): Int32Array {
    calls.useNearMarks(this.marks, this.size);
    return words.subarray(this.kernel.candidates >> 2, calls.listNearStarts(this.traits) >> 2);
  }
}
