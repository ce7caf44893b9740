// One DFA of all shapes, which the kernel runs to find where a regex, a field or a detector may match. As in RE2, a state
// is made when the text first reaches it, and the cache of states is emptied when it is full.
import type { Kernel } from '../../kernel/kernel.js';
import { DFA_ACCEPTS, DFA_UNKNOWN } from '../../kernel/layout.js';
import { LONGEST_SHORT_MATCH } from '../detect/detector.js';
import type { Window } from '../window.js';
import type { Shape } from './nfa.js';
import { type State, Subsets } from './subsets.js';

export const MOST_STATES = 16_384;
/** A regex's shape ends after this many characters. Half as many are kept each time that the cache fills too soon. */
const DEEPEST = 32;
const SHALLOWEST = 2;
const FEWEST_BYTES_PER_STATE = 1024;
/** A row has a word for the shapes that have ended, and one for each class of ASCII and for the rest. */
const LONGEST_ROW = (1 + 0x81) * 4;

export class Dfa {
  /** The shapes that end at a place, by the number that the list gives for it. */
  private endings: (readonly number[])[] = [];
  private readonly endingNumbers: Map<string, number> = new Map();
  private readonly kernel: Kernel;
  private readonly shapes: readonly Shape[];
  private readonly mostStates: number;
  private readonly columns: number;
  private readonly rows: number;
  private subsets: Subsets | undefined;
  private rowBytes = 0;
  private depth: number = DEEPEST;
  private states: State[] = [];
  private readonly entries: Map<string, number> = new Map();
  private hasFilled = false;
  private bytesRead = 0;
  private listed: { window: Window; list: Int32Array } | undefined;

  constructor(shapes: readonly Shape[], kernel: Kernel, mostStates: number) {
    this.kernel = kernel;
    this.shapes = shapes;
    this.mostStates = mostStates;
    this.columns = kernel.memory.allocate(0x100 * 2);
    this.rows = kernel.memory.allocate(mostStates * LONGEST_ROW);
    kernel.nextState = (row: number, byte: number): number => this.nextState(row, byte);
  }

  /** In turn, the address at which some shapes end and their number for `shapesOf`. It is good for this window. */
  endsIn(window: Window): Int32Array {
    if (this.listed?.window === window) return this.listed.list;
    const { calls, words, context, from, limit } = window;
    const first = Math.max(context, from - LONGEST_SHORT_MATCH);
    if (this.subsets === undefined || this.hasFilled) this.rebuild();
    this.bytesRead += limit - first;
    let end = calls.listShapeEnds(this.columns, this.rows, first, true);
    if (this.hasFilled) {
      // Emptying the cache took the other lanes' states away. One lane has none to lose.
      this.empty();
      end = calls.listShapeEnds(this.columns, this.rows, first, false);
    }
    this.listed = { window, list: words.subarray(this.kernel.candidates >> 2, end >> 2) };
    return this.listed.list;
  }

  shapesOf(ending: number): readonly number[] {
    return this.endings[ending];
  }

  private rebuild(): void {
    const isTooSoon =
      this.hasFilled && this.bytesRead < this.mostStates * FEWEST_BYTES_PER_STATE && this.depth > SHALLOWEST;
    if (isTooSoon) this.depth >>= 1;
    if (isTooSoon || this.subsets === undefined) this.subsets = new Subsets(this.shapes, this.depth);
    const { classes } = this.subsets;
    new Uint16Array(this.kernel.memory.bytes.buffer, this.columns, 0x100).set(
      Array.from(classes, (each) => (each + 1) * 4),
    );
    this.rowBytes = (Math.max(...classes) + 2) * 4;
    [this.endings, this.hasFilled, this.bytesRead] = [[], false, 0];
    this.endingNumbers.clear();
    this.empty();
  }

  /** The first row is always that of the start of a line. */
  private empty(): void {
    this.states = [];
    this.entries.clear();
    this.entryOf((this.subsets as Subsets).lineStart);
  }

  private nextState(row: number, byte: number): number {
    const subsets = this.subsets as Subsets;
    // A lane may still be in a state that the cache has lost. What it lists is not used.
    const target = subsets.step(this.states[(row - this.rows) / this.rowBytes] ?? subsets.lineStart, byte);
    if (this.states.length === this.mostStates) {
      this.hasFilled = true;
      this.empty();
      return this.entryOf(target);
    }
    const entry = this.entryOf(target);
    this.kernel.memory.words[(row >> 2) + subsets.classes[byte] + 1] = entry;
    return entry;
  }

  private entryOf(state: State): number {
    const ending = state.ended.join();
    const key = `${state.before} ${state.inCode} ${ending} ${state.nodes}`;
    const known = this.entries.get(key);
    if (known !== undefined) return known;
    if (!this.endingNumbers.has(ending)) this.endingNumbers.set(ending, this.endings.push(state.ended) - 1);
    const row = this.rows + (this.states.push(state) - 1) * this.rowBytes;
    const { words } = this.kernel.memory;
    words.fill(DFA_UNKNOWN, row >> 2, (row + this.rowBytes) >> 2);
    words[row >> 2] = this.endingNumbers.get(ending) as number;
    const entry = state.ended.length > 0 ? row | DFA_ACCEPTS : row;
    this.entries.set(key, entry);
    return entry;
  }
}
