// Holds the bytes of a part until their masks are known, and writes them with those masks. No other byte changes.
import { decoded } from '../../core/document/piece.js';
import { characterLength } from '../../core/text/utf8.js';
import type { Output } from '../files/output.js';
import { type Change, Slot } from './passage.js';
import type { Tag, Value } from './xml-scanner.js';
import { characterOf, escaped, escapesOf } from './xml-text.js';

/** The slot of a text or an attribute. */
export class ValueSlot extends Slot {
  readonly value: Value;
  /** An element whose text loses the spaces at its ends, unless it says `xml:space`. */
  trimmedIn: Tag | undefined;
  /** If it has a match, this replaces all of it. */
  neutral: string | undefined;
  /** Set if the value is a whole element that stands for a text. Gives what replaces it. */
  spell: ((text: string) => string) | undefined;

  constructor(value: Value) {
    super(value.text);
    this.value = value;
  }
}

const SPELLINGS: Readonly<Record<Value['kind'], (mask: string) => string>> = {
  text: escaped,
  attribute: escaped,
  cdata: (mask) => (/[\]>\p{Cc}]/u.test(mask) ? `]]>${escaped(mask)}<![CDATA[` : mask),
  comment: (mask) => mask.replace(/[-\p{Cc}]/gu, '*') || '*',
  instruction: (mask) => mask.replace(/[?<>"'\p{Cc}]/gu, '*') || '*',
};

export class Source {
  hasChanged = false;
  private readonly output: Output | undefined;
  private readonly escapes: RegExp;
  private start = 0;
  /** A character for each byte. */
  private bytes = '';
  private slots: ValueSlot[] = [];
  private replacements: Change[] = [];

  constructor(output: Output | undefined, hasCodes: boolean) {
    this.output = output;
    this.escapes = new RegExp(escapesOf(hasCodes).source, 'y');
  }

  get heldBytes(): number {
    return this.bytes.length;
  }

  append(bytes: string): void {
    this.bytes += bytes;
  }

  /** The XML between offsets that are still held. */
  slice(start: number, end: number): string {
    return decoded(this.bytes.slice(start - this.start, end - this.start));
  }

  slotOf(value: Value): ValueSlot {
    const slot = new ValueSlot(value);
    this.slots.push(slot);
    return slot;
  }

  /** Any replacement inside this one is void. */
  replace(start: number, end: number, xml: string): void {
    this.replacements.push({ start, end, text: xml });
  }

  set({ kind, start, end }: Value, text: string): void {
    this.replace(start, end, SPELLINGS[kind](text));
  }

  /** Writes all before an offset, which is in no slot. */
  release(offset: number): void {
    const waiting: ValueSlot[] = [];
    for (const slot of this.slots) {
      if (slot.value.start >= offset) waiting.push(slot);
      else if (slot.changes !== undefined) this.render(slot);
    }
    this.slots = waiting;
    const due = this.replacements
      .filter(({ start }) => start < offset)
      .sort((a, b) => a.start - b.start || b.end - a.end);
    this.replacements = this.replacements.filter(({ start }) => start >= offset);
    let [written, at] = ['', this.start];
    for (const { start, end, text } of due) {
      if (start < at) continue;
      const bytes = /\P{ASCII}/u.test(text) ? Buffer.from(text).toString('latin1') : text;
      written += this.bytes.slice(at - this.start, start - this.start) + bytes;
      at = end;
      this.hasChanged = true;
    }
    const end = Math.max(at, offset);
    this.output?.write(Buffer.from(written + this.bytes.slice(at - this.start, end - this.start), 'latin1'));
    this.bytes = this.bytes.slice(end - this.start);
    this.start = end;
  }

  private render(slot: ValueSlot): void {
    const { value, trimmedIn, neutral, spell } = slot;
    if (neutral !== undefined) this.set(value, neutral);
    else if (spell !== undefined) this.replace(value.start, value.end, spell(escaped(slot.masked)));
    else {
      const offsetOf = this.offsetFinder(value);
      for (const { start, end, text } of slot.inOrder())
        this.replace(offsetOf(start), offsetOf(end), SPELLINGS[value.kind](text));
    }
    if (trimmedIn?.contentStart === value.start && /^\s|\s$/.test(slot.masked))
      this.replace(value.start - 1, value.start, ' xml:space="preserve">');
  }

  /** Maps indexes of a value's text, which must come in order, to offsets. */
  private offsetFinder({ kind, start, end, text }: Value): (index: number) => number {
    if (end - start === text.length) return (index) => start + index;
    const raw = this.bytes.slice(start - this.start, end - this.start);
    const bytes = Buffer.from(raw, 'latin1');
    const { escapes } = this;
    let [at, reached] = [0, 0];
    return (index) => {
      while (reached < index) {
        escapes.lastIndex = at;
        const spelt = kind === 'text' || kind === 'attribute' ? escapes.exec(raw)?.[0] : undefined;
        const length = spelt?.length ?? characterLength(bytes, at, bytes.length);
        reached += spelt === undefined ? (length === 4 ? 2 : 1) : characterOf(spelt).length;
        at += length;
      }
      return start + at;
    };
  }
}
