import type { Engine } from '../engine/engine.js';
import type { EditFinder } from '../engine/finder.js';
import { type Shift, switched } from '../engine/finder.js';
import type { Tally } from '../stats/tally.js';
import { ByteQueue } from '../text/byte-queue.js';
import { encoder, utf16Units } from '../text/utf8.js';
import { type Layout, newFinder } from '../view/formats.js';
import { closed, Switches } from './switches.js';

/** Masks one stream of strings. It splices the strings themselves, so even a lone surrogate comes out as it went in. */
export class TextMasker {
  readonly tally: Tally;
  isComplete = false;
  readonly switches: Switches;
  private finder: EditFinder;
  /** The text that has not come out, and the UTF-8 of all of it but a last half of a surrogate pair. */
  private held = '';
  private readonly bytes: ByteQueue = new ByteQueue();
  private half = '';

  constructor(engine: Engine, layout: Layout, tally: Tally) {
    this.tally = tally;
    this.switches = new Switches(engine, tally);
    this.finder = newFinder(engine, layout, { tally });
  }

  switchTo(engine: Engine): Shift {
    if (this.isComplete) throw closed();
    return this.switches.add(engine, this.tally.bytesIn + this.half.length);
  }

  push(text: string, isLast: boolean): string {
    while (this.switches.nextAt < Infinity) this.finder = switched(this.finder, this.switches.take());
    const joined = this.half + text;
    this.half = !isLast && (joined.charCodeAt(joined.length - 1) & 0xfc00) === 0xd800 ? joined.slice(-1) : '';
    const fresh = encoder.encode(joined.slice(0, joined.length - this.half.length));
    this.held += text;
    this.bytes.append(fresh);
    let output = '';
    for (const edit of this.finder.find(fresh, isLast)) {
      output += this.takeUpTo(edit.start) + edit.text;
      this.takeUpTo(edit.end);
    }
    output += this.takeUpTo(isLast ? this.bytes.offset + this.bytes.length : this.finder.settled);
    this.tally.bytesIn += fresh.length;
    this.tally.bytesOut += encoder.encode(output).length;
    this.isComplete = isLast;
    return output;
  }

  private takeUpTo(offset: number): string {
    const length = Math.max(0, offset - this.bytes.offset);
    const units = this.bytes.view(0, length).reduce((sum, byte) => sum + utf16Units(byte), 0);
    const taken = this.held.slice(0, units);
    this.held = this.held.slice(units);
    this.bytes.drop(length);
    return taken;
  }
}
