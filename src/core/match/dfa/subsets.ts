// The subset construction, one transition at a time.
import { CR, ESC, LF } from '../../text/constants.js';
import { AT_LINE_END, AT_LINE_START, AT_WORD_EDGE, INSIDE_WORD, type Node, type Shape, WIDE } from './nfa.js';

// What is on one side of a place.
const [LINE_END, WORD, OTHER, UNKNOWN] = [0, 1, 2, 3];
// How far into a colour code the text is.
const [OUTSIDE, AFTER_ESC, IN_CSI] = [0, 1, 2];
const BRACKET = 0x5b;

export interface State {
  /** The numbers of the live nodes, in order. Those at which every shape begins are left out. */
  readonly nodes: readonly number[];
  /** The shapes that ended before the last byte. */
  readonly ended: readonly number[];
  readonly before: number;
  readonly inCode: number;
}

/** NUL may part two values, and what is beyond ASCII may be invisible. */
function sideOf(byte: number): number {
  if (byte === LF || byte === CR) return LINE_END;
  if (byte === 0 || byte === ESC || byte >= WIDE) return UNKNOWN;
  return /\w/.test(String.fromCharCode(byte)) ? WORD : OTHER;
}

/** What holds of the place between these two sides. */
function truthsOf(before: number, after: number): number {
  const mayBe = (side: number, wanted: number): boolean => side === wanted || side === UNKNOWN;
  const isUnknown = before === UNKNOWN || after === UNKNOWN;
  const edge = isUnknown
    ? AT_WORD_EDGE | INSIDE_WORD
    : (before === WORD) !== (after === WORD)
      ? AT_WORD_EDGE
      : INSIDE_WORD;
  return edge | (mayBe(before, LINE_END) ? AT_LINE_START : 0) | (mayBe(after, LINE_END) ? AT_LINE_END : 0);
}

const isParameter = (byte: number): boolean => byte >= 0x20 && byte < 0x40;

/** Sorted, and each number once. */
function inOrder(numbers: readonly number[]): number[] {
  const ordered: number[] = [];
  if (numbers.length === 0) return ordered;
  const sorted = new Int32Array(numbers).sort();
  for (let index = 0; index < sorted.length; index++)
    if (index === 0 || sorted[index] !== sorted[index - 1]) ordered.push(sorted[index]);
  return ordered;
}

export class Subsets {
  /** The class of each byte. Two bytes of one class have the same transitions. */
  readonly classes: Uint8Array;
  readonly lineStart: State;
  private readonly nodes: Node[] = [];
  /** For each node, the numbers of the next ones. */
  private readonly targets: number[][];
  /** For each node, the last call of `advance` in which it was live. */
  private readonly visits: Float64Array;
  private visit = 0;
  private readonly readsLines: boolean[] = [];
  private readonly firsts: number[] = [];
  private readonly hasQuestions: boolean;
  /** The nodes that the first nodes lead to, by the byte and by what holds before it. */
  private readonly fromFirsts: Map<number, number[]> = new Map();

  constructor(shapes: readonly Shape[], depth: number) {
    const numbers = new Map<Node, number>();
    shapes.forEach(({ build, readsLines }, index) => {
      const first = this.nodes.length;
      this.firsts.push(first);
      const found = new Set([build({ ends: index, next: [] }, depth)]);
      for (const node of found) {
        numbers.set(node, this.nodes.push(node) - 1);
        this.readsLines.push(readsLines);
        for (const next of node.next) found.add(next);
      }
    });
    this.targets = this.nodes.map(({ next }) => next.map((node) => numbers.get(node) as number));
    this.visits = new Float64Array(this.nodes.length);
    this.hasQuestions = this.nodes.some(({ asks }) => asks);
    const shared = new Set(this.nodes.map(({ bytes }) => bytes));
    const sets = [...new Set([...shared].map((bytes) => bytes?.join('')))];
    const signatures: string[] = [];
    this.classes = new Uint8Array(0x100).map((_, byte) => {
      const own = Math.min(byte, WIDE);
      const role = [sideOf(own), own === 0, own === ESC, own === BRACKET, isParameter(own)];
      const signature = `${role}${sets.map((set) => set?.[own])}`;
      return signatures.includes(signature) ? signatures.indexOf(signature) : signatures.push(signature) - 1;
    });
    this.lineStart = this.step({ nodes: [], ended: [], before: LINE_END, inCode: OUTSIDE }, LF);
  }

  step(state: State, anyByte: number): State {
    const byte = Math.min(anyByte, WIDE);
    const side = sideOf(byte);
    const inCode =
      byte === ESC
        ? AFTER_ESC
        : (state.inCode === AFTER_ESC && byte === BRACKET) || (state.inCode === IN_CSI && isParameter(byte))
          ? IN_CSI
          : OUTSIDE;
    // What may be passed over is both read and passed over.
    const mayBeSkipped = side !== LINE_END && (byte === ESC || byte === WIDE || state.inCode !== OUTSIDE);
    const truths = truthsOf(state.before, side);
    const next = this.firstStep(byte, truths).slice();
    const ended: number[] = [];
    this.advance(state.nodes, byte, truths, mayBeSkipped, next, ended);
    const before = !this.hasQuestions ? OTHER : mayBeSkipped ? UNKNOWN : side;
    return { nodes: inOrder(next), ended: inOrder(ended), before, inCode };
  }

  /** A shape that takes no byte has nothing to mask, so none ends here. */
  private firstStep(byte: number, truths: number): number[] {
    const key = (truths << 8) | byte;
    if (!this.fromFirsts.has(key)) {
      const next: number[] = [];
      this.advance(this.firsts, byte, truths, false, next, []);
      this.fromFirsts.set(key, inOrder(next));
    }
    return this.fromFirsts.get(key) as number[];
  }

  private advance(
    from: readonly number[],
    byte: number,
    truths: number,
    mayBeSkipped: boolean,
    next: number[],
    ended: number[],
  ): void {
    const { nodes, visits } = this;
    const visit = ++this.visit;
    const endsLine = sideOf(byte) === LINE_END;
    const live = from.slice();
    while (live.length > 0) {
      const number = live.pop() as number;
      if (visits[number] === visit) continue;
      visits[number] = visit;
      const { bytes, asks = 0, ends } = nodes[number];
      const readsLines = this.readsLines[number];
      if (ends !== undefined) ended.push(ends);
      if (bytes !== undefined && mayBeSkipped && readsLines) next.push(number);
      const goesOn = bytes === undefined ? (asks & ~truths) === 0 : bytes[byte] !== 0 && !(readsLines && endsLine);
      if (!goesOn) continue;
      const targets = this.targets[number];
      const list = bytes === undefined ? live : next;
      for (let index = 0; index < targets.length; index++) list.push(targets[index]);
    }
  }
}
