// The walk over one XML part. Texts are gathered and searched many at a time, and the part is written as they settle.
import { asBuffer } from '../files/byte-reader.js';
import type { Chunks } from '../files/input.js';
import type { Output } from '../files/output.js';
import { textOfField } from './field-codes.js';
import type { OfficeDocument, PartRules } from './kind.js';
import { Paragraphs, startOf } from './paragraphs.js';
import { BARRIER, gap, maskPieces, type Piece, pieceOf } from './passage.js';
import { Removals } from './removals.js';
import { type Role, roleOfAttribute, roleOfText } from './schema.js';
import { Source, type ValueSlot } from './source.js';
import { MASKERS, maskCustomNames } from './values.js';
import { type Attribute, type Tag, unreadPart, type Value, XmlScanner } from './xml-scanner.js';

/** Texts are searched when this much XML has come. */
const BATCH_BYTES = 64 * 1024;
/** The last paragraphs are searched again with the next, since a match, such as a private key, may run on. */
const OVERLAP = 8 * 1024;
const LONGEST_OVERLAP_BYTES = 1024 * 1024;
const MOST_HELD_BYTES = 256 * 2 ** 20;
const AFTER_VALUE: Piece = gap(BARRIER);

export class PartMasker {
  readonly document: OfficeDocument;
  /** The name of the part. */
  readonly name: string;
  readonly path: string;
  private readonly rules: PartRules;
  private readonly source: Source;
  private readonly paragraphs: Paragraphs;
  private readonly removals: Removals;
  private values: Piece[] = [];
  private lines: Piece[] = [];
  /** For each paragraph in `lines`: its first piece, its offset, and the length of the text before it. */
  private lineStarts: { index: number; offset: number; length: number }[] = [];
  private linesLength = 0;
  private linesParent: Tag | undefined;
  /** The element that is being gathered for the rules, or is being removed. */
  private taken: Tag | undefined;
  private removed: Tag | undefined;

  constructor(document: OfficeDocument, name: string, rules: PartRules | undefined, output: Output | undefined) {
    this.document = document;
    this.name = name;
    this.path = `${document.package.name}!${name}`;
    this.rules = rules ?? {};
    this.source = new Source(output, document.package.format === 'ooxml');
    this.removals = new Removals(this);
    this.paragraphs = new Paragraphs(this.source, {
      paragraph: (pieces, tag) => this.addLine(pieces, tag),
      alone: (pieces) => this.searchPieces(pieces),
      instruction: (pieces) => this.searchPieces(textOfField(pieces, document.names)),
    });
  }

  /** Takes UTF-8. Returns whether the part has changed. */
  async run(chunks: Chunks): Promise<boolean> {
    const scanner = new XmlScanner(this.path, this.document.package.format === 'ooxml', {
      open: (tag) => this.onOpen(tag),
      text: (text, parent) => (this.taken ? void parent.children?.push(text) : this.text(text, parent)),
      close: (tag) => this.onClose(tag),
      remark: (text) => {
        if (!/^xml\s|^mso-|^-\/\/(?:OpenOffice|W3C)/.test(text.text)) this.search(text);
      },
    });
    let dueAt = BATCH_BYTES;
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += BATCH_BYTES) {
        const bytes = asBuffer(chunk).toString('latin1', at, at + BATCH_BYTES);
        this.source.append(bytes);
        scanner.push(bytes, false);
        if (this.source.heldBytes > MOST_HELD_BYTES)
          throw unreadPart(this.path, `a paragraph or a tracked change spans over ${MOST_HELD_BYTES / 2 ** 20} MiB`);
        if (scanner.offset < dueAt) continue;
        this.flush(scanner.offset, false);
        // What stays held is gone through again, so the more there is, the longer the wait.
        dueAt = scanner.offset + Math.max(BATCH_BYTES / 2, this.source.heldBytes / 2);
      }
    }
    scanner.push('', true);
    this.paragraphs.end();
    this.flush(scanner.offset, true);
    return this.source.hasChanged;
  }

  /** Has a value searched and masked, later and with many others. `fit` makes each mask legal there. */
  search(value: Value, fit?: (mask: string) => string): ValueSlot {
    const slot = this.slotOf(value);
    slot.fit = fit;
    this.values.push(pieceOf(slot), AFTER_VALUE);
    return slot;
  }

  /** The same for pieces of slots, which are read as one text. */
  searchPieces(pieces: readonly Piece[]): void {
    for (const piece of pieces) this.values.push(piece);
    if (pieces.length > 0) this.values.push(AFTER_VALUE);
  }

  /** The changes of the slot are written into the part. */
  slotOf(value: Value): ValueSlot {
    return this.source.slotOf(value);
  }

  /** Gives a value another text, which is escaped. */
  set(value: Value, text: string): void {
    if (text !== value.text) this.source.set(value, text);
  }

  /** Replaces bytes of the tag or taken element in hand by XML. Any other change inside them is void. */
  replace(start: number, end: number, xml: string): void {
    this.source.replace(start, end, xml);
  }

  /** The XML of the tag or taken element in hand. */
  slice(start: number, end: number): string {
    return this.source.slice(start, end);
  }

  /** Gives a gathered element the general treatment, in which the rules for attributes and texts still apply. */
  visit(element: Tag): void {
    this.open(element);
    for (const child of element.children ?? []) {
      if (child.kind === 'tag') this.visit(child);
      else this.text(child, element);
    }
    this.close(element);
  }

  /** The general treatment of one attribute. */
  visitAttribute(attribute: Attribute, tag: Tag): void {
    if (attribute.text !== '') this.mask(attribute, roleOfAttribute(tag, attribute), tag);
  }

  private mask(value: Value, role: Role, tag: Tag): void {
    if (role !== 'kept') MASKERS[role](this, value, tag);
  }

  private onOpen(tag: Tag): void {
    if (this.taken === undefined) {
      this.rules.open?.(tag, this);
      if (!this.rules.takes?.(tag)) {
        this.open(tag);
        return;
      }
      this.taken = tag;
    } else tag.parent?.children?.push(tag);
    tag.children = [];
  }

  private onClose(tag: Tag): void {
    if (this.taken === undefined) this.close(tag);
    else if (this.taken === tag) {
      this.taken = undefined;
      this.rules.element?.(tag, this);
    }
  }

  private open(tag: Tag): void {
    if (this.removed !== undefined) return;
    if (this.removals.removesElement(tag)) {
      this.removed = tag;
      return;
    }
    maskCustomNames(this, tag);
    for (const attribute of tag.attributes)
      if (!this.removals.takesAttribute(attribute, tag) && !this.rules.attribute?.(attribute, tag, this))
        this.visitAttribute(attribute, tag);
    this.paragraphs.open(tag);
  }

  private text(text: Value, parent: Tag): void {
    if (this.removed !== undefined || this.rules.text?.(text, parent, this) || this.paragraphs.text(text, parent))
      return;
    if (/\S/.test(text.text) && !this.removals.takesText(text, parent))
      this.mask(text, roleOfText(parent, text.text), parent);
  }

  private close(tag: Tag): void {
    if (this.removed === undefined) {
      maskCustomNames(this, tag, true);
      this.paragraphs.close(tag);
    } else if (this.removed === tag) {
      this.replace(tag.start, tag.end, '');
      this.removed = undefined;
    }
  }

  private addLine(pieces: Piece[], tag: Tag): void {
    const { lines } = this;
    if (tag.parent !== this.linesParent && lines.length > 0) {
      // It takes the place of the line's end, so that lines still count paragraphs.
      lines[lines.length - 1] = AFTER_VALUE;
      this.lineStarts = [];
    }
    this.linesParent = tag.parent;
    const first = startOf(pieces, tag.start);
    for (let at = this.lineStarts.length - 1; this.lineStarts[at]?.offset > first; at--)
      this.lineStarts[at].offset = first;
    this.lineStarts.push({ index: lines.length, offset: first, length: this.linesLength });
    for (const piece of pieces) {
      lines.push(piece);
      this.linesLength += piece.text.length;
    }
  }

  private flush(offset: number, isLast: boolean): void {
    const { search } = this.document;
    const kept = isLast
      ? []
      : this.lineStarts.filter(
          (line, at, all) =>
            this.linesLength - (all[at + 1]?.length ?? this.linesLength) < OVERLAP &&
            offset - line.offset < LONGEST_OVERLAP_BYTES,
        );
    const count = kept[0]?.index ?? this.lines.length;
    if (count > 0) maskPieces(search, this.lines, count);
    this.lines = this.lines.slice(count);
    this.lineStarts = kept.map((line) => ({ ...line, index: line.index - count }));
    if (this.values.length > 0) maskPieces(search, this.values);
    this.values = [];
    const held = [kept[0]?.offset, this.paragraphs.heldFrom, this.taken?.start, this.removed?.start];
    this.source.release(Math.min(offset, ...held.filter((start) => start !== undefined)));
  }
}
