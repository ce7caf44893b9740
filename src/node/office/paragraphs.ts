// Gathers the runs of each paragraph, with what tracked changes, tabs and notes mean for its words.
import { BARRIER, DELETED, DELETION_END, gap, INSERTED, type Piece, pieceOf, SEAM } from './passage.js';
import type { Source, ValueSlot } from './source.js';
import { attributeOf, type Tag, type Value } from './xml-scanner.js';

type Part =
  | 'paragraph'
  /** OpenDocument has text straight in a paragraph, so what is not its text must be known. */
  | 'aside'
  | 'inserted'
  | 'deleted'
  | 'tab'
  | 'break'
  | 'spaces'
  | 'hyphen'
  | 'seam'
  | 'raised'
  | 'hidden'
  | 'run'
  | 'instruction'
  | 'fieldMark'
  | 'changeMark';

const LISTS: Readonly<Record<Part, string>> = {
  paragraph: 'w:p a:p text:p text:h x:si x:is x:text',
  aside: 'w:rt x:rPh office:annotation text:note text:ruby-text text:number office:event-listeners office:binary-data',
  inserted: 'w:ins w:moveTo',
  deleted: 'w:del w:moveFrom',
  tab: 'w:tab w:ptab text:tab text:tab-stop',
  break: 'w:br w:cr a:br text:line-break',
  spaces: 'text:s',
  hyphen: 'w:noBreakHyphen',
  seam: 'w:footnoteReference w:endnoteReference w:sym w:drawing w:pict w:object w:fldSimple w:sdt a:fld m:oMath m:e text:a',
  raised: 'w:vertAlign x:vertAlign a:rPr',
  hidden: 'w:vanish',
  run: 'w:r a:r x:r',
  instruction: 'w:instrText w:delInstrText',
  fieldMark: 'w:fldChar',
  changeMark: 'text:change text:change-start text:change-end',
};
const PARTS: ReadonlyMap<string, Part> = new Map(
  Object.entries(LISTS).flatMap(([part, list]) => list.split(' ').map((name) => [name, part as Part] as const)),
);
const RUN_TEXTS: ReadonlySet<string> = new Set(['w:t', 'w:delText', 'a:t', 'm:t', 'x:t']);
const MOST_SPACES = 1000;

interface Flow {
  readonly tag: Tag;
  readonly pieces: Piece[];
  /** The tracked changes of Word that are open. */
  readonly changes: { readonly tag: Tag; readonly mark: number }[];
  /** Of the run in hand, and of the paragraph's end. */
  runMarks: number;
  endMarks: number;
  isRaised: boolean;
  /** A seam is put in only if there is no space on either side. */
  owesSeam: boolean;
}

interface ParagraphSink {
  /** A paragraph that is not inside another. Those with one parent follow each other as lines do. */
  paragraph(pieces: Piece[], tag: Tag): void;
  /** Text that stands alone. */
  alone(pieces: Piece[]): void;
  /** The code of a field. */
  instruction(pieces: Piece[]): void;
}

/** The least of an offset and those of the tags that the pieces are in. */
export function startOf<Offset extends number | undefined>(pieces: readonly Piece[], offset: Offset): number | Offset {
  let first: number | Offset = offset;
  // The end of the tag is held too, where `xml:space` may be added.
  for (const { slot } of pieces) if (slot) first = Math.min(first ?? Infinity, (slot as ValueSlot).value.start - 1);
  return first;
}

const isOff = (tag: Tag): boolean => /^(?:0|false|off|baseline)$/.test(tag.attributes[0]?.text ?? '');

export class Paragraphs {
  private readonly source: Source;
  private readonly sink: ParagraphSink;
  private readonly flows: Flow[] = [];
  /** The code so far of each field that is open. */
  private readonly fields: Piece[][] = [];
  /** OpenDocument keeps deleted text before the body, by the id of the place where it stood. */
  private readonly deletions: Map<string, Piece[]> = new Map();
  private readonly openInsertions: Set<string> = new Set();
  /** The paragraphs that have ended inside one that is open. */
  private inner: Piece[] = [];
  private innerParent: Tag | undefined;

  constructor(source: Source, sink: ParagraphSink) {
    this.source = source;
    this.sink = sink;
  }

  /** The offset of the first text that the sink has not had. */
  get heldFrom(): number | undefined {
    let first = this.flows[0]?.tag.start;
    for (const pieces of [...this.deletions.values(), ...this.fields, ...this.flows.map((flow) => flow.pieces)])
      first = startOf(pieces, first);
    return first;
  }

  open(tag: Tag): void {
    const flow = this.flows.at(-1);
    const part = PARTS.get(tag.name) ?? (flow && isDrawing(tag) ? 'aside' : undefined);
    if (part === 'paragraph' || part === 'aside') {
      if (flow !== undefined) flow.owesSeam = true;
      this.flows.push({ tag, pieces: [], changes: [], runMarks: 0, endMarks: 0, isRaised: false, owesSeam: false });
    } else if (part !== undefined && flow !== undefined) this.openInline(part, tag, flow);
  }

  /** Returns whether it is part of a paragraph. */
  text(value: Value, parent: Tag): boolean {
    const flow = this.flows.at(-1);
    if (flow === undefined) return false;
    if (PARTS.get(parent.name) === 'instruction') {
      if (this.fields.length === 0) this.fields.push([]);
      this.fields.at(-1)?.push(pieceOf(this.source.slotOf(value), this.marksOf(flow)));
      return true;
    }
    if (!RUN_TEXTS.has(parent.name) && flow.tag.name !== 'text:p' && flow.tag.name !== 'text:h') return false;
    const slot = this.source.slotOf(value);
    if (RUN_TEXTS.has(parent.name) && parent.prefix !== 'a' && !attributeOf(parent, 'xml:space'))
      slot.trimmedIn = parent;
    this.add(flow, pieceOf(slot, this.marksOf(flow)));
    return true;
  }

  close(tag: Tag): void {
    const flow = this.flows.at(-1);
    if (flow === undefined) return;
    if (flow.tag === tag) {
      this.endFlow(flow);
      return;
    }
    const part = PARTS.get(tag.name);
    if (flow.changes.at(-1)?.tag === tag) {
      if (flow.changes.pop()?.mark === DELETED) flow.pieces.push(gap(' ', DELETION_END));
    } else if (part === 'run') {
      flow.owesSeam ||= flow.isRaised;
      flow.isRaised = false;
      flow.runMarks = 0;
    } else if (part === 'seam') flow.owesSeam = true;
    else if (part === 'spaces' || part === 'hyphen') this.addElement(flow, tag);
  }

  end(): void {
    for (const code of this.fields.splice(0)) this.sink.instruction(code);
    for (const pieces of this.deletions.values()) this.sink.alone(pieces);
    this.deletions.clear();
  }

  private marksOf({ changes, runMarks }: Flow): number {
    let marks = runMarks | (this.openInsertions.size > 0 ? INSERTED : 0);
    for (const { mark } of changes) marks |= mark;
    return marks;
  }

  private add(flow: Flow, piece: Piece): void {
    if (flow.owesSeam && /\S/.test(piece.text[0] ?? '') && /\S/.test(flow.pieces.at(-1)?.text.at(-1) ?? ''))
      flow.pieces.push(gap(' ', SEAM));
    flow.owesSeam = false;
    flow.pieces.push(piece);
  }

  /** An element that stands for characters is replaced by their mask. */
  private addElement(flow: Flow, tag: Tag): void {
    const count = Math.min(MOST_SPACES, Math.max(1, Number(attributeOf(tag, 'text:c')?.text) || 1));
    const isHyphen = tag.prefix === 'w';
    const text = isHyphen ? '-' : ' '.repeat(count);
    const slot = this.source.slotOf({ kind: 'text', start: tag.start, end: tag.end, text });
    const name = tag.written.replace(tag.local, this.marksOf(flow) & DELETED ? 'delText' : 't');
    slot.spell = (mask) => (isHyphen && mask !== '' ? `<${name}>${mask}</${name}>` : mask);
    this.add(flow, pieceOf(slot, this.marksOf(flow)));
  }

  private openInline(part: Part, tag: Tag, flow: Flow): void {
    const owner = tag.parent?.parent;
    if (part === 'inserted' || part === 'deleted') {
      const mark = part === 'inserted' ? INSERTED : DELETED;
      if (owner?.name === 'w:pPr') flow.endMarks |= mark;
      else flow.changes.push({ tag, mark });
    } else if (part === 'break' || (part === 'tab' && tag.parent?.name !== 'w:tabs'))
      // A line of the passage is a paragraph.
      this.add(flow, gap(part === 'tab' ? '\t' : ' ', this.marksOf(flow)));
    else if (part === 'seam') flow.owesSeam = true;
    else if (part === 'raised') {
      const isRaised = tag.prefix === 'a' ? Number(attributeOf(tag, 'baseline')?.text ?? 0) !== 0 : !isOff(tag);
      flow.isRaised ||= isRaised;
      flow.owesSeam ||= isRaised;
    } else if (part === 'hidden') {
      if (owner?.name === 'w:r' && !isOff(tag)) flow.runMarks |= DELETED;
    } else if (part === 'fieldMark') this.markField(tag, flow);
    else if (part === 'changeMark') this.markChange(tag, flow);
  }

  private markField(tag: Tag, flow: Flow): void {
    const type = attributeOf(tag, 'w:fldCharType')?.text;
    flow.owesSeam = true;
    if (type === 'begin') {
      this.fields.at(-1)?.push(gap(' '));
      this.fields.push([]);
      return;
    }
    const code = type === 'end' ? this.fields.pop() : this.fields.at(-1)?.splice(0);
    if (code?.length) this.sink.instruction(code);
  }

  private markChange(tag: Tag, flow: Flow): void {
    const id = attributeOf(tag, 'text:change-id')?.text ?? '';
    const deleted = this.deletions.get(id);
    if (deleted !== undefined) {
      // The end of the last deleted paragraph is not itself deleted.
      for (const piece of deleted.slice(0, -1)) flow.pieces.push({ ...piece, marks: piece.marks | DELETED });
      flow.pieces.push(gap(' ', DELETION_END));
      this.deletions.delete(id);
    }
    if (tag.local === 'change-start') this.openInsertions.add(id);
    else this.openInsertions.delete(id);
  }

  private endFlow(flow: Flow): void {
    const { tag, pieces } = flow;
    this.flows.pop();
    const deletion = tag.prefix === 'text' ? deletionAround(tag) : undefined;
    pieces.push(gap('\n', flow.endMarks | (this.openInsertions.size > 0 ? INSERTED : 0)));
    if (this.flows.length > 0) {
      if (this.innerParent !== tag.parent && this.inner.length > 0) this.inner.push(gap(BARRIER));
      this.innerParent = tag.parent;
      for (const piece of pieces) this.inner.push(piece);
      return;
    }
    if (deletion !== undefined) this.deletions.set(deletion, (this.deletions.get(deletion) ?? []).concat(pieces));
    else if (tag.prefix === 'x') this.sink.alone(pieces.slice(0, -1));
    else this.sink.paragraph(pieces, tag);
    if (this.inner.length > 0) this.sink.alone(this.inner);
    this.inner = [];
  }
}

const isDrawing = ({ prefix }: Tag): boolean => prefix === 'draw' || prefix === 'dr3d';

/** The id of the tracked deletion whose text a paragraph is. */
function deletionAround(paragraph: Tag): string | undefined {
  const region = paragraph.parent?.name === 'text:deletion' ? paragraph.parent.parent : undefined;
  return region && (attributeOf(region, 'text:id') ?? attributeOf(region, 'xml:id'))?.text;
}
